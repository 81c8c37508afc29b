"""A diagram as cdevo understood it: as `.cd` text, and as JSON."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from cdevo.diagram.externals import qualified
from cdevo.diagram.model import Association, Attribute, Diagram, End, OpaqueType, Type, qualifier_of, simple_name
from cdevo.diagram.renaming import TYPE_PART
from cdevo.diagram.syntax import MANY, ONE, OPTIONAL, Extra
from cdevo.diff.result import JSON_FORMAT
from cdevo.notations.monticore.aliases import Aliases
from cdevo.notations.monticore.common import ANY_OBJECT, BOUNDS, MODIFIER_WORDS
from cdevo.report.phrases import printable
from cdevo.semantics.explain import qualified_type
from cdevo.semantics.flatten import opaque_value

_KEYWORDS = MODIFIER_WORDS | frozenset(
    {"class", "interface", "enum", "association", "composition", "aggregation", "package", "import", "classdiagram"}
    | {"extends", "implements", "default", "synchronized", "transient", "volatile", "native", "true", "false", "null"}
)


def diagram_dict(diagram: Diagram, warnings: list[str]) -> dict[str, Any]:
    return {
        "format": JSON_FORMAT,
        "types": [_type_dict(type_) for type_ in diagram.types.values()],
        "associations": [_association_dict(association) for association in diagram.associations],
        "warnings": warnings,
    }


def _type_dict(type_: Type) -> dict[str, Any]:
    attributes = []
    for it in () if type_.external else type_.attributes:
        held = it.element if isinstance(it.element, str) else it.element.written
        attributes.append(
            {"name": it.name, "type": held, "lower": it.multiplicity.lower, "upper": it.multiplicity.upper}
        )
    return {
        "name": type_.name,
        "kind": type_.kind,
        "abstract": type_.abstract,
        "external": type_.external,
        "singleton": type_.singleton,
        "supertypes": list(type_.supertypes),
        "attributes": attributes,
        "constants": list(type_.constants),
    }


def _association_dict(association: Association) -> dict[str, Any]:
    def end_dict(end: End) -> dict[str, Any]:
        needs_whole = association.composition and end is association.left and end.multiplicity is None
        lower, upper = ONE if needs_whole else end.multiplicity or MANY
        found = {"type": end.type, "role": end.role, "lower": lower, "upper": upper, "navigable": end.navigable}
        return found | ({"per_key": True} if end.per_key else {})

    return {
        "composition": association.composition,
        "left": end_dict(association.left),
        "right": end_dict(association.right),
    }


def diagram_text(diagram: Diagram, warnings: list[str]) -> str:
    return "".join(f"{printable(line)}\n" for line in _Writer(diagram).lines(warnings))


class _Writer:
    def __init__(self, diagram: Diagram) -> None:
        self._diagram = diagram
        self._aliases = Aliases()

    def lines(self, warnings: list[str]) -> Iterator[str]:
        diagram = self._diagram
        yield from (f"// warning: {warning}" for warning in warnings)
        yield from (f"// guessed: {guess.located(diagram.path)}" for guess in sorted(diagram.guesses))
        yield from _left_out(diagram.extras, "")
        packages: dict[str, list[Type]] = defaultdict(list)
        for type_ in diagram.types.values():
            if type_.universal or not type_.external:
                packages[qualifier_of(type_.name)].append(type_)
        yield f"classdiagram {self._name(diagram.name or 'Diagram')} {{"
        for type_ in packages.pop("", []):
            yield from self._type(type_, "  ")
        for package, types in packages.items():
            yield f"  package {self._dotted(package)} {{"
            yield from (line for type_ in types for line in self._type(type_, "    "))
            yield "  }"
        for association in diagram.associations:
            yield from _left_out([*association.extras, *association.left.extras, *association.right.extras], "  ")
            yield f"  {self._association(association)}"
        yield from (f"  {comment}" for comment in self._aliases.comments())
        yield "}"

    def _type(self, type_: Type, indent: str) -> Iterator[str]:
        yield from _left_out(type_.extras, indent)
        marks = (
            "<<singleton>> " * type_.singleton + f"<<{ANY_OBJECT}>> " * type_.universal + "abstract " * type_.abstract
        )
        header = f"{indent}{marks}{type_.kind} {self._name(simple_name(type_.name))}{self._parents(type_)}"
        body = [f"{', '.join(map(self._name, type_.constants))};"] if type_.constants else []
        for attribute in type_.attributes:
            body += [*_left_out(attribute.extras, ""), self._attribute(attribute, type_)]
        body += _left_out(type_.members, "")
        yield f"{header} {{" if body else f"{header};"
        yield from (f"{indent}  {line}" for line in body)
        yield from [f"{indent}}}"] if body else []

    def _parents(self, type_: Type) -> str:
        by_verb: dict[str, list[str]] = {"extends": [], "implements": []}
        for name in type_.supertypes:
            implements = self._diagram.types[name].kind == "interface" and type_.kind != "interface"
            by_verb["implements" if implements else "extends"].append(self._reference(name, type_))
        return "".join(f" {verb} {', '.join(names)}" for verb, names in by_verb.items() if names)

    def _attribute(self, attribute: Attribute, owner: Type) -> str:
        element, bounds = attribute.element, attribute.multiplicity
        held = self._reference(element, owner) if isinstance(element, str) else self._opaque(element)
        name = self._name(attribute.name)
        is_container = held.endswith((">", "]"))
        if bounds == ONE:
            return f"{held} {name};"
        if bounds == OPTIONAL and "Optional" not in self._diagram.types:
            return f"Optional<{held}> {name};"
        if bounds == MANY and isinstance(element, str) and "Set" not in self._diagram.types:
            return f"Set<{held}> {name};"
        held = f"Optional<{held}>" if is_container else held
        return f'<<{BOUNDS}="{bounds.lower}..{"*" if bounds.upper is None else bounds.upper}">> {held} {name};'

    def _opaque(self, type_: OpaqueType) -> str:
        return TYPE_PART.sub(
            lambda part: part[0] if part[0][0] == "?" else self._dotted(part[0]), qualified_type(opaque_value(type_))
        )

    def _association(self, association: Association) -> str:
        left, right = association.left, association.right
        arrow = "<->" if left.navigable and right.navigable else "->" if right.navigable else "<-"
        parts = [
            "composition" if association.composition else "association",
            *self._end(left, right),
            arrow,
            *self._end(right, left)[::-1],
        ]
        return " ".join(parts) + ";"

    def _end(self, end: End, opposite: End) -> list[str]:
        """In the order of a left end."""
        role = f"({self._name(end.role)})" if end.navigable else ""
        parts = [str(end.multiplicity or ""), self._reference(end.type, None), "[Key]" * opposite.per_key, role]
        return [part for part in parts if part]

    def _reference(self, name: str, user: Type | None) -> str:
        type_ = self._diagram.types[name]
        if type_.external:
            return self._dotted(qualified(type_.qualifier, simple_name(name)))
        is_hidden = user and qualifier_of(user.name) and f"{qualifier_of(user.name)}.{name}" in self._diagram.types
        return self._dotted(f"{self._diagram.name or 'Diagram'}.{name}" if is_hidden else name)

    def _dotted(self, name: str) -> str:
        return ".".join(map(self._name, name.split("."))) if all(name.split(".")) else self._aliases.of(name)

    def _name(self, text: str) -> str:
        fits = re.fullmatch(r"(?!\d)[\w$]+", text) and text not in _KEYWORDS
        return text if fits else self._aliases.of(text)


def _left_out(extras: Iterable[Extra], indent: str) -> list[str]:
    return [f"{indent}// not compared: {aspect}: {text[:200]}" for aspect, text in extras]
