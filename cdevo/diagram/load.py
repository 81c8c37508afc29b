"""Reads a diagram from a file or from text."""

import os

from cdevo.diagram.limits import MAX_BYTES
from cdevo.diagram.model import Diagram
from cdevo.diagram.monticore.diagrams import read_diagram
from cdevo.diagram.resolve import resolve
from cdevo.diagram.source import Source
from cdevo.errors import DiagramError


def load(path: str | os.PathLike[str]) -> Diagram:
    """Read the diagram in a file. Raises DiagramError."""
    return parse(read_file(path), os.fspath(path))


def parse(text: str | bytes, path: str = "<text>") -> Diagram:
    """Read a diagram from text, or from a file's bytes. `path` names it in messages. Raises DiagramError."""
    source = Source(text, path)
    return resolve(read_diagram(source), source)


def is_diagram_path(path: str | None) -> bool:
    return path is not None and path.lower().endswith(".cd")


def read_file(path: str | os.PathLike[str], max_bytes: int = MAX_BYTES) -> bytes:
    """The file's bytes, cut off just past the limit so that an endless file is refused too."""
    try:
        with open(path, "rb") as file:
            return file.read(max_bytes + 1)
    except OSError as error:
        raise DiagramError(f"cannot read the file: {error.strerror}", os.fspath(path)) from None
