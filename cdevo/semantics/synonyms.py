"""Across two notations, a built-in type such as Ecore's `EString` is the type that the other calls `String`."""

from collections.abc import Mapping
from dataclasses import replace

from cdevo.diagram.model import Attribute, Diagram, OpaqueType
from cdevo.diagram.renaming import TYPE_PART


def with_common_type_names(old: Diagram, new: Diagram) -> tuple[Diagram, Diagram]:
    if old.synonyms == new.synonyms:
        return old, new
    synonyms = {**old.synonyms, **new.synonyms}
    return _translated(old, synonyms), _translated(new, synonyms)


def _translated(diagram: Diagram, synonyms: Mapping[str, str]) -> Diagram:
    def attribute(it: Attribute) -> Attribute:
        if not isinstance(it.element, OpaqueType):
            return it
        shape = TYPE_PART.sub(lambda name: synonyms.get(name[0], name[0]), it.element.shape)
        return it._replace(element=it.element._replace(shape=shape))

    types = {name: it._replace(attributes=tuple(map(attribute, it.attributes))) for name, it in diagram.types.items()}
    return replace(diagram, types=types)
