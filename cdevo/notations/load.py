"""Reads a diagram from a file or from text."""

import os
from importlib import import_module

from cdevo.diagram.model import Diagram
from cdevo.diagram.resolve import resolve
from cdevo.diagram.source import Source
from cdevo.notations.files import read_file
from cdevo.notations.table import notation_of


def load(path: str | os.PathLike[str]) -> Diagram:
    """Read the diagram in a file. Raises DiagramError."""
    return parse(read_file(path), os.fspath(path))


def parse(text: str | bytes, path: str = "<text>") -> Diagram:
    """Read a diagram from text, or from a file's bytes. `path` names it in messages. Raises DiagramError."""
    notation = notation_of(path)
    source = Source(text, path, notation.max_bytes)
    return resolve(import_module(f"cdevo.notations.{notation.reader}").read_diagram(source), source)
