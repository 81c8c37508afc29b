"""Which concrete classes stand for a type."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from graphlib import TopologicalSorter

from cdevo.diagram.model import Diagram
from cdevo.semantics.rules import Classes


def concrete_subtypes(diagram: Diagram, guests: Mapping[str, Classes] | None = None) -> dict[str, Classes]:
    """subs(T) for every type T. `guests` are classes from another diagram that count as subtypes here."""
    children: dict[str, list[str]] = defaultdict(list)
    for type_ in diagram.types.values():
        for parent in type_.supertypes:
            if type_.kind != "enum":
                children[parent].append(type_.name)
    leaves = [name for name in diagram.types if name not in children]
    subs: dict[str, Classes] = {}
    for name in (*leaves, *TopologicalSorter(children).static_order()):
        own = frozenset([name] if diagram.types[name].concrete else [])
        if guests and name in guests:
            own |= guests[name]
        subs[name] = own.union(*(subs[child] for child in children.get(name, ())))
    for name, type_ in diagram.types.items():
        if type_.universal:
            subs[name] = frozenset[str]().union(*subs.values())
    return subs


def ancestors(diagram: Diagram, name: str) -> list[str]:
    """The type and all that it inherits from, nearest first. Nothing is inherited from or by an enum."""
    found = [name] if name in diagram.types else []
    seen = set(found)
    for current in found:
        if diagram.types[current].kind == "enum":
            continue
        for parent in diagram.types[current].supertypes:
            if parent not in seen and diagram.types[parent].kind != "enum":
                seen.add(parent)
                found.append(parent)
    return found


def are_related(first: str, second: str, diagrams: Iterable[Diagram]) -> bool:
    """In one of the diagrams, one of the two inherits from the other."""
    return any(first in ancestors(it, second) or second in ancestors(it, first) for it in diagrams)
