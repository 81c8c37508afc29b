"""Says what happened to a diagram between two versions of its file: for the timeline, the gate and the difftool."""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from cdevo.diagram.model import Diagram
from cdevo.diff.compare import compare_with
from cdevo.diff.options import Options
from cdevo.diff.result import Comparison
from cdevo.errors import DiagramError, ForeignFileError
from cdevo.versions.version import Version

Event = Literal["added", "modified", "deleted", "unreadable", "mended", "skipped", "restored"]
Reading = Diagram | DiagramError


class Size(NamedTuple):
    types: int
    associations: int


class Outcome(NamedTuple):
    path: str
    event: Event
    renamed_from: str | None = None
    comparison: Comparison | None = None
    error: DiagramError | None = None
    size: Size | None = None
    """The new version's, if it can be read."""
    remark: str = ""
    """What the file was compared with, where that is not simply its previous version."""

    @property
    def label(self) -> str:
        return self.comparison.verdict if self.comparison else self.event

    def to_dict(self) -> dict[str, Any]:
        return {
            "path": self.path,
            "status": self.event,
            "renamed_from": self.renamed_from,
            "error": str(self.error) if self.error else None,
            "comparison": self.comparison.to_dict() if self.comparison else None,
        }


def reading_of(version: Version) -> Reading:
    try:
        return version.diagram()
    except DiagramError as error:
        return error


def outcome_of(
    old: Version | None, new: Version | None, options: Options, read: Callable[[Version], Reading] = reading_of
) -> Outcome:
    before = read(old) if old else None
    if new is None:
        assert old
        if isinstance(before, ForeignFileError):
            return Outcome(old.path, "skipped", error=before)
        return Outcome(old.path, "deleted")
    after = read(new)
    renamed_from = old.path if old and old.path != new.path else None
    if isinstance(after, ForeignFileError):
        # Overwriting a diagram with another tool's file loses the diagram.
        lost = before is not None and not isinstance(before, ForeignFileError)
        return Outcome(new.path, "deleted" if lost else "skipped", renamed_from, error=after)
    if isinstance(after, DiagramError):
        return Outcome(new.path, "unreadable", renamed_from, error=after)
    size = Size(sum(not type_.external for type_ in after.types.values()), len(after.associations))
    if isinstance(before, Diagram):
        return Outcome(new.path, "modified", renamed_from, compare_with(before, after, options), size=size)
    if before is None or isinstance(before, ForeignFileError):
        return Outcome(new.path, "added", size=size)
    return Outcome(new.path, "mended", renamed_from, error=before, size=size)
