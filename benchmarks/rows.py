"""The rows of the table, and what some of them need."""

import os
from pathlib import Path
from typing import NamedTuple

_RELEASE = Path(__file__).parent.parent / ".tools/release/bin/cdevo"


class Unavailable(Exception):
    pass


class Row(NamedTuple):
    work: str
    measured: str
    result: str
    target: str = ""
    is_met: bool = True

    def __str__(self) -> str:
        return f"| {self.work} | {self.measured} | {self.result} | {self.target}{'' if self.is_met else ' (missed)'} |"


def faster(work: str, ours: float, theirs: float, target: int) -> Row:
    ratio = theirs / ours
    return Row(
        work, f"{ours:.2f} s against {theirs:.2f} s", f"{ratio:.1f}× faster", f"{target}× faster", ratio >= target
    )


def as_long(work: str, ours: float, baseline: float, target: float | None = None) -> Row:
    row = Row(work, f"{ours:.3f} s against {baseline:.3f} s", f"{ours / baseline:.2f}× as long")
    return row._replace(target=f"at most {target}×", is_met=ours <= target * baseline) if target else row


def corpus() -> Path:
    if "CDEVO_CORPUS" not in os.environ:
        raise Unavailable("CDEVO_CORPUS is not set")
    return Path(os.environ["CDEVO_CORPUS"], "corpus")


def release() -> Path:
    if not _RELEASE.exists():
        raise Unavailable("version 0.1.0 is missing; `make release` installs it from git's history")
    return _RELEASE
