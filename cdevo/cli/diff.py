from pathlib import Path
from typing import Annotated, Literal

import typer

from cdevo.cli import options as opt
from cdevo.cli.output import display_for, show, show_json, show_warnings, write
from cdevo.cli.sides import read_sides
from cdevo.diff.compare import compare_with
from cdevo.diff.options import Options
from cdevo.gate.policy import allowed_verdicts, is_allowed
from cdevo.report.text import comparison_lines


@opt.comparing()
def diff(
    flags: opt.Flags,
    old: Annotated[str, typer.Argument(metavar="OLD", help="A file, - for standard input, or REV:PATH.")],
    new: Annotated[
        str | None,
        typer.Argument(metavar="[NEW]", help="Likewise. Without it, HEAD's OLD is compared with the file OLD."),
    ] = None,
    allow: opt.Allow = None,
    html: opt.Html = None,
    open_html: opt.Open = False,
    od_dir: Annotated[
        str | None,
        typer.Option("--od-dir", metavar="FOLDER", help="Also write one MontiCore .od file for each witness."),
    ] = None,
    output_format: Annotated[
        Literal["text", "json", "markdown", "od"], typer.Option("--format", help="od writes object diagrams.")
    ] = "text",
    all_changes: opt.AllChanges = False,
    no_imports: opt.NoImports = False,
) -> None:
    """Compare two versions of a diagram."""
    options, display = Options(**flags), display_for(all_changes)
    allowed = allowed_verdicts(allow or [])
    report = None
    if html or open_html:
        from cdevo.cli.html_file import HtmlFile

        report = HtmlFile(html, [old, new or old], open_html)
    before, after = read_sides(old, new, not no_imports)
    comparison = compare_with(before.diagram(), after.diagram(), options)
    title = f"{before.path} → {after.path}"
    show_warnings(comparison)
    if output_format == "json":
        show_json(comparison.to_dict())
    elif output_format == "markdown":
        from cdevo.report.markdown import comparison_markdown

        write(comparison_markdown(comparison, title, display))
    elif output_format == "od":
        from cdevo.report.object_diagram import comparison_od

        write(comparison_od(comparison))
    else:
        show(comparison_lines(comparison, title, display))
    if od_dir:
        from cdevo.cli.od_folder import write_object_diagrams
        from cdevo.report.object_diagram import witness_files

        write_object_diagrams(Path(od_dir), witness_files(comparison))
    if report:
        from cdevo.report.html.page import comparison_page

        report.write(comparison_page(comparison, options, before.content, after.content))
        report.announce()
    raise typer.Exit(0 if is_allowed(comparison, allowed) else 1)
