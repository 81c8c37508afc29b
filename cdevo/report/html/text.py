"""Text in drawings. They use a 12px monospace font, so it can be measured without a browser."""

from markupsafe import escape

from cdevo.report.phrases import printable
from cdevo.report.terminal import width_of

CHARACTER = 7.3
_MAX_CHARACTERS = 56


def svg_text(text: str) -> str:
    return str(escape(_shortened(text)))


def text_width(text: str) -> float:
    return width_of(_shortened(text)) * CHARACTER


def _shortened(text: str) -> str:
    """The middle goes, as a changed value stands at the end."""
    text, half = printable(text), _MAX_CHARACTERS // 2
    return text if len(text) <= _MAX_CHARACTERS else f"{text[: half - 1]}…{text[-half:]}"
