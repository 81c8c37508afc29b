"""Object models: the things that a diagram allows or forbids."""

from typing import NamedTuple


class Value(NamedTuple):
    """An enum constant, or a value of an opaque type."""

    type: str
    constant: str | None = None
    qualifiers: tuple[str, ...] = ()
    """For an opaque type, the package of each name in `type`, or "" where none is known."""
    written: str = ""
    copy: int = 0
    """Tells apart the opaque values of a field that holds several."""

    def matches(self, other: "Value") -> bool:
        """`Date` matches both `java.util.Date` and `java.sql.Date`, which do not match each other."""
        if self.type != other.type or self.constant != other.constant:
            return False
        pairs = zip(self.qualifiers, other.qualifiers, strict=False)
        return all(mine == theirs or not mine or not theirs for mine, theirs in pairs)


class Object(NamedTuple):
    id: str
    class_name: str
    attributes: tuple[tuple[str, Value], ...]
    """One (field, value) pair for each value."""


class Link(NamedTuple):
    """`target` is in the field `role` of `source`."""

    source: str
    role: str
    target: str


class ObjectModel(NamedTuple):
    objects: tuple[Object, ...]
    links: tuple[Link, ...]
