from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from cdevo.cli.output import show
from cdevo.errors import CdevoError
from cdevo.git import setup
from cdevo.git.hooks import install_hooks
from cdevo.git.marks import Action
from cdevo.git.repository import Repository

Global = Annotated[bool, typer.Option("--global", help="For all your repositories; not the hook.")]


def install(
    hook: Annotated[bool, typer.Option("--hook", help="The gate, for commits and merges.")] = False,
    difftool: Annotated[bool, typer.Option("--difftool", help="`git difftool -t cdevo`.")] = False,
    driver: Annotated[bool, typer.Option("--driver", help="Verdicts in plain `git diff`.")] = False,
    everywhere: Global = False,
) -> None:
    """Set git up to call cdevo. With no flag: the hook and the difftool."""
    if hook and everywhere:
        raise CdevoError("--global is for --difftool and --driver; install the hook in each repository")
    if not (hook or difftool or driver):
        hook, difftool = not everywhere, True

    def steps(repository: Repository, scope: str) -> list[Action]:
        actions = install_hooks(repository) if hook else []
        actions += [setup.install_difftool(repository, scope)] if difftool else []
        return actions + (setup.install_driver(repository, scope) if driver else [])

    apply(steps, everywhere)


def apply(steps: Callable[[Repository, str], list[Action]], everywhere: bool) -> None:
    repository = Repository(Path.cwd()) if everywhere else Repository.here()
    try:
        actions = steps(repository, "--global" if everywhere else "--local")
    except OSError as error:
        raise CdevoError(f"cannot change {error.filename}: {error.strerror}") from None
    show([line for action in actions for line in action.message.split("\n")] or ["nothing to remove"])
    if any(action.refused for action in actions):
        raise typer.Exit(1)
