import os
import shlex
import tempfile
from pathlib import Path
from typing import Annotated

import typer

from cdevo.cli import options as opt
from cdevo.cli.html_file import HtmlFile
from cdevo.cli.output import show
from cdevo.diff.options import Options
from cdevo.errors import CdevoError
from cdevo.git.fixture import build_repository, read_fixture
from cdevo.report.text import timeline_lines
from cdevo.resources import bundled
from cdevo.timeline.history import Historian


def demo(
    directory: Annotated[
        str | None, typer.Argument(metavar="[DIR]", help="A new or empty folder. [default: a temporary one]")
    ] = None,
    open_html: opt.Open = False,
) -> None:
    """Build an example repository, and show its timeline and report."""
    from cdevo.report.html.page import timeline_page

    folder = Path(directory or tempfile.mkdtemp(prefix="cdevo-demo-"))
    snapshots = read_fixture(bundled("fixtures/repos/demo"))
    try:
        if os.path.lexists(folder) and (not folder.is_dir() or any(folder.iterdir())):
            raise CdevoError(f"{folder} is not an empty folder; name a new one")
        build_repository(folder, snapshots)
    except OSError as error:
        raise CdevoError(f"cannot make the demo in {folder}: {error.strerror}") from None
    diagram, report = folder / snapshots[-1].path, folder / "report.html"
    historian = Historian(str(diagram), Options(), use_cache=True, jobs=1)
    timeline = historian.timeline("HEAD", False, None)
    show(timeline_lines(timeline, Options()))
    HtmlFile(str(report), [], open_html).write(timeline_page(timeline, Options(), historian.repository.read_blobs))
    example = f"cd {shlex.quote(str(folder))} && cdevo diff HEAD~1:{diagram.name} {diagram.name}"
    show(["", f"repository  {folder}", f"report      {report}", f"try next    {example}"])
