from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from cdevo.cli.output import show
from cdevo.errors import CdevoError
from cdevo.git import setup
from cdevo.git.repository import Repository

Global = Annotated[bool, typer.Option("--global", help="For all your repositories; not the hook.")]


def install(
    hook: Annotated[bool, typer.Option("--hook", help="The pre-commit gate.")] = False,
    difftool: Annotated[bool, typer.Option("--difftool", help="`git difftool -t cdevo`.")] = False,
    driver: Annotated[bool, typer.Option("--driver", help="Verdicts in plain `git diff` for *.cd.")] = False,
    everywhere: Global = False,
) -> None:
    """Set git up to call cdevo. With no flag: the hook and the difftool."""
    if hook and everywhere:
        raise CdevoError("--global is for --difftool and --driver; install the hook in each repository")
    if not (hook or difftool or driver):
        hook, difftool = not everywhere, True

    def steps(repository: Repository, scope: str) -> list[setup.Outcome]:
        outcomes = [setup.install_hook(repository)] if hook else []
        outcomes += [setup.install_difftool(repository, scope)] if difftool else []
        return outcomes + (setup.install_driver(repository, scope) if driver else [])

    apply(steps, everywhere)


def apply(steps: Callable[[Repository, str], list[setup.Outcome]], everywhere: bool) -> None:
    repository = Repository(Path.cwd()) if everywhere else Repository.here()
    try:
        outcomes = steps(repository, "--global" if everywhere else "--local")
    except OSError as error:
        raise CdevoError(f"cannot change {error.filename}: {error.strerror}") from None
    show([line for outcome in outcomes for line in outcome.message.split("\n")] or ["nothing to remove"])
    if any(outcome.refused for outcome in outcomes):
        raise typer.Exit(1)
