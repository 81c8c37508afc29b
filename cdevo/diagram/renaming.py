"""Gives a diagram's types, fields and constants other names, and changes nothing else."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from cdevo.diagram.model import Association, Attribute, Diagram, End, OpaqueType, Type, qualifier_of, simple_name
from cdevo.diagram.syntax import Extra

TYPE_PART = re.compile(r"\?(?: extends| super)?|[^\s<>,\[\]?]+")
"""In an opaque type's shape, what each of its qualifiers belongs to."""
_WORD = re.compile(r"[\w$]+")


class Renaming(NamedTuple):
    """Every key is in the former names."""

    types: Mapping[str, str] = {}
    roles: Mapping[tuple[str, str], str] = {}
    """By the type that declares the field, and its role."""
    constants: Mapping[tuple[str, str], str] = {}

    def type_name(self, name: str) -> str:
        return self.types.get(name, name)


def renamed(diagram: Diagram, renaming: Renaming) -> Diagram:
    if not any(renaming):
        return diagram
    renamer = _Renamer(renaming)
    types = {renaming.type_name(name): renamer.type(it) for name, it in diagram.types.items()}
    return replace(diagram, types=types, associations=tuple(map(renamer.association, diagram.associations)))


class _Renamer:
    def __init__(self, renaming: Renaming) -> None:
        self._renaming = renaming
        self._name = renaming.type_name
        self._words = {simple_name(before): simple_name(after) for before, after in renaming.types.items()}

    def type(self, it: Type) -> Type:
        return it._replace(
            name=self._name(it.name),
            supertypes=tuple(map(self._name, it.supertypes)),
            attributes=tuple(self._attribute(it.name, attribute) for attribute in it.attributes),
            constants=tuple(self._renaming.constants.get((it.name, name), name) for name in it.constants),
            members=self._extras(it.members),
            extras=self._extras(it.extras),
        )

    def association(self, it: Association) -> Association:
        return it._replace(left=self._end(it.left, it.right), right=self._end(it.right, it.left))

    def _end(self, end: End, opposite: End) -> End:
        role = self._renaming.roles.get((opposite.type, end.role), end.role) if end.navigable else end.role
        return end._replace(type=self._name(end.type), role=role, extras=self._extras(end.extras))

    def _attribute(self, owner: str, it: Attribute) -> Attribute:
        return it._replace(
            name=self._renaming.roles.get((owner, it.name), it.name),
            element=self._name(it.element) if isinstance(it.element, str) else self._opaque(it.element, it.nested),
            written=self._text(it.written) if it.nested or isinstance(it.element, str) else it.written,
            extras=self._extras(it.extras),
            nested=tuple(map(self._name, it.nested)),
        )

    def _opaque(self, type_: OpaqueType, nested: tuple[str, ...]) -> OpaqueType:
        if not any(name in self._renaming.types for name in nested):
            return type_
        qualifiers: list[str] = []

        def part(match: re.Match[str]) -> str:
            name = f"{type_.qualifiers[len(qualifiers)]}.{match[0]}".removeprefix(".")
            name = self._name(name) if name in nested else name
            qualifiers.append(qualifier_of(name))
            return simple_name(name)

        return OpaqueType(TYPE_PART.sub(part, type_.shape), tuple(qualifiers), self._text(type_.written))

    def _extras(self, extras: tuple[Extra, ...]) -> tuple[Extra, ...]:
        return tuple(Extra(self._text(aspect), self._text(text)) for aspect, text in extras)

    def _text(self, text: str) -> str:
        return _WORD.sub(lambda word: self._words.get(word[0], word[0]), text)
