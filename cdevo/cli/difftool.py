from collections.abc import Iterator
from typing import Annotated

import typer

from cdevo.cli import options as opt
from cdevo.cli.output import show
from cdevo.diff.options import DEFAULT_TIMEOUT, DEFAULT_WITNESSES, Options
from cdevo.errors import CdevoError
from cdevo.gate.judgement import File, judge
from cdevo.git.diff_arguments import FilePair, Side, file_pairs
from cdevo.report import phrases
from cdevo.report.gate import title
from cdevo.report.source_diff import unified_diff
from cdevo.report.text import Line, Span, comparison_lines


def difftool(
    arguments: Annotated[
        list[str], typer.Argument(metavar="ARG...", help="LOCAL REMOTE [NAME], or a driver's 1, 7 or 9.")
    ],
    scope: opt.Scope = None,
    witnesses: opt.Witnesses = DEFAULT_WITNESSES,
    filter_name: opt.Filter = "reason",
    abstract: opt.Abstract = None,
    timeout: opt.Timeout = DEFAULT_TIMEOUT,
) -> None:
    """Show the verdict and the text diff; git calls this."""
    options = opt.checked(Options(scope, witnesses, filter_name, abstract, timeout))
    if len(arguments) == 1:
        show([f"{arguments[0]}: unmerged; resolve the conflict to see a verdict"])
        return
    for pair in file_pairs(arguments):
        old, new = _read(pair.old), _read(pair.new)
        try:
            show(_verdict_lines(old, new, options))
        finally:
            # Whatever happens to the verdict, the reader still gets the text.
            show(_text_lines(pair, old, new))


def _read(side: Side | None) -> File | None:
    if side is None:
        return None
    try:
        with open(side.file, "rb") as file:
            return File(side.name, file.read())
    except IsADirectoryError:
        return File(side.name, b"")
    except OSError as error:
        raise CdevoError(f"cannot read {side.name}: {error.strerror}") from None


def _verdict_lines(old: File | None, new: File | None, options: Options) -> Iterator[Line]:
    files = [file for file in (old, new) if file]
    if not files:
        return
    judgement = judge(old, new, options)
    if judgement.comparison and old and new and old.content == new.content:
        yield f"{title(judgement)}: ", Span("equivalent", "equivalent"), " (the text is the same)"
    elif judgement.comparison:
        yield from comparison_lines(judgement.comparison, title(judgement))
    elif any(file.path.lower().endswith(".cd") for file in files):
        yield (
            f"{title(judgement)}: ",
            Span(judgement.label, judgement.label),
            f": {phrases.judgement_note(judgement)}",
        )
    else:
        yield f"{title(judgement)}: not a class diagram"
    yield ""


def _text_lines(pair: FilePair, old: File | None, new: File | None) -> Iterator[Line]:
    yield from pair.notes
    labels = (f"a/{old.path}" if old else "/dev/null", f"b/{new.path}" if new else "/dev/null")
    for sign, line in unified_diff(old.content if old else b"", new.content if new else b"", *labels):
        yield Span(line, sign)
    yield ""
