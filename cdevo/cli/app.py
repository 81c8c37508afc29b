"""Hands the command line to typer."""

from collections.abc import Callable
from importlib import import_module
from typing import Annotated, Any

import typer

import cdevo
from cdevo.cli.arguments import mended

COMMANDS = ("history", "diff", "check", "show", "hook", "difftool", "install", "uninstall", "export", "demo")


def run_app(arguments: list[str]) -> int:
    # Start-up is most of a small comparison's time, so only the command that was named is loaded.
    is_named = bool(arguments) and arguments[0] in COMMANDS
    app = typer.Typer(
        add_completion=not is_named,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_overview)
    for name in arguments[:1] if is_named else COMMANDS:
        command: Callable[..., Any] = getattr(import_module(f"cdevo.cli.{name}"), name)
        # Git passes paths to a diff driver as they are, even those that start with a dash.
        app.command(name, context_settings={"ignore_unknown_options": name == "difftool"})(command)
    try:
        app(mended(arguments), prog_name="cdevo")
    except SystemExit as exit_:
        return int(exit_.code or 0)
    return 0


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"cdevo {cdevo.__version__}")
        raise typer.Exit


def _overview(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Tell whether an edit to a class diagram changed what it means."""
