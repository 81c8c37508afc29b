"""Where `--od-dir` puts its files."""

import os
import re
import zlib
from pathlib import Path

from cdevo.errors import CdevoError

_OUR_NAMES = re.compile(r"(removed|added)\d+\.od")


def write_object_diagrams(folder: Path, files: dict[str, str]) -> None:
    """Replaces the files of an earlier run, so that none passes for a witness of this one, but no others."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        earlier = [path for path in folder.iterdir() if _is_ours(path)]
        for name in files:
            if os.path.lexists(folder / name) and folder / name not in earlier:
                raise CdevoError(f"{folder / name} was edited or is not cdevo's; move it, or name another folder")
        for path in earlier:
            path.unlink()
        for name, text in files.items():
            (folder / name).write_text(text + _signature(text), encoding="utf-8", newline="\n")
    except OSError as error:
        raise CdevoError(f"cannot write the object diagrams to {folder}: {error.strerror}") from None


def _signature(text: str) -> str:
    return f"// cdevo: replaced by the next run unless edited ({zlib.crc32(text.encode()):08x})\n"


def _is_ours(path: Path) -> bool:
    if not _OUR_NAMES.fullmatch(path.name) or path.is_symlink() or not path.is_file():
        return False
    *body, last = path.read_text(encoding="utf-8", errors="replace").splitlines(keepends=True) or [""]
    return last == _signature("".join(body))
