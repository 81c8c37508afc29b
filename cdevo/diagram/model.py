"""The resolved diagram: every name stands for one type."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from cdevo.diagram.imports import place_of
from cdevo.diagram.syntax import MANY, Extra, Kind, Multiplicity

EXTERNAL_CONTENTS = "$contentsOf"
"""Starts the name of the attribute that stands for an external class's unknown contents."""


class DiagramWarning(NamedTuple):
    """A warning about a place in a file."""

    line: int
    column: int
    message: str

    def located(self, path: str) -> str:
        return f"{place_of(self.line, path)}:{self.column}: {self.message}"


class OpaqueType(NamedTuple):
    """A type that the diagram does not declare, such as `int` or `List<String>`."""

    shape: str
    """The type with every name reduced to its simple name."""
    qualifiers: tuple[str, ...]
    """For each name in the shape, its package, or "" where the file does not say."""
    written: str


class Attribute(NamedTuple):
    name: str
    element: str | OpaqueType
    """What it holds: a type of the diagram, by its identity, or an opaque type."""
    multiplicity: Multiplicity
    written: str
    extras: tuple[Extra, ...]
    line: int
    column: int
    nested: tuple[str, ...] = ()
    """The types of the diagram inside an opaque type, such as the V of `Map<K, V>`."""


class Type(NamedTuple):
    name: str
    """Its identity: the name, qualified by the package blocks around it."""
    kind: Kind
    line: int
    column: int
    abstract: bool = False
    singleton: bool = False
    external: bool = False
    supertypes: tuple[str, ...] = ()
    attributes: tuple[Attribute, ...] = ()
    constants: tuple[str, ...] = ()
    members: tuple[Extra, ...] = ()
    extras: tuple[Extra, ...] = ()
    qualifier: str = ""
    """An external class's package, where the file gives one."""
    constant_lines: tuple[int, ...] = ()
    universal: bool = False
    home: str = ""
    """The name of the imported diagram that declares it."""

    def line_of(self, constant: str) -> int:
        return self.constant_lines[self.constants.index(constant)]

    @property
    def concrete(self) -> bool:
        return self.kind == "class" and not self.abstract


class End(NamedTuple):
    type: str
    role: str
    multiplicity: Multiplicity | None
    """None where the file writes none; that matters at a composition's whole."""
    navigable: bool
    extras: tuple[Extra, ...]
    per_key: bool = False
    """The other end has a qualifier, so the multiplicity holds for each key."""
    one_key: bool = False
    """Object models show what the field holds for just one key."""

    @property
    def bounds(self) -> Multiplicity:
        """How many an object model has at this end."""
        over_all_keys = self.per_key and not self.one_key
        return MANY if over_all_keys or self.multiplicity is None else self.multiplicity


class Association(NamedTuple):
    composition: bool
    left: End
    right: End
    extras: tuple[Extra, ...]
    line: int
    column: int
    left_line: int
    """Differs from `line` where the left end has a declaration of its own."""


@dataclass(frozen=True, eq=False)
class Diagram:
    """A class diagram that has been read. Only `name` and `path` are public."""

    name: str
    path: str
    package: str = field(repr=False)
    imports: tuple[str, ...] = field(repr=False)
    types: dict[str, Type] = field(repr=False)
    associations: tuple[Association, ...] = field(repr=False)
    extras: tuple[Extra, ...] = field(repr=False)
    warnings: tuple[DiagramWarning, ...] = field(repr=False)
    words: tuple[str, ...] = field(repr=False)
    guesses: tuple[DiagramWarning, ...] = field(repr=False)
    synonyms: Mapping[str, str] = field(repr=False)


def simple_name(name: str) -> str:
    return name.rpartition(".")[2]


def qualifier_of(name: str) -> str:
    return name.rpartition(".")[0]


def default_role(type_name: str) -> str:
    simple = simple_name(type_name) or type_name
    return simple[0].lower() + simple[1:]
