"""The other files that a diagram reaches, and lines that lie in one of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


class ImportedFile(NamedTuple):
    path: str
    """From the root of its tree."""
    name: str
    """What messages call it."""
    content: bytes


@dataclass(frozen=True)
class Imports:
    """All that reading a diagram needs of its tree, so that it can be read without one."""

    files: tuple[ImportedFile, ...] = ()
    leads: tuple[tuple[str, str, str], ...] = ()
    """An importer, a reference in it, and the path that it leads to. The diagram's own path is empty."""
    sought: frozenset[str] = field(default=frozenset(), compare=False)
    """Every path that was tried. `**/` at the start stands for any folder."""

    def by_reference(self) -> Mapping[tuple[str, str], ImportedFile]:
        by_path = {file.path: file for file in (*self.files, ImportedFile("", "", b""))}
        return {(importer, reference): by_path[path] for importer, reference, path in self.leads}

    def differing_from(self, other: "Imports") -> tuple[str, ...]:
        """The names of the files that only one reaches, or that changed."""
        return tuple(sorted({file.name for file in set(self.files) ^ set(other.files)}))


NO_IMPORTS = Imports()


class ImportedLine(int):
    """The number of a line in an imported file."""

    path: str

    def __new__(cls, number: int, path: str = "") -> "ImportedLine":
        line = super().__new__(cls, number)
        line.path = path
        return line


def file_of(line: int | None, own_path: str = "") -> str:
    return line.path if isinstance(line, ImportedLine) else own_path


def place_of(line: int, own_path: str) -> str:
    return f"{file_of(line, own_path)}:{line}"


def line_seen_from(line: int, other_line: int) -> str:
    """`line 4`, with its file if `other_line` lies in another."""
    if file_of(line) == file_of(other_line):
        return f"line {line}"
    return f"line {line} of {file_of(line, 'the importing file')}"


def imported_paths(**lines: int | None) -> dict[str, str]:
    """For JSON: the file of each line that lies in an imported one."""
    return {key: file_of(line) for key, line in lines.items() if file_of(line)}
