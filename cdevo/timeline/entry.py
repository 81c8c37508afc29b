"""One commit on a diagram's timeline."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from cdevo.diff.options import Options
from cdevo.diff.result import JSON_FORMAT, Comparison
from cdevo.versions.archive import Address
from cdevo.versions.outcome import Event, Size


@dataclass(frozen=True)
class Entry:
    commit: str
    base: str | None
    """The commit whose version this one was compared with."""
    path: str
    author: str
    date: str
    subject: str
    status: Event
    """`added`, `modified`, `deleted` or `unreadable`."""
    error: str | None
    error_line: int | None
    comparison: Comparison | None
    renamed_from: str | None
    shallow: bool
    """History is cut off here, so the file only looks new."""
    skipped_unreadable: bool
    """The parent's version is unreadable, so an earlier one, if there is one, served as the base."""
    size: Size | None
    addresses: tuple[Address | None, Address | None]
    """The two versions to show a diff of."""
    through: tuple[str, ...] = ()
    """If the file's own text is as it was: the imported files that changed."""
    declared: tuple[str, ...] = ()
    """What the commit's `Cdevo-Allow` trailer says, if it changed the meaning."""
    about: tuple[str, ...] = ()
    """What it did to the class or field that was asked about."""

    @property
    def same_text(self) -> bool:
        old, new = self.addresses
        return bool(old and new and old.digest == new.digest)

    @property
    def label(self) -> str:
        """The verdict, or what happened instead of a comparison."""
        if self.comparison:
            return self.comparison.verdict
        return "mended" if self.status == "modified" else self.status

    def to_dict(self) -> dict[str, Any]:
        return {
            "commit": self.commit,
            "base": self.base,
            "path": self.path,
            "author": self.author,
            "date": self.date,
            "subject": self.subject,
            "status": self.status,
            "error": self.error,
            "renamed_from": self.renamed_from,
            "shallow": self.shallow,
            "through": list(self.through),
            "declared": list(self.declared),
            **({"about": list(self.about)} if self.about else {}),
            "comparison": self.comparison.to_dict() if self.comparison else None,
        }


class Timeline(NamedTuple):
    path: str
    revisions: str
    entries: list[Entry]
    options: Options
    about: str = ""

    @property
    def title(self) -> str:
        return f"{self.about} in {self.path}" if self.about else self.path

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": JSON_FORMAT,
            "path": self.path,
            "commits": [entry.to_dict() for entry in self.entries],
        }
