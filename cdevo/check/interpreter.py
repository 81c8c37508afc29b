"""Settles what the names in an object diagram mean, given a class diagram."""

import re
from collections.abc import Iterator

from cdevo.diagram.externals import contents_role, qualified
from cdevo.diagram.model import Diagram, default_role, simple_name
from cdevo.diagram.names import Names
from cdevo.diagram.resolve import COLLECTIONS
from cdevo.diagram.source import Source
from cdevo.diagram.syntax import Extra, TypeReference
from cdevo.notations.monticore.aliases import read_aliases
from cdevo.notations.monticore.associations import ARROWS
from cdevo.notations.monticore.objects import (
    EXACT_NAMES,
    OPAQUE_PREFIX,
    Assignment,
    LinkSyntax,
    ObjectDiagram,
    Term,
)
from cdevo.notations.monticore.tokens import is_string
from cdevo.notations.sketch.type_names import read_type
from cdevo.semantics.flatten import opaque_value
from cdevo.semantics.objects import Link, Object, ObjectModel, Value
from cdevo.semantics.rules import FieldRule, Rules

_NOTHING = ("null", "Optional.empty", "Optional.empty()")
_WHOLE = ("int", "long", "short", "byte", "Integer", "Long", "Short", "Byte")
_FRACTIONAL = ("double", "float", "Double", "Float")
_TRUTH = ("boolean", "Boolean")


class Interpreter:
    def __init__(self, rules: Rules, syntax: ObjectDiagram, source: Source) -> None:
        diagram = rules.diagram
        self._rules = rules
        self._syntax = syntax
        self._source = source
        self._exact = EXACT_NAMES in source.text
        self._names = Names(diagram.types, diagram.package, diagram.name, syntax.imports)
        self._names_as_written = Names(diagram.types, diagram.package, diagram.name, ())
        self._aliases = read_aliases(source)
        self._spellings = _external_spellings(diagram)
        self._class_of = {name: self._identity(item.type) for name, item in syntax.objects.items()}
        self._links: list[Link] = []

    def classes(self) -> list[str]:
        return list(dict.fromkeys(self._class_of.values()))

    def model(self) -> ObjectModel:
        objects = [
            Object(
                name,
                self._class_of[name],
                tuple(pair for it in item.assignments for pair in self._assign(name, it)),
            )
            for name, item in self._syntax.objects.items()
        ]
        for link in self._syntax.links:
            self._add_link(link)
        return ObjectModel(tuple(objects), tuple(dict.fromkeys(self._links)))

    def _real(self, name: str) -> str:
        name = self._aliases.get(name, name)
        return self._spellings.get(name, name)

    def _identity(self, reference: TypeReference) -> str:
        name = self._real(reference.name)
        if self._exact:
            return name
        candidates = self._names.candidates(name) or self._names_as_written.candidates(name)
        if len(candidates) > 1:
            message = f"{reference.name} is ambiguous: it could be {' or '.join(candidates)}"
            raise self._source.error(message, reference.offset)
        return candidates[0] if candidates else name

    def _assign(self, owner: str, assignment: Assignment) -> Iterator[tuple[str, Value]]:
        """Yields the values, and adds the links."""
        assignment = assignment._replace(name=self._real(assignment.name))
        fields = self._rules.fields_of(self._class_of[owner], assignment.name)
        field = fields[0] if fields else None
        terms = [
            it for it in assignment.terms if self._exact or it.text not in _NOTHING or _has_constant(field, it.text)
        ]
        if (
            assignment.is_list
            and not self._exact
            and field
            and _is_opaque(field)
            and not _is_optional(field)
            and field.upper == 1
        ):
            # To the semantics a List<String> is one value, whatever it lists.
            terms = [Term("[...]", 0)]
        for copy, term in enumerate(terms):
            if not self._exact and term.text in self._class_of and not _has_constant(field, term.text):
                self._links.append(Link(owner, assignment.name, term.text))
            elif field and field.holds_objects and not self._exact and term.text.isidentifier():
                raise self._unknown_object(term)
            else:
                value = self._value(term.text, assignment.type, field)
                yield assignment.name, value if value.constant else value._replace(copy=copy)

    def _value(self, text: str, type_: TypeReference | None, field: FieldRule | None) -> Value:
        if self._exact and type_:
            if not text.startswith(OPAQUE_PREFIX) or _has_constant(field, text):
                return Value(self._real(type_.name), self._real(text))
            if type_.name in self._aliases:
                type_ = read_type(self._aliases[type_.name], type_.offset)
            return opaque_value(self._names.opaque(type_))
        enum = field.type_name if field and not field.holds_objects and not _is_opaque(field) else None
        constant = simple_name(text.strip('"'))
        if type_ is None:
            if enum:
                return Value(enum, constant)
            literal = _literal_type(text, field.type_name if field else "")
            return field.values[0] if field and field.values and not literal else Value(literal or "value")
        wrapper = simple_name(type_.name)
        if len(type_.arguments) == 1 and (wrapper == "Optional" or (enum and wrapper in COLLECTIONS)):
            type_ = type_.arguments[0]
        if enum and self._identity(type_) == enum:
            return Value(enum, constant)
        return opaque_value(self._names.opaque(type_))

    def _add_link(self, link: LinkSyntax) -> None:
        for term in (*link.left.objects, *link.right.objects):
            if term.text not in self._class_of:
                raise self._unknown_object(term)
        for left in link.left.objects:
            for right in link.right.objects:
                ways = (
                    self._link(right.text, link.left.role, left.text, link.name, link.right.role, leftward=True),
                    self._link(left.text, link.right.role, right.text, link.name, link.left.role, leftward=False),
                )
                written = [way for way, present in zip(ways, ARROWS[link.arrow], strict=True) if present]
                # `--` leaves the direction open, so it means those that the class diagram has.
                declared = [it for it in written if self._rules.fields_of(self._class_of[it.source], it.role)]
                self._links += declared if link.arrow == "--" and declared else written

    def _link(
        self,
        source: str,
        role: str | None,
        target: str,
        name: str | None,
        other_role: str | None,
        *,
        leftward: bool,
    ) -> Link:
        """A missing role is taken from the association that fits: by its name, its other role or its default role."""
        if role:
            return Link(source, self._real(role), target)
        source_class, target_class = self._class_of[source], self._class_of[target]
        fitting = [it for it in self._rules.all_fields() if source_class in it.owners and target_class in it.targets]
        named = {it.line for it in self._rules.diagram.associations if Extra("name", name or "") in it.extras}
        paired = [field for field, opposite in self._rules.mirrors if opposite.role == other_role]

        def rank(field: FieldRule) -> tuple[bool, ...]:
            by_name = field.role == name or (field.attribute_type is None and field.line in named)
            return by_name, field in paired, field.role == default_role(field.type_name)

        # Where both ends of a self-association fit, the file's order decides: the right end's rule comes first.
        best = max(reversed(fitting) if leftward else fitting, key=rank, default=None)
        return Link(source, best.role if best else default_role(target_class), target)

    def _unknown_object(self, term: Term) -> Exception:
        return self._source.error(f"there is no object called {term.text}", term.offset)


def _external_spellings(diagram: Diagram) -> dict[str, str]:
    """A witness may write out an external class's package, where this diagram alone has no need to."""
    spellings = {}
    for type_ in diagram.types.values():
        if type_.external and type_.qualifier:
            full_name = qualified(type_.qualifier, simple_name(type_.name))
            spellings[full_name] = type_.name
            spellings[contents_role(full_name)] = type_.attributes[0].name
    return spellings


def _is_opaque(field: FieldRule) -> bool:
    return bool(field.values) and field.values[0].constant is None


def _is_optional(field: FieldRule) -> bool:
    return field.lower == 0 and "<" not in field.type_name and "[" not in field.type_name


def _has_constant(field: FieldRule | None, text: str) -> bool:
    return field is not None and any(value.constant == text for value in field.values)


def _literal_type(text: str, expected: str) -> str | None:
    """The type of an untyped literal, where it plainly is not of the `expected` one."""
    if is_string(text):
        return "String" if expected in (*_WHOLE, *_FRACTIONAL, *_TRUTH) else None
    if text in ("true", "false"):
        return "boolean" if expected in (*_WHOLE, *_FRACTIONAL, "String") else None
    if re.fullmatch(r"-?\d+\.\d+[fFdD]?", text):
        return "double" if expected in (*_WHOLE, *_TRUTH, "String") else None
    if re.fullmatch(r"-?\d+[lL]?", text):
        return "int" if expected in (*_TRUTH, "String") else None
    return None
