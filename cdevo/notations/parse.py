"""Reads a diagram from text, in whichever notation."""

import re
from importlib import import_module

from cdevo.diagram.imports import NO_IMPORTS, Imports
from cdevo.diagram.model import Diagram
from cdevo.diagram.resolve import resolve
from cdevo.diagram.source import Source, decode
from cdevo.errors import NoDiagramError
from cdevo.notations.table import NOTATIONS, Notation, notation_of


def parse(text: str | bytes, path: str = "<text>") -> Diagram:
    """Read a diagram from text, or from a file's bytes. Raises DiagramError.

    `path` names it in messages. The notation follows from its suffix, or else from the text. No file is read.
    """
    return parse_with(text, path, NO_IMPORTS)


def parse_with(text: str | bytes, path: str, imports: Imports) -> Diagram:
    notation = notation_for(path, text)
    if notation.may_hold_diagram and not _is_worth_reading(text, notation):
        raise NoDiagramError(f"this {notation.name} file holds no class diagram", path)
    source = Source(text, path, notation.max_bytes, imports)
    return resolve(import_module(f"cdevo.notations.{notation.reader}").read_diagram(source), source)


def notation_for(path: str, content: str | bytes) -> Notation:
    if by_suffix := notation_of(path):
        return by_suffix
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
