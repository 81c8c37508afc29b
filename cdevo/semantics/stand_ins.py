"""The closed world's stand-ins: the subclass that an abstract type is taken to have somewhere else."""

from dataclasses import replace

from cdevo.diagram.model import Diagram, Type
from cdevo.semantics.hierarchy import concrete_subtypes
from cdevo.semantics.rules import Classes

# No declared name can start like this, and it reads well wherever a class's name is shown.
_PREFIX = "some subclass of "


def with_stand_ins(old: Diagram, new: Diagram) -> tuple[Diagram, Diagram]:
    """Adds one for each abstract class or interface that has no concrete subtype in either version."""
    bare = without_concrete_subtype(old)
    if bare:
        bare &= without_concrete_subtype(new)
    return _extended(old, bare), _extended(new, bare)


def without_concrete_subtype(diagram: Diagram) -> set[str]:
    subs = concrete_subtypes(diagram)
    return {name for name, type_ in diagram.types.items() if type_.kind != "enum" and not subs[name]}


def is_stand_in(class_name: str) -> bool:
    return class_name.startswith(_PREFIX)


def stand_ins_among(classes: Classes) -> Classes:
    return frozenset(filter(is_stand_in, classes))


def declared_name(class_name: str) -> str:
    """The class itself; or for a stand-in, the type that it stands in for."""
    return class_name.removeprefix(_PREFIX)


def _extended(diagram: Diagram, bare: set[str]) -> Diagram:
    stand_ins = [
        Type(_PREFIX + name, "class", type_.line, type_.column, supertypes=(name,))
        for name, type_ in diagram.types.items()
        if name in bare
    ]
    return replace(diagram, types=diagram.types | {it.name: it for it in stand_ins}) if stand_ins else diagram
