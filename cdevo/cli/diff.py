from pathlib import Path
from typing import Annotated, Literal

import typer

from cdevo.cli import options as opt
from cdevo.cli.output import display_for, show, show_json, show_warnings, write
from cdevo.cli.sides import names_every_diagram, read_sides, settings_for_side
from cdevo.diff.additions import only_adds
from cdevo.diff.compare import compare_with
from cdevo.errors import CdevoError
from cdevo.gate.policy import Policy
from cdevo.report.phrases import ONLY_ADDS
from cdevo.report.text import comparison_lines
from cdevo.versions.allowing import allowed_verdicts, is_allowed


@opt.comparing()
def diff(
    flags: opt.Flags,
    old: Annotated[
        str | None,
        typer.Argument(
            metavar="[OLD]",
            help="A file, - for standard input, or REV:PATH. For every diagram: A..B, A...B, a folder, or nothing.",
        ),
    ] = None,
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
    exclude: opt.Exclude = None,
) -> None:
    """Compare two versions of a diagram, or all the diagrams that a work tree or a branch changed."""
    display = display_for(all_changes)
    policy = Policy(flags=flags, allowed=allowed_verdicts(allow or []), excluded=exclude or [])
    report = None
    if html or open_html:
        from cdevo.cli.html_file import HtmlFile

        report = HtmlFile(html, [it for it in (old, new) if it], open_html)
    if old is None or (new is None and names_every_diagram(old)):
        from cdevo.cli.diff_all import diff_all

        if od_dir or output_format == "od":
            raise CdevoError("object diagrams are written for one diagram at a time; name it")
        raise typer.Exit(diff_all(old or "", policy, not no_imports, output_format, display, report))
    settings, path = settings_for_side(new or old)
    policy = policy._replace(settings=settings)
    options = policy.options_for(path)
    before, after = read_sides(old, new, not no_imports)
    diagrams = before.diagram(), after.diagram()
    comparison = compare_with(*diagrams, options)
    title = f"{before.path} → {after.path}"
    show_warnings(comparison)
    if output_format == "json":
        show_json(comparison.to_dict())
    elif output_format == "markdown":
        from cdevo.report.markdown import comparison_markdown

        write(comparison_markdown(comparison, title, display))
        write(f"\n_{ONLY_ADDS}_\n" if only_adds(comparison, *diagrams) else "")
    elif output_format == "od":
        from cdevo.report.object_diagram import comparison_od

        write(comparison_od(comparison))
    else:
        show(comparison_lines(comparison, title, display))
        show(["", ONLY_ADDS] if only_adds(comparison, *diagrams) else [])
    if od_dir:
        from cdevo.cli.od_folder import write_object_diagrams
        from cdevo.report.object_diagram import witness_files

        write_object_diagrams(Path(od_dir), witness_files(comparison))
    if report:
        from cdevo.report.html.page import comparison_page
        from cdevo.versions.pairs import Pair

        report.write(comparison_page(comparison, Pair(before, after)))
        report.announce()
    raise typer.Exit(0 if is_allowed(comparison, policy.allowed_for(path)) else 1)
