"""The files of one moment: of a commit, of the index, or of the disk. Paths lead from the root, with slashes."""

import os
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from cdevo.errors import DiagramError
from cdevo.notations.table import MAX_BYTES, is_diagram_path

_MAX_LINKS = 40
_MAX_FOLDERS = 5_000


class Route(NamedTuple):
    """Where a path leads once symbolic links are followed."""

    target: str | None
    """None if it leaves the root."""
    links: tuple[str, ...]


class Files(ABC):
    root: Path
    follows_imports = True

    @abstractmethod
    def paths(self) -> Iterable[str]:
        """Every file and link whose name says that it may hold a diagram."""

    @abstractmethod
    def content(self, path: str) -> bytes | None:
        """What a regular file holds; None if there is none. No link lies on `path`."""

    @abstractmethod
    def link_text(self, path: str) -> str | None:
        """What a symbolic link says; None if `path` is no link."""

    def named(self, name: str) -> list[str]:
        return self._by_name.get(name, [])

    @cached_property
    def _by_name(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for path in self.paths():
            found.setdefault(path.rpartition("/")[2], []).append(path)
        return found

    def route(self, path: str) -> Route:
        reached: list[str] = []
        ahead = path.split("/")
        links: list[str] = []
        while ahead and len(links) <= _MAX_LINKS:
            part = ahead.pop(0)
            if part == "..":
                if not reached:
                    return Route(None, tuple(links))
                reached.pop()
            elif part.lower() == ".git" or ("\\" in part and os.name == "nt"):
                return Route(None, tuple(links))
            elif part not in ("", "."):
                here = "/".join([*reached, part])
                if (text := self.link_text(here)) is None:
                    reached.append(part)
                    continue
                links.append(here)
                if os.path.isabs(text):
                    if not Path(text).is_relative_to(self.root):
                        return Route(None, tuple(links))
                    reached, text = [], Path(text).relative_to(self.root).as_posix()
                ahead[:0] = text.split("/")
        # A circle of links leads to no file.
        return Route("" if ahead else "/".join(reached), tuple(links))


class Disk(Files):
    def __init__(self, root: Path, *, imports: bool = True) -> None:
        self.root = root
        self.follows_imports = imports

    def paths(self) -> Iterator[str]:
        """Leaves out hidden folders. The root may be someone's home, so the walk takes only the nearest folders."""
        folders = [""]
        for folder in islice(folders, _MAX_FOLDERS):
            with suppress(OSError), os.scandir(self.root / folder) as entries:
                for entry in sorted(entries, key=lambda it: it.name):
                    if entry.is_dir(follow_symlinks=False):
                        folders += [] if entry.name.startswith(".") else [f"{folder}{entry.name}/"]
                    elif is_diagram_path(entry.name):
                        yield folder + entry.name

    def content(self, path: str) -> bytes | None:
        return read_file(self.root / path) if os.path.isfile(self.root / path) else None

    def link_text(self, path: str) -> str | None:
        return os.readlink(self.root / path) if os.path.islink(self.root / path) else None


def read_file(path: str | os.PathLike[str], max_bytes: int = MAX_BYTES) -> bytes:
    """The file's bytes, cut off just past the limit so that an endless file is refused too."""
    try:
        with open(path, "rb") as file:
            return file.read(max_bytes + 1)
    except OSError as error:
        raise DiagramError(f"cannot read the file: {error.strerror}", os.fspath(path)) from None
