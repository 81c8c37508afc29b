"""Attributes and associations in one shape, as either can give a class a field."""

from collections.abc import Iterator
from typing import NamedTuple

from cdevo.diagram.model import Attribute, Diagram, End, OpaqueType
from cdevo.diagram.syntax import Multiplicity


class Member(NamedTuple):
    """A declaration, read from the `near` end towards the `far` one. An attribute is a one-way association."""

    number: int
    """As in the rules that it gives."""
    near: End
    far: End
    whole: End | None
    attribute: Attribute | None
    line: int

    @property
    def owner(self) -> str:
        return self.near.type

    @property
    def role(self) -> str:
        return self.far.role

    @property
    def subject(self) -> str:
        return f"{self.owner}.{self.role}"

    @property
    def bounds(self) -> Multiplicity:
        return self.far.bounds

    @property
    def named_types(self) -> set[str]:
        return {self.owner, self.far.type, *(self.attribute.nested if self.attribute else ())}

    def reversed(self) -> "Member":
        return self._replace(near=self.far, far=self.near)

    def fields(self) -> list["Member"]:
        """Itself, read in each way that it can be navigated."""
        return [it for it in (self, self.reversed()) if it.far.navigable]

    def holds_the_same_as(self, other: "Member") -> bool:
        ours, theirs = (it.attribute.element if it.attribute else it.far.type for it in (self, other))
        if isinstance(ours, OpaqueType) and isinstance(theirs, OpaqueType):
            pairs = zip(ours.qualifiers, theirs.qualifiers, strict=False)
            return ours.shape == theirs.shape and all(a == b or not a or not b for a, b in pairs)
        return ours == theirs


def members_of(diagram: Diagram) -> list[Member]:
    return [member._replace(number=number) for number, member in enumerate(_unnumbered(diagram))]


def _unnumbered(diagram: Diagram) -> Iterator[Member]:
    for name, type_ in diagram.types.items():
        near = End(name, "", None, False, ())
        for it in type_.attributes:
            held = it.element if isinstance(it.element, str) else it.element.shape
            yield Member(0, near, End(held, it.name, it.multiplicity, True, ()), None, it, it.line)
    for association in diagram.associations:
        left, right = association.left, association.right
        # An enum has no fields, so the way back from one does not exist.
        if diagram.types[right.type].kind == "enum" and right.navigable:
            left = left._replace(navigable=False)
        elif diagram.types[left.type].kind == "enum" and left.navigable:
            right = right._replace(navigable=False)
        member = Member(0, left, right, left if association.composition else None, None, association.line)
        yield member if right.navigable else member.reversed()
