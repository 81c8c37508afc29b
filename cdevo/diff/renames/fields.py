"""Pairs the attributes, roles and constants that went with those that came in the same type."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from cdevo.diagram.model import Diagram, default_role
from cdevo.diff.members import Member, members_of
from cdevo.diff.renames.likeness import SIMILAR, name_likeness
from cdevo.semantics.hierarchy import ancestors, are_related

Names = dict[tuple[str, str], str]
"""The new name, by a type and the old name in it."""


def renamed_constants(old: Diagram, new: Diagram) -> Names:
    found: Names = {}
    for name, before in old.types.items():
        after = new.types.get(name)
        if not after or before.constants == after.constants:
            continue
        went, came = _slots(before.constants, after.constants), _slots(after.constants, before.constants)
        # Where the whole list was replaced, standing in the same place says nothing.
        has_landmarks = len(went) < len(before.constants) or len(before.constants) == len(after.constants) == 1
        scores = {}
        for a in went:
            for b in came:
                in_its_place = has_landmarks and went[a] == came[b]
                if (likeness := name_likeness(a, b)) >= SIMILAR or in_its_place:
                    scores[a, b] = likeness + in_its_place
        found |= {(name, a): b for a, b in _greedily(scores).items()}
    return found


def renamed_roles(old: Diagram, new: Diagram, former: Mapping[str, str]) -> Names:
    """The types of `old` have their new names already; `former` gives the old name of each renamed one."""
    before, after = _fields_by_owner(old), _fields_by_owner(new)
    found: Names = {}
    for owner in [name for name in before if name in after and before[name].keys() != after[name].keys()]:
        ours, theirs = before[owner], after[owner]
        went = {
            it: slot for it, slot in _slots(list(ours), list(theirs)).items() if not _moved(ours[it], after, old, new)
        }
        came = {
            it: slot
            for it, slot in _slots(list(theirs), list(ours)).items()
            if not _moved(theirs[it], before, old, new)
        }
        scores = {(a, b): _score(ours[a], theirs[b], went[a] == came[b], former) for a in went for b in came}
        found |= {(owner, a): b for a, b in _greedily(scores).items()}
    while clashing := set(_clashing(found, old, before)):
        found = {key: role for key, role in found.items() if key not in clashing}
    return found


def follows_its_type(old_role: str, new_role: str, old_type: str, new_type: str) -> bool:
    """The role is the default one, before and after its type was renamed."""
    before, after = default_role(old_type), default_role(new_type)
    return before != after and old_role.startswith(before) and new_role == after + old_role.removeprefix(before)


@lru_cache(maxsize=3)
def _fields_by_owner(diagram: Diagram) -> dict[str, dict[str, Member]]:
    found: dict[str, dict[str, Member]] = defaultdict(dict)
    for member in members_of(diagram):
        for field in member.fields():
            if not diagram.types[field.owner].external or not field.attribute:
                found[field.owner].setdefault(field.role, field)
    return dict(found)


def _slots(names: Sequence[str], others: Sequence[str]) -> dict[str, tuple[int, int]]:
    """For each name that `others` lacks: how many common names come before it, and how many of its like since then."""
    common = set(others)
    slots = {}
    passed = rank = 0
    for name in names:
        if name in common:
            passed, rank = passed + 1, 0
        else:
            slots[name] = passed, rank
            rank += 1
    return slots


def _moved(field: Member, other: dict[str, dict[str, Member]], old: Diagram, new: Diagram) -> bool:
    role = field.role
    return any(are_related(field.owner, owner, (old, new)) for owner, fields in other.items() if role in fields)


def _score(went: Member, came: Member, in_its_place: bool, former: Mapping[str, str]) -> float:
    """0 unless the two have enough in common."""
    likeness = name_likeness(went.role, came.role)
    same_bounds = went.bounds == came.bounds and went.near.bounds == came.near.bounds
    if not went.holds_the_same_as(came):
        are_defaults = all(it.role.startswith(default_role(it.far.type)) and not it.attribute for it in (went, came))
        is_enough = likeness >= SIMILAR and (in_its_place or likeness > 0.75) and not are_defaults
        return likeness if is_enough else 0
    if follows_its_type(went.role, came.role, former.get(went.far.type, went.far.type), came.far.type):
        return 9
    are_associations = not went.attribute and not came.attribute
    same_way_back = went.near.navigable and came.near.navigable and went.near.role == came.near.role
    is_enough = likeness >= SIMILAR or in_its_place or (are_associations and (same_bounds or same_way_back))
    return 1 + likeness + same_bounds + same_way_back + in_its_place / 2 if is_enough else 0


def _greedily(scores: dict[tuple[str, str], float]) -> dict[str, str]:
    found: dict[str, str] = {}
    for went, came in sorted(scores, key=lambda pair: -scores[pair]):
        if scores[went, came] and went not in found and came not in found.values():
            found[went] = came
    return found


def _clashing(names: Names, diagram: Diagram, fields: dict[str, dict[str, Member]]) -> Iterator[tuple[str, str]]:
    """A renaming must neither merge two fields of one class nor split one, or it would change the meaning itself."""
    roles = {role for _, role in names} | set(names.values())
    relevant = {owner: [role for role in own if role in roles] for owner, own in fields.items()}
    if sum(map(len, relevant.values())) <= 1:
        return
    for name in diagram.types:
        keys = [(owner, role) for owner in ancestors(diagram, name) for role in relevant.get(owner, ())]
        for key in (it for it in keys if it in names):
            if any((other[1] == key[1]) != (names.get(other, other[1]) == names[key]) for other in keys):
                yield key
