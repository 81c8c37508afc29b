"""Turns a file's bytes into clean text, and positions in that text into errors."""

import codecs
import re
import unicodedata
from bisect import bisect_right
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from cdevo.diagram.imports import NO_IMPORTS, ImportedFile, ImportedLine, Imports
from cdevo.errors import DiagramError

# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_INVISIBLE = "[\ufeff\u200b\u200e\u200f\u2060\u00ad]"
_ODD_SPACES = "[\u00a0\u2000-\u200a\u202f\u3000]"
_UNDECODED = re.compile("[\udc80-\udcff]")
_EXCERPT_REACH = 60


class TextLine(NamedTuple):
    text: str
    offset: int

    def stripped(self) -> "TextLine":
        text = self.text.strip()
        return self if text == self.text else TextLine(text, self.offset + len(self.text) - len(self.text.lstrip()))


class Source:
    """A file's text, in one form however it was saved.

    The files that it imports take the offsets past its end, so one offset names a place in any of them.
    """

    def __init__(
        self, content: str | bytes, path: str, max_bytes: int | None = None, imports: Imports = NO_IMPORTS
    ) -> None:
        self.path = path
        self.start = 0
        self.imports = imports.by_reference()
        self._max_bytes = max_bytes
        self._opened: dict[str, Source] = {"": self}
        self._in_order = [self]
        self._content = content
        if max_bytes and len(content) > max_bytes:
            raise DiagramError(f"the file is larger than the limit of {max_bytes >> 20} MiB", path)
        text = decode(content) if isinstance(content, bytes) else content
        if text is None or "\0" in text:
            raise DiagramError("this is a binary file, not a diagram", path)
        self.text = normalise(text)
        self._refuse_other_content()

    def open(self, file: ImportedFile) -> "Source":
        if file.path not in self._opened:
            opened, last = Source(file.content, file.name, self._max_bytes), self._in_order[-1]
            opened.start = last.start + len(last.text) + 1
            self._opened[file.path] = opened
            self._in_order.append(opened)
        return self._opened[file.path]

    def owns(self, offset: int) -> bool:
        return len(self._in_order) == 1 or offset < self._in_order[1].start

    def locate(self, offset: int) -> tuple[int, int]:
        if len(self._in_order) > 1 and not self.owns(offset):
            owner = self._owner(offset)
            line, column = owner.locate(offset)
            return ImportedLine(line, owner.path), column
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    def offset_of(self, line: int, column: int = 1) -> int:
        return self._line_starts[min(line, len(self._line_starts)) - 1] + column - 1

    def lines(self) -> list[TextLine]:
        return list(map(TextLine, self.text.split("\n"), self._line_starts))

    def error(self, message: str, offset: int) -> DiagramError:
        if not self.owns(offset):
            return self._owner(offset).error(message, offset)
        line, column = self.locate(offset)
        text = self.text.split("\n")[line - 1].replace("\t", " ")
        if not text.isascii() and isinstance(self._content, bytes) and _is_legacy(self._content):
            message += " (the file is not UTF-8, so it was read as Windows-1252; save it as UTF-8)"
        start = max(0, column - 1 - _EXCERPT_REACH)
        shown = "".join(c if c.isprintable() else "?" for c in text[start : column + _EXCERPT_REACH])
        return DiagramError(message, self.path, line, column, f"{shown}\n{' ' * (column - 1 - start)}^")

    def _owner(self, offset: int) -> "Source":
        return self._in_order[bisect_right(self._in_order, offset, key=lambda source: source.start) - 1]

    @cached_property
    def _line_starts(self) -> list[int]:
        return list(accumulate((len(line) + 1 for line in self.text.split("\n")[:-1]), initial=self.start))

    def _refuse_other_content(self) -> None:
        start = self.text.lstrip()
        if not start:
            raise DiagramError("the file is empty", self.path)
        if start.startswith("version https://git-lfs."):
            raise self.error("this is a Git LFS pointer, not the diagram; keep diagrams out of LFS", 0)
        has_marker = "<<<<<<<" in self.text or ">>>>>>>" in self.text
        # A lone `=======` is left to the parser: people rule off comments with it.
        if has_marker and (marker := re.search(r"^(<{7}|>{7})( \S|$)", self.text, re.MULTILINE)):
            raise self.error("the file has merge conflict markers; resolve the conflict first", marker.start())


def decode(data: bytes) -> str | None:
    """The text of a file, with its line ends as they are; None for a binary file."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        text = data.decode(encoding or "utf-8-sig")
    except UnicodeDecodeError:
        if encoding:
            return None
        text = _decode_declared(data) or _decode_legacy(data.removeprefix(codecs.BOM_UTF8))
    return None if "\0" in text else text


def _decode_declared(data: bytes) -> str | None:
    """An XML file may name its encoding."""
    declared = re.match(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""", data)
    try:
        return data.decode(declared[1].decode()) if declared else None
    except (LookupError, ValueError):
        return None


def _decode_legacy(data: bytes) -> str:
    """Windows-1252; but in a file that is mostly UTF-8, only for the bytes that are not."""
    text = data.decode("utf-8", "surrogateescape")
    if 2 * len(_UNDECODED.findall(text)) > len(re.findall("[^\0-\x7f]", text)):
        text = data.decode("ascii", "surrogateescape")

    def legacy(match: re.Match[str]) -> str:
        # Python leaves five bytes undefined that Windows reads as Latin-1.
        byte = bytes([ord(match[0]) - 0xDC00])
        return byte.decode("cp1252", "ignore") or byte.decode("latin-1")

    return _UNDECODED.sub(legacy, text)


def _is_legacy(data: bytes) -> bool:
    return b"\0" not in data and bool(_UNDECODED.search(data.decode("utf-8", "surrogateescape")))


def _unmarked_utf16(data: bytes) -> str | None:
    """Mostly-Latin text in UTF-16 has a zero in every other byte."""
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) * 4 <= len(data) or min(even, odd) * 20 > len(data):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def normalise(text: str) -> str:
    text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", re.sub(_ODD_SPACES, " ", re.sub(_INVISIBLE, "", text)))
