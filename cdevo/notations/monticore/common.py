"""The pieces that several MontiCore constructs share: file headers, modifiers and types."""

import re

from cdevo.diagram.syntax import Extra, Multiplicity, TypeReference
from cdevo.notations.monticore.tokens import END, Tokens, is_word

# Stereotypes for what other notations can say and this one cannot. `cdevo show` writes them.
ANY_OBJECT = "cdevo_any_object"
BOUNDS = "cdevo_bounds"

MODIFIER_WORDS = frozenset(
    {"public", "protected", "private", "abstract", "final", "static", "local", "derived", "readonly"}
)
JAVA_WORDS = frozenset({"default", "synchronized", "transient", "volatile", "native"})
SIGNS = {"+": "public", "#": "protected", "-": "private", "/": "derived", "?": "readonly", "~": "package"}
_STARTS = frozenset({*SIGNS, *MODIFIER_WORDS, *JAVA_WORDS, "<", "@", "read"})


class Modifiers:
    """The modifiers and stereotypes of one element, with signs spelled as words."""

    def __init__(self) -> None:
        self.words: set[str] = set()
        self.stereotypes: set[str] = set()

    def read(self, tokens: Tokens) -> "Modifiers":
        while self.read_one(tokens):
            pass
        return self

    def read_one(self, tokens: Tokens) -> bool:
        token = tokens.current
        if token not in _STARTS:
            return False
        if token in SIGNS:
            self.words.add(SIGNS[tokens.take()])
        elif token == "<" and tokens.peek() == "<":
            self._read_stereotypes(tokens)
        elif token == "@":
            start = tokens.position
            tokens.take()
            tokens.qualified_name("an annotation's name")
            if tokens.current == "(":
                tokens.skip_group()
            self.words.add(tokens.text_since(start))
        elif token == "read" and tokens.peek() == "-" and tokens.peek(2) == "only":
            for _ in range(3):
                tokens.take()
            self.words.add("readonly")
        elif (token in MODIFIER_WORDS or token in JAVA_WORDS) and tokens.peek() not in (".", "(", "="):
            self.words.add(tokens.take())
        else:
            return False
        return True

    def remove_stereotype(self, name: str) -> bool:
        found = {text for text in self.stereotypes if text.partition(" ")[0] == name}
        # One with a value stays, so that a change to the value is listed.
        self.stereotypes.discard(name)
        return bool(found)

    def take_bounds(self) -> Multiplicity | None:
        for text in sorted(self.stereotypes):
            found = re.fullmatch(rf'{BOUNDS} = "(\d{{1,18}})\.\.(\d{{1,18}}|\*)"', text)
            if found and (found[2] == "*" or int(found[1]) <= int(found[2])):
                self.stereotypes.remove(text)
                return Multiplicity(int(found[1]), None if found[2] == "*" else int(found[2]))
        return None

    def extras(self) -> tuple[Extra, ...]:
        if not self.words and not self.stereotypes:
            return ()
        return (
            *(Extra("modifier", word) for word in sorted(self.words)),
            *(Extra("stereotype", f"<<{text}>>") for text in sorted(self.stereotypes)),
        )

    def _read_stereotypes(self, tokens: Tokens) -> None:
        tokens.take()
        tokens.take()
        while tokens.current != ">":
            start = tokens.position
            tokens.name("a stereotype's name")
            while tokens.current not in (",", ">"):
                if tokens.current in (END, ";"):
                    raise tokens.expected("'>>'")
                if tokens.current in ("(", "[", "{"):
                    tokens.skip_group()
                else:
                    tokens.take()
            self.stereotypes.add(tokens.text_since(start))
            tokens.accept(",")
        tokens.expect(">")
        tokens.expect(">")


def read_header(tokens: Tokens) -> tuple[str, tuple[str, ...], tuple[Extra, ...]]:
    """A file's package, its imports, and the lines that only steer code generators."""
    package = ""
    imports = []
    extras = []
    while tokens.current in ("package", "import", "targetpackage", "targetimport"):
        keyword = tokens.take()
        is_static = keyword == "import" and tokens.peek() != "." and tokens.accept("static")
        name = tokens.qualified_name("a name")
        if tokens.accept("."):
            tokens.expect("*")
            name += ".*"
        tokens.expect(";")
        if is_static:
            extras.append(Extra("static import", name))
        if keyword == "package" and not package:
            package = name
        elif keyword == "import":
            imports.append(name)
        else:
            extras.append(Extra(keyword, name))
    return package, tuple(imports), tuple(extras)


def read_type(tokens: Tokens, *, arrays: bool = True) -> TypeReference:
    offset = tokens.offset
    name = tokens.qualified_name("a type")
    if name.partition(".")[0].isdigit():
        raise tokens.source.error(f"expected a type, found {name[:40]!r}", offset)
    arguments: list[TypeReference] = []
    while tokens.current == "<" and tokens.peek() != "<":
        tokens.take()
        with tokens.nested():
            while not tokens.accept(">"):
                arguments.append(_read_type_argument(tokens))
                if tokens.current != ">" and not tokens.accept(","):
                    raise tokens.expected("',' or '>'")
        if tokens.current == "." and is_word(tokens.peek()):
            name += tokens.take() + tokens.qualified_name("a type")
    return TypeReference(name, tuple(arguments), read_dimensions(tokens) if arrays else 0, offset)


def read_dimensions(tokens: Tokens) -> int:
    dimensions = 0
    while tokens.current == "[" and tokens.peek() == "]":
        tokens.skip_group()
        dimensions += 1
    return dimensions


def read_type_parameters(tokens: Tokens) -> str:
    """The text of `<T, U extends C & I>`, if that comes next."""
    start = tokens.position
    if tokens.current == "<" and tokens.peek() != "<":
        tokens.take()
        read_type(tokens)
        while tokens.current in (",", "extends", "&"):
            tokens.take()
            read_type(tokens)
        tokens.expect(">")
        return tokens.text_since(start)
    return ""


def _read_type_argument(tokens: Tokens) -> TypeReference:
    offset = tokens.offset
    if not tokens.accept("?"):
        return read_type(tokens)
    if tokens.current in ("extends", "super"):
        return TypeReference(f"? {tokens.take()}", (read_type(tokens),), 0, offset)
    return TypeReference("?", (), 0, offset)
