"""Works out what happened to one diagram between two versions of its file."""

from typing import Any, Literal, NamedTuple

from cdevo.diagram.load import parse
from cdevo.diagram.model import Diagram
from cdevo.diff.compare import compare_with
from cdevo.diff.options import Options
from cdevo.diff.result import Comparison
from cdevo.errors import DiagramError, ForeignFileError

Status = Literal["added", "modified", "deleted", "unreadable", "mended", "skipped"]


class File(NamedTuple):
    path: str
    content: bytes


class Judgement(NamedTuple):
    path: str
    status: Status
    renamed_from: str | None = None
    comparison: Comparison | None = None
    error: DiagramError | None = None

    @property
    def label(self) -> str:
        return self.comparison.verdict if self.comparison else self.status

    def passes(self, allowed: frozenset[str]) -> bool:
        return self.status in ("added", "mended", "skipped") or self.label in allowed

    def to_dict(self) -> dict[str, Any]:
        return {
            "path": self.path,
            "status": self.status,
            "renamed_from": self.renamed_from,
            "error": str(self.error) if self.error else None,
            "comparison": self.comparison.to_dict() if self.comparison else None,
        }


def judge(old: File | None, new: File | None, options: Options) -> Judgement:
    before, after = _read(old), _read(new)
    if new is None:
        assert old
        if isinstance(before, ForeignFileError):
            return Judgement(old.path, "skipped", error=before)
        return Judgement(old.path, "deleted")
    renamed_from = old.path if old and old.path != new.path else None
    if isinstance(after, ForeignFileError):
        # Overwriting a diagram with another tool's file loses the diagram.
        return Judgement(new.path, "deleted" if isinstance(before, Diagram) else "skipped", renamed_from, error=after)
    if isinstance(after, DiagramError):
        return Judgement(new.path, "unreadable", renamed_from, error=after)
    if isinstance(before, Diagram) and after:
        return Judgement(new.path, "modified", renamed_from, compare_with(before, after, options))
    if isinstance(before, DiagramError) and not isinstance(before, ForeignFileError):
        return Judgement(new.path, "mended", renamed_from, error=before)
    return Judgement(new.path, "added")


def _read(file: File | None) -> Diagram | DiagramError | None:
    try:
        return parse(file.content, file.path) if file else None
    except DiagramError as error:
        return error
