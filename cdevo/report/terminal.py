"""Lines of styled text, and how much room there is for them."""

from collections.abc import Iterable
from typing import NamedTuple
from unicodedata import east_asian_width

from cdevo.report import phrases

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
    "stricter": "34",
    "looser": "33",
    "both": "35",
    "unknown": "31",
    "renamed": "36",
    "none": "32",
    "+": "32",
    "-": "31",
    "@": "36",
}


class Display(NamedTuple):
    columns: int | None = None
    """None where the output goes to a file or a pipe."""
    all_changes: bool = False

    @property
    def width(self) -> int:
        return self.columns or 120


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


def width_of(text: str) -> int:
    return len(text) if text.isascii() else sum(2 if east_asian_width(it) in "WF" else 1 for it in text)


def fitted_to(width: int, text: str) -> str:
    text = phrases.printable(text)
    if width_of(text) <= width:
        return text
    text = text[: max(0, width - 1)]
    while text and width_of(text) >= width:
        text = text[:-1]
    return text.rstrip() + "…"
