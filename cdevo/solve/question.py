"""What a search is asked for, and what it finds."""

from typing import NamedTuple

from cdevo.semantics.objects import Value
from cdevo.semantics.rules import Classes, CompositionRule


class Hop(NamedTuple):
    """The way from the focus to its neighbours of the classes `others`: along the links `role`, or against them."""

    role: str
    forward: bool
    others: Classes


def hop_to_wholes(rule: CompositionRule) -> Hop:
    return Hop(rule.field.role, not rule.whole_owns_field, rule.wholes)


class Contents(NamedTuple):
    """The focus has `lower` to `upper` values in its field `role`; one of them from `including`, if given."""

    role: str
    lower: int
    upper: int | None
    including: tuple[Value, ...] = ()


class Question(NamedTuple):
    """Is there an object model with an object of `classes`, the focus, of which all the rest holds?"""

    classes: Classes
    hops: tuple[Hop, ...] = ()
    """The focus's neighbours are the distinct objects that any of these reaches, and `unless` does not."""
    unless: Hop | None = None
    at_least: int = 0
    at_most: int | None = None
    """With more than one hop, this can only be 0."""
    contents: Contents | None = None
    has_second: bool = False
    """There is a second object of `classes`."""
    absent: Classes = frozenset()
    """There is no object of these."""

    @property
    def all_hops(self) -> tuple[Hop, ...]:
        return (*self.hops, self.unless) if self.unless else self.hops


class LinkPattern(NamedTuple):
    role: str
    sources: Classes
    targets: Classes


Census = tuple[str, ...]
"""The class of every object, sorted."""


class Novelty(NamedTuple):
    """What an object model must have that earlier ones did not."""

    classes: Classes = frozenset()
    links: tuple[LinkPattern, ...] = ()
    """If either is given: an object of one of `classes`, or a link that fits one of `links`."""
    other_than_class_sets: tuple[Classes, ...] = ()
    other_than_censuses: tuple[Census, ...] = ()


NO_NOVELTY = Novelty()

SlotLink = tuple[int, str, int]


class Skeleton(NamedTuple):
    """An object model without names and values. Objects are indexes into `classes`; the focus is 0."""

    classes: tuple[str, ...]
    links: tuple[SlotLink, ...]
