"""Makes sense of the arguments that git gives a difftool or a diff driver."""

import os
from pathlib import Path
from typing import NamedTuple

from cdevo.errors import CdevoError

_NO_FILE = ("/dev/null", "nul", "")


class DiffFile(NamedTuple):
    name: str
    """The path in the repository."""
    file: str
    """Where the content is for now."""
    is_link: bool = False


class FilePair(NamedTuple):
    old: DiffFile | None
    new: DiffFile | None
    notes: tuple[str, ...] = ()
    from_driver: bool = False


def file_pairs(arguments: list[str]) -> list[FilePair]:
    if len(arguments) in (2, 3):
        local, remote, *rest = arguments
        if os.path.isdir(local) and os.path.isdir(remote):
            return _folder_pairs(Path(local), Path(remote))
        name = (rest and rest[0]) or os.environ.get("MERGED")
        return [FilePair(_side(name or local, local), _side(name or remote, remote))]
    if len(arguments) in (7, 8, 9):
        name, old_file, _, old_mode, new_file, _, new_mode, *renamed = arguments
        old, new = _side(name, old_file, old_mode), _side(renamed[0] if renamed else name, new_file, new_mode)
        mode_changed = old and new and old_mode != new_mode
        return [FilePair(old, new, (f"old mode {old_mode}", f"new mode {new_mode}") if mode_changed else (), True)]
    raise CdevoError(f"difftool takes 1, 2, 3, 7 or 9 arguments from git, not {len(arguments)}")


def _side(name: str, file: str, mode: str = "") -> DiffFile | None:
    return None if file.lower() in _NO_FILE else DiffFile(name, file, is_link=mode == "120000")


def _folder_pairs(local: Path, remote: Path) -> list[FilePair]:
    """`git difftool --dir-diff` says nothing of renames, so a file that moved unchanged is recognised here."""
    old, new = (
        {it.relative_to(top).as_posix(): it for it in sorted(top.rglob("*")) if it.is_file()} for top in (local, remote)
    )
    vanished = {old[name].read_bytes(): name for name in old if name not in new}
    sources = {name: name if name in old else vanished.pop(path.read_bytes(), None) for name, path in new.items()}
    pairs = [
        FilePair(DiffFile(source, str(old[source])) if source else None, DiffFile(name, str(new[name])))
        for name, source in sources.items()
        if source != name or old[name].read_bytes() != new[name].read_bytes()
    ]
    kept = set(sources.values())
    return pairs + [FilePair(DiffFile(name, str(path)), None) for name, path in old.items() if name not in kept]
