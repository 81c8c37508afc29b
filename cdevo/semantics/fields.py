"""Merges the rules that give a class the same field more than once."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cdevo.semantics.objects import Value
from cdevo.semantics.rules import Classes, FieldRule


class Field(NamedTuple):
    """All that the rules say about one field of some classes. It holds objects or values, never both."""

    role: str
    owners: Classes
    targets: Classes
    values: tuple[Value, ...]
    lower: int
    upper: int | None
    rules: tuple[FieldRule, ...]

    @property
    def most_values(self) -> int | None:
        """An opaque type has as many values as the field asks for."""
        if self.values and self.values[0].constant is None:
            return self.upper
        return len(self.values) if self.upper is None else min(self.upper, len(self.values))


def merge_fields(namesakes: Sequence[FieldRule]) -> list[Field]:
    """The fields that rules with one role give. No class owns two of them."""
    if len(namesakes) == 1:
        return [Field(*namesakes[0][:6], (namesakes[0],))] if namesakes[0].owners else []
    groups = group_classes([rule.owners for rule in namesakes])
    return [_merge(owners, [namesakes[index] for index in indexes]) for indexes, owners in groups.items()]


def group_classes(sets: Sequence[Classes]) -> dict[tuple[int, ...], Classes]:
    """Groups the classes in `sets` by the indexes of the sets that hold them, in a fixed order."""
    memberships: dict[str, list[int]] = defaultdict(list)
    for index, classes in enumerate(sets):
        for name in classes:
            memberships[name].append(index)
    groups: dict[tuple[int, ...], list[str]] = defaultdict(list)
    for name, indexes in memberships.items():
        groups[tuple(indexes)].append(name)
    return {indexes: frozenset(groups[indexes]) for indexes in sorted(groups)}


def union(sets: Iterable[Classes]) -> Classes:
    return frozenset[str]().union(*sets)


def _merge(owners: Classes, rules: Sequence[FieldRule]) -> Field:
    first = rules[0]
    targets, values, lower, upper = first.targets, first.values, first.lower, first.upper
    for rule in rules[1:]:
        targets &= rule.targets
        if values != rule.values:
            values = tuple(_unify(mine, theirs) for mine in values for theirs in rule.values if mine.matches(theirs))
        lower = max(lower, rule.lower)
        if rule.upper is not None:
            upper = rule.upper if upper is None else min(upper, rule.upper)
    return Field(first.role, owners, targets, values, lower, upper, tuple(rules))


def _unify(first: Value, second: Value) -> Value:
    known = tuple(mine or theirs for mine, theirs in zip(first.qualifiers, second.qualifiers, strict=True))
    return first._replace(qualifiers=known)
