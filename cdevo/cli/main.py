"""The entry point, and the one place that turns errors into exit codes."""

import gc
import io
import os
import sys

from cdevo.errors import CdevoError

BAD_INPUT, BUG, INTERRUPTED = 2, 3, 130


def main() -> None:
    # Nearly all that cdevo allocates is freed by reference counting, so frequent collections are wasted.
    gc.set_threshold(400_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would give a file or a pipe its legacy code page.
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")
    code = exit_code_of(sys.argv[1:])
    gc.freeze()  # Spares Python a last collection on its way out.
    sys.exit(code)


def exit_code_of(arguments: list[str]) -> int:
    code = _run(arguments)
    # Any other code from a diff driver aborts git.
    return 0 if arguments[:1] == ["difftool"] and code != INTERRUPTED else code


def _run(arguments: list[str]) -> int:
    try:
        if _hook_is_idle(arguments):
            return 0
        from cdevo.cli.app import run_app

        return run_app(arguments)
    except KeyboardInterrupt:
        return INTERRUPTED
    except CdevoError as error:
        from cdevo.cli.output import show_error

        show_error(error)
        return BAD_INPUT
    except Exception:
        import traceback

        traceback.print_exc()
        print("cdevo: this is a bug in cdevo; please report it with the text above", file=sys.stderr)
        return BUG


def _hook_is_idle(arguments: list[str]) -> bool:
    """Most commits stage no diagram, and should not wait for typer and GitPython to load."""
    if arguments[:1] != ["hook"] or os.environ.get("PRE_COMMIT_FROM_REF"):
        return False
    from cdevo.git.idle import surely_no_diagram_staged
    from cdevo.versions.allowing import allowed_verdicts

    words = [
        word
        for it in arguments[1:]
        if it not in ("--all-notations", "--no-imports")
        for word in (it.split("=", 1) if it.startswith("--") else [it])
    ]
    if len(words) % 2 or not set(words[::2]) <= {"--allow", "--exclude"}:
        return False
    allowed_verdicts([value for name, value in zip(words[::2], words[1::2], strict=True) if name == "--allow"])
    return surely_no_diagram_staged(all_notations="--all-notations" in arguments)
