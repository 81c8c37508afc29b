"""Gathers the files that a diagram reaches, directly or not."""

import os
import posixpath
from collections.abc import Callable, Iterator
from typing import NamedTuple

from cdevo.diagram.imports import NO_IMPORTS, ImportedFile, Imports
from cdevo.notations.files import Files
from cdevo.notations.imports.references import references_in
from cdevo.notations.table import Notation


class _Direct(NamedTuple):
    """What one file refers to."""

    leads: dict[str, str]
    sought: set[str]


class ImportSearch:
    """Remembers what it found in one tree, as many diagrams reach the same files."""

    def __init__(self, files: Files) -> None:
        self._files = files
        self._contents: dict[str, bytes | None] = {}
        self._direct: dict[tuple[str, bytes, Notation], _Direct] = {}

    def imports_of(self, path: str, content: bytes, notation: Notation, name_of: Callable[[str], str] = str) -> Imports:
        """`name_of` says what messages call the file at a path."""
        reached = {path: content}
        waiting = [path]
        leads = []
        sought: set[str] = set()
        for importer in waiting:
            direct = self._direct_imports(importer, reached[importer], notation)
            sought |= direct.sought
            for reference, target in direct.leads.items():
                leads.append(("" if importer == path else importer, reference, "" if target == path else target))
                if target not in reached:
                    reached[target] = self._contents[target] or b""
                    waiting.append(target)
        files = tuple(ImportedFile(it, name_of(it), reached[it]) for it in waiting[1:])
        return Imports(files, tuple(leads) if files else (), frozenset(sought)) if sought else NO_IMPORTS

    def _direct_imports(self, path: str, content: bytes, notation: Notation) -> _Direct:
        key = path, content, notation
        if key not in self._direct:
            references, folder = references_in(content, notation), posixpath.dirname(path)
            direct = self._direct[key] = _Direct({}, set())
            for address in references.addresses:
                if target := self._find(posixpath.join(folder, _as_path(address)), direct.sought):
                    direct.leads[address] = target
            folders = list(dict.fromkeys([folder_less_package(folder, references.package), folder]))
            for name in references.names:
                direct.leads.update(self._find_by_name(name, notation.suffixes[0], folders, direct.sought))
        return self._direct[key]

    def _find_by_name(self, name: str, suffix: str, folders: list[str], sought: set[str]) -> dict[str, str]:
        for prefix in prefixes_of(name):
            tail = _as_path(prefix.replace(".", "/") + suffix)
            for candidate in self._candidates(tail, folders, sought):
                if target := self._find(candidate, sought):
                    return {prefix: target}
        return {}

    def _candidates(self, tail: str, folders: list[str], sought: set[str]) -> Iterator[str]:
        if "/" in tail:
            sought.add(f"**/{tail}")
        yield from (posixpath.join(folder, tail) for folder in folders)
        if "/" in tail:
            fitting = [it for it in self._files.named(posixpath.basename(tail)) if f"/{it}".endswith(f"/{tail}")]
            yield from sorted(fitting, key=lambda it: (_distance(folders[-1], it), it))

    def _find(self, path: str, sought: set[str]) -> str | None:
        target, links = self._files.route(path)
        sought.update(filter(None, (target, *links)))
        if target and target not in self._contents:
            self._contents[target] = self._files.content(target)
        return target if target and self._contents[target] is not None else None


def prefixes_of(name: str) -> list[str]:
    """Longest first."""
    parts = name.split(".")
    return [".".join(parts[:length]) for length in range(len(parts), 0, -1)]


def folder_less_package(folder: str, package: str) -> str:
    tail = "/" + package.replace(".", "/")
    return f"/{folder}".removesuffix(tail)[1:] if package else folder


def _as_path(text: str) -> str:
    """Files are named in UTF-8, whatever the locale says."""
    return os.fsdecode(text.encode(errors="replace"))


def _distance(folder: str, path: str) -> tuple[int, int]:
    """How many folders up, then how many down."""
    steps = posixpath.relpath(f"/{path}", f"/{folder}").split("/")
    return steps.count(".."), len(steps)
