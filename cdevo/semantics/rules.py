"""The few kinds of rule that a diagram comes down to. Inheritance is gone: rules speak of sets of concrete classes."""

from typing import NamedTuple

from cdevo.diagram.model import Diagram
from cdevo.semantics.objects import Value

Classes = frozenset[str]


class FieldRule(NamedTuple):
    """Each object of `owners` has `lower` to `upper` things in its field `role`, all from `targets` or `values`."""

    role: str
    owners: Classes
    targets: Classes
    values: tuple[Value, ...]
    lower: int
    upper: int | None
    declarer: str
    type_name: str
    holds_objects: bool
    attribute_type: str | None
    """The type as written if this is an attribute; None for an association's end."""
    declaration: int
    """The rules that one attribute or association gives share this number."""
    line: int

    @property
    def bounds(self) -> tuple[object, ...]:
        """All that it demands, wherever it was declared."""
        return self[:6]

    @property
    def is_free(self) -> bool:
        """In the open world: it stands for a field of which the diagram says nothing."""
        return not self.declarer


class ReferrerRule(NamedTuple):
    """Each object of `field.targets` is in that field of `lower` to `upper` objects of `field.owners`."""

    field: FieldRule
    lower: int
    upper: int | None


class MirrorRule(NamedTuple):
    """If b is in a's `field`, then a is in b's `opposite`. A two-way association gives one for each way."""

    field: FieldRule
    opposite: FieldRule


class CompositionRule(NamedTuple):
    """The links of `field` join wholes and parts. Over all such rules together, a part has at most one whole."""

    field: FieldRule
    whole_owns_field: bool
    whole_required: bool

    @property
    def parts(self) -> Classes:
        return self.field.targets if self.whole_owns_field else self.field.owners

    @property
    def wholes(self) -> Classes:
        return self.field.owners if self.whole_owns_field else self.field.targets


class SingletonRule(NamedTuple):
    """There is exactly one object of `classes`."""

    type_name: str
    classes: Classes
    line: int


class SupertypeRule(NamedTuple):
    """In the open world, every object of `type_name` is a `parent` too. Those of `lacking` are not."""

    type_name: str
    parent: str
    lacking: Classes
    line: int


class Rules(NamedTuple):
    """Besides those listed: every object is of one of `classes`, and has no field that no rule gives it.

    In the open world it may have any other field.
    """

    diagram: Diagram
    classes: Classes
    fields: dict[str, list[FieldRule]]
    """By role."""
    referrers: list[ReferrerRule]
    mirrors: list[MirrorRule]
    compositions: list[CompositionRule]
    singletons: list[SingletonRule]
    subs: dict[str, Classes]
    """For each type, the concrete classes that are it or inherit from it."""
    abstract: str | None
    open_diagram: Diagram | None = None
    """Only in the open world: the diagram as it is written, which `diagram` may extend."""
    supertypes: tuple[SupertypeRule, ...] = ()

    @property
    def is_open(self) -> bool:
        return self.open_diagram is not None

    def all_fields(self) -> list[FieldRule]:
        return [rule for namesakes in self.fields.values() for rule in namesakes]

    def fields_of(self, class_name: str, role: str) -> list[FieldRule]:
        return [rule for rule in self.fields.get(role, ()) if class_name in rule.owners]

    def leaves_free(self, class_name: str, role: str) -> bool:
        """For a class without this field. What an attribute holds in its compartments is part of that attribute."""
        written, is_compartment, _ = role.partition("<")
        return self.is_open and not (is_compartment and self.fields_of(class_name, written))
