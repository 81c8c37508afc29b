"""Gives a diagram's types other names."""

from collections.abc import Mapping
from dataclasses import replace

from cdevo.diagram.model import Association, Attribute, Diagram, Type


def with_types_renamed(diagram: Diagram, names: Mapping[str, str]) -> Diagram:
    def renamed(name: str) -> str:
        return names.get(name, name)

    def attribute(it: Attribute) -> Attribute:
        if isinstance(it.element, str):
            return it._replace(element=renamed(it.element))
        return it._replace(nested=tuple(map(renamed, it.nested)))

    def type_(it: Type) -> Type:
        supertypes, attributes = tuple(map(renamed, it.supertypes)), tuple(map(attribute, it.attributes))
        return it._replace(name=renamed(it.name), supertypes=supertypes, attributes=attributes)

    def association(it: Association) -> Association:
        left, right = (end._replace(type=renamed(end.type)) for end in (it.left, it.right))
        return it._replace(left=left, right=right)

    types = {renamed(name): type_(it) for name, it in diagram.types.items()}
    return replace(diagram, types=types, associations=tuple(map(association, diagram.associations)))
