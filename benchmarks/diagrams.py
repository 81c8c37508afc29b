"""Long histories, and large or hard diagrams."""

import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.rows import Row, as_long, corpus, faster, release
from benchmarks.timing import Run, last_line, peak_megabytes, seconds, side_by_side
from tests.support.command import CDEVO
from tests.support.workloads import Model, commit_versions, disjoint_copies, tree_of_classes

_NEAR_50 = ["[0..48]", "[0..50]", "[0..52]", "[1..49]"]


def history(scratch: Path) -> Iterator[Row]:
    short, long = (commit_versions(scratch / f"history{n}", Model(40).versions(n)) for n in (100, 1000))
    uncached = Run([CDEVO, "history", long, "--no-cache"], last_line([release(), "history", long, "--no-cache"]))
    page = scratch / "report.html"
    with_page = uncached._replace(command=[*uncached.command, "--html", page])
    plain, brief, writing = side_by_side([uncached, Run([CDEVO, "history", short, "--no-cache"]), with_page], 3)
    yield as_long("1,000 commits of 40 classes, against 100", plain, brief, 12)
    peak = peak_megabytes(uncached.command)
    yield Row("their peak memory, workers included", "", f"{peak:.0f} MB", "under 500 MB", 0 < peak < 500)
    cached = uncached._replace(command=uncached.command[:-1])
    first = seconds(cached, 1)
    yield faster("the same again, cached, against the first run", seconds(cached), first, 5)
    yield as_long("the same with `--html`, against without (no cache)", writing, plain, 2)
    megabytes = page.stat().st_size / 1e6
    yield Row("that page's size", "", f"{megabytes:.1f} MB", "under 10 MB", megabytes < 10)


def size(scratch: Path) -> Iterator[Row]:
    runs = []
    for classes in (1400, 140):
        paths = [scratch / f"{name}{classes}.cd" for name in ("old", "new")]
        for path, content in zip(paths, Model(classes).versions(2), strict=True):
            path.write_bytes(content)
        runs.append(Run([CDEVO, "diff", *paths], "proved for every size", 1))
    yield as_long("one edit in 1,400 classes, against 140", *side_by_side(runs), 15)


def hard(scratch: Path) -> Iterator[Row]:
    diagram = commit_versions(scratch / "bounds", Model(40, _NEAR_50).versions(100, only_bounds=True))
    arguments = ["history", diagram, "--no-cache", "-j", 1]
    verdicts = last_line([release(), *arguments])
    times = side_by_side([Run([program, *arguments], verdicts) for program in (CDEVO, release())])
    yield faster("100 commits of 40 classes with bounds near 50, `-j 1`, against 0.1.0", *times, 2)
    tree = scratch / "tree.cd"
    tree.write_bytes(tree_of_classes(1400))
    ours = seconds(Run([CDEVO, "check", tree], "every concrete class can have an object (1400 checked)"))
    start = time.perf_counter()
    ending = (
        "" if subprocess.run([release(), "check", tree], capture_output=True).returncode == 0 else ", which gives up"
    )
    yield faster(f"`check` on a tree of 1,400 classes, against 0.1.0{ending}", ours, time.perf_counter() - start, 3)


def copies(scratch: Path) -> Iterator[Row]:
    for name in ("occi", "teslaris"):
        versions = sorted((corpus() / "notations/histories" / name).glob("[0-9]*"))
        commands = []
        for count in (10, 1):
            contents = (disjoint_copies(path.read_bytes(), count) for path in versions)
            diagram = commit_versions(scratch / f"{name}{count}", contents, f"model{versions[0].suffix}")
            commands.append([CDEVO, "history", diagram, "--no-cache"])
        verdicts = last_line(commands[1])
        times = side_by_side([Run(command, verdicts) for command in commands], 1)
        yield as_long(f"all of `{name}` with ten times the classes, against as it is", *times, 15)


def limits(scratch: Path) -> Iterator[Row]:
    texts = {
        "cd": ("classdiagram M {\n", "association A -> (r{}) B [1];\n", f"association A -> B [{10**19}];}}"),
        "puml": ("@startuml\nclass A\n", "A --> B : r{}\n", "package p {\n" * 60),
    }
    for suffix, (start, line, end) in texts.items():
        filler = "".join(map(line.format, range(80_000)))[: 2**20 - 2_000].rpartition("\n")[0]
        (scratch / f"late.{suffix}").write_text(f"{start}{filler}\n{end}")
        elapsed = seconds(Run([CDEVO, "show", scratch / f"late.{suffix}"], "the limit of", 2))
        yield Row(
            f"refusing a limit at the end of a 1 MiB `.{suffix}`", "", f"{elapsed:.2f} s", "under 1 s", elapsed < 1
        )
