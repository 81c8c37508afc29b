"""Results go to standard output; progress, warnings and errors to standard error."""

import os
import re
import shutil
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, TextIO

from cdevo.diff.result import Comparison
from cdevo.errors import CdevoError, DiagramError, GitFailure
from cdevo.report.phrases import warning_lines
from cdevo.report.terminal import Display, Line, Span, render

_SHOWN_WARNINGS = 4
_PROGRESS_AFTER_SECONDS = 0.5


def write(text: str, stream: TextIO | None = None) -> None:
    """A reader that has gone away is no error, and must not change the exit code."""
    stream = stream or sys.stdout
    try:
        stream.write(text)
        stream.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise CdevoError(f"cannot write the output: {error.strerror}") from None


def show(lines: Iterable[Line], stream: TextIO | None = None) -> None:
    stream = stream or sys.stdout
    write(render(lines, wants_colour(stream)), stream)


def wants_colour(stream: TextIO, *, in_pager: bool = False) -> bool:
    return (stream.isatty() or in_pager) and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def write_bytes(output: bytes) -> None:
    with suppress(BrokenPipeError):
        sys.stdout.buffer.write(output)
        sys.stdout.buffer.flush()


def show_json(data: object) -> None:
    import json

    write(json.dumps(data, indent=2 if sys.stdout.isatty() else None) + "\n")


def show_error(error: CdevoError) -> None:
    if isinstance(error, DiagramError):
        show([str(error), *(f"  {line}" for line in error.excerpt.splitlines())], sys.stderr)
        return
    first, *rest = re.split("\r?\n", str(error)) if isinstance(error, GitFailure) else [str(error)]
    show([(Span("cdevo: ", "error"), first), *rest], sys.stderr)


def show_warnings(comparison: Comparison | None) -> None:
    lines = warning_lines(comparison, _SHOWN_WARNINGS) if comparison else []
    show((f"warning: {line}" for line in lines), sys.stderr)


def display_for(all_changes: bool) -> Display:
    columns = int(os.environ["COLUMNS"]) if os.environ.get("COLUMNS", "").isdecimal() else None
    if not columns and sys.stdout.isatty():
        columns = shutil.get_terminal_size().columns
    return Display(columns or None, all_changes)


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None]]:
    """The bar appears only on a terminal, and only once the run turns out to be long."""
    started = time.monotonic()
    with ExitStack() as stack:
        bars: list[Any] = []

        def update(done: int, total: int) -> None:
            if not bars and sys.stderr.isatty() and time.monotonic() - started > _PROGRESS_AFTER_SECONDS:
                from rich.console import Console
                from rich.progress import Progress

                bars.append(stack.enter_context(Progress(console=Console(stderr=True), transient=True)))
                bars[0].add_task("comparing versions")
            for bar in bars:
                bar.update(bar.task_ids[0], completed=done, total=total)

        yield update
