"""The open world by its definition: "an A" is any object with the type A, and what a diagram does not name is free."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import lru_cache

from cdevo.diagram.model import Diagram
from cdevo.semantics.flatten import flatten_over
from cdevo.semantics.hierarchy import ancestors
from cdevo.semantics.rules import Rules
from cdevo.semantics.stand_ins import UNRELATED, declared_name

Typing = Mapping[str, Collection[str]]
"""The types of the objects of each class."""


def rules_for(diagram: Diagram, abstract: str | None, typing: Typing) -> Rules:
    """What the diagram asks of objects that have these classes and types. It knows nothing of another version."""
    subs = dict.fromkeys(diagram.types, frozenset[str]())
    for class_name, names in typing.items():
        for name in subs.keys() & {class_name, *names}:
            subs[name] |= {class_name}
    subs |= {name: frozenset(typing) for name, it in diagram.types.items() if it.universal}
    # Declarations about types that no object has cannot be broken.
    types = {
        name: it._replace(attributes=()) if it.attributes and not subs[name] else it
        for name, it in diagram.types.items()
    }
    associations = tuple(it for it in diagram.associations if subs[it.left.type] or subs[it.right.type])
    return flatten_over(replace(diagram, types=types, associations=associations), abstract, subs, frozenset(typing))


def types_of(class_name: str, diagram: Diagram) -> tuple[str, ...]:
    """Those that an object must have for its class alone."""
    inherited = [] if class_name == UNRELATED else ancestors(diagram, declared_name(class_name))
    return tuple(dict.fromkeys([class_name, *inherited]))


@lru_cache(maxsize=3)
def without_external_contents(diagram: Diagram) -> Diagram:
    """Every class may have more than is declared, so no attribute need stand for that."""
    return replace(
        diagram, types={name: it._replace(attributes=()) if it.external else it for name, it in diagram.types.items()}
    )
