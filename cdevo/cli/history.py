import os
import sys
from typing import Annotated

import typer

from cdevo.cli import options as opt
from cdevo.cli.html_file import HtmlFile
from cdevo.cli.output import display_for, progress_bar, show, show_json, show_warnings, write
from cdevo.cli.settings import settings_around
from cdevo.cli.sides import is_range
from cdevo.diff.result import JSON_FORMAT
from cdevo.gate.policy import Policy
from cdevo.git.repository import Repository
from cdevo.report.terminal import Display
from cdevo.report.text import timeline_lines
from cdevo.timeline.entry import Timeline
from cdevo.timeline.history import Historian, Selection, Work
from cdevo.versions.archive import Archive


@opt.comparing()
def history(
    flags: opt.Flags,
    path: Annotated[
        str | None,
        typer.Argument(metavar="[PATH]", help="A diagram, which need not exist any more, or a folder. [default: all]"),
    ] = None,
    revisions: Annotated[str, typer.Argument(metavar="[REVISIONS]", help="A git revision or range.")] = "HEAD",
    about: Annotated[
        str | None, typer.Option("--about", metavar="NAME", help="Only what changed a Class or a Class.field.")
    ] = None,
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
        typer.Option(
            "-j", "--jobs", min=1, metavar="N", help="Use up to N processes. [default: as many as fit in 500 MB]"
        ),
    ] = None,
    all_changes: opt.AllChanges = False,
    no_imports: opt.NoImports = False,
    exclude: opt.Exclude = None,
) -> None:
    """Label every commit that changed a diagram."""
    report = HtmlFile(html, [path] if path else [], open_html) if html or open_html else None
    if path and revisions == "HEAD" and is_range(path):
        path, revisions = "", path
    repository, inner_path = Repository.tracking(path) if path else (Repository.here(), "")
    archive = Archive(repository, imports=not no_imports)
    policy = Policy(settings_around(str(repository.folder))[0], flags, excluded=exclude or [])
    selection, display = Selection(revisions, first_parent, max_count, about), display_for(all_changes)
    is_folder = not path or os.path.isdir(path)
    with progress_bar() as progress:
        work = Work(not no_cache, jobs, progress)
        if is_folder:
            from cdevo.timeline.folder import timelines_under

            timelines = timelines_under(archive, inner_path, selection, work, policy.covers, policy.options_for)
        else:
            timelines = [Historian(archive, inner_path, policy.options_for(inner_path), work).timeline(selection)]
    if is_folder:
        _show_timelines(
            timelines, f"{f'in {path}' if path else 'in this repository'} at {revisions}", output_format, display
        )
    else:
        show_timeline(timelines[0], output_format, display)
    if report:
        from cdevo.report.html.page import repository_page, timeline_page

        page = repository_page(timelines, inner_path, archive) if is_folder else timeline_page(timelines[0], archive)
        report.write(page)
        report.announce()


def show_timeline(timeline: Timeline, output_format: str, display: Display) -> None:
    newest = next((entry.comparison for entry in timeline.entries if entry.comparison), None)
    show_warnings(newest)
    if output_format == "json":
        show_json(timeline.to_dict())
    elif output_format == "markdown":
        from cdevo.report.markdown import timeline_markdown

        write(timeline_markdown(timeline, display))
    else:
        show(timeline_lines(timeline, display))


def _show_timelines(timelines: list[Timeline], place: str, output_format: str, display: Display) -> None:
    from cdevo.report.overview import histories_lines, none_found

    if not timelines:
        show([f"There is {none_found(place)}."], sys.stderr if output_format == "json" else sys.stdout)
    if output_format == "json":
        show_json({"format": JSON_FORMAT, "diagrams": [timeline.to_dict() for timeline in timelines]})
    elif timelines and output_format == "markdown":
        from cdevo.report.markdown import histories_markdown

        write(histories_markdown(timelines, display))
    elif timelines:
        show(histories_lines(timelines, display))
