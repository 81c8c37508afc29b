"""Reads associations. The dialects order an end's parts differently, so any order is accepted."""

from cdevo.diagram.limits import MAX_MULTIPLICITY
from cdevo.diagram.syntax import ONE, AssociationSyntax, EndSyntax, Extra, Multiplicity, TypeReference
from cdevo.notations.monticore.common import MODIFIER_WORDS, Modifiers, read_type
from cdevo.notations.monticore.tokens import Tokens, is_word

KEYWORDS = ("association", "composition", "aggregation")
# Whether the left and the right end are navigable.
ARROWS = {"->": (False, True), "<-": (True, False), "<->": (True, True), "--": (True, True)}


_LONGEST_KNOWN = 40
_MAX_KNOWN = 20_000
# Most associations of one version stand in the next too. For the tokens of each: how it reads, and where its types are.
_known: dict[tuple[str, ...], tuple[AssociationSyntax, list[int]]] = {}


def read_association(tokens: Tokens, modifiers: Modifiers, package: str) -> AssociationSyntax:
    words = tuple(tokens.words[tokens.position : tokens.position + _LONGEST_KNOWN])
    words = words[: words.index(";") + 1] if ";" in words else ()
    if not words or "<" in words or modifiers.extras():
        return _read_association(tokens, modifiers, package)
    if words not in _known:
        start = tokens.position
        found = _read_association(tokens, modifiers, package)
        if len(_known) == _MAX_KNOWN:
            _known.clear()
        if tokens.position == start + len(words):
            _known[words] = found, [len(words) + tokens.distance_to(it.type.offset) for it in (found.left, found.right)]
        return found
    found, places = _known[words]
    left, right = (
        EndSyntax(TypeReference(end.type.name, (), 0, tokens.offset_ahead(place)), *end[1:])
        for end, place in zip((found.left, found.right), places, strict=True)
    )
    association = AssociationSyntax(found.composition, left, right, package, found.extras, tokens.offset)
    tokens.skip(len(words))
    return association


def _read_association(tokens: Tokens, modifiers: Modifiers, package: str) -> AssociationSyntax:
    offset = tokens.offset
    keyword = tokens.take()
    if tokens.accept("/"):
        modifiers.words.add("derived")
    left = _End(tokens, may_have_name=True)
    if tokens.current not in ARROWS:
        raise tokens.expected("'->', '<-', '<->' or '--'")
    to_left, to_right = ARROWS[tokens.take()]
    right = _End(tokens, may_have_name=False)
    tokens.expect(";")
    extras = modifiers.extras()
    if left.association_name:
        extras += (Extra("name", left.association_name),)
    return AssociationSyntax(
        keyword == "composition", left.syntax(to_left), right.syntax(to_right), package, extras, offset
    )


def read_member_composition(tokens: Tokens, modifiers: Modifiers, owner: str, package: str) -> AssociationSyntax:
    """`-> (role) Part [m];` inside the class `owner`."""
    offset = tokens.offset
    tokens.expect("->")
    part = _End(tokens, may_have_name=False)
    tokens.expect(";")
    whole = EndSyntax(TypeReference(owner, (), 0, offset), None, ONE, False, ())
    return AssociationSyntax(True, whole, part.syntax(True), package, modifiers.extras(), offset)


class _End:
    def __init__(self, tokens: Tokens, *, may_have_name: bool) -> None:
        self._tokens = tokens
        self._role: str | None = None
        self._multiplicity: Multiplicity | None = None
        self._modifiers = Modifiers()
        self._extras: list[Extra] = []
        names: list[TypeReference] = []
        while True:
            if self._read_bracket() or self._modifiers.read_one(tokens):
                continue
            if tokens.current in MODIFIER_WORDS and tokens.peek() == "(":
                self._modifiers.words.add(tokens.take())
            elif is_word(tokens.current) and len(names) < 1 + may_have_name:
                names.append(read_type(tokens, arrays=False))
            else:
                break
        if not names:
            raise tokens.expected("a class name")
        self._type = names.pop()
        self.association_name = str(names[0]) if names else None

    def syntax(self, navigable: bool) -> EndSyntax:
        extras = (*self._modifiers.extras(), *self._extras)
        return EndSyntax(self._type, self._role, self._multiplicity, navigable, extras)

    def _read_bracket(self) -> bool:
        tokens = self._tokens
        if tokens.current == "(":
            if self._role:
                raise tokens.error("this end already has a role")
            tokens.take()
            self._role = tokens.name("a role name")
            tokens.expect(")")
        elif tokens.current == "{":
            self._extras.append(Extra("constraint", tokens.skip_group().replace(" ", "")))
        elif tokens.current != "[":
            return False
        elif tokens.peek() == "[" or (is_word(tokens.peek()) and not tokens.peek()[0].isdigit()):
            self._read_qualifier()
        elif self._multiplicity:
            raise tokens.error("this end already has a multiplicity")
        else:
            self._multiplicity = _read_multiplicity(tokens)
        return True

    def _read_qualifier(self) -> None:
        # Read strictly: a mistyped multiplicity such as [n..3] must not pass as a qualifier.
        tokens = self._tokens
        start = tokens.position
        tokens.take()
        doubled = tokens.accept("[")
        read_type(tokens)
        tokens.expect("]")
        if doubled:
            tokens.expect("]")
        self._extras.append(Extra("qualifier", tokens.text_since(start)))


def _read_multiplicity(tokens: Tokens) -> Multiplicity:
    offset = tokens.offset
    tokens.expect("[")
    upper: int | None
    if tokens.current in ("*", "+"):
        lower, upper = int(tokens.take() == "+"), None
    else:
        lower = upper = _read_number(tokens)
        if tokens.accept(".."):
            upper = None if tokens.accept("*") else _read_number(tokens)
    tokens.expect("]")
    if upper is not None and lower > upper:
        raise tokens.source.error(f"the lower bound {lower} is above the upper bound {upper}", offset)
    return Multiplicity(lower, upper)


def _read_number(tokens: Tokens) -> int:
    if not tokens.current.isdecimal():
        raise tokens.expected("a number or '*'")
    if len(tokens.current) > 30 or int(tokens.current) > MAX_MULTIPLICITY:
        raise tokens.error(f"this number is above the limit of {MAX_MULTIPLICITY:,}")
    return int(tokens.take())
