"""Reads a class diagram's outer structure: the diagram, its package blocks and its types."""

from typing import cast

from cdevo.diagram.source import Source
from cdevo.diagram.syntax import AssociationSyntax, DiagramSyntax, Extra, Kind, TypeReference, TypeSyntax
from cdevo.errors import ForeignFileError
from cdevo.notations.monticore.aliases import read_aliases, with_real_names
from cdevo.notations.monticore.associations import KEYWORDS, read_association
from cdevo.notations.monticore.common import ANY_OBJECT, Modifiers, read_header, read_type, read_type_parameters
from cdevo.notations.monticore.early_limits import refuse_broken_limits
from cdevo.notations.monticore.linking import linked
from cdevo.notations.monticore.members import Body
from cdevo.notations.monticore.tokens import END, Tokens

_OTHER_LANGUAGES = {
    "symtabdefinition": "this is a symtabdefinition (a symbol table), not a class diagram",
    "objectdiagram": "this is an object diagram, not a class diagram",
}


def read_diagram(source: Source) -> DiagramSyntax:
    return linked(_read_alone(source), source, _read_alone)


def _read_alone(source: Source) -> DiagramSyntax:
    if source.text.lstrip().startswith(("<?xml", "<ClassDiagram")):
        kind = "a Visual Studio class diagram (XML)" if "<ClassDiagram" in source.text else "an XML file"
        raise ForeignFileError(f"this is {kind}, not a MontiCore class diagram", source.path)
    tokens = Tokens(source)
    if not tokens.words:
        raise source.error("the file is empty apart from comments", 0)
    refuse_broken_limits(tokens)
    package, imports, extras = read_header(tokens)
    modifiers = Modifiers().read(tokens)
    if tokens.current in _OTHER_LANGUAGES:
        raise ForeignFileError(*tokens.error(_OTHER_LANGUAGES[tokens.current]).args)
    tokens.expect("classdiagram")
    name = tokens.qualified_name("the diagram's name")
    modifiers.read(tokens)
    elements = _Elements(tokens)
    elements.read_block("")
    tokens.accept(";")
    if tokens.current != END:
        raise tokens.expected("the end of the file, as the diagram is already closed")
    syntax = DiagramSyntax(
        name,
        package,
        imports,
        tuple(elements.types),
        tuple(elements.associations),
        tuple(Extra(f"diagram {aspect}", text) for aspect, text in (*extras, *modifiers.extras(), *elements.extras)),
        tuple(tokens.words),
    )
    return with_real_names(syntax, read_aliases(source))


class _Elements:
    def __init__(self, tokens: Tokens) -> None:
        self._tokens = tokens
        self.types: list[TypeSyntax] = []
        self.associations: list[AssociationSyntax] = []
        self.extras: list[Extra] = []

    def read_block(self, package: str) -> None:
        tokens = self._tokens
        tokens.expect("{")
        while not tokens.accept("}"):
            if tokens.accept(";"):
                continue
            start = tokens.position
            modifiers = Modifiers().read(tokens)
            if tokens.current in ("class", "interface", "enum"):
                self._read_type(modifiers, package)
            elif tokens.current in KEYWORDS:
                self.associations.append(read_association(tokens, modifiers, package))
            elif tokens.accept("package"):
                inner = f"{package}.{tokens.qualified_name('a package name')}".removeprefix(".")
                self.extras += (Extra(f"package {inner}", extra.text) for extra in modifiers.extras())
                type_count = len(self.types)
                with tokens.nested():
                    self.read_block(inner)
                if len(self.types) == type_count:
                    self.extras.append(Extra("package without types", inner))
            elif tokens.position == start:
                raise tokens.expected("a class, interface, enum, association or '}'")
            else:
                raise tokens.expected("a class, interface, enum or association after the modifier")

    def _read_type(self, modifiers: Modifiers, package: str) -> None:
        tokens = self._tokens
        kind = cast(Kind, tokens.take())
        offset = tokens.offset
        name = tokens.name(f"the {kind}'s name")
        if name.isdigit():
            raise tokens.source.error(f"expected the {kind}'s name, found a number", offset)
        parameters = read_type_parameters(tokens)
        supertypes: list[TypeReference] = []
        while True:
            if tokens.current in ("extends", "implements") or (supertypes and tokens.current == ","):
                tokens.take()
                supertypes.append(read_type(tokens, arrays=False))
            elif tokens.current != "<" or not modifiers.read_one(tokens):
                break
        body = Body(tokens, kind, name, package)
        if tokens.current == "{":
            body.read()
        else:
            tokens.expect(";")
        abstract = kind == "class" and "abstract" in modifiers.words
        if abstract:
            modifiers.words.remove("abstract")
        singleton = kind != "enum" and modifiers.remove_stereotype("singleton")
        universal = abstract and not body.attributes and modifiers.remove_stereotype(ANY_OBJECT)
        self.associations += body.compositions
        self.types.append(
            TypeSyntax(
                kind=kind,
                name=name,
                package=package,
                abstract=abstract,
                singleton=singleton,
                supertypes=tuple(supertypes),
                attributes=tuple(body.attributes),
                constants=tuple(body.constants),
                members=tuple(body.members),
                extras=modifiers.extras() + ((Extra("type parameters", parameters),) if parameters else ()),
                offset=offset,
                universal=universal,
                constant_offsets=tuple(body.constant_offsets),
            )
        )
