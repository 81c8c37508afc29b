"""The hook."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.rows import Row, as_long, release
from benchmarks.timing import Run, side_by_side
from tests.support.command import CDEVO
from tests.support.workloads import Model, commit_importing_diagrams, commit_versions


def hook(scratch: Path) -> Iterator[Row]:
    old, new = Model(40).versions(2)
    diagram = commit_versions(scratch / "hook", [old])
    run = Run([CDEVO, "hook"], cwd=diagram.parent)
    _stage(diagram.with_name("notes.txt"), b"not a diagram")
    times = side_by_side([run, run._replace(command=[release(), "hook"])], 31)
    yield as_long("`hook` with no diagram staged, against 0.1.0", *times)
    _stage(diagram, new)
    times = side_by_side([run._replace(says="blocked by 1 diagram", code=1), Run([sys.executable, "-c", "pass"])], 9)
    yield as_long("`hook` blocking one edit in 40 classes, against Python's start-up", *times)


def imports(scratch: Path) -> Iterator[Row]:
    leaf = commit_importing_diagrams(scratch / "all", 500)[-1]
    diagrams = [leaf, commit_versions(scratch / "alone", [leaf.read_bytes()])]
    runs = [Run([CDEVO, "hook"], cwd=scratch / name) for name in ("all", "alone")]
    _stage(scratch / "all/notes.txt", b"not a diagram")
    times = side_by_side([runs[0], runs[0]._replace(command=[release(), "hook"])], 31)
    yield as_long("`hook` with none of 500 importing diagrams staged, against 0.1.0", *times)
    for diagram in diagrams:
        _stage(diagram, diagram.read_bytes().replace(b" a9_0;", b" a9_0; int more;"))
    times = side_by_side([run._replace(says="gains the required attribute more", code=1) for run in runs], 9)
    yield as_long("`hook` on one edited leaf of those, against that file alone", *times, 3)


def _stage(path: Path, content: bytes) -> None:
    path.write_bytes(content)
    subprocess.run(["git", "add", path.name], cwd=path.parent, check=True)
