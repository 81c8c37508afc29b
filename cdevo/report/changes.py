"""The list of changes: summed up in a line, and in full for the terminal."""

import textwrap
from collections.abc import Iterator

from cdevo.diff.result import Comparison
from cdevo.report import phrases
from cdevo.report.terminal import Display, Line, Span, fitted_to, width_of

_EFFECT_WIDTH = len("stricter  ")
_NARROWEST_MESSAGE = 30


def change_lines(
    comparison: Comparison, display: Display, limit: int, indent: str = "  ", *, wrap: bool = True
) -> Iterator[Line]:
    """Without `wrap`, each change takes exactly one line of the terminal."""
    shown = phrases.shown_changes(comparison.changes, None if display.all_changes else limit)
    citations = [phrases.change_citation(change, comparison) for change in shown]
    room = display.width - len(indent) - _EFFECT_WIDTH - 2 - max(map(width_of, citations), default=0)
    room = max(room, _NARROWEST_MESSAGE)
    column = max((width for it in shown if (width := width_of(it.message)) <= room), default=0)
    for change, citation in zip(shown, citations, strict=True):
        first, *rest = _message_lines(change.message, room, display, wrap)
        padding = " " * (max(0, (room if rest else column) - width_of(first)) + 2)
        yield indent, Span(change.effect.ljust(_EFFECT_WIDTH), change.effect), first, padding, Span(citation, "dim")
        yield from (f"{indent}{' ' * _EFFECT_WIDTH}{line}" for line in rest)
    if rest_note := phrases.hidden_changes_note(comparison.changes, shown):
        yield Span(f"{indent}{rest_note}", "dim")


def _message_lines(message: str, room: int, display: Display, wrap: bool) -> list[str]:
    if not wrap and not display.all_changes:
        return [fitted_to(room, message)]
    return textwrap.wrap(message, room, break_long_words=False) if display.columns else [message]
