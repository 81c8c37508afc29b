"""What `cdevo difftool` shows of one file: the verdict, then the text diff."""

from collections.abc import Iterator

from cdevo.notations.table import is_diagram_path
from cdevo.report import phrases
from cdevo.report.gate import title
from cdevo.report.source_diff import unified_diff
from cdevo.report.terminal import Display, Line, Span
from cdevo.report.text import comparison_lines
from cdevo.versions.outcome import Outcome
from cdevo.versions.version import Version


def outcome_lines(outcome: Outcome, old: Version | None, new: Version | None, display: Display) -> Iterator[Line]:
    if outcome.comparison and old and new and old.content == new.content:
        yield f"{title(outcome)}: ", Span("equivalent", "equivalent"), " (the text is the same)"
    elif outcome.comparison:
        yield from comparison_lines(outcome.comparison, title(outcome), display)
    elif outcome.event != "absent" and any(is_diagram_path(file.path) for file in (old, new) if file):
        yield f"{title(outcome)}: ", Span(outcome.label, outcome.label), f": {phrases.outcome_note(outcome)}"
    else:
        yield f"{title(outcome)}: not a class diagram"


def text_diff_lines(old: Version | None, new: Version | None) -> Iterator[Span]:
    labels = (f"a/{old.path}" if old else "/dev/null", f"b/{new.path}" if new else "/dev/null")
    for sign, line in unified_diff(old.content if old else b"", new.content if new else b"", *labels):
        yield Span(line, sign)
