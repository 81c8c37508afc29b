"""The wording that every output format shares."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from cdevo.diagram.imports import place_of
from cdevo.diff.options import Options
from cdevo.diff.result import Change, Comparison, Direction, Effect, Reason, Side, Witness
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
    "restored": "A merge brings back a diagram that one side deleted.",
    "skipped": "The file belongs to another tool.",
    "mended": "The diagram is readable again; there is no readable version to compare it with.",
}
HEADINGS = {"removed": "no longer allowed", "added": "newly allowed"}
ONLY_ADDS = "This edit only adds things. If the diagram describes just a part, --world open calls it a refinement."
WITHOUT_WITNESS = {
    "none": "Proved to make no difference, so there is no witness.",
    "renamed": "Only the name differs.",
    "unknown": "Time ran out before its effect was known.",
}
_EFFECT_WORDS = {"both": "both ways", "none": "without effect"}
_SUMMARY_NAMES = 4
_SUMMARY_PARTS = 4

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
    return _citation(reason.version, reason.line, comparison)


def _citation(side: Side, line: int | None, comparison: Comparison) -> str:
    """The old version is named as such if both have one path."""
    if line is None:
        return ""
    ambiguous = side == "old" and comparison.old_path == comparison.new_path
    return f"{'old ' if ambiguous else ''}{place_of(line, comparison.path_of(side))}"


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


def change_citation(change: Change, comparison: Comparison) -> str:
    return _citation("new", change.new_line, comparison) or _citation("old", change.old_line, comparison)


def after_renames(comparison: Comparison) -> str:
    """What follows the verdict, if the renames make a difference to it."""
    if comparison.verdict_after_renames == comparison.verdict:
        return ""
    number = sum(change.effect == "renamed" for change in comparison.changes)
    return f"; {comparison.verdict_after_renames} apart from {counted(number, 'rename')}"


def shown_changes(changes: Sequence[Change], limit: int | None) -> list[Change]:
    """The first ones; but each effect on the meaning is shown at least once."""
    if limit is None or len(changes) <= limit + 1:
        return list(changes)
    firsts = {it.effect: at for at, it in reversed(list(enumerate(changes))) if it.effect != "none"}
    kept = list(dict.fromkeys([*sorted(firsts.values()), *range(limit)]))[:limit]
    return [changes[at] for at in sorted(kept)]


def hidden_changes_note(changes: Sequence[Change], shown: Sequence[Change]) -> str:
    hidden = Counter(it.effect for it in changes) - Counter(it.effect for it in shown)
    return f"… and {hidden.total():,} more ({_effect_counts(hidden)}); --all-changes shows them" if hidden else ""


def shown_witnesses(comparison: Comparison, name: str) -> Direction:
    """Where there are renames, a witness of another change tells more than one of a new name."""
    direction = comparison.removed if name == "removed" else comparison.added
    if comparison.options.filter != "reason" or all(change.effect != "renamed" for change in comparison.changes):
        return direction
    found = {it.objects + it.links: it for change in comparison.changes if (it := getattr(change, name))}
    smallest = sorted(found.values(), key=lambda witness: len(witness.objects))
    limit = comparison.options.witnesses
    return Direction("found", tuple(smallest[:limit]), len(smallest) > limit) if smallest else direction


def shown_by(witness: Witness, comparison: Comparison) -> str:
    briefs = [comparison.changes[index].brief for index in witness.changes]
    return f"shows: {'; '.join(abridged(briefs, 2))}" if briefs else ""


def warning_lines(comparison: Comparison, limit: int) -> list[str]:
    """The new warnings, and a count of the others."""
    lines = abridged(comparison.new_warnings, limit)
    if comparison.repeated_warnings:
        lines.append(f"{counted(len(comparison.repeated_warnings), 'warning')} that the old version had too")
    if len(lines) < len(comparison.warnings) or comparison.repeated_warnings:
        lines[-1] += "; `cdevo check` lists them"
    return lines


def gist(comparison: Comparison) -> str:
    """One line on what changed."""
    both = (comparison.removed, comparison.added)
    if note := next((direction.note for direction in both if direction.status == "unknown"), None):
        return note
    if comparison.changes:
        return _summary(comparison.changes)
    if comparison.layout_only:
        return "only comments or layout changed"
    if comparison.outside:
        return f"not compared: {comparison.outside[0]}" + _and_more(len(comparison.outside) - 1)
    return "only order or spelling changed"


def _summary(changes: Sequence[Change]) -> str:
    if len(changes) == 1:
        return changes[0].brief
    telling = [change for change in changes if change.effect != "none"] or changes
    if len(telling) == 1:
        return f"{telling[0].brief} (+{len(changes) - 1} without effect)"
    leading = [change.brief for change in telling if change.kind == "impossible"]
    for kind, verb in (("class-added", "adds"), ("class-removed", "removes")):
        if names := [change.subject for change in telling if change.kind == kind]:
            leading.append(f"{verb} {', '.join(names[:_SUMMARY_NAMES])}" + ", …" * (len(names) > _SUMMARY_NAMES))
    others = [change.brief for change in telling if change.kind not in ("impossible", "class-added", "class-removed")]
    counts = _effect_counts(Counter(change.effect for change in telling))
    return f"{counts}: {'; '.join([*leading, *others][:_SUMMARY_PARTS])}" + "; …" * (
        len(leading + others) > _SUMMARY_PARTS
    )


def _effect_counts(counts: Counter[Effect]) -> str:
    return ", ".join(f"{number:,} {_EFFECT_WORDS.get(effect, effect)}" for effect, number in counts.most_common())


def entry_gist(entry: Entry) -> str:
    notes = entry_notes(entry)
    if entry.about:
        notes.append("; ".join(entry.about))
    elif entry.comparison and (not entry.same_text or not notes):
        notes.append(gist(entry.comparison))
    return "; ".join(notes)


def entry_notes(entry: Entry) -> list[str]:
    """What there is to say of a commit apart from its comparison."""
    notes = [f"renamed from {entry.renamed_from}"] if entry.renamed_from else []
    notes += [through_note(entry.through)] if entry.through else []
    notes += [f"declared {', '.join(entry.declared)}"] if entry.declared else []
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


def through_note(paths: Sequence[str]) -> str:
    return f"through {', '.join(abridged(paths, 2))}" if paths else ""


def outcome_note(outcome: Outcome) -> str:
    """What to say of a file that was not compared."""
    if outcome.event == "mended":
        return "readable again; no earlier version is readable, so nothing was compared"
    if outcome.event == "restored":
        return "the diagram is back"
    if outcome.error:
        return str(outcome.error) if outcome.event == "unreadable" else outcome.error.message
    return "a new diagram, and readable" if outcome.event == "added" else "the diagram is deleted"


def label_counts(entries: Iterable[Entry | Outcome]) -> dict[str, int]:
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
        lines[name] = (
            name
            + (f": {types[0]}" if types else "")
            + f" ×{len(types):,}" * (len(types) > 1)
            + (f" = {', '.join(constants)}" if constants else "")
        )
    return lines


def _departures(options: Options) -> list[str]:
    notes = [f"abstraction: {options.abstract}"] if options.abstract else []
    return notes if options.world == Options.world else [*notes, f"{options.world} world"]


def _scope_caveat(scope: int | None) -> str:
    return f"scope {scope}: larger object models were not looked at"


def _and_more(number: int) -> str:
    return f", and {number} more" if number else ""
