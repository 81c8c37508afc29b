"""The options that several commands share."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import fields
from typing import Annotated, Any, Literal

import typer

from cdevo.diff.options import USAGES, Options
from cdevo.errors import CdevoError

Flags = dict[str, Any]
"""The comparison options that the command line gives, by their names in `Options`."""

Format = Annotated[Literal["text", "json", "markdown"], typer.Option("--format", help="The output format.")]
Allow = Annotated[
    list[str] | None,
    typer.Option("--allow", metavar="VERDICT", help="Let this verdict pass too. Repeatable."),
]
Exclude = Annotated[
    list[str] | None, typer.Option("--exclude", metavar="GLOB", help="Leave these files out. Repeatable.")
]
NoImports = Annotated[bool, typer.Option("--no-imports", help="Read each file alone, without those that it imports.")]
AllChanges = Annotated[bool, typer.Option("--all-changes", help="List every change, however many.")]
Html = Annotated[str | None, typer.Option("--html", metavar="FILE", help="Also write the HTML report.")]
Open = Annotated[bool, typer.Option("--open", help="Open the HTML report in a browser.")]


def comparing(*only: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Gives a command the comparison options, or those named. It receives them in its first parameter, as `Flags`."""
    names = only or tuple(USAGES)

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @functools.wraps(command, assigned=("__name__", "__doc__"))
        def with_options(**arguments: Any) -> None:
            flags = {name: value for name in names if (value := arguments.pop(name)) is not None}
            try:
                Options(**flags)
            except ValueError as error:
                raise CdevoError(str(error)) from None
            command(flags, **arguments)

        _, *own = inspect.signature(command).parameters.values()
        # The commands that take only some options use the sealed world by default.
        parameters = [*own, *(_parameter(name, name != "world" or not only) for name in names)]
        with_options.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        with_options.__annotations__ = {it.name: it.annotation for it in parameters}
        return with_options

    return decorate


def _parameter(name: str, show_default: bool) -> inspect.Parameter:
    """The default is None, so that a flag which was not given can yield to a setting."""
    usage, option = USAGES[name], next(it for it in fields(Options) if it.name == name)
    value_type: Any = Literal[usage.choices] if usage.choices else option.type
    default = "" if option.default is None or not show_default else f" [default: {option.default}]"
    flag = typer.Option(*usage.flags, metavar=usage.metavar, help=usage.help + default)
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[value_type | None, flag]
    )
