"""Which files a list of globs names."""

from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import PurePosixPath


def matches(path: str, globs: Sequence[str]) -> bool:
    """A glob may match the whole path, the file's name or a folder above it."""
    file = PurePosixPath(path)
    spellings = [path, file.name, *map(str, file.parents[:-1])]
    patterns = [it for glob in globs for it in (glob.removeprefix("./").rstrip("/"), glob.removeprefix("**/"))]
    return any(fnmatchcase(spelling, pattern) for spelling in spellings for pattern in patterns)
