from typing import Annotated, Literal

import typer

from cdevo.cli import options as opt
from cdevo.cli.output import show_json, write
from cdevo.cli.sides import read_side
from cdevo.report.show import diagram_dict, diagram_text
from cdevo.semantics.flatten import flatten
from cdevo.semantics.warnings import find_warnings


def show(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A file, - for standard input, or REV:PATH.")],
    output_format: Annotated[Literal["text", "json"], typer.Option("--format", help="text is MontiCore's.")] = "text",
    no_imports: opt.NoImports = False,
) -> None:
    """Print a diagram as cdevo understood it."""
    diagram = read_side(file, not no_imports).diagram()
    warnings = [warning.located(diagram.path) for warning in find_warnings(flatten(diagram))]
    if output_format == "json":
        show_json(diagram_dict(diagram, warnings))
    else:
        write(diagram_text(diagram, warnings))
