"""Reads a diagram from a file or from text."""

import os
import re
from importlib import import_module

from cdevo.diagram.model import Diagram
from cdevo.diagram.resolve import resolve
from cdevo.diagram.source import Source, decode
from cdevo.errors import NoDiagramError
from cdevo.notations.files import read_file
from cdevo.notations.table import NOTATIONS, Notation, notation_of


def load(path: str | os.PathLike[str]) -> Diagram:
    """Read the diagram in a file. Raises DiagramError."""
    return parse(read_file(path), os.fspath(path))


def parse(text: str | bytes, path: str = "<text>") -> Diagram:
    """Read a diagram from text, or from a file's bytes. Raises DiagramError.

    `path` names it in messages. The notation follows from its suffix, or else from the text.
    """
    notation = notation_of(path) or _notation_by_signature(text)
    if notation.may_hold_diagram and not _is_worth_reading(text, notation):
        raise NoDiagramError(f"this {notation.name} file holds no class diagram", path)
    source = Source(text, path, notation.max_bytes)
    return resolve(import_module(f"cdevo.notations.{notation.reader}").read_diagram(source), source)


def _notation_by_signature(content: str | bytes) -> Notation:
    start = content[:200_000]
    text = (decode(start) or "") if isinstance(start, bytes) else start
    found = (it for it in NOTATIONS if it.signature and re.search(it.signature, text, re.MULTILINE))
    return next(found, NOTATIONS[0])


def _is_worth_reading(content: str | bytes, notation: Notation) -> bool:
    """What could be no diagram is read only to say what it is instead; it must not fail as one."""
    text = decode(content) if isinstance(content, bytes) else content
    if not text or not text.strip():
        return False
    is_troubled = len(content) > notation.max_bytes or "<<<<<<<" in text or ">>>>>>>" in text or "\0" in text
    return not is_troubled or bool(notation.may_hold_diagram and notation.may_hold_diagram(text))
