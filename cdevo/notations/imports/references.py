"""Finds what in a text may refer to another file, without reading the diagram. Finding too much does no harm."""

import re
from functools import lru_cache
from typing import NamedTuple

from cdevo.diagram.source import Source, decode
from cdevo.errors import DiagramError
from cdevo.notations.table import Notation, notation_of

_MAY_NAME_A_FILE = re.compile(r"\bimport\s*+(?!java\.)|[^\W\d][\w$]*+[\s/]*+\.(?!\.)")
_DOTTED_NAME = re.compile(r"(?:^| )(?:(package|import) (?:static )?)?([^\s.]+(?: \. [^\s.]+)*)")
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
    try:
        if notation.refers_by == "name" and _MAY_NAME_A_FILE.search(text):
            return _dotted_names(Source(text, ""))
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


def _dotted_names(source: Source) -> References:
    from cdevo.notations.monticore.tokens import Tokens, is_word

    words = Tokens(source).words
    text = " ".join(word if is_word(word) or word == "." else ";" for word in words)
    packages, names = [], []
    for keyword, name in _DOTTED_NAME.findall(text):
        if keyword == "package":
            packages.append(name.replace(" ", ""))
        elif keyword or "." in name:
            names.append(name.replace(" ", "").removesuffix(".;"))
    wanted = (name for name in dict.fromkeys(names) if is_word(name) and not name.startswith("java."))
    is_in_header = "package" in words[: words.index("{") - 2] if "{" in words else False
    return References(tuple(wanted), packages[0] if packages and is_in_header else "")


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
