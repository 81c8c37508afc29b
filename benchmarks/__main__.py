"""Prints the table in docs/performance.md. Arguments name the groups to run; by default, all."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from statistics import geometric_mean

from benchmarks.timing import peak_megabytes, seconds
from tests.support import alloy
from tests.support.command import CDEVO
from tests.support.workloads import Model, commit_importing_diagrams, commit_versions

# The work, what was measured, the resulting figure, the target, and whether that is met.
Row = tuple[str, str, str, str, bool | None]
CORPUS = Path(os.environ.get("CDEVO_CORPUS", "")) / "corpus"
PAPER_PAIRS = [
    ("EMTv1", "EMTv2"),
    ("DEv1", "DEv2"),
    ("EAv1", "EAv2"),
    *pairwise(f"LibraryV{number}" for number in range(1, 6)),
]


def faster(work: str, ours: float, theirs: float, target: int) -> Row:
    ratio = theirs / ours
    return work, f"{ours:.2f} s against {theirs:.2f} s", f"{ratio:.1f}× faster", f"{target}× faster", ratio >= target


def as_long(work: str, ours: float, baseline: float, target: int | None) -> Row:
    ratio = ours / baseline
    goal = (f"at most {target}×", ratio <= target) if target else ("", None)
    return work, f"{ours:.3f} s against {baseline:.3f} s", f"{ratio:.2f}× as long", *goal


def alloy_seconds(old: Path, new: Path, scope: int, scratch: Path, runs: int) -> float:
    module = scratch / "module.als"
    module.write_bytes(subprocess.check_output([CDEVO, "export", old, new, "-k", str(scope)]))
    return seconds(alloy.command(module, scratch / "solutions"), runs)


def paper(scratch: Path) -> Iterator[Row]:
    ours, theirs = [], []
    for names in PAPER_PAIRS:
        old, new = (CORPUS / "paper" / f"{name}.cd" for name in names)
        ours.append(seconds([CDEVO, "diff", old, new, "-k", 10], 9, expect=int(names[0] != "EAv1")))
        theirs.append(alloy_seconds(old, new, 10, scratch, 3))
        print(f"  {names[0]}: {ours[-1]:.3f} s, Alloy {theirs[-1]:.2f} s", file=sys.stderr)
    work = "the paper's 7 pairs, `-k 10`, against Alloy (geometric mean)"
    yield faster(work, geometric_mean(ours), geometric_mean(theirs), 10)


def montiarc(scratch: Path) -> Iterator[Row]:
    versions = sorted((CORPUS / "histories/embedded-montiarc").iterdir())
    old, new = versions[26:28]
    baseline = alloy_seconds(old, new, 5, scratch, 1)
    step = seconds([CDEVO, "diff", old, new], expect=1)
    yield faster("`embedded-montiarc` 27 → 28, exact, against Alloy at scope 5", step, baseline, 30)
    diagram = commit_versions(scratch / "montiarc", (path.read_bytes() for path in versions))
    whole = seconds([CDEVO, "history", diagram, "--no-cache"], 3)
    yield faster("all of `embedded-montiarc`, no cache, against that one Alloy step", whole, baseline, 3)
    checking = seconds([CDEVO, "check", diagram], 3)
    yield as_long("`check` on its last version, against its whole history", checking, whole, 1)


def history(scratch: Path) -> Iterator[Row]:
    short, long = (commit_versions(scratch / f"history{n}", Model(40).versions(n)) for n in (100, 1000))
    uncached = [CDEVO, "history", long, "--no-cache"]
    plain = seconds(uncached, 3)
    yield as_long(
        "1,000 commits of 40 classes, against 100", plain, seconds([*uncached[:2], short, uncached[3]], 3), 12
    )
    peak = peak_megabytes(uncached)
    yield "their peak memory, workers included", "", f"{peak:.0f} MB", "under 500 MB", 0 < peak < 500
    first = seconds([CDEVO, "history", long], 1)
    yield faster("the same again, cached, against the first run", seconds([CDEVO, "history", long]), first, 5)
    page = scratch / "report.html"
    yield as_long(
        "the same with `--html`, against without (no cache)", seconds([*uncached, "--html", page], 3), plain, 2
    )
    size = page.stat().st_size / 1e6
    yield "that page's size", "", f"{size:.1f} MB", "under 10 MB", size < 10


def size(scratch: Path) -> Iterator[Row]:
    times = []
    for classes in (1400, 140):
        paths = [scratch / "old.cd", scratch / "new.cd"]
        for path, content in zip(paths, Model(classes).versions(2), strict=True):
            path.write_bytes(content)
        times.append(seconds([CDEVO, "diff", *paths], expect=1))
    yield as_long("one edit in 1,400 classes, against 140", times[0], times[1], 15)


def hook(scratch: Path) -> Iterator[Row]:
    old, new = Model(40).versions(2)
    diagram = commit_versions(scratch / "hook", [old])
    start_up = seconds([sys.executable, "-c", "pass"], 31)
    (diagram.parent / "notes.txt").write_text("not a diagram")
    subprocess.run(["git", "add", "."], cwd=diagram.parent, check=True)
    idle = seconds([CDEVO, "hook"], 31, cwd=diagram.parent)
    yield as_long("`hook` with no diagram staged, against Python's start-up", idle, start_up, None)
    diagram.write_bytes(new)
    subprocess.run(["git", "add", "."], cwd=diagram.parent, check=True)
    blocked = seconds([CDEVO, "hook"], 9, expect=1, cwd=diagram.parent)
    yield as_long("`hook` blocking one edit in 40 classes, against Python's start-up", blocked, start_up, None)


def imports(scratch: Path) -> Iterator[Row]:
    leaf = commit_importing_diagrams(scratch / "all", 500)[-1]
    alone = commit_versions(scratch / "alone", [leaf.read_bytes()])
    idle, busy = [], []
    for diagram, top in ((leaf, scratch / "all"), (alone, alone.parent)):
        (top / "notes.txt").write_text("not a diagram")
        subprocess.run(["git", "add", "."], cwd=top, check=True)
        idle.append(seconds([CDEVO, "hook"], 31, cwd=top))
        diagram.write_text(diagram.read_text().replace(" a9_0;", " a9_0; int more;"))
        subprocess.run(["git", "add", "."], cwd=top, check=True)
        busy.append(seconds([CDEVO, "hook"], 9, expect=1, cwd=top))
    yield as_long("`hook` on one leaf of 500 importing diagrams, against that file alone", *busy, 3)
    yield as_long("the idle `hook` among those 500, against among one", *idle, None)


def main() -> None:
    lacking = alloy.why_unavailable() or ("" if "CDEVO_CORPUS" in os.environ else "CDEVO_CORPUS is not set")
    print("| work | measured | result | target |\n| --- | --- | --- | --- |")
    for group in (paper, montiarc, history, size, hook, imports):
        if group.__name__ not in (sys.argv[1:] or [group.__name__]):
            continue
        if lacking and group in (paper, montiarc):
            print(f"skipping {group.__name__}: {lacking}", file=sys.stderr)
            continue
        with tempfile.TemporaryDirectory() as scratch:
            for work, measured, result, target, met in group(Path(scratch)):
                print(f"| {work} | {measured} | {result} | {target}{' (missed)' if met is False else ''} |", flush=True)


if __name__ == "__main__":
    main()
