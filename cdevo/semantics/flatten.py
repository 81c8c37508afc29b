"""Turns a diagram into its rules."""

from collections.abc import Mapping
from itertools import count

from cdevo.diagram.model import Association, Attribute, Diagram, End, OpaqueType
from cdevo.diagram.syntax import MANY, Multiplicity
from cdevo.semantics.compartments import compartment
from cdevo.semantics.hierarchy import concrete_subtypes
from cdevo.semantics.objects import Value
from cdevo.semantics.rules import (
    Classes,
    CompositionRule,
    FieldRule,
    MirrorRule,
    ReferrerRule,
    Rules,
    SingletonRule,
    SupertypeRule,
)


def flatten(diagram: Diagram, abstract: str | None = None, guests: Mapping[str, Classes] | None = None) -> Rules:
    """With `abstract="attributes"`, every field that holds values is dropped."""
    return _Flattener(diagram, abstract, concrete_subtypes(diagram, guests)).run()


def flatten_over(diagram: Diagram, abstract: str | None, subs: dict[str, Classes], classes: Classes) -> Rules:
    """The open world's rules for objects of `classes`, where `subs` says which of them have each type."""
    types = diagram.types
    supertypes = tuple(
        SupertypeRule(name, parent, subs[name] - subs[parent], type_.line)
        for name, type_ in types.items()
        for parent in type_.supertypes
        if "enum" not in (type_.kind, types[parent].kind) and not subs[name] <= subs[parent]
    )
    allowed = frozenset(name for name in classes if name not in types or types[name].concrete)
    return (
        _Flattener(diagram, abstract, subs).run()._replace(classes=allowed, open_diagram=diagram, supertypes=supertypes)
    )


def opaque_value(type_: OpaqueType) -> Value:
    return Value(type_.shape, None, type_.qualifiers, type_.written)


class _Flattener:
    def __init__(self, diagram: Diagram, abstract: str | None, subs: dict[str, Classes]) -> None:
        self._types = diagram.types
        self._keep_values = abstract is None
        self._subs = subs
        classes = frozenset(name for name, type_ in diagram.types.items() if type_.concrete)
        self._rules = Rules(diagram, classes, {}, [], [], [], [], subs, abstract)

    def run(self) -> Rules:
        numbers = count()
        for name, type_ in self._types.items():
            if type_.singleton:
                self._rules.singletons.append(SingletonRule(name, self._subs[name], type_.line))
            for it in type_.attributes:
                self._add_attribute(name, it, next(numbers))
        for association in self._rules.diagram.associations:
            self._add_association(association, next(numbers))
        return self._rules

    def _add_attribute(self, owner: str, attribute: Attribute, number: int) -> None:
        origin = attribute.written, number, attribute.line
        self._add_field(owner, attribute.name, attribute.element, attribute.multiplicity, *origin)
        enums = [name for name in attribute.nested if self._types[name].kind == "enum"]
        classes = [name for name in attribute.nested if name not in enums]
        for enum in enums:
            self._add_field(owner, compartment(attribute.name, enum), enum, MANY, *origin)
        if classes:
            role = compartment(attribute.name)
            self._add_field(owner, role, classes[0], MANY, *origin)
            rules = self._rules.fields[role]
            targets = frozenset[str]().union(*(self._subs[name] for name in classes))
            rules[-1] = rules[-1]._replace(targets=targets, type_name=" or ".join(sorted(classes)))

    def _add_association(self, association: Association, number: int) -> None:
        left, right = association.left, association.right
        rightward = self._add_end(left, right, number, association.line)
        leftward = self._add_end(right, left, number, association.left_line)
        field = rightward or leftward
        if field is None or not field.holds_objects:
            return
        if rightward and leftward:
            self._rules.mirrors.extend([MirrorRule(rightward, leftward), MirrorRule(leftward, rightward)])
        elif (tail := (left if rightward else right).bounds) != MANY:
            self._rules.referrers.append(ReferrerRule(field, *tail))
        if association.composition:
            self._rules.compositions.append(CompositionRule(field, field is rightward, left.multiplicity is None))

    def _add_end(self, near: End, far: End, number: int, line: int) -> FieldRule | None:
        if not far.navigable or self._types[near.type].kind == "enum":
            return None
        return self._add_field(near.type, far.role, far.type, far.bounds, None, number, line)

    def _add_field(
        self,
        declarer: str,
        role: str,
        element: str | OpaqueType,
        multiplicity: Multiplicity,
        attribute_type: str | None,
        declaration: int,
        line: int,
    ) -> FieldRule | None:
        values: tuple[Value, ...]
        if isinstance(element, OpaqueType):
            type_name, holds_objects, values = element.shape, False, (opaque_value(element),)
        else:
            type_name, holds_objects = element, self._types[element].kind != "enum"
            values = tuple(Value(element, constant) for constant in self._types[element].constants)
        if not holds_objects and not self._keep_values:
            return None
        rule = FieldRule(
            role=role,
            owners=self._subs[declarer],
            targets=self._subs[type_name] if holds_objects else frozenset(),
            values=values,
            lower=multiplicity.lower,
            upper=multiplicity.upper,
            declarer=declarer,
            type_name=type_name,
            holds_objects=holds_objects,
            attribute_type=attribute_type,
            declaration=declaration,
            line=line,
        )
        self._rules.fields.setdefault(role, []).append(rule)
        return rule
