"""Stand-ins: the subclass that a type is taken to have somewhere else."""

from dataclasses import replace
from functools import lru_cache

from cdevo.diagram.model import Diagram, Type
from cdevo.semantics.rules import Classes

# No declared name can start like this, and it reads well wherever a class's name is shown.
_PREFIX = "some subclass of "
UNRELATED = "some other class"
"""In the open world: the class of an object that has none of the types."""


def with_stand_ins(old: Diagram, new: Diagram) -> tuple[Diagram, Diagram]:
    """Adds one for each abstract class or interface that has no concrete subtype in either version."""
    bare = _without_concrete_subtype(old) & _without_concrete_subtype(new)
    return _extended(old, bare), _extended(new, bare)


def _without_concrete_subtype(diagram: Diagram) -> frozenset[str]:
    types = diagram.types
    served = [name for name, type_ in types.items() if type_.concrete]
    bare = {
        name for name, type_ in types.items() if type_.kind != "enum" and not type_.concrete and not type_.universal
    }
    for name in served:
        parents = bare.intersection(types[name].supertypes)
        bare -= parents
        served += parents
    return frozenset(bare)


def is_stand_in(class_name: str) -> bool:
    return class_name.startswith(_PREFIX) or class_name == UNRELATED


def stand_ins_among(classes: Classes) -> Classes:
    return frozenset(filter(is_stand_in, classes))


def declared_name(class_name: str) -> str:
    """The class itself; or for a stand-in, the type that it stands in for."""
    return "Object" if class_name == UNRELATED else class_name.removeprefix(_PREFIX)


def stand_in_for(type_: Type) -> Type:
    return Type(_PREFIX + type_.name, "class", type_.line, type_.column, supertypes=(type_.name,))


# The same diagram comes back for the next step of a history, so what was worked out for it can be kept.
@lru_cache(maxsize=3)
def _extended(diagram: Diagram, bare: frozenset[str]) -> Diagram:
    stand_ins = [stand_in_for(type_) for name, type_ in diagram.types.items() if name in bare]
    return replace(diagram, types=diagram.types | {it.name: it for it in stand_ins}) if stand_ins else diagram
