"""Comparisons and timelines for the terminal."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

from cdevo.diff.result import Comparison, Direction, Witness
from cdevo.report import phrases
from cdevo.report.changes import change_lines
from cdevo.report.terminal import Display, Line, Span, fitted_to
from cdevo.semantics.wording import listed, object_title

if TYPE_CHECKING:
    from cdevo.timeline.entry import Entry, Timeline

_SHOWN_CHANGES = 25
_SHOWN_OBJECTS = 12
_SHOWN_REASONS = 4
_SHOWN_NOT_COMPARED = 8


def comparison_lines(comparison: Comparison, title: str, display: Display) -> Iterator[Line]:
    yield verdict_line(comparison, title)
    if comparison.layout_only:
        yield "Nothing but comments or layout changed."
    elif comparison.changes:
        yield ""
        yield from change_lines(comparison, display, _SHOWN_CHANGES)
    elif comparison.exact:
        yield phrases.MEANINGS[comparison.verdict]
    for name, direction in phrases.directions(comparison):
        if direction.status in ("found", "unknown"):
            yield ""
            yield Span(f"{phrases.HEADINGS[name]}:", "bold")
            yield from _direction_lines(phrases.shown_witnesses(comparison, name), comparison)
    if comparison.outside:
        yield ""
        yield Span("not compared:", "bold")
        limit = len(comparison.outside) if display.all_changes else _SHOWN_NOT_COMPARED
        yield from (f"  {item}" for item in phrases.abridged(comparison.outside, limit))


def verdict_line(comparison: Comparison, title: str) -> Line:
    basis = phrases.basis(comparison)
    verdict = Span(comparison.verdict, comparison.verdict)
    return f"{title}: ", verdict, phrases.after_renames(comparison), Span(basis and f" ({basis})", "dim")


def witness_lines(witness: Witness, indent: str, limit: int = _SHOWN_OBJECTS) -> Iterator[Line]:
    """One line for each object, the offenders first."""
    offenders = {name for reason in witness.reasons for name in reason.objects}
    fields: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for source, role, target in witness.links:
        fields[source][role].append(target)
    shown = witness.objects if len(witness.objects) <= limit + 1 else witness.objects[: min(limit, 6)]
    width = max(len(object_title(item.id, item.class_name)) for item in shown)
    for item in shown:
        links = [f"{role} → {', '.join(phrases.abridged(targets, 3))}" for role, targets in fields[item.id].items()]
        contents = "; ".join([*links, *phrases.abridged(phrases.attribute_lines(item).values(), 4)])
        header = object_title(item.id, item.class_name)
        yield (
            indent,
            Span(header, "bold" if item.id in offenders else ""),
            contents and f"{' ' * (width - len(header))}  {contents}",
        )
    if rest := Counter(item.class_name for item in witness.objects[len(shown) :]):
        kinds = listed([f"{number:,} × {name}" for name, number in rest.most_common()], 4)
        yield Span(f"{indent}… and {kinds}; {len(witness.objects):,} objects in all", "dim")


def timeline_lines(timeline: "Timeline", display: Display) -> Iterator[Line]:
    yield Span(timeline.title, "bold"), Span(f" ({phrases.settings(timeline.options)})", "dim")
    yield ""
    width = max((len(entry.label) for entry in timeline.entries), default=0)
    author_width = max((len(entry.author) for entry in timeline.entries), default=0)
    for entry in timeline.entries:
        start = f"{entry.commit[:7]}  {entry.date[:10]}  "
        start += f"{entry.author.ljust(author_width)}  " if timeline.about else ""
        subject = (
            fitted_to(display.columns - len(start) - width - 2, entry.subject) if display.columns else entry.subject
        )
        yield Span(start, "dim"), Span(entry.label.ljust(width), entry.label), f"  {subject}"
        yield from _entry_details(entry, display)
    if timeline.entries:
        yield ""
        yield phrases.summary(timeline.entries)
    else:
        yield f"No commit in {timeline.revisions} changed {timeline.about or 'this file'}."


def _entry_details(entry: "Entry", display: Display) -> Iterator[Line]:
    comparison, indent = entry.comparison, " " * 9
    why = phrases.entry_gist(entry)
    if comparison and not entry.about:
        tail = f" (+{len(comparison.outside)} not compared)" if comparison.outside and comparison.changes else ""
        why = fitted_to(display.width - len(indent) - 2 - len(tail), why) + tail
    if why:
        yield Span(f"{indent}└ {why}", "dim")
    if comparison and display.all_changes:
        yield from change_lines(comparison, display, 0, f"{indent}  ")


def _direction_lines(direction: Direction, comparison: Comparison) -> Iterator[Line]:
    if not direction.witnesses:
        yield f"  {phrases.empty_direction(direction, comparison.scope)}"
    impossible = [phrases.cited(reason, comparison) for reason in direction.impossible]
    yield from (("  ", Span("!", "error"), f"  {text}") for text in phrases.abridged(impossible, _SHOWN_REASONS))
    for number, (witness, reasons) in enumerate(phrases.with_fresh_reasons(direction), 1):
        if number > 1 or impossible:
            yield ""
        texts = [phrases.cited(reason, comparison) for reason in reasons]
        first, *others = phrases.abridged(texts, _SHOWN_REASONS)
        yield f"  {number}. {first}"
        yield from (f"     {text}" for text in others)
        yield from witness_lines(witness, " " * 7)
        if tie := phrases.shown_by(witness, comparison):
            yield Span(f"     {tie}", "dim")
    if direction.more:
        yield Span(f"  {phrases.more_note(direction)}", "dim")
