"""Turns a syntax tree into a diagram, by resolving its names."""

from collections.abc import Hashable, Iterable
from graphlib import CycleError, TopologicalSorter

from cdevo.diagram.externals import Externals
from cdevo.diagram.imports import line_seen_from
from cdevo.diagram.limits import MAX_INHERITANCE_DEPTH, MAX_TYPES
from cdevo.diagram.model import (
    Association,
    Attribute,
    Diagram,
    DiagramWarning,
    End,
    Type,
    default_role,
    simple_name,
)
from cdevo.diagram.names import Names, close_name
from cdevo.diagram.source import Source
from cdevo.diagram.syntax import (
    MANY,
    ONE,
    OPTIONAL,
    AssociationSyntax,
    AttributeSyntax,
    DiagramSyntax,
    EndSyntax,
    Extra,
    Multiplicity,
    TypeReference,
    TypeSyntax,
)

COLLECTIONS = ("List", "Set", "Collection")
# Looking for a close name is quadratic, so only the first few external classes get a suggestion.
_MAX_SUGGESTIONS = 20


def resolve(syntax: DiagramSyntax, source: Source) -> Diagram:
    return _Resolver(syntax, source).diagram()


def _spelling(reference: TypeReference) -> Hashable:
    name, arguments, dimensions, _, target = reference
    return name, tuple(map(_spelling, arguments)), dimensions, target


class _Resolver:
    def __init__(self, syntax: DiagramSyntax, source: Source) -> None:
        self._syntax = syntax
        self._source = source
        self._declared = self._declarations()
        self._names = Names(self._declared, syntax.package, syntax.name, () if syntax.linked else syntax.imports)
        self._external_names = self._survey_externals()
        self._externals: dict[str, Type] = {}
        self._attributes: dict[Hashable, Attribute] = {}
        self._warnings: list[DiagramWarning] = []

    def diagram(self) -> Diagram:
        syntax = self._syntax
        parents = {
            name: {self._find_or_external(parent, it.package): parent for parent in it.supertypes}
            for name, it in self._declared.items()
        }
        associations = tuple(map(self._association, syntax.associations))
        types = {name: self._type(name, declaration, parents[name]) for name, declaration in self._declared.items()}
        types |= self._externals
        self._check_inheritance(types)
        return Diagram(
            name=syntax.name,
            path=self._source.path,
            package=syntax.package,
            imports=syntax.imports,
            types=types,
            associations=associations,
            extras=syntax.extras,
            warnings=(*self._located(syntax.warnings), *self._warnings),
            guesses=self._located(syntax.guesses),
            synonyms=syntax.synonyms,
            words=syntax.words,
        )

    def _located(self, notes: Iterable[tuple[int, str]]) -> tuple[DiagramWarning, ...]:
        return tuple(DiagramWarning(*self._source.locate(offset), message) for offset, message in notes)

    def _declarations(self) -> dict[str, TypeSyntax]:
        declared: dict[str, TypeSyntax] = {}
        for declaration in self._syntax.types:
            name = declaration.identity
            if name in declared:
                first_line, _ = self._source.locate(declared[name].offset)
                first = line_seen_from(first_line, self._source.locate(declaration.offset)[0])
                message = f"{name} is declared twice; the first is on {first}"
                raise self._source.error(message, declaration.offset)
            if len(declared) == MAX_TYPES:
                raise self._source.error(f"more types than the limit of {MAX_TYPES:,}", declaration.offset)
            declared[name] = declaration
        return declared

    def _type(self, name: str, syntax: TypeSyntax, supertypes: dict[str, TypeReference]) -> Type:
        noted = [str(parent) for parent in syntax.supertypes if parent.arguments or syntax.kind == "enum"]
        constants = dict(zip(syntax.constants, syntax.constant_offsets, strict=True))
        return Type(
            name,
            syntax.kind,
            *self._source.locate(syntax.offset),
            abstract=syntax.abstract,
            external=syntax.universal,
            universal=syntax.universal,
            home=syntax.home,
            singleton=syntax.singleton,
            supertypes=tuple(supertypes),
            attributes=tuple(self._attribute(attribute, syntax.package) for attribute in syntax.attributes),
            constants=tuple(constants),
            constant_lines=tuple(self._source.locate(offset)[0] for offset in constants.values()),
            members=syntax.members,
            extras=(*syntax.extras, *(Extra("supertype", text) for text in noted)),
        )

    def _attribute(self, syntax: AttributeSyntax, block: str) -> Attribute:
        """Most attributes have one of a few types, and each of those is resolved once."""
        key = _spelling(syntax.type), syntax.multiplicity, syntax.extras, block
        if known := self._attributes.get(key):
            line, column = self._source.locate(syntax.offset)
            return Attribute(syntax.name, *known[1:5], line, column, known.nested)
        warnings = len(self._warnings)
        attribute = self._resolved_attribute(syntax, block)
        if len(self._warnings) == warnings:
            self._attributes[key] = attribute
        return attribute

    def _resolved_attribute(self, syntax: AttributeSyntax, block: str) -> Attribute:
        held, multiplicity = self._contents(syntax.type.without_upper_bounds(), block)
        is_wrapped = multiplicity != ONE
        multiplicity = syntax.multiplicity or multiplicity
        declared = None if held.dimensions else self._find(held, block)
        extras = syntax.extras
        if declared and held.arguments:
            extras += (Extra("type arguments", str(held)),)
        if is_wrapped and (container := self._container(syntax.type)) != "Optional":
            extras += (Extra("collection", container),)
        inside = [] if declared else [self._find(part, block) for part in held.parts()]
        return Attribute(
            syntax.name,
            declared or self._names.opaque(held if is_wrapped else syntax.type, block),
            multiplicity,
            str(syntax.type) + (f" {multiplicity}" if syntax.multiplicity not in (None, ONE) else ""),
            extras,
            *self._source.locate(syntax.offset),
            nested=tuple(dict.fromkeys(filter(None, inside))),
        )

    def _contents(self, reference: TypeReference, block: str) -> tuple[TypeReference, Multiplicity]:
        """What an attribute of this type holds, and how many."""
        element = None
        if reference.dimensions:
            element = reference._replace(dimensions=reference.dimensions - 1)
        elif len(reference.arguments) == 1 and not self._names.candidates(reference.sought, block):
            if simple_name(reference.name) == "Optional":
                return reference.arguments[0], OPTIONAL
            if simple_name(reference.name) in COLLECTIONS:
                element = reference.arguments[0]
        if element and not element.dimensions and self._find(element, block):
            return element, MANY
        return reference, ONE

    def _container(self, reference: TypeReference) -> str:
        return "array" if reference.dimensions else self._names.expanded(reference.sought).removeprefix("java.util.")

    def _association(self, syntax: AssociationSyntax) -> Association:
        left = self._end(syntax.left, syntax.package, per_key=syntax.right.qualified)
        right = self._end(syntax.right, syntax.package, per_key=syntax.left.qualified)
        line, column = self._source.locate(syntax.offset)
        left_line = line if syntax.left_offset is None else self._source.locate(syntax.left_offset)[0]
        return Association(syntax.composition, left, right, syntax.extras, line, column, left_line)

    def _end(self, syntax: EndSyntax, block: str, per_key: bool) -> End:
        name = self._find_or_external(syntax.type, block)
        extras = syntax.extras
        if syntax.role and not syntax.navigable:
            extras += (Extra("unused role", syntax.role),)
        if syntax.type.arguments:
            extras += (Extra("type arguments", str(syntax.type)),)
        return End(name, syntax.role or default_role(name), syntax.multiplicity, syntax.navigable, extras, per_key)

    def _survey_externals(self) -> Externals:
        def undeclared(references: Iterable[tuple[TypeReference, str]]) -> list[str]:
            names = self._names
            return [names.expanded(it.sought) for it, block in references if not names.candidates(it.sought, block)]

        types, associations = self._syntax.types, self._syntax.associations
        mentioned = undeclared((parent, it.package) for it in types for parent in it.supertypes)
        mentioned += undeclared((end.type, it.package) for it in associations for end in (it.left, it.right))
        held = ((part, it.package) for it in types for attribute in it.attributes for part in attribute.type.parts())
        return Externals(mentioned, undeclared(held) if mentioned else (), self._declared)

    def _find(self, reference: TypeReference, block: str) -> str | None:
        candidates = self._names.candidates(reference.sought, block)
        if len(candidates) > 1:
            message = f"{reference.name} is ambiguous: it could be {' or '.join(candidates[:5])}"
            if not self._syntax.lenient:
                raise self._source.error(message, reference.offset)
            warning = DiagramWarning(*self._source.locate(reference.offset), f"{message}; it is read as opaque")
            self._warnings += [] if warning in self._warnings[-3:] else [warning]
            return None
        return candidates[0] if candidates else self._external_names.find(self._names.expanded(reference.sought))

    def _find_or_external(self, reference: TypeReference, block: str) -> str:
        name = self._find(reference, block)
        assert name, "every supertype and association end was surveyed"
        if name not in self._declared and name not in self._externals:
            self._externals[name] = self._external(name, reference.offset)
        return name

    def _external(self, name: str, offset: int) -> Type:
        line, column = self._source.locate(offset)
        message = f"{name} is not declared here and its definition was not read; it counts as an external class"
        if len(self._externals) < _MAX_SUGGESTIONS and (close := close_name(name, self._declared)):
            message += f" (did you mean {close}?)"
        self._warnings.append(DiagramWarning(line, column, message))
        return self._external_names.type_of(name, line, column)

    def _check_inheritance(self, types: dict[str, Type]) -> None:
        try:
            order = list(TopologicalSorter({name: type_.supertypes for name, type_ in types.items()}).static_order())
        except CycleError as error:
            cycle = error.args[1][::-1]
            shown = cycle if len(cycle) < 8 else [*cycle[:4], "…", *cycle[-2:]]
            message = f"inheritance cycle: {' extends '.join(shown)}"
            raise self._source.error(message, self._declared[cycle[0]].offset) from None
        depths: dict[str, int] = {}
        for name in order:
            depths[name] = 1 + max((depths[parent] for parent in types[name].supertypes), default=0)
            if depths[name] > MAX_INHERITANCE_DEPTH:
                message = f"inheritance is deeper than the limit of {MAX_INHERITANCE_DEPTH:,}"
                raise self._source.error(message, self._declared[name].offset)
