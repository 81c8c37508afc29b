import os
import posixpath
import sys
from pathlib import Path
from typing import Annotated

import typer

from cdevo.cli import options as opt
from cdevo.cli.output import display_for, show, show_json, show_warnings, wants_colour, write, write_bytes
from cdevo.cli.settings import settings_around
from cdevo.diff.result import JSON_FORMAT
from cdevo.errors import CdevoError
from cdevo.gate.policy import Policy
from cdevo.git.diff_arguments import DiffFile, file_pairs
from cdevo.git.own_diff import own_diff
from cdevo.notations.files import Disk
from cdevo.report.difftool import outcome_lines, text_diff_lines
from cdevo.report.terminal import Span
from cdevo.versions.outcome import outcome_of
from cdevo.versions.pairs import Pair
from cdevo.versions.placing import with_imports
from cdevo.versions.version import Version, version_in


@opt.comparing()
def difftool(
    flags: opt.Flags,
    arguments: Annotated[
        list[str], typer.Argument(metavar="ARG...", help="LOCAL REMOTE [NAME], or a driver's 1, 7 or 9.")
    ],
    output_format: opt.Format = "text",
    all_changes: opt.AllChanges = False,
    no_imports: opt.NoImports = False,
) -> None:
    """Show the verdict and the text diff; git calls this."""
    display = display_for(all_changes)
    if len(arguments) == 1:
        show([f"{arguments[0]}: unmerged; resolve the conflict to see a verdict"])
        return
    for pair in file_pairs(arguments):
        old, new = _read(pair.old), _read(pair.new)
        if not old and not new:
            continue
        text_diff = [*(Span(note, "") for note in pair.notes), *text_diff_lines(old, new)]
        try:
            sides = Pair(_followed(old, pair.old), _followed(new, pair.new))
            settings, path = settings_around(sides.paths[-1])
            outcome = outcome_of(
                *(sides if no_imports else with_imports(sides)), Policy(settings, flags).options_for(path)
            )
        except Exception:
            # Whatever happens to the verdict, the reader still gets the text.
            show(text_diff)
            raise
        if pair.from_driver and output_format == "text" and outcome.is_only_prose:
            in_pager = os.environ.get("GIT_PAGER_IN_USE") == "true"
            write_bytes(own_diff(arguments, colour=wants_colour(sys.stdout, in_pager=in_pager)))
            continue
        show_warnings(outcome.comparison)
        if output_format == "json":
            show_json({"format": JSON_FORMAT, **outcome.to_dict(), "diff": [line.text for line in text_diff]})
        elif output_format == "markdown":
            from cdevo.report.markdown import file_markdown

            write(file_markdown(outcome, [line.text for line in text_diff], display))
        else:
            show([*outcome_lines(outcome, old, new, display), "", *text_diff, ""])


def _followed(version: Version | None, side: DiffFile | None) -> Version | None:
    """Git does not say which commit a link is from, so it is followed in the work tree, where git runs a driver."""
    if not version or not side or not side.is_link:
        return version
    target = posixpath.join(posixpath.dirname(side.name), os.fsdecode(version.content))
    found = None if posixpath.isabs(target) else version_in(Disk(Path.cwd()), target)
    return found._replace(path=side.name) if found else version._replace(broken_link="missing")


def _read(side: DiffFile | None) -> Version | None:
    if side is None:
        return None
    try:
        if side.is_link and os.path.islink(side.file):
            return Version(side.name, os.fsencode(os.readlink(side.file)))
        with open(side.file, "rb") as file:
            return Version(side.name, file.read())
    except IsADirectoryError:
        return Version(side.name, b"")
    except OSError as error:
        raise CdevoError(f"cannot read {side.name}: {error.strerror}") from None
