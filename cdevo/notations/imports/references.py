"""Finds what in a text may refer to another file, without reading the diagram. Finding too much does no harm."""

import re
from functools import lru_cache
from typing import NamedTuple

from cdevo.diagram.source import Source, decode, normalise
from cdevo.errors import DiagramError
from cdevo.notations.table import Notation, notation_of

# Most files refer to none, so these are compiled only when they are needed.
# As the MontiCore reader sees them. An unclosed comment or string is an error there.
_NO_CODE = r"""//[^\n]*|/\*.*?(?:\*/|\Z)|"(?:[^"\\\n]|\\.)*+"?|'(?:[^'\\\n]|\\.){1,6}'|“[^”\n]{0,1000}”"""
# Words in many scripts hold marks that are no letters, so only ASCII and spaces end one.
_WORD = r"[^\s!-#%-/:-@\[-^`{-~]++"
_IMPORT = rf"import\s+(?:static\s+)?({_WORD})\s*(?:;|\.\s*\*)"
_PACKAGE = r"package\s+([^;{]+)([;{])"
_LONE_DOT = re.compile(r"\.(?<!\.\.)(?!\.)")
_INCLUDE = r"(?im)![ \t]*include\w*[ \t]+(.+)"
_ADDRESS = r"""(?<![^\s"'])([^\s"'#<>]++)#"""
_NOT_RELATIVE = r"[/\\<]|[A-Za-z][\w+.-]*:"
_SMALL_BYTES = 32_000


class References(NamedTuple):
    names: tuple[str, ...] = ()
    """Dotted names, any prefix of which may be a file."""
    package: str = ""
    addresses: tuple[str, ...] = ()
    """Relative paths."""


def references_in(content: bytes, notation: Notation) -> References:
    return (_remembered if len(content) < _SMALL_BYTES else _references)(content, notation)


def _references(content: bytes, notation: Notation) -> References:
    text = (decode(content) or "") if len(content) <= notation.max_bytes else ""
    if notation.refers_by == "name":
        return _dotted_names(text)
    try:
        if notation.refers_by == "include" and re.search(_INCLUDE, text):
            return _relative(_included(Source(text, "")))
    except DiagramError:
        # Reading the file will say what is wrong with it.
        return References()
    if notation.refers_by == "address":
        files = (file_in_address(it) for it in dict.fromkeys(re.findall(_ADDRESS, text)))
        return _relative([file for file in files if notation_of(file) is notation])
    return References()


_remembered = lru_cache(maxsize=1024)(_references)


def file_in_address(written: str) -> str:
    from html import unescape
    from urllib.parse import unquote

    return unquote(unescape(written))


def file_in_include(written: str) -> str:
    """Without what selects a part of the file."""
    return written.partition("!")[0].strip().strip("\"'").replace("\\", "/")


def _dotted_names(text: str) -> References:
    if "import" not in text and not _LONE_DOT.search(text) and text.isascii():
        return References()
    code = re.sub(_NO_CODE, " ", normalise(text), flags=re.DOTALL)
    package = next((name for name, end in re.findall(_PACKAGE, code.partition("{")[0]) if end == ";"), "")
    names = re.findall(_IMPORT, code)
    if _LONE_DOT.search(code):
        dotted = re.findall(rf"(package\s+)?({_WORD}(?:\s*+\.\s*+{_WORD})+)|{_WORD}", code)
        names += ["".join(name.split()) for keyword, name in dotted if name and not keyword and not name[0].isdigit()]
    return References(tuple(it for it in dict.fromkeys(names) if not it.startswith("java.")), "".join(package.split()))


def _included(source: Source) -> list[str]:
    """As written, and with the file's own variables filled in."""
    from cdevo.notations.plantuml.preprocessor import Preprocessor
    from cdevo.notations.sketch.model import Sketch

    written = re.findall(_INCLUDE, source.text)
    if re.search(r"(?im)^\W*!\s*(define|[$\w ]+\??=)", source.text):
        preprocessor = Preprocessor(Sketch(source))
        list(preprocessor.run(source.lines()))
        written += preprocessor.addresses
    return [file_in_include(re.sub(r"/'.*?'/", "", it)) for it in written]


def _relative(addresses: list[str]) -> References:
    return References(addresses=tuple(it for it in dict.fromkeys(addresses) if it and not re.match(_NOT_RELATIVE, it)))
