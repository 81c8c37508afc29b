"""Says what happened to a diagram between two versions of its file: for the timeline, the gate and the difftool."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from cdevo.diagram.model import Diagram
from cdevo.diff.compare import compare_with
from cdevo.diff.options import Options
from cdevo.diff.result import Comparison
from cdevo.errors import DiagramError, ForeignFileError, NoDiagramError
from cdevo.notations.table import notation_of
from cdevo.versions.version import Version, changed_imports, same_but_for_line_ends

Event = Literal["added", "modified", "deleted", "unreadable", "mended", "skipped", "restored", "absent"]
"""`absent`: neither version of the file holds a class diagram."""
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
    through: tuple[str, ...] = ()
    """If its own text is as it was: the imported files that changed."""
    is_stray_merge: bool = False
    """A merge's changes are not just those of its sides."""

    @property
    def label(self) -> str:
        return self.comparison.verdict if self.comparison else self.event

    @property
    def is_only_prose(self) -> bool:
        """The file changed, but only outside any class diagram."""
        notation = notation_of(self.path)
        is_untouched = self.comparison and self.comparison.layout_only and not self.renamed_from
        return self.event == "absent" or bool(is_untouched and notation and notation.is_prose)

    @property
    def is_unaffected(self) -> bool:
        """Only imported files changed, and that makes no difference here."""
        return bool(self.through) and self.label in ("equivalent", "absent", "skipped")

    def to_dict(self) -> dict[str, Any]:
        return {
            "path": self.path,
            "status": "skipped" if self.event == "absent" else self.event,
            "renamed_from": self.renamed_from,
            "through": list(self.through),
            "error": str(self.error) if self.error else None,
            "comparison": self.comparison.to_dict() if self.comparison else None,
        }


def holds_no_diagram(version: Version) -> bool:
    notation = notation_of(version.path)
    return bool(notation and notation.may_hold_diagram) and isinstance(reading_of(version), NoDiagramError)


def is_diagram(version: Version | None) -> bool:
    """It may be unreadable, but it is neither prose nor another tool's file."""
    return version is not None and not isinstance(reading_of(version), ForeignFileError)


@lru_cache(maxsize=4)
def reading_of(version: Version) -> Reading:
    try:
        return version.diagram()
    except DiagramError as error:
        return error


def outcome_of(
    old: Version | None, new: Version | None, options: Options, read: Callable[[Version], Reading] = reading_of
) -> Outcome:
    is_unedited = old and new and old.path == new.path and same_but_for_line_ends(old.content, new.content)
    return _outcome(old, new, options, read)._replace(through=changed_imports(old, new) if is_unedited else ())


def _outcome(old: Version | None, new: Version | None, options: Options, read: Callable[[Version], Reading]) -> Outcome:
    before, after = (read(version) if version else None for version in (old, new))
    path = next(version.path for version in (old, new) if version)
    if isinstance(before, NoDiagramError):
        old = before = None
    if new is None or after is None or isinstance(after, NoDiagramError):
        if isinstance(before, ForeignFileError):
            return Outcome(path, "skipped", error=before)
        return Outcome(path, "deleted" if old else "absent", error=after if isinstance(after, DiagramError) else None)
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
