"""The result of a comparison, and its JSON form."""

from dataclasses import dataclass
from typing import Any, Literal

from cdevo.diagram.imports import imported_paths
from cdevo.diagram.model import DiagramWarning
from cdevo.diff.excerpt import Excerpt
from cdevo.diff.options import Options
from cdevo.semantics.objects import Link, Object, ObjectModel

JSON_FORMAT = 1

Verdict = Literal["equivalent", "refinement", "generalisation", "incomparable", "undecided"]
Status = Literal["found", "none", "none-within-scope", "unknown"]
Side = Literal["old", "new"]
Effect = Literal["stricter", "looser", "both", "unknown", "renamed", "none"]

OTHER: dict[Side, Side] = {"old": "new", "new": "old"}


@dataclass(frozen=True)
class Reason:
    message: str
    objects: tuple[str, ...]
    line: int | None
    version: Side
    """The version that `line` is in."""
    role: str = ""
    """The field concerned, if one is."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "message": self.message,
            "objects": list(self.objects),
            "line": self.line,
            **imported_paths(path=self.line),
            "version": self.version,
        }


@dataclass(frozen=True)
class Witness:
    """An object model that one version allows and the other does not."""

    objects: tuple[Object, ...]
    links: tuple[Link, ...]
    reasons: tuple[Reason, ...]
    mirrored_roles: tuple[tuple[str, str], ...] = ()
    """Pairs of roles that are the two ends of one association, for drawing them as one line."""
    one_key_roles: tuple[str, ...] = ()
    """Qualified roles of which it shows just one key."""
    changes: tuple[int, ...] = ()
    """The changes that it shows, by their index in the comparison's list."""
    typing: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """In the open world: each class, and the types that its objects have."""

    @property
    def model(self) -> ObjectModel:
        return ObjectModel(self.objects, self.links)

    def to_dict(self) -> dict[str, Any]:
        return {
            "objects": [_object_dict(item, dict(self.typing)) for item in self.objects],
            "links": [{"from": source, "role": role, "to": target} for source, role, target in self.links],
            "reasons": [reason.to_dict() for reason in self.reasons],
            "changes": list(self.changes),
        }


@dataclass(frozen=True)
class Direction:
    status: Status
    witnesses: tuple[Witness, ...] = ()
    more: bool = False
    """There may be further witnesses that pass the filter."""
    note: str | None = None
    """Why the search stopped early, and what it knew by then."""
    impossible: tuple[Reason, ...] = ()
    """Classes that have objects in these witnesses' version and can have none in the other."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "witnesses": [witness.to_dict() for witness in self.witnesses],
            "more": self.more,
            "note": self.note,
            "impossible": [reason.to_dict() for reason in self.impossible],
        }


@dataclass(frozen=True)
class Change:
    """One edit, and what it does to the meaning."""

    kind: str
    subject: str
    effect: Effect
    old_line: int | None
    new_line: int | None
    message: str
    renamed_from: str | None
    brief: str
    """The start of the message, which can stand alone."""
    removed: Witness | None = None
    added: Witness | None = None
    """What the effect rests on, in the new names."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "subject": self.subject,
            **({"from": self.renamed_from} if self.renamed_from is not None else {}),
            "effect": self.effect,
            "old_line": self.old_line,
            "new_line": self.new_line,
            **imported_paths(old_path=self.old_line, new_path=self.new_line),
            "message": self.message,
        }


@dataclass(frozen=True)
class Comparison:
    removed: Direction
    added: Direction
    options: Options
    """Those that it was made with, apart from the time limit."""
    changes: tuple[Change, ...]
    verdict_after_renames: Verdict
    outside: tuple[str, ...]
    """The edits that lie outside the semantics."""
    without_effect: tuple[str, ...]
    """Edits to declarations that leave an equivalent pair equivalent. `changes` has them too."""
    layout_only: bool
    """The two texts differ in nothing but comments and layout."""
    sided_warnings: tuple[tuple[Side, DiagramWarning], ...]
    repeated_warnings: frozenset[int]
    """The indexes of those that the old version had already."""
    old_path: str
    new_path: str
    excerpt: Excerpt
    cut_short: bool = False
    """Time ran out while looking for classes that became impossible."""

    @property
    def scope(self) -> int | None:
        return self.options.scope

    @property
    def abstraction(self) -> str | None:
        return self.options.abstract

    @property
    def world(self) -> str:
        return self.options.world

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.removed.status, self.added.status)

    @property
    def not_compared(self) -> tuple[str, ...]:
        return self.outside + self.without_effect

    @property
    def exact(self) -> bool:
        return {self.removed.status, self.added.status} <= {"found", "none"}

    @property
    def complete(self) -> bool:
        """No limit cut the search short, so more time would change nothing."""
        is_open = self.verdict_after_renames == "undecided" or any(it.effect == "unknown" for it in self.changes)
        return not (self.removed.note or self.added.note or is_open or self.cut_short)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(warning.located(self.path_of(version)) for version, warning in self.sided_warnings)

    @property
    def new_warnings(self) -> tuple[str, ...]:
        return tuple(text for index, text in enumerate(self.warnings) if index not in self.repeated_warnings)

    def path_of(self, version: Side) -> str:
        return self.old_path if version == "old" else self.new_path

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": JSON_FORMAT,
            "verdict": self.verdict,
            "verdict_after_renames": self.verdict_after_renames,
            "changes": [change.to_dict() for change in self.changes],
            "exact": self.exact,
            "scope": self.scope,
            "abstraction": self.abstraction,
            "world": self.world,
            "removed": self.removed.to_dict(),
            "added": self.added.to_dict(),
            "not_compared": list(self.not_compared),
            "layout_only": self.layout_only,
            "warnings": list(self.warnings),
            "new_warnings": list(self.new_warnings),
        }


def verdict_of(removed: Status, added: Status) -> Verdict:
    if "unknown" in (removed, added):
        return "undecided"
    if removed == "found":
        return "incomparable" if added == "found" else "refinement"
    return "generalisation" if added == "found" else "equivalent"


def _object_dict(item: Object, typing: dict[str, tuple[str, ...]]) -> dict[str, Any]:
    attributes = [
        {"name": name, "type": value.written or value.type, "value": value.constant} for name, value in item.attributes
    ]
    types = {"types": list(typing[item.class_name])} if typing else {}
    return {"id": item.id, "class": item.class_name, **types, "attributes": attributes}
