"""Mends the command line before it is parsed."""

import glob
import os
import sys

from cdevo.notations.table import is_diagram_path


def mended(arguments: list[str]) -> list[str]:
    if sys.platform == "win32" and arguments[:1] != ["difftool"]:
        arguments = with_globs_expanded(arguments)
    return _with_dashed_files_last(arguments) if arguments[:1] == ["check"] else arguments


def with_globs_expanded(arguments: list[str]) -> list[str]:
    """Windows shells leave this to the program. The value of `--exclude` is meant as a glob."""
    expanded = []
    for previous, argument in zip(["", *arguments], arguments, strict=False):
        is_literal = previous == "--exclude" or argument.startswith("--") or os.path.lexists(argument)
        matches = [] if is_literal else sorted(glob.glob(argument, recursive=True))
        expanded += matches or [argument]
    return expanded


def _with_dashed_files_last(arguments: list[str]) -> list[str]:
    """pre-commit appends file names with no `--` before them."""
    if "--" in arguments:
        return arguments
    first = next((at for at, it in enumerate(arguments) if it.startswith("-") and _is_diagram_file(it)), None)
    if first is None:
        return arguments
    files = [it for it in arguments[first:] if _is_diagram_file(it)]
    return [*arguments[:first], *(it for it in arguments[first:] if it not in files), "--", *files]


def _is_diagram_file(argument: str) -> bool:
    return is_diagram_path(argument) and os.path.lexists(argument)
