"""Reads MontiCore object diagrams. What their names mean is settled later, against a class diagram."""

import re
from typing import NamedTuple

from cdevo.diagram.source import Source
from cdevo.diagram.syntax import TypeReference
from cdevo.notations.monticore.aliases import read_aliases
from cdevo.notations.monticore.associations import ARROWS
from cdevo.notations.monticore.common import SIGNS, Modifiers, read_header, read_type
from cdevo.notations.monticore.tokens import END, Tokens, is_string, is_word

EXACT_NAMES = "// cdevo: exact names"
"""In a file with this comment, names are identities: `Student` does not also mean `uni.Student`."""
OPAQUE_PREFIX = "some_type_"
"""Starts the name that stands for the one value of an opaque type."""
TYPES = "// cdevo: in {}, objects of {} have the types {}"
ONE_KEY = "// cdevo: one key of {}"
"""The links of this qualified role are those of a single key."""

_ONE_KEY = re.compile(ONE_KEY.format(r"(\S+)"))


class Term(NamedTuple):
    """A value or an object's name, as written."""

    text: str
    offset: int


class Assignment(NamedTuple):
    name: str
    type: TypeReference | None
    terms: list[Term]
    is_list: bool


class ObjectSyntax(NamedTuple):
    name: str
    type: TypeReference
    assignments: list[Assignment]


class LinkEnd(NamedTuple):
    objects: list[Term]
    role: str | None


class LinkSyntax(NamedTuple):
    name: str | None
    left: LinkEnd
    arrow: str
    right: LinkEnd


class ObjectDiagram(NamedTuple):
    name: str
    imports: tuple[str, ...]
    objects: dict[str, ObjectSyntax]
    links: list[LinkSyntax]


def read_one_key_roles(source: Source) -> list[str]:
    aliases = read_aliases(source)
    return [aliases.get(role, role) for role in _ONE_KEY.findall(source.text)]


def read_typings(source: Source) -> dict[str, dict[str, list[str]]]:
    """By the name of an object diagram: the types that comments give the objects of each class."""
    aliases = read_aliases(source)
    typings: dict[str, dict[str, list[str]]] = {}
    for diagram, class_name, types in re.findall(TYPES.format(r"(\S+)", r"(\S+)", "(.*)"), source.text):
        names = [aliases.get(name, name) for name in (class_name, *types.replace(",", " ").split())]
        typings.setdefault(diagram, {})[names[0]] = names
    return typings


def read_object_diagrams(source: Source) -> list[ObjectDiagram]:
    """A file may hold several, as `cdevo diff --format od` writes them."""
    tokens = Tokens(source)
    diagrams: list[ObjectDiagram] = []
    while tokens.current != END or not diagrams:
        _, imports, _ = read_header(tokens)
        Modifiers().read(tokens)
        tokens.expect("objectdiagram")
        diagram = ObjectDiagram(tokens.name("the diagram's name"), imports, {}, [])
        _Reader(tokens, diagram).read_body()
        tokens.accept(";")
        diagrams.append(diagram)
    return diagrams


class _Reader:
    def __init__(self, tokens: Tokens, diagram: ObjectDiagram) -> None:
        self._tokens = tokens
        self._diagram = diagram

    def read_body(self) -> None:
        tokens = self._tokens
        tokens.expect("{")
        while not tokens.accept("}"):
            if tokens.accept(";"):
                continue
            start = tokens.position
            self._skip_modifiers()
            if self._at_object():
                self._read_object()
            elif tokens.current in ("link", "composition", "aggregation"):
                self._read_link()
            else:
                raise tokens.expected("an object, a link or '}'" if tokens.position == start else "an object or a link")

    def _skip_modifiers(self) -> None:
        while self._tokens.peek() not in (":", "->", ";") and Modifiers().read_one(self._tokens):
            pass

    def _at_object(self) -> bool:
        tokens = self._tokens
        named = is_word(tokens.current) and not tokens.current.isdigit() and tokens.peek() == ":"
        return named or tokens.current == ":"

    def _read_object(self) -> Term:
        tokens = self._tokens
        offset = tokens.offset
        name = tokens.take() if tokens.current != ":" else None
        tokens.expect(":")
        type_ = read_type(tokens, arrays=False)
        if name is None:
            line, column = tokens.source.locate(offset)
            name = f"the unnamed {type_.name} at {line}:{column}"
        if name in self._diagram.objects:
            raise tokens.source.error(f"the object {name} is declared twice", offset)
        declared = self._diagram.objects[name] = ObjectSyntax(name, type_, [])
        if tokens.accept("{"):
            with tokens.nested():
                while not tokens.accept("}"):
                    if not tokens.accept(";"):
                        declared.assignments.append(self._read_assignment())
        return Term(name, offset)

    def _read_assignment(self) -> Assignment:
        tokens = self._tokens
        # A class may be called `local`, so a modifier counts only if a name and more follow it.
        if tokens.peek(2) != "=" or not is_word(tokens.current):
            self._skip_modifiers()
        type_ = None if tokens.peek() in ("=", "->", ";") else read_type(tokens)
        offset = tokens.offset
        name = tokens.name("an attribute's name")
        terms, is_list = [Term("...", offset)], False
        if tokens.accept("=") or tokens.accept("->"):
            is_list = tokens.current == "["
            terms = self._read_terms()
        tokens.expect(";")
        return Assignment(name, type_, terms, is_list)

    def _read_terms(self) -> list[Term]:
        tokens = self._tokens
        if self._at_object():
            return [self._read_object()]
        if not tokens.accept("["):
            return self._read_plain_term()
        terms = []
        with tokens.nested():
            while not tokens.accept("]"):
                terms += self._read_terms()
                if tokens.accept("->"):
                    # A map's entry: only its value can be an object.
                    terms[-1:] = self._read_terms()
                if tokens.current != "]" and not (tokens.accept(",") or tokens.accept(";")):
                    raise tokens.expected("',' or ']'")
        return terms

    def _read_plain_term(self) -> list[Term]:
        tokens = self._tokens
        start, offset = tokens.position, tokens.offset
        if [tokens.peek(ahead) for ahead in range(4)] == ["Optional", ".", "of", "("]:
            for _ in range(4):
                tokens.take()
            with tokens.nested():
                terms = self._read_terms()
            tokens.expect(")")
            return terms
        previous = ""
        while tokens.current not in (";", ",", "]", ")", "}", "->", "=", END):
            follows_operand = is_word(previous) or is_string(previous)
            # A date may be followed by a time; any other word after an operand is the next attribute.
            if follows_operand and is_word(tokens.current) and not tokens.current[0].isdigit():
                break
            previous = tokens.skip_group()[-1] if tokens.current in ("(", "[", "{") else tokens.take()
        if tokens.position == start:
            raise tokens.expected("a value")
        return [Term(tokens.text_since(start), offset)]

    def _read_link(self) -> None:
        tokens = self._tokens
        tokens.take()
        tokens.accept("/")
        self._skip_side_modifiers()
        starts_side = is_word(tokens.peek()) or tokens.peek() in ("<", *SIGNS)
        name = tokens.take() if is_word(tokens.current) and starts_side else None
        left = self._read_link_end()
        if tokens.current not in ARROWS:
            raise tokens.expected("'->', '<-', '<->' or '--'")
        arrow = tokens.take()
        self._diagram.links.append(LinkSyntax(name, left, arrow, self._read_link_end()))
        tokens.expect(";")

    def _skip_side_modifiers(self) -> None:
        """An object may be called `local`, so a word counts as a modifier only if a name is still to come."""
        tokens = self._tokens
        while tokens.peek() not in (*ARROWS, ";", ",", "(", "[") and Modifiers().read_one(tokens):
            pass

    def _read_link_end(self) -> LinkEnd:
        tokens = self._tokens
        objects: list[Term] = []
        role = None
        while True:
            if objects:
                Modifiers().read(tokens)
            else:
                self._skip_side_modifiers()
            if tokens.accept("("):
                role = tokens.name("a role name")
                tokens.expect(")")
            elif tokens.current == "[":
                tokens.skip_group()
            elif not objects or tokens.accept(","):
                offset = tokens.offset
                objects.append(Term(tokens.name("an object's name"), offset))
            else:
                return LinkEnd(objects, role)
