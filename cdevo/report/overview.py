"""Several diagrams on the terminal: one line for each, then the details."""

from collections.abc import Callable, Iterator, Sequence

from cdevo.gate.folding import folded
from cdevo.gate.policy import Ruling
from cdevo.notations.table import SUFFIXES
from cdevo.report import phrases
from cdevo.report.gate import importers_note, outcome_line, remark_on, title
from cdevo.report.terminal import Display, Line, Span, fitted_to, width_of
from cdevo.report.text import comparison_lines, timeline_lines
from cdevo.timeline.entry import Timeline
from cdevo.versions.outcome import Outcome


def difference_lines(
    rulings: Sequence[Ruling], display: Display, only_adds: Callable[[Outcome], bool]
) -> Iterator[Line]:
    for ruling in rulings:
        name, label, *rest = outcome_line(ruling.outcome)
        room = display.width - width_of(f"{name}{ruling.outcome.label}")
        yield name, label, fitted_to(max(room, 30), "".join(map(str, rest)))
    for finding in folded(rulings):
        outcome = finding.ruling.outcome
        if outcome.comparison and not outcome.comparison.layout_only:
            headline, *details = comparison_lines(outcome.comparison, title(outcome), display)
            yield from ("", headline)
            yield from (Span(f"  {note}", "dim") for note in (remark_on(outcome), *importers_note(finding)) if note)
            yield from details
            yield from ("", phrases.ONLY_ADDS) if only_adds(outcome) else ()
        elif outcome.event == "unreadable" and outcome.error:
            yield from ("", str(outcome.error))
            yield from (f"  {line}" for line in (*outcome.error.excerpt.splitlines(), *importers_note(finding)))


def histories_lines(timelines: Sequence[Timeline], display: Display) -> Iterator[Line]:
    width = min(60, max(width_of(it.path) for it in timelines))
    for timeline in timelines:
        yield (
            Span(timeline.path, "bold"),
            " " * (width - width_of(timeline.path)),
            f"  {phrases.summary(timeline.entries)}",
        )
    for timeline in timelines:
        if timeline.entries:
            yield ""
            yield from timeline_lines(timeline, display)


def none_found(place: str) -> str:
    return f"no class diagram {place}; cdevo looked in the tracked files that end in {', '.join(SUFFIXES)}"
