"""Reads the body of a class, an interface or an enum."""

from cdevo.diagram.syntax import AssociationSyntax, AttributeSyntax, Extra, Kind, TypeReference
from cdevo.notations.monticore.associations import KEYWORDS, read_member_composition
from cdevo.notations.monticore.common import (
    JAVA_WORDS,
    MODIFIER_WORDS,
    Modifiers,
    read_dimensions,
    read_type,
    read_type_parameters,
)
from cdevo.notations.monticore.tokens import END, Tokens, is_string, is_word

_OPERATOR_WORDS = ("new", "instanceof")
_DECLARATION_WORDS = ("class", "interface", "enum", *KEYWORDS)
_RESERVED = frozenset({*_DECLARATION_WORDS, *MODIFIER_WORDS, *JAVA_WORDS})


class Body:
    def __init__(self, tokens: Tokens, kind: Kind, owner: str, package: str) -> None:
        self._tokens = tokens
        self._kind = kind
        self._owner = owner
        self._package = package
        self.attributes: list[AttributeSyntax] = []
        self.constants: list[str] = []
        self.constant_offsets: list[int] = []
        self.members: list[Extra] = []
        self.compositions: list[AssociationSyntax] = []

    def read(self) -> None:
        tokens = self._tokens
        tokens.expect("{")
        while self._kind == "enum" and self._read_constants():
            pass
        while not tokens.accept("}"):
            if tokens.current == END:
                raise tokens.expected(f"'}}' to close {self._owner}")
            if not self._read_plain_attribute() and not tokens.accept(";"):
                self._read_member()

    def _read_plain_attribute(self) -> bool:
        """A short cut for `Type name;`, which most members are."""
        tokens = self._tokens
        type_name, name = tokens.current, tokens.peek()
        is_plain = tokens.peek(2) == ";" and type_name.isidentifier() and name.isidentifier()
        if not is_plain or type_name in _RESERVED or self._kind == "enum":
            return False
        type_ = TypeReference(type_name, (), 0, tokens.offset)
        self.attributes.append(AttributeSyntax(name, type_, (), tokens.offset_ahead(1)))
        tokens.skip(3)
        return True

    def _read_constants(self) -> bool:
        """Whether more follow: some people end every constant with a semicolon."""
        tokens = self._tokens
        while tokens.current not in (";", "}"):
            start = tokens.position
            while tokens.current in ("<", "@") and Modifiers().read_one(tokens):
                pass
            self.constant_offsets.append(tokens.offset)
            name = tokens.name("an enum constant")
            for bracket in "({":
                if tokens.current == bracket:
                    tokens.skip_group()
            self.constants.append(name)
            if tokens.position > start + 1:
                self.members.append(Extra(f"arguments of {name}", tokens.text_since(start)))
            if not tokens.accept(",") and tokens.current not in (";", "}"):
                raise tokens.expected("',', ';' or '}'")
        return tokens.accept(";") and is_word(tokens.current) and tokens.peek() in (";", ",", "}")

    def _read_member(self) -> None:
        tokens = self._tokens
        modifiers = Modifiers().read(tokens)
        start = tokens.position
        if tokens.current == "->":
            self.compositions.append(read_member_composition(tokens, modifiers, self._owner, self._package))
            return
        if tokens.current in _DECLARATION_WORDS and tokens.peek() != ".":
            raise tokens.error(f"'{tokens.current}' cannot stand inside {self._owner}; is a '}}' missing?")
        read_type_parameters(tokens)
        type_ = read_type(tokens)
        if tokens.current == "(":
            self._read_method(f"constructor {type_.name}", modifiers, start)
        elif is_word(tokens.current) and tokens.peek() == "(":
            self._read_method(f"method {tokens.take()}", modifiers, start)
        else:
            self._read_attribute(type_, modifiers)
            while tokens.accept(","):
                self._read_attribute(type_, modifiers)
            tokens.expect(";")

    def _read_method(self, label: str, modifiers: Modifiers, start: int) -> None:
        tokens = self._tokens
        tokens.skip_group()
        read_dimensions(tokens)
        if tokens.accept("throws"):
            read_type(tokens)
            while tokens.accept(","):
                read_type(tokens)
        has_body = tokens.current == "{"
        if has_body:
            tokens.skip_group()
        self._add_member(label, modifiers.extras(), tokens.text_since(start))
        if not has_body:
            tokens.expect(";")

    def _read_attribute(self, type_: TypeReference, modifiers: Modifiers) -> None:
        tokens = self._tokens
        offset = tokens.offset
        name = tokens.name(f"a name after the type {type_}")
        if dimensions := read_dimensions(tokens):
            type_ = type_._replace(dimensions=type_.dimensions + dimensions)
        value = _read_initial_value(tokens) if tokens.accept("=") else ""
        if "static" in modifiers.words or self._kind == "enum":
            text = f"{type_} {name} = {value}" if value else f"{type_} {name}"
            label = "enum attribute" if self._kind == "enum" else "static attribute"
            self._add_member(f"{label} {name}", modifiers.extras(), text)
            return
        bounds = modifiers.take_bounds() if modifiers.stereotypes else None
        extras = modifiers.extras() + ((Extra("initial value", value),) if value else ())
        self.attributes.append(AttributeSyntax(name, type_, extras, offset, bounds))

    def _add_member(self, label: str, modifiers: tuple[Extra, ...], text: str) -> None:
        self.members.append(Extra(label, " ".join([*(modifier.text for modifier in modifiers), text])))


def _read_initial_value(tokens: Tokens) -> str:
    """Passes over an expression. Two operands in a row end it, or a missing `;` would swallow the next member."""
    start = tokens.position
    after_operand = False
    in_type_arguments = 0
    while tokens.current != ";" and (tokens.current != "," or in_type_arguments):
        token = tokens.current
        is_operand = (is_word(token) and token not in _OPERATOR_WORDS) or is_string(token)
        if token in (END, "}", ")", "]") or (is_operand and after_operand):
            raise tokens.missing_semicolon()
        if token in ("(", "[", "{"):
            # Parentheses may be a cast, which an operand follows.
            after_operand = token != "(" or after_operand
            tokens.skip_group()
            continue
        in_type_arguments = max(0, in_type_arguments + (token == "<") - (token == ">"))
        after_operand = is_operand
        tokens.take()
    if tokens.position == start:
        raise tokens.expected("an initial value")
    return tokens.text_since(start)
