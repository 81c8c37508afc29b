"""Comparisons and timelines for the terminal."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from cdevo.diff.options import Options
from cdevo.diff.result import Comparison, Direction, Witness
from cdevo.report import phrases
from cdevo.semantics.wording import listed, object_title

if TYPE_CHECKING:
    from cdevo.timeline.entry import Timeline

_ANSI = {
    "bold": "1",
    "dim": "2",
    "equivalent": "1;32",
    "refinement": "1;34",
    "generalisation": "1;33",
    "incomparable": "1;35",
    "undecided": "1;31",
    "unreadable": "1;31",
    "deleted": "1;31",
    "error": "1;31",
    "+": "32",
    "-": "31",
    "@": "36",
}
_SHOWN_OBJECTS = 12
_SHOWN_REASONS = 4
_SHOWN_NOT_COMPARED = 8


class Span(NamedTuple):
    text: str
    style: str


Line = str | Span | tuple[str | Span, ...]


def render(lines: Iterable[Line], colour: bool) -> str:
    """The only place that adds control characters, after it has defused all that the text holds."""

    def piece(part: str | Span) -> str:
        text, style = (part, "") if isinstance(part, str) else part
        text = phrases.printable(text)
        return f"\x1b[{_ANSI[style]}m{text}\x1b[0m" if colour and text and style in _ANSI else text

    parts = ((line,) if isinstance(line, str | Span) else line for line in lines)
    return "".join("".join(map(piece, line)) + "\n" for line in parts)


def comparison_lines(comparison: Comparison, title: str) -> Iterator[Line]:
    yield verdict_line(comparison, title)
    if comparison.layout_only:
        yield "Nothing but comments or layout changed."
    elif comparison.exact:
        yield phrases.MEANINGS[comparison.verdict]
    for name, direction in phrases.directions(comparison):
        if direction.status in ("found", "unknown"):
            yield ""
            yield Span(f"{phrases.HEADINGS[name]}:", "bold")
            yield from _direction_lines(direction, comparison)
    if comparison.not_compared:
        yield ""
        yield Span("not compared:", "bold")
        yield from (f"  {item}" for item in phrases.abridged(comparison.not_compared, _SHOWN_NOT_COMPARED))


def verdict_line(comparison: Comparison, title: str) -> Line:
    basis = phrases.basis(comparison)
    return f"{title}: ", Span(comparison.verdict, comparison.verdict), Span(basis and f" ({basis})", "dim")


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


def timeline_lines(timeline: "Timeline", options: Options) -> Iterator[Line]:
    yield Span(timeline.path, "bold"), Span(f" ({phrases.settings(options)})", "dim")
    yield ""
    width = max((len(entry.label) for entry in timeline.entries), default=0)
    for entry in timeline.entries:
        label = Span(entry.label.ljust(width), entry.label)
        yield Span(f"{entry.commit[:7]}  {entry.date[:10]}  ", "dim"), label, f"  {entry.subject}"
        why = phrases.entry_gist(entry)
        if entry.comparison and entry.label != "equivalent" and entry.comparison.not_compared:
            why += f" (+{len(entry.comparison.not_compared)} not compared)"
        if why:
            yield Span(f"{' ' * 9}└ {why}", "dim")
    if timeline.entries:
        yield ""
        yield phrases.summary(timeline.entries)
    else:
        yield f"No commit in {timeline.revisions} changed this file."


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
    if direction.more:
        yield Span(f"  {phrases.more_note(direction)}", "dim")
