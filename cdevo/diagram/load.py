"""Reads a diagram from a file or from text."""

import os

from cdevo.diagram.files import read_file
from cdevo.diagram.model import Diagram
from cdevo.diagram.monticore.diagrams import read_diagram
from cdevo.diagram.resolve import resolve
from cdevo.diagram.source import Source


def load(path: str | os.PathLike[str]) -> Diagram:
    """Read the diagram in a file. Raises DiagramError."""
    return parse(read_file(path), os.fspath(path))


def parse(text: str | bytes, path: str = "<text>") -> Diagram:
    """Read a diagram from text, or from a file's bytes. `path` names it in messages. Raises DiagramError."""
    source = Source(text, path)
    return resolve(read_diagram(source), source)


def is_diagram_path(path: str | None) -> bool:
    return path is not None and path.lower().endswith(".cd")
