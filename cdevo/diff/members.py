"""Attributes and associations in one shape, as either can give a class a field."""

from collections.abc import Hashable, Iterator
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from cdevo.diagram.model import Attribute, Diagram, End, OpaqueType
from cdevo.diagram.syntax import Extra, Multiplicity


class Member(NamedTuple):
    """A declaration, read from the `near` end towards the `far` one. An attribute is a one-way association."""

    number: int
    """As in the rules that it gives."""
    near: End
    far: End
    whole: End | None
    attribute: Attribute | None
    line: int
    extras: tuple[Extra, ...] = ()
    near_line: int = 0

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

    @property
    def text(self) -> Hashable:
        """All that is written, wherever it stands."""
        attribute = self.attribute and (self.attribute.element, self.attribute.written, self.attribute.extras)
        return self.near, self.far, self.whole is self.near, self.whole is self.far, attribute, self.extras

    def reversed(self) -> "Member":
        return Member(
            self.number,
            self.far,
            self.near,
            self.whole,
            self.attribute,
            self.near_line or self.line,
            self.extras,
            self.line,
        )

    def fields(self) -> list["Member"]:
        """Itself, read in each way that it can be navigated."""
        return [self] * self.far.navigable + ([self.reversed()] if self.near.navigable else [])

    def holds_the_same_as(self, other: "Member") -> bool:
        ours, theirs = (it.attribute.element if it.attribute else it.far.type for it in (self, other))
        if isinstance(ours, OpaqueType) and isinstance(theirs, OpaqueType):
            pairs = zip(ours.qualifiers, theirs.qualifiers, strict=False)
            return ours.shape == theirs.shape and all(a == b or not a or not b for a, b in pairs)
        return ours == theirs


# A comparison asks several times, and the next step of a history again.
@lru_cache(maxsize=4)
def members_of(diagram: Diagram) -> list[Member]:
    return list(_members(diagram))


def _members(diagram: Diagram) -> Iterator[Member]:
    numbers = count()
    for name, type_ in diagram.types.items():
        near = End(name, "", None, False, ())
        for it in type_.attributes:
            held = it.element if isinstance(it.element, str) else it.element.shape
            yield Member(next(numbers), near, End(held, it.name, it.multiplicity, True, ()), None, it, it.line)
    for association in diagram.associations:
        left, right = association.left, association.right
        # An enum has no fields, so the way back from one does not exist.
        if diagram.types[right.type].kind == "enum" and right.navigable:
            left = left._replace(navigable=False)
        elif diagram.types[left.type].kind == "enum" and left.navigable:
            right = right._replace(navigable=False)
        member = Member(
            next(numbers),
            left,
            right,
            left if association.composition else None,
            None,
            association.line,
            association.extras,
            association.left_line,
        )
        yield member if right.navigable else member.reversed()
