"""What `cdevo difftool` shows of one file: the verdict, then the text diff."""

from collections.abc import Iterator

from cdevo.diagram.load import is_diagram_path
from cdevo.gate.judgement import File, Judgement
from cdevo.report import phrases
from cdevo.report.gate import title
from cdevo.report.source_diff import unified_diff
from cdevo.report.text import Line, Span, comparison_lines


def judgement_lines(judgement: Judgement, old: File | None, new: File | None) -> Iterator[Line]:
    if judgement.comparison and old and new and old.content == new.content:
        yield f"{title(judgement)}: ", Span("equivalent", "equivalent"), " (the text is the same)"
    elif judgement.comparison:
        yield from comparison_lines(judgement.comparison, title(judgement))
    elif any(is_diagram_path(file.path) for file in (old, new) if file):
        yield f"{title(judgement)}: ", Span(judgement.label, judgement.label), f": {phrases.judgement_note(judgement)}"
    else:
        yield f"{title(judgement)}: not a class diagram"


def text_diff_lines(old: File | None, new: File | None) -> Iterator[Span]:
    labels = (f"a/{old.path}" if old else "/dev/null", f"b/{new.path}" if new else "/dev/null")
    for sign, line in unified_diff(old.content if old else b"", new.content if new else b"", *labels):
        yield Span(line, sign)
