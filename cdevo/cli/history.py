from typing import Annotated

import typer

from cdevo.cli import options as opt
from cdevo.cli.html_file import HtmlFile
from cdevo.cli.output import display_for, progress_bar, show, show_json, show_warnings, write
from cdevo.diff.options import Options
from cdevo.report.terminal import Display
from cdevo.report.text import timeline_lines
from cdevo.timeline.entry import Timeline
from cdevo.timeline.history import Historian
from cdevo.timeline.workers import available_cores


@opt.comparing()
def history(
    flags: opt.Flags,
    path: Annotated[str, typer.Argument(metavar="PATH", help="The diagram. It need not exist any more.")],
    revisions: Annotated[str, typer.Argument(metavar="[REVISIONS]", help="A git revision or range.")] = "HEAD",
    first_parent: Annotated[bool, typer.Option("--first-parent", help="Follow only the main line.")] = False,
    max_count: Annotated[
        int | None, typer.Option("-n", "--max-count", min=0, metavar="N", help="Only the newest N commits.")
    ] = None,
    html: opt.Html = None,
    open_html: opt.Open = False,
    output_format: opt.Format = "text",
    no_cache: Annotated[bool, typer.Option("--no-cache", help="Neither read nor write the result cache.")] = False,
    jobs: Annotated[
        int | None,
        typer.Option("-j", "--jobs", min=1, metavar="N", help="Use up to N processes. [default: all cores]"),
    ] = None,
    all_changes: opt.AllChanges = False,
) -> None:
    """Label every commit that changed a diagram."""
    options, display = Options(**flags), display_for(all_changes)
    report = HtmlFile(html, [path], open_html) if html or open_html else None
    with progress_bar() as progress:
        historian = Historian(path, options, use_cache=not no_cache, jobs=jobs or available_cores(), progress=progress)
        timeline = historian.timeline(revisions, first_parent, max_count)
    show_timeline(timeline, options, output_format, display)
    if report:
        from cdevo.report.html.page import timeline_page

        report.write(timeline_page(timeline, options, historian.archive))
        report.announce()


def show_timeline(timeline: Timeline, options: Options, output_format: str, display: Display) -> None:
    newest = next((entry.comparison for entry in timeline.entries if entry.comparison), None)
    show_warnings(newest)
    if output_format == "json":
        show_json(timeline.to_dict())
    elif output_format == "markdown":
        from cdevo.report.markdown import timeline_markdown

        write(timeline_markdown(timeline, options, display))
    else:
        show(timeline_lines(timeline, options, display))
