"""The syntax tree that a reader produces. It knows no notation, and its names are not yet resolved."""

from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

Kind = Literal["class", "interface", "enum"]


class Multiplicity(NamedTuple):
    lower: int
    upper: int | None
    """None means no limit."""

    def __str__(self) -> str:
        if self.upper is None:
            return f"[{self.lower}..*]" if self.lower else "[*]"
        return f"[{self.lower}]" if self.lower == self.upper else f"[{self.lower}..{self.upper}]"


ONE = Multiplicity(1, 1)
OPTIONAL = Multiplicity(0, 1)
MANY = Multiplicity(0, None)


class Extra(NamedTuple):
    """Something written that constrains no object model, such as ("modifiers", "private")."""

    aspect: str
    text: str


class TypeReference(NamedTuple):
    name: str
    """As written, dots included. A wildcard is `?`, `? extends` or `? super`, with its bound as argument."""
    arguments: tuple["TypeReference", ...]
    dimensions: int
    offset: int
    target: str = ""
    """What it means, where that was settled among several files."""

    @property
    def sought(self) -> str:
        return self.target or self.name

    def __str__(self) -> str:
        inner = ", ".join(map(str, self.arguments))
        if self.name.startswith("?"):
            return f"{self.name} {inner}".rstrip()
        return self.name + (f"<{inner}>" if inner else "") + "[]" * self.dimensions

    def without_upper_bounds(self) -> "TypeReference":
        """`? extends T` is T."""
        if self.name == "? extends":
            return self.arguments[0].without_upper_bounds()
        if not self.arguments:
            return self
        return self._replace(arguments=tuple(argument.without_upper_bounds() for argument in self.arguments))

    def parts(self) -> list["TypeReference"]:
        """This reference and every one inside it, from left to right."""
        return [self, *(part for argument in self.arguments for part in argument.parts())]


class AttributeSyntax(NamedTuple):
    name: str
    type: TypeReference
    extras: tuple[Extra, ...]
    offset: int
    multiplicity: Multiplicity | None = None
    """Where the notation writes one beside the type."""


class TypeSyntax(NamedTuple):
    kind: Kind
    name: str
    package: str
    """The package blocks around it."""
    abstract: bool
    singleton: bool
    supertypes: tuple[TypeReference, ...]
    attributes: tuple[AttributeSyntax, ...]
    constants: tuple[str, ...]
    members: tuple[Extra, ...]
    """Methods and the like, as (kind of member and its name, its text)."""
    extras: tuple[Extra, ...]
    offset: int
    constant_offsets: tuple[int, ...] = ()
    universal: bool = False
    """Every object is one, as with Ecore's EObject."""
    home: str = ""
    """The name of the imported diagram that declares it."""

    @property
    def identity(self) -> str:
        return f"{self.package}.{self.name}".removeprefix(".")


class EndSyntax(NamedTuple):
    type: TypeReference
    role: str | None
    multiplicity: Multiplicity | None
    navigable: bool
    extras: tuple[Extra, ...]

    @property
    def qualified(self) -> bool:
        return any(extra.aspect == "qualifier" for extra in self.extras)


class AssociationSyntax(NamedTuple):
    composition: bool
    left: EndSyntax
    right: EndSyntax
    package: str
    extras: tuple[Extra, ...]
    offset: int
    left_offset: int | None = None
    """Where the left end is written, if it has a declaration of its own."""


class DiagramSyntax(NamedTuple):
    name: str
    package: str
    imports: tuple[str, ...]
    types: tuple[TypeSyntax, ...]
    associations: tuple[AssociationSyntax, ...]
    extras: tuple[Extra, ...]
    words: tuple[str, ...]
    """The text without comments and layout."""
    warnings: tuple[tuple[int, str], ...] = ()
    """Each with its offset."""
    guesses: tuple[tuple[int, str], ...] = ()
    """Choices that the reader made, which are no cause for a warning."""
    lenient: bool = False
    """An ambiguous name in an attribute's type is opaque, and no error."""
    synonyms: Mapping[str, str] = {}
    """What other notations call this one's built-in types."""
    linked: bool = False
    """Its imports have been followed, so its references have their targets."""


def words_of(
    types: Iterable[TypeSyntax], associations: Iterable[AssociationSyntax], extras: Iterable[Extra]
) -> tuple[str, ...]:
    """`DiagramSyntax.words` where much of the text is layout: all that was read, without positions."""
    words = list(map(repr, extras))
    for type_ in types:
        words.append(repr((*type_[:5], *map(str, type_.supertypes), type_.constants, type_.members, type_.extras)))
        words += (repr((it.name, str(it.type), it.multiplicity, it.extras)) for it in type_.attributes)
    for association in associations:
        ends = [(str(end.type), *end[1:]) for end in (association.left, association.right)]
        words.append(repr((association.composition, ends, association.extras)))
    return tuple(words)
