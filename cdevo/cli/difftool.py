from typing import Annotated

import typer

from cdevo.cli import options as opt
from cdevo.cli.output import show, show_json, show_warnings, write
from cdevo.diff.options import DEFAULT_TIMEOUT, DEFAULT_WITNESSES, Options
from cdevo.diff.result import JSON_FORMAT
from cdevo.errors import CdevoError
from cdevo.gate.judgement import File, judge
from cdevo.git.diff_arguments import Side, file_pairs
from cdevo.report.difftool import judgement_lines, text_diff_lines
from cdevo.report.text import Span


def difftool(
    arguments: Annotated[
        list[str], typer.Argument(metavar="ARG...", help="LOCAL REMOTE [NAME], or a driver's 1, 7 or 9.")
    ],
    output_format: opt.Format = "text",
    scope: opt.Scope = None,
    witnesses: opt.Witnesses = DEFAULT_WITNESSES,
    filter_name: opt.Filter = "reason",
    abstract: opt.Abstract = None,
    timeout: opt.Timeout = DEFAULT_TIMEOUT,
    world: opt.World = "closed",
) -> None:
    """Show the verdict and the text diff; git calls this."""
    options = opt.checked(Options(scope, witnesses, filter_name, abstract, timeout, world))
    if len(arguments) == 1:
        show([f"{arguments[0]}: unmerged; resolve the conflict to see a verdict"])
        return
    for pair in file_pairs(arguments):
        old, new = _read(pair.old), _read(pair.new)
        if not old and not new:
            continue
        text_diff = [*(Span(note, "") for note in pair.notes), *text_diff_lines(old, new)]
        try:
            judgement = judge(old, new, options)
        except Exception:
            # Whatever happens to the verdict, the reader still gets the text.
            show(text_diff)
            raise
        show_warnings(judgement.comparison.warnings if judgement.comparison else ())
        if output_format == "json":
            show_json({"format": JSON_FORMAT, **judgement.to_dict(), "diff": [line.text for line in text_diff]})
        elif output_format == "markdown":
            from cdevo.report.markdown import file_markdown

            write(file_markdown(judgement, [line.text for line in text_diff]))
        else:
            show([*judgement_lines(judgement, old, new), "", *text_diff, ""])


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
