"""The wording that every output format shares."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from cdevo.diff.options import Options
from cdevo.diff.result import Comparison, Direction, Reason, Witness
from cdevo.semantics.objects import Object
from cdevo.semantics.wording import counted

if TYPE_CHECKING:
    from cdevo.timeline.entry import Entry
    from cdevo.versions.outcome import Outcome

MEANINGS = {
    "equivalent": "The new version allows exactly what the old one did.",
    "refinement": "The new version is stricter: it forbids something that was allowed, and allows nothing new.",
    "generalisation": "The new version is looser: it allows all that was allowed, and more.",
    "incomparable": "The new version forbids something that was allowed, and allows something new.",
    "undecided": "The search hit a limit, so the meaning may have changed.",
    "added": "The diagram first appears here.",
    "deleted": "The diagram was deleted.",
    "unreadable": "This version has an error, so it could not be compared.",
    "mended": "The diagram is readable again; there is no readable version to compare it with.",
}
HEADINGS = {"removed": "no longer allowed", "added": "newly allowed"}

# Controls, the marks that reorder text, line separators, and the stand-ins for undecodable bytes.
_UNSAFE = re.compile(
    "[\x00-\x08\x0a-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def printable(text: str) -> str:
    """One line that shows every character and lets none act."""
    return _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def directions(comparison: Comparison) -> list[tuple[str, Direction]]:
    return [("removed", comparison.removed), ("added", comparison.added)]


def basis(comparison: Comparison) -> str:
    """How far the verdict holds."""
    notes = ["proved for every size"] if comparison.exact else []
    if "none-within-scope" in (comparison.removed.status, comparison.added.status):
        notes.append(_scope_caveat(comparison.scope))
    return "; ".join([*notes, *_departures(comparison.options)])


def settings(options: Options) -> str:
    reach = _scope_caveat(options.scope) if options.scope else "exact: object models of every size"
    return "; ".join([reach, *_departures(options)])


def has_default_settings(comparison: Comparison) -> bool:
    return not comparison.scope and not _departures(comparison.options)


def empty_direction(direction: Direction, scope: int | None) -> str:
    if direction.status == "unknown":
        return f"unknown: {direction.note}"
    return f"nothing with at most {counted(scope, 'object')}" if scope else "nothing"


def more_note(direction: Direction) -> str:
    return f"there may be more: {direction.note or 'raise --witnesses to look for them'}"


def citation(reason: Reason, comparison: Comparison) -> str:
    """Where the rule is written. The old version is named as such if both have one path."""
    if reason.line is None:
        return ""
    ambiguous = reason.version == "old" and comparison.old_path == comparison.new_path
    return f"{'old ' if ambiguous else ''}{comparison.path_of(reason.version)}:{reason.line}"


def cited(reason: Reason, comparison: Comparison) -> str:
    where = citation(reason, comparison)
    return f"{reason.message} ({where})" if where else reason.message


def with_fresh_reasons(direction: Direction) -> Iterator[tuple[Witness, list[Reason]]]:
    """Each witness with its leading reason, and those others that the reader has not met yet."""
    impossible = {reason.message for reason in direction.impossible}
    met: set[tuple[object, ...]] = set()
    for witness in direction.witnesses:
        first, *others = (reason for reason in witness.reasons if reason.message not in impossible)
        yield witness, [first, *(it for it in others if (it.version, it.line, it.role) not in met)]
        met.update((it.version, it.line, it.role) for it in witness.reasons)


def gist(comparison: Comparison) -> str:
    """One line on why the verdict is what it is."""
    both = (comparison.removed, comparison.added)
    if note := next((direction.note for direction in both if direction.status == "unknown"), None):
        return note
    if headline := next(filter(None, (direction.headline for direction in both)), None):
        return headline.message
    if comparison.layout_only:
        return "only comments or layout changed"
    if comparison.not_compared:
        return f"not compared: {comparison.not_compared[0]}" + _and_more(len(comparison.not_compared) - 1)
    return "restructured, with the same meaning" + (" within the scope" if comparison.scope else "")


def entry_gist(entry: Entry) -> str:
    notes = entry_notes(entry)
    if entry.comparison and (not entry.same_text or not notes):
        notes.append(gist(entry.comparison))
    return "; ".join(notes)


def entry_notes(entry: Entry) -> list[str]:
    """What there is to say of a commit apart from its comparison."""
    notes = [f"renamed from {entry.renamed_from}"] if entry.renamed_from else []
    if entry.shallow:
        notes.append("the shallow clone ends here; earlier history is missing (git fetch --unshallow)")
    elif entry.status == "added" and entry.size:
        notes.append(f"{counted(entry.size.types, 'type')}, {counted(entry.size.associations, 'association')}")
    if entry.skipped_unreadable:
        base = entry.base and f"compared with {entry.base[:7]}, the last readable version"
        notes.append(base or "no earlier version is readable")
    if entry.error:
        notes.append(entry.error)
    return notes


def outcome_note(outcome: Outcome) -> str:
    """What to say of a file that was not compared."""
    if outcome.event == "mended":
        return "readable again; no earlier version is readable, so nothing was compared"
    if outcome.event == "restored":
        return "the diagram is back"
    if outcome.error:
        return str(outcome.error) if outcome.event == "unreadable" else outcome.error.message
    return "a new diagram, and readable" if outcome.event == "added" else "the diagram is deleted"


def label_counts(entries: Iterable[Entry]) -> dict[str, int]:
    counts = Counter(entry.label for entry in entries)
    return {label: counts[label] for label in MEANINGS if counts[label]}


def summary(entries: Sequence[Entry]) -> str:
    counts = ", ".join(f"{number} {label}" for label, number in label_counts(entries).items())
    return counted(len(entries), "commit") + (counts and f": {counts}")


def abridged(items: Iterable[str], limit: int) -> list[str]:
    every = list(items)
    return every if len(every) <= limit + 1 else [*every[:limit], f"… and {len(every) - limit:,} more"]


def attribute_lines(item: Object) -> dict[str, str]:
    """By name: `kind = fullTime` for constants, `start: Date` for an opaque value."""
    lines = {}
    for name in dict.fromkeys(name for name, _ in item.attributes):
        values = [value for role, value in item.attributes if role == name]
        types = [value.written or value.type for value in values if not value.constant]
        constants = [value.constant for value in values if value.constant]
        lines[name] = name + (f": {types[0]}" if types else "") + (f" = {', '.join(constants)}" if constants else "")
    return lines


def _departures(options: Options) -> list[str]:
    notes = [f"abstraction: {options.abstract}"] if options.abstract else []
    return notes if options.world == Options.world else [*notes, f"{options.world} world"]


def _scope_caveat(scope: int | None) -> str:
    return f"scope {scope}: larger object models were not looked at"


def _and_more(number: int) -> str:
    return f", and {number} more" if number else ""
