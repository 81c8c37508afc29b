"""How `install` marks what it writes, so that `uninstall` can take exactly that away."""

import re
from pathlib import Path
from typing import NamedTuple

# The count lets `uninstall` remove exactly the file and folders that `install` made.
_MARKER = "# Written by `cdevo install`; `cdevo uninstall` removes it. Paths created: {}\n"
MARKER_PATTERN = re.escape(_MARKER).replace(re.escape("{}"), r"(\d+)").encode()


class Action(NamedTuple):
    """Something that was done, or could not be."""

    message: str
    refused: bool = False
    """Something of someone else's is in the way."""


def content_of(path: Path) -> bytes:
    return path.read_bytes() if path.is_file() else b""


def make_room(path: Path) -> bytes:
    """Makes the file's folders, and returns the marker line to write into it."""
    missing = sum(not part.exists() for part in (path, *path.parents))
    path.parent.mkdir(parents=True, exist_ok=True)
    return _MARKER.format(missing).encode()


def paths_created(content: bytes) -> int | None:
    """None if the content has no marker."""
    found = re.search(MARKER_PATTERN, content)
    return int(found[1]) if found else None


def restore(path: Path, content: bytes, created: int) -> None:
    if content or not created:
        path.write_bytes(content)
        return
    path.unlink()
    for folder in path.parents[: created - 1]:
        if not any(folder.iterdir()):
            folder.rmdir()
