import os
import shlex
import sys
import tempfile
from pathlib import Path
from typing import Annotated

import typer

from cdevo.cli import options as opt
from cdevo.cli.history import show_timeline
from cdevo.cli.html_file import HtmlFile
from cdevo.cli.output import display_for, show
from cdevo.diff.options import Options
from cdevo.errors import CdevoError
from cdevo.git.fixture import build_repository, read_fixture
from cdevo.git.repository import Repository
from cdevo.resources import bundled, shell_command
from cdevo.timeline.history import Historian, Selection, Work
from cdevo.versions.archive import Archive


@opt.comparing()
def demo(
    flags: opt.Flags,
    directory: Annotated[
        str | None, typer.Argument(metavar="[DIR]", help="A new or empty folder. [default: a temporary one]")
    ] = None,
    open_html: opt.Open = False,
    output_format: opt.Format = "text",
    no_imports: opt.NoImports = False,
) -> None:
    """Build an example repository, and show its timeline and report."""
    from cdevo.report.html.page import timeline_page

    options = Options(**flags)
    folder = Path(directory or tempfile.mkdtemp(prefix="cdevo-demo-"))
    snapshots = read_fixture(bundled("fixtures/repos/demo"))
    try:
        if os.path.lexists(folder) and (not folder.is_dir() or any(folder.iterdir())):
            raise CdevoError(f"{folder} is not an empty folder; name a new one")
        build_repository(folder, snapshots)
    except OSError as error:
        raise CdevoError(f"cannot make the demo in {folder}: {error.strerror}") from None
    diagram, report = folder / snapshots[-1].path, folder / "report.html"
    archive = Archive(Repository.containing(str(folder))[0], imports=not no_imports)
    timeline = Historian(archive, diagram.name, options, Work()).timeline(Selection())
    show_timeline(timeline, output_format, display_for(False))
    HtmlFile(str(report), [], open_html).write(timeline_page(timeline, archive))
    example = f"cd {shlex.quote(str(folder.absolute()))} && {shell_command()} diff HEAD~1:{diagram.name} {diagram.name}"
    whereabouts = ["", f"repository  {folder}", f"report      {report}", f"try next    {example}"]
    whereabouts.append(f"then        {shell_command()} history    # with the second diagram, which imports this one")
    show(whereabouts, sys.stdout if output_format == "text" else sys.stderr)
