"""Large repositories, against git's own time."""

import subprocess
from collections.abc import Iterator
from pathlib import Path

from benchmarks.rows import Row, as_long
from benchmarks.timing import Run, last_line, seconds, side_by_side
from tests.support.command import CDEVO
from tests.support.workloads import Model, commit_among_others, commit_versions

_PATH = "docs/model.cd"


def large(scratch: Path) -> Iterator[Row]:
    versions = {_PATH: list(Model(40).versions(20))}
    commit_among_others(scratch / "large", versions, 100_000)
    commit_among_others(scratch / "tiny", versions, 20)

    def against_git(work: str, *flags: str) -> Row:
        commands = [[CDEVO, "history", scratch / name / _PATH, "--no-cache", *flags] for name in ("large", "tiny")]
        git = Run(["git", "log", *flags, "--full-history", "--", _PATH], cwd=scratch / "large")
        ours, tiny, gits = side_by_side([*(Run(command, last_line(commands[1])) for command in commands), git])
        return as_long(work, ours, tiny + gits, 1.5)

    yield against_git("20 versions among 100,000 commits, against `git log` plus the same in a tiny repository")
    yield against_git("the same with `-n 1`", "-n1")
    subprocess.run(
        ["git", "commit-graph", "write", "--reachable", "--changed-paths"], cwd=scratch / "large", check=True
    )
    yield against_git("all 20 again, with a commit-graph that has changed-path filters")


def blobless(scratch: Path) -> Iterator[Row]:
    origin = commit_versions(scratch / "origin", Model(10).versions(200)).parent
    subprocess.run(["git", "config", "uploadpack.allowFilter", "true"], cwd=origin, check=True)
    subprocess.run(["git", "clone", "-q", "--filter=blob:none", origin.as_uri(), scratch / "clone"], check=True)
    packs = scratch / "clone/.git/objects/pack"
    before = len(list(packs.glob("*.pack")))
    verdicts = last_line([CDEVO, "history", origin / "model.cd", "-n", 2])
    seconds(Run([CDEVO, "history", scratch / "clone/model.cd", "-n", 2], verdicts), 1)
    fetches = len(list(packs.glob("*.pack"))) - before
    yield Row("fetches for `history -n 2` in a blobless clone of 200 versions", "", str(fetches), "a few", fetches <= 4)


def many(scratch: Path) -> Iterator[Row]:
    versions = list(Model(10).versions(5))
    diagrams = {f"docs/m{it}.cd": [text.replace(b"C", b"C%dx" % it) for text in versions] for it in range(100)}
    commit_among_others(scratch / "many", diagrams, 5_000)
    verdicts = last_line([CDEVO, "history", scratch / "many/docs/m0.cd", "--no-cache"])
    singly = sum(
        seconds(Run([CDEVO, "history", scratch / "many" / path, "--no-cache"], verdicts), 1) for path in diagrams
    )
    together = seconds(Run([CDEVO, "history", scratch / "many", "--no-cache"], f"docs/m99.cd  {verdicts}"), 3)
    yield as_long("the histories of 100 diagrams at once, against one by one", together, singly, 0.5)
