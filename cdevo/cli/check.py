import sys
from typing import Annotated, Any, Literal

import typer

from cdevo.check.findings import check_file
from cdevo.cli import options as opt
from cdevo.cli.output import show, show_error, show_json
from cdevo.cli.sides import read_from_disk
from cdevo.diff.options import Options
from cdevo.diff.result import JSON_FORMAT
from cdevo.errors import DiagramError, ForeignFileError, NoDiagramError
from cdevo.report.check import check_lines


@opt.comparing("abstract", "timeout")
def check(
    flags: opt.Flags,
    files: Annotated[list[str], typer.Argument(metavar="FILE...", help="Class diagrams.")],
    instance: Annotated[
        str | None,
        typer.Option("--instance", metavar="FILE.od", help="Ask instead whether this object diagram is allowed."),
    ] = None,
    skip_foreign: Annotated[
        bool, typer.Option("--skip-foreign", help="Pass over other tools' files, with a note.")
    ] = False,
    output_format: Annotated[Literal["text", "json"], typer.Option("--format", help="The output format.")] = "text",
    no_imports: opt.NoImports = False,
) -> None:
    """Report errors, warnings and classes that can have no object."""
    options = Options(**flags)
    code = 0
    results: list[dict[str, Any]] = []
    for path in files:
        try:
            findings = check_file(read_from_disk(path, not no_imports), instance, options)
        except DiagramError as error:
            if skip_foreign and isinstance(error, ForeignFileError):
                show([] if isinstance(error, NoDiagramError) else [f"{path}: skipped: {error.message}"], sys.stderr)
                continue
            show_error(error)
            results.append({"path": path, "error": str(error), "warnings": [], "classes": None, "instances": []})
            code = 2
            continue
        show((f"warning: {warning.located(path)}" for warning in findings.warnings), sys.stderr)
        if output_format == "text":
            show(check_lines(findings))
        results.append(findings.to_dict())
        code = max(code, 0 if findings.passed else 1)
    if output_format == "json":
        show_json({"format": JSON_FORMAT, "files": results})
    raise typer.Exit(code)
