"""Finds what in a text may refer to another file, without reading the diagram. Finding too much does no harm."""

import re
from functools import lru_cache
from typing import NamedTuple

from cdevo.diagram.source import Source, decode, normalise
from cdevo.errors import DiagramError
from cdevo.notations.table import Notation, notation_of

# As the MontiCore reader sees them. An unclosed comment or string is an error there.
_NO_CODE = re.compile(
    r"""//[^\n]*|/\*.*?(?:\*/|\Z)|"(?:[^"\\\n]|\\.)*+"?|'(?:[^'\\\n]|\\.){1,6}'|“[^”\n]{0,1000}”""", re.DOTALL
)
# Words in many scripts hold marks that are no letters, so only ASCII and spaces end one.
_WORD = r"[^\s!-#%-/:-@\[-^`{-~]++"
_IMPORT = re.compile(rf"import\s+(?:static\s+)?({_WORD})\s*(?:;|\.\s*\*)")
_PACKAGE = re.compile(r"package\s+([^;{]+)([;{])")
_LONE_DOT = re.compile(r"\.(?<!\.\.)(?!\.)")
_INCLUDE = re.compile(r"(?im)![ \t]*include\w*[ \t]+(.+)")
_ADDRESS = re.compile(r"""(?<![^\s"'])([^\s"'#<>]++)#""")
_NOT_RELATIVE = re.compile(r"[/\\<]|[A-Za-z][\w+.-]*:")


class References(NamedTuple):
    names: tuple[str, ...] = ()
    """Dotted names, any prefix of which may be a file."""
    package: str = ""
    addresses: tuple[str, ...] = ()
    """Relative paths."""


@lru_cache(maxsize=1024)
def references_in(content: bytes, notation: Notation) -> References:
    text = (decode(content) or "") if len(content) <= notation.max_bytes else ""
    if notation.refers_by == "name":
        return _dotted_names(text)
    try:
        if notation.refers_by == "include" and _INCLUDE.search(text):
            return _relative(_included(Source(text, "")))
    except DiagramError:
        # Reading the file will say what is wrong with it.
        return References()
    if notation.refers_by == "address":
        files = (file_in_address(it) for it in dict.fromkeys(_ADDRESS.findall(text)))
        return _relative([file for file in files if notation_of(file) is notation])
    return References()


def file_in_address(written: str) -> str:
    from html import unescape
    from urllib.parse import unquote

    return unquote(unescape(written))


def file_in_include(written: str) -> str:
    """Without what selects a part of the file."""
    return written.partition("!")[0].strip().strip("\"'").replace("\\", "/")


def _dotted_names(text: str) -> References:
    code = _NO_CODE.sub(" ", normalise(text))
    package = next((name for name, end in _PACKAGE.findall(code.partition("{")[0]) if end == ";"), "")
    names = _IMPORT.findall(code)
    if _LONE_DOT.search(code):
        dotted = re.findall(rf"(package\s+)?({_WORD}(?:\s*+\.\s*+{_WORD})+)|{_WORD}", code)
        names += ["".join(name.split()) for keyword, name in dotted if name and not keyword and not name[0].isdigit()]
    return References(tuple(it for it in dict.fromkeys(names) if not it.startswith("java.")), "".join(package.split()))


def _included(source: Source) -> list[str]:
    """As written, and with the file's own variables filled in."""
    from cdevo.notations.plantuml.preprocessor import Preprocessor
    from cdevo.notations.sketch.model import Sketch

    written = _INCLUDE.findall(source.text)
    if re.search(r"(?im)^\W*!\s*(define|[$\w ]+\??=)", source.text):
        preprocessor = Preprocessor(Sketch(source))
        list(preprocessor.run(source.lines()))
        written += preprocessor.addresses
    return [file_in_include(re.sub(r"/'.*?'/", "", it)) for it in written]


def _relative(addresses: list[str]) -> References:
    return References(addresses=tuple(it for it in dict.fromkeys(addresses) if it and not _NOT_RELATIVE.match(it)))
