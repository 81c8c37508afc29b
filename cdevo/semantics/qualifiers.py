"""A qualified end's multiplicity holds for each key, so it bounds nothing unless it was itself edited."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from cdevo.diagram.model import Diagram, End
from cdevo.diagram.syntax import MANY
from cdevo.semantics.hierarchy import are_related


class _KeyedEnd(NamedTuple):
    end: End
    opposite: End

    @property
    def role(self) -> str:
        return self.end.role if self.end.navigable else self.opposite.role


def with_changed_bounds_as_written(old: Diagram, new: Diagram) -> tuple[Diagram, Diagram]:
    """Where both versions qualify an end and its multiplicities differ, they are read for one key."""
    return _for_one_key(old, _edited(old, new)), _for_one_key(new, _edited(new, old))


@lru_cache(maxsize=3)
def roles_for_one_key(diagram: Diagram) -> tuple[str, ...]:
    return tuple(dict.fromkeys(keyed.role for keyed in _keyed_ends(diagram) if keyed.end.one_key))


def with_roles_for_one_key(diagram: Diagram, roles: Collection[str]) -> Diagram:
    return _for_one_key(diagram, {keyed for keyed in _keyed_ends(diagram) if keyed.role in roles})


def _edited(diagram: Diagram, other: Diagram) -> set[_KeyedEnd]:
    edited = set()
    theirs = list(_keyed_ends(other))
    for keyed in _keyed_ends(diagram):
        namesakes = [it for it in theirs if (it.role, it.end.navigable) == (keyed.role, keyed.end.navigable)]
        same_owner = [it for it in namesakes if it.opposite.type == keyed.opposite.type]
        moved = [it for it in namesakes if are_related(keyed.opposite.type, it.opposite.type, (diagram, other))]
        bounds = {it.end.multiplicity or MANY for it in same_owner or moved}
        if bounds and (keyed.end.multiplicity or MANY) not in bounds:
            edited.add(keyed)
    return edited


def _keyed_ends(diagram: Diagram) -> Iterator[_KeyedEnd]:
    for association in diagram.associations:
        for end, opposite in ((association.left, association.right), (association.right, association.left)):
            if end.per_key:
                yield _KeyedEnd(end, opposite)


def _for_one_key(diagram: Diagram, edited: set[_KeyedEnd]) -> Diagram:
    def as_written(end: End, opposite: End) -> End:
        return end._replace(one_key=True) if _KeyedEnd(end, opposite) in edited else end

    if not edited:
        return diagram
    associations = [
        it._replace(left=as_written(it.left, it.right), right=as_written(it.right, it.left))
        for it in diagram.associations
    ]
    return replace(diagram, associations=tuple(associations))
