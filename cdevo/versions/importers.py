"""Finds the diagrams that may reach some changed files, without gathering the imports of all."""

import os
import posixpath
import re
from collections import defaultdict
from collections.abc import Collection

from cdevo.diagram.source import decode, normalise
from cdevo.notations.files import Files
from cdevo.notations.imports.references import references_in
from cdevo.notations.table import Notation, is_diagram_path, notation_of

_WORD = re.compile(r"[^\x00-#%-/:-@\[-^`{-\x7f]+")
"""Stops at ASCII punctuation only, as words in many scripts hold marks that are no letters."""


def possible_importers(old: Files, new: Files, touched: Collection[str], suffixes: tuple[str, ...]) -> list[str]:
    """Every untouched diagram that does reach one of the `touched` paths is among them."""
    if not new.follows_imports or not touched:
        return []
    found: dict[str, None] = {}
    mentioning: dict[str, list[tuple[str, bytes, Notation]]] = defaultdict(list)
    changed = list(touched)
    has_moved_links = any(files.link_text(path) is not None for path in touched for files in (old, new))
    for path in new.paths():
        notation = notation_of(path)
        if not notation or not notation.refers_by or path in touched or not is_diagram_path(path, suffixes):
            continue
        target, links = new.route(path)
        content = (new.content(target) if target else None) or b""
        if notation.refers_by == "name" and not links and not has_moved_links:
            for word in _words(content):
                mentioning[word].append((path, content, notation))
        elif (links and notation.refers_by == "name") or any(references_in(content, notation)):
            found[path] = None
            changed.append(path)
    for path in changed:
        stem = os.fsencode(posixpath.splitext(posixpath.basename(path))[0]).decode(errors="replace")
        for importer, content, notation in mentioning.pop(stem, ()):
            if importer not in found and any(stem in it.split(".") for it in references_in(content, notation).names):
                found[importer] = None
                changed.append(importer)
    return list(found)


def _words(content: bytes) -> set[str]:
    text = decode(content) or ""
    return set(_WORD.findall(normalise(text)))
