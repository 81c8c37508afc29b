"""cdevo against the paper's method. Its verdicts must be those of the corpus's table."""

import subprocess
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from statistics import geometric_mean

from benchmarks.rows import Row, Unavailable, as_long, corpus, faster
from benchmarks.timing import Run, seconds, side_by_side
from cdevo.diff.result import verdict_of
from tests.support import alloy
from tests.support.command import CDEVO
from tests.support.needs import answers
from tests.support.workloads import commit_versions

PAPER_PAIRS = [("EMTv1", "EMTv2"), ("DEv1", "DEv2"), ("EAv1", "EAv2"), *pairwise(f"LibraryV{it}" for it in range(1, 6))]


def paper(scratch: Path) -> Iterator[Row]:
    times = []
    for names in PAPER_PAIRS:
        old, new = (corpus() / "paper" / f"{name}.cd" for name in names)
        times.append(side_by_side([_diff(old, new, "-k", 10), _alloy(old, new, 10, scratch)]))
        yield from _disagreement(old, new, 10, scratch)
    ours, theirs = map(geometric_mean, zip(*times, strict=True))
    yield faster("the paper's 7 pairs, `-k 10`, against Alloy (geometric mean)", ours, theirs, 15)


def montiarc(scratch: Path) -> Iterator[Row]:
    versions = sorted((corpus() / "histories/embedded-montiarc").iterdir())
    old, new = versions[26:28]
    diagram = commit_versions(scratch / "montiarc", (path.read_bytes() for path in versions))
    history = [CDEVO, "history", diagram, "--no-cache"]
    runs = [
        _diff(old, new),
        Run(history, "4 equivalent, 1 refinement, 6 generalisation, 17 incomparable"),
        _alloy(old, new, 5, scratch),
    ]
    step, whole, baseline = side_by_side(runs, 3)
    yield faster("`embedded-montiarc` 27 → 28, exact, against Alloy at scope 5", step, baseline, 50)
    yield from _disagreement(old, new, 5, scratch)
    yield faster("all of `embedded-montiarc`, no cache, against that one Alloy step", whole, baseline, 12)
    opened = seconds(Run([*history, "--world", "open"], "13 refinement, 1 generalisation, 10 incomparable"), 3)
    yield as_long("the same in the open world, against the closed", opened, whole, 2)


def _verdict(new: Path) -> str:
    rows = answers(corpus().parent)
    return next(it["verdict"] for it in rows if corpus().parent / it["new"] == new and it["abstraction"] == "none")


def _diff(old: Path, new: Path, *flags: object) -> Run:
    return Run([CDEVO, "diff", old, new, *flags], f": {_verdict(new)}", int(_verdict(new) != "equivalent"))


def _alloy(old: Path, new: Path, scope: int, scratch: Path) -> Run:
    if reason := alloy.why_unavailable():
        raise Unavailable(reason)
    module = scratch / "module.als"
    module.write_bytes(subprocess.check_output([CDEVO, "export", old, new, "-k", str(scope)]))
    return Run(alloy.command(module, scratch / f"solutions-{new.stem}"))


def _disagreement(old: Path, new: Path, scope: int, scratch: Path) -> Iterator[Row]:
    found = alloy.solved_commands(scratch / f"solutions-{new.stem}")
    theirs = verdict_of(*("found" if name in found else "none" for name in ("removed", "added")))
    if theirs != _verdict(new):
        yield Row(f"the verdict on {old.stem} → {new.stem}", f"Alloy at scope {scope}: {theirs}", _verdict(new))
