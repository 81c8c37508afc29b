"""The hook's first question, asked on every commit. It imports almost nothing, not even GitPython."""

import os

from cdevo.notations.table import SUFFIXES, is_diagram_path

_STAGED_NAMES = ("diff-index", "--cached", "--name-only", "--no-renames", "-z", "HEAD", "--")
_TRACKED_DIAGRAMS = ("ls-files", "--stage", "-z", "--", *(f":(top,icase)*{suffix}" for suffix in SUFFIXES))
_MERGE_HEAD = ("rev-parse", "--quiet", "--verify", "MERGE_HEAD")


def surely_no_diagram_staged() -> bool:
    """False on any doubt, which leaves the matter to the full gate."""
    if not hasattr(os, "posix_spawnp") or any(name.startswith("GITHEAD_") for name in os.environ):
        return False
    try:
        running = [_start(command) for command in (_STAGED_NAMES, _TRACKED_DIAGRAMS, _MERGE_HEAD)]
    except OSError:
        return False
    staged, tracked, merge_head = (_finish(*process) for process in running)
    # A merge can lose a diagram's change without staging it, and a link can lead to a file of any name.
    if staged is None or tracked is None or merge_head is not None or b"\x00120000 " in b"\0" + tracked:
        return False
    return not any(map(is_diagram_path, os.fsdecode(staged).split("\0")))


def _start(arguments: tuple[str, ...]) -> tuple[int, int]:
    reader, writer = os.pipe()
    redirections = [(os.POSIX_SPAWN_DUP2, writer, 1), (os.POSIX_SPAWN_OPEN, 2, os.devnull, os.O_WRONLY, 0)]
    environment = {name: value for name, value in os.environ.items() if not name.endswith("_PATHSPECS")}
    try:
        return os.posix_spawnp("git", ["git", *arguments], environment, file_actions=redirections), reader
    finally:
        os.close(writer)


def _finish(child: int, reader: int) -> bytes | None:
    """The command's output; None if it failed."""
    with open(reader, "rb") as output:
        text = output.read()
    return None if os.waitpid(child, 0)[1] else text
