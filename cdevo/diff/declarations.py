"""A diagram as a flat list of declarations, each in a form that does not depend on how the file spells it."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from cdevo.diagram.model import Association, Attribute, Diagram, End, OpaqueType, Type
from cdevo.diagram.syntax import MANY, Extra
from cdevo.diff.members import members_of
from cdevo.semantics.rules import Classes, Rules
from cdevo.semantics.stand_ins import is_stand_in

UNUSABLE = "no object can use it"


class Declaration(NamedTuple):
    kind: str
    """`class`, `interface`, `enum`, `attribute` or `association`."""
    owner: str
    """The type itself, or the one that has the member."""
    member: str
    text: str
    meaning: object
    """Equal for two spellings of one thing, but for the qualifiers."""
    extras: tuple[Extra, ...]
    ignored_because: str
    """Why even its text constrains no object model, if so."""
    qualifiers: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return f"{self.kind} {self.owner}.{self.member}" if self.member else f"{self.kind} {self.owner}"

    @property
    def handle(self) -> tuple[bool, str]:
        """Stays the same when a member moves to another class, or a type becomes another kind."""
        return bool(self.member), self.member or self.owner

    def means_the_same(self, other: "Declaration") -> bool:
        pairs = zip(self.qualifiers, other.qualifiers, strict=False)
        return self.meaning == other.meaning and all(ours == theirs or not ours or not theirs for ours, theirs in pairs)


def declarations(rules: Rules, impossible: Classes) -> dict[str, list[Declaration]]:
    """By label. `impossible` are classes that are known to have no object."""
    usable = {name for name, members in rules.subs.items() if not members <= impossible}
    held = {rule.type_name for rule in rules.all_fields() if not rule.holds_objects and rule.declarer in usable}
    return _declarations(rules.diagram, frozenset(usable | held), rules.abstract is not None, rules.is_open)


# In a history, each version is the new side of one step and the old side of the next.
@lru_cache(maxsize=3)
def _declarations(diagram: Diagram, usable: Classes, abstracted: bool, is_open: bool) -> dict[str, list[Declaration]]:
    by_label: dict[str, list[Declaration]] = defaultdict(list)
    for declaration in _Lister(diagram, usable, abstracted, is_open).declarations():
        by_label[declaration.label].append(declaration)
    return dict(by_label)


class _Lister:
    def __init__(self, diagram: Diagram, usable: Classes, abstracted: bool, is_open: bool) -> None:
        self._diagram = diagram
        self._usable = usable
        self._abstracted = abstracted
        self._is_open = is_open
        self._mentioned = _mentioned_types(diagram) if is_open else set()

    def declarations(self) -> Iterator[Declaration]:
        for type_ in self._diagram.types.values():
            if not is_stand_in(type_.name) and not type_.universal:
                yield self._type(type_)
                yield from (self._attribute(type_.name, it) for it in type_.attributes if not type_.external)
        yield from map(self._association, self._diagram.associations)

    def _type(self, type_: Type) -> Declaration:
        if type_.kind == "enum":
            text = "{" + ", ".join(sorted(type_.constants)) + "}"
        else:
            text = "<<singleton>> " * type_.singleton + "abstract " * type_.abstract + type_.name
            text += f" extends {', '.join(sorted(type_.supertypes))}" if type_.supertypes else ""
        why = self._ignored(type_.kind == "enum", type_.name)
        if self._is_open:
            says_nothing = type_.concrete and not (type_.supertypes or type_.attributes or type_.singleton)
            if says_nothing and type_.name not in self._mentioned:
                why = "an empty class says nothing in the open world"
        return Declaration(type_.kind, type_.name, "", text, (text, type_.external), type_.extras, why)

    def _attribute(self, owner: str, attribute: Attribute) -> Declaration:
        element, text = attribute.element, f"{attribute.written} {attribute.name}"
        if isinstance(element, OpaqueType):
            meaning = element.shape, attribute.nested, attribute.multiplicity
            why = self._ignored(True, owner)
            return Declaration(
                "attribute", owner, attribute.name, text, meaning, attribute.extras, why, element.qualifiers
            )
        why = self._ignored(self._is_enum(element), owner)
        return Declaration(
            "attribute", owner, attribute.name, text, (element, attribute.multiplicity), attribute.extras, why
        )

    def _association(self, association: Association) -> Declaration:
        near, far = self._near_and_far(association)
        extras = [*association.extras, *_end_extras(near, far), *_end_extras(far, near)]
        if self._is_enum(far.type) and not self._is_enum(near.type) and far.navigable:
            extras += _meaningless_at_enum(association, near)
            text, why = _arrow_text(near.type, "->", far), self._ignored(True, near.type)
        else:
            text = _association_text(association, near, far)
            has_enum = self._is_enum(near.type) or self._is_enum(far.type)
            why = UNUSABLE if has_enum else self._ignored(False, near.type, far.type)
        return Declaration("association", near.type, far.role, text, text, tuple(extras), why)

    def _near_and_far(self, association: Association) -> list[End]:
        """The same whichever way round the file has it."""

        def order(end: End) -> tuple[object, ...]:
            is_part = association.composition and end is association.right
            return (
                end.navigable,
                self._is_enum(end.type),
                end.type,
                end.role,
                is_part,
                str(end.multiplicity),
                end.extras,
            )

        return sorted((association.left, association.right), key=order)

    def _is_enum(self, name: str) -> bool:
        return self._diagram.types[name].kind == "enum"

    def _ignored(self, holds_values: bool, *type_names: str) -> str:
        if self._abstracted and holds_values:
            return "abstracted away"
        return "" if self._usable.issuperset(type_names) else UNUSABLE


def _mentioned_types(diagram: Diagram) -> set[str]:
    parents = {parent for type_ in diagram.types.values() for parent in type_.supertypes}
    return parents.union(*(member.named_types for member in members_of(diagram)))


def _association_text(association: Association, near: End, far: End) -> str:
    start = f"{near.multiplicity or MANY} {near.type}" + (f" ({near.role})" if near.navigable else "")
    text = _arrow_text(start, "<->" if near.navigable else "->", far)
    if not association.composition:
        return text
    whole = association.left
    place = f"{whole.type} ({whole.role})" if near.type == far.type else whole.type
    side = "" if whole is near else f" with the whole at {place}"
    return f"composition {text}{side}" + (", whole required" if whole.multiplicity is None else "")


def _arrow_text(start: str, arrow: str, far: End) -> str:
    return f"{start} {arrow} ({far.role}) {far.type} {far.multiplicity or MANY}"


def _end_extras(end: End, opposite: End) -> Iterator[Extra]:
    place = f"at the {end.type} end"
    if end.type == opposite.type:
        place += f" ({end.role})" if end.navigable else " (where the arrow starts)"
    yield from (Extra(f"{aspect} {place}", text) for aspect, text in end.extras)
    if end.per_key and not end.one_key and end.multiplicity not in (None, MANY):
        yield Extra(f"multiplicity for each key {place}", str(end.multiplicity))


def _meaningless_at_enum(association: Association, near: End) -> Iterator[Extra]:
    """An enum has no fields and is nobody's part."""
    if near.multiplicity not in (None, MANY):
        yield Extra(f"multiplicity at the {near.type} end", str(near.multiplicity))
    if near.navigable:
        yield Extra(f"role at the {near.type} end", near.role)
    if association.composition:
        yield Extra("composition", f"with the whole at {association.left.type}")
