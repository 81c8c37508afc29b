"""The options that several commands share."""

from typing import Annotated, Literal

import typer

from cdevo.diff.options import Options
from cdevo.errors import CdevoError

Scope = Annotated[
    int | None,
    typer.Option(
        "-k",
        "--scope",
        metavar="N",
        help="Look only at object models of up to N objects. [default: all sizes]",
    ),
]
Witnesses = Annotated[int, typer.Option("--witnesses", metavar="N", help="Show at most N witnesses per direction.")]
Filter = Annotated[
    Literal["reason", "none", "nnc", "nna", "nnca", "classes"],
    typer.Option("--filter", help="What makes a further witness worth showing."),
]
Abstract = Annotated[
    Literal["attributes"] | None,
    typer.Option("--abstract", help="Ignore attributes whose values are not objects."),
]
World = Annotated[
    Literal["closed", "sealed"],
    typer.Option("--world", help="closed: an abstract type with no subclass has one elsewhere. sealed: it has none."),
]
Timeout = Annotated[float, typer.Option("--timeout", metavar="SECONDS", help="The budget for one comparison.")]
Format = Annotated[Literal["text", "json", "markdown"], typer.Option("--format", help="The output format.")]
Allow = Annotated[
    list[str] | None,
    typer.Option("--allow", metavar="VERDICT", help="Let this verdict pass too. Repeatable."),
]
Html = Annotated[str | None, typer.Option("--html", metavar="FILE", help="Also write the HTML report.")]
Open = Annotated[bool, typer.Option("--open", help="Open the HTML report in a browser.")]


def checked(options: Options) -> Options:
    try:
        return options.validated()
    except ValueError as error:
        raise CdevoError(str(error)) from None
