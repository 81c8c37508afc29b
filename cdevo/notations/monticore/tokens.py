"""Splits MontiCore text into tokens, and walks over them."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import accumulate, chain, repeat

from cdevo.diagram.limits import MAX_NESTING
from cdevo.diagram.source import Source
from cdevo.errors import DiagramError

END = ""

# `<` and `>` stay single, because `>>` closes either a stereotype or two type argument lists.
# Python's \w leaves out combining marks, which many scripts need in their words.
_TOKEN = re.compile(
    r"""(\s*+(?:/(?:/[^\n]*|\*.*?\*/)\s*+)*+)
    ( [;{}()\[\]] | [\w$][\w$\u0300-\u036f\u0483-\u1aff\u3099\u309a]*
    | <->|->|<-|--|\.\.\.|\.\.|/\*.*
    | "(?:[^"\\\n]|\\.)*+"? | '(?:[^'\\\n]|\\.){1,6}' | “[^”\n]{0,1000}”
    | . | \Z )""",
    re.VERBOSE | re.DOTALL,
)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_DEPTH_CHANGES = dict.fromkeys(_CLOSERS, 1) | dict.fromkeys(_CLOSERS.values(), -1)
_TOO_DEEP = f"nesting is deeper than the limit of {MAX_NESTING}"


def is_word(token: str) -> bool:
    return token[:1].isalnum() or token[:1] in ("_", "$")


def is_string(token: str) -> bool:
    return len(token) > 1 and token[0] in "\"'“"


class Tokens:
    """A cursor over a file's tokens. Past the last one it keeps returning END."""

    def __init__(self, source: Source) -> None:
        self.source = source
        pieces = list(chain.from_iterable(_TOKEN.findall(source.text)))
        self.words: list[str] = pieces[1::2]
        del self.words[self.words.index(END) :]
        self._offsets = list(accumulate(map(len, pieces)))[: 2 * len(self.words) : 2]
        depths = list(accumulate(map(_DEPTH_CHANGES.get, self.words, repeat(0)), initial=0))
        if max(depths) - min(depths) > MAX_NESTING or '"' in source.text:
            self._check_brackets_and_strings()
        if self.words and self.words[-1].startswith("/*"):
            raise source.error("this comment is never closed", self._offsets[-1])
        self._offsets.append(len(source.text.rstrip()))
        self.position = 0
        self.current = self.peek(0)
        self._depth = 0

    def _check_brackets_and_strings(self) -> None:
        brackets = 0
        for word, offset in zip(self.words, self._offsets, strict=True):
            if word in _DEPTH_CHANGES:
                brackets = max(0, brackets + _DEPTH_CHANGES[word])
                if brackets > MAX_NESTING:
                    raise self.source.error(_TOO_DEEP, offset)
            elif word[0] == '"' and (len(word) == 1 or word[-1] != '"'):
                raise self.source.error("this string is never closed", offset)

    def offset_ahead(self, ahead: int) -> int:
        return self._offsets[self.position + ahead]

    def distance_to(self, offset: int) -> int:
        """How many tokens lie between here and that place; negative if it is behind."""
        return bisect_left(self._offsets, offset) - self.position

    def skip(self, count: int) -> None:
        self.position += count
        self.current = self.peek(0)

    @property
    def offset(self) -> int:
        return self._offsets[self.position]

    def peek(self, ahead: int = 1) -> str:
        index = self.position + ahead
        return self.words[index] if index < len(self.words) else END

    def take(self) -> str:
        taken = self.current
        if taken != END:
            position = self.position = self.position + 1
            self.current = self.words[position] if position < len(self.words) else END
        return taken

    def accept(self, token: str) -> bool:
        if self.current != token:
            return False
        self.take()
        return True

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise self.missing_semicolon() if token == ";" else self.expected(f"'{token}'")

    def name(self, what: str) -> str:
        if not is_word(self.current):
            raise self.expected(what)
        return self.take()

    def qualified_name(self, what: str) -> str:
        name = self.name(what)
        while self.current == "." and is_word(self.peek()):
            name += self.take() + self.take()
        return name

    def skip_group(self) -> str:
        """Passes over a bracket and all that it holds, and returns that text."""
        start = self.position
        open_brackets = [(self.current, self.offset)]
        self.take()
        while open_brackets:
            opener, offset = open_brackets[-1]
            if self.current == END:
                raise self.source.error(f"this '{opener}' is never closed", offset)
            if self.current in _CLOSERS:
                open_brackets.append((self.current, self.offset))
            elif self.current == _CLOSERS[opener]:
                open_brackets.pop()
            elif self.current in _CLOSERS.values():
                raise self.expected(f"'{_CLOSERS[opener]}'")
            self.take()
        return self.text_since(start)

    def text_since(self, start: int) -> str:
        """The tokens from `start` up to here, in one layout whatever the file's was."""
        pieces = []
        previous = END
        for word in self.words[start : self.position]:
            follows_operand = is_word(previous) or previous in (">", "]", ")", "...", "?")
            spaced = previous in (",", ";", "=", "{") or word in ("=", "{", "}")
            if previous and (spaced or (follows_operand and (is_word(word) or is_string(word)))):
                pieces.append(" ")
            pieces.append(word)
            previous = word
        return "".join(pieces)

    @contextmanager
    def nested(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise self.error(_TOO_DEEP)
        yield
        self._depth -= 1

    def expected(self, what: str) -> DiagramError:
        return self.error(f"expected {what}, found {self._found()}")

    def missing_semicolon(self) -> DiagramError:
        """Points just after the previous token, which is often on an earlier line."""
        end = self._offsets[self.position - 1] + len(self.words[self.position - 1])
        return self.source.error(f"expected ';', found {self._found()}", end)

    def error(self, message: str) -> DiagramError:
        return self.source.error(message, self.offset)

    def _found(self) -> str:
        return repr(self.current[:40]) if self.current else "the end of the file"
