"""Pairs the types that went with those that came, by what they have in common."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator

from cdevo.diagram.model import Diagram, default_role, simple_name
from cdevo.diff.renames.likeness import SIMILAR, name_likeness

Features = Counter[Hashable]
"""What a type is apart from its name, each feature with its weight."""

_ENOUGH_IN_COMMON = 0.5
_ENOUGH_WITH_A_SIMILAR_NAME = 0.25
# Every pair is weighed in every round, so a rewrite beyond this gets only its moves between packages recognised.
_MAX_PAIRS = 40_000
_UNKNOWN = "?"


def renamed_types(old: Diagram, new: Diagram) -> dict[str, str]:
    declared = {name for name, type_ in new.types.items() if not type_.external}
    gone = [name for name, type_ in old.types.items() if not type_.external and name not in declared]
    fresh = [name for name in new.types if name in declared and name not in old.types]
    found = _moved_between_packages(old, gone, new, fresh)
    while True:
        taken = set(found.values())
        gone, fresh = [name for name in gone if name not in found], [name for name in fresh if name not in taken]
        if not 0 < len(gone) * len(fresh) <= _MAX_PAIRS:
            return found
        before = _Portraits(old, gone, found)
        after = _Portraits(new, fresh, {})
        pairs = _best_pairs({(a, b): score for a in gone for b in fresh if (score := _score(before, a, after, b))})
        if not pairs:
            return found
        found |= pairs


def _moved_between_packages(old: Diagram, gone: list[str], new: Diagram, fresh: list[str]) -> dict[str, str]:
    went, came = _by_simple_name(old, gone), _by_simple_name(new, fresh)
    return {names[0]: came[key][0] for key, names in went.items() if len(names) == len(came[key]) == 1}


def _by_simple_name(diagram: Diagram, names: list[str]) -> dict[tuple[str, bool], list[str]]:
    found = defaultdict(list)
    for name in names:
        found[simple_name(name), diagram.types[name].kind == "enum"].append(name)
    return found


def _best_pairs(scores: dict[tuple[str, str], float]) -> dict[str, str]:
    """Pairs that are each other's one best. Those settle their neighbours, so ties wait for a later round."""
    best: dict[str, float] = defaultdict(float)
    for pair, score in scores.items():
        for name in pair:
            best[name] = max(best[name], score)
    leading = [(a, b) for (a, b), score in scores.items() if score == best[a] == best[b]]
    claims = Counter(name for pair in leading for name in pair)
    return {a: b for a, b in leading if claims[a] == claims[b] == 1} or dict(leading[:1])


class _Portraits:
    """The features of some types of one version. Where they mention each other, the name is left open."""

    def __init__(self, diagram: Diagram, names: list[str], renamed: dict[str, str]) -> None:
        self.diagram = diagram
        self.features: dict[str, Features] = {name: Counter() for name in names}
        self._renamed = renamed
        for name, feature, weight in (*self._of_types(), *self._of_associations()):
            if name in self.features:
                self.features[name][feature] += weight
        order = ["", *(self._name(name) for name, type_ in diagram.types.items() if not type_.external), ""]
        declared = [name for name, type_ in diagram.types.items() if not type_.external]
        self.neighbours = {name: (order[at], order[at + 2]) for at, name in enumerate(declared)}

    def _name(self, name: str) -> str:
        return _UNKNOWN if name in self.features else self._renamed.get(name, name)

    def _of_types(self) -> Iterator[tuple[str, Hashable, int]]:
        for name, type_ in self.diagram.types.items():
            for parent in type_.supertypes:
                yield name, ("extends", self._name(parent)), 2
                yield parent, ("extended by", self._name(name)), 2
            for attribute in type_.attributes:
                element = attribute.element
                for held in (element,) if isinstance(element, str) else attribute.nested:
                    yield held, ("held in", attribute.name), 2
                    yield held, ("held by", self._name(name)), 2
                held_type = self._name(element) if isinstance(element, str) else element.shape
                yield name, ("attribute", attribute.name), 4
                yield name, ("holds", held_type), 1
            if name in self.features:
                yield from ((name, ("constant", constant), 2) for constant in type_.constants)
                yield from ((name, member.aspect.replace(simple_name(name), ""), 2) for member in type_.members)

    def _of_associations(self) -> Iterator[tuple[str, Hashable, int]]:
        for association in self.diagram.associations:
            for near, far in ((association.left, association.right), (association.right, association.left)):
                partner = self._name(far.type)
                yield near.type, ("linked to", partner, near.navigable, far.navigable), 2
                yield near.type, ("bounds", partner, near.bounds, far.bounds), 1
                for side, end in (("near", near), ("far", far)):
                    if end.navigable and end.role != default_role(end.type):
                        yield near.type, ("role", side, end.role), 2


def _score(before: _Portraits, gone: str, after: _Portraits, fresh: str) -> float:
    """0 unless the two have enough in common."""
    was, is_now = before.diagram.types[gone], after.diagram.types[fresh]
    if (was.kind == "enum") != (is_now.kind == "enum"):
        return 0
    ours, theirs = before.features[gone], after.features[fresh]
    likeness = name_likeness(simple_name(gone), simple_name(fresh))
    same_neighbours = sum(a == b for a, b in zip(before.neighbours[gone], after.neighbours[fresh], strict=True))
    shared = (ours & theirs).total()
    if shared:
        # The place in the file backs other evidence up, and is none by itself.
        in_common = 2 * (shared + same_neighbours) / (ours.total() + theirs.total() + 2 * same_neighbours)
        is_enough = in_common >= (_ENOUGH_WITH_A_SIMILAR_NAME if likeness >= SIMILAR else _ENOUGH_IN_COMMON)
    else:
        in_common, is_enough = 0, likeness >= SIMILAR and not ours and not theirs
    same_kind = (was.kind, was.abstract) == (is_now.kind, is_now.abstract)
    return in_common + likeness / 4 + same_neighbours / 20 + same_kind / 10 if is_enough else 0
