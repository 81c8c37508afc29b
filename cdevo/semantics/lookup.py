"""Finds the rules about a few classes without going through all, as a comparison may check thousands of witnesses."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Generic, TypeVar

from cdevo.semantics.rules import Classes, Rules

Item = TypeVar("Item")

_KEPT = 4


class ByClass(Generic[Item]):
    def __init__(self, items: Sequence[Item], classes_of: Callable[[Item], Classes]) -> None:
        self._items = items
        self._by_set: dict[Classes, list[int]] = defaultdict(list)
        for index, item in enumerate(items):
            self._by_set[classes_of(item)].append(index)
        self._shared = [classes for classes in self._by_set if len(classes) > 1]
        self._by_class: dict[str, list[int]] = {}

    def about(self, classes: Iterable[str]) -> list[Item]:
        """In their own order."""
        indexes = {index for name in classes for index in self._indexes(name)} if self._items else ()
        return [self._items[index] for index in sorted(indexes)]

    def _indexes(self, name: str) -> list[int]:
        if name not in self._by_class:
            alone = frozenset([name])
            sets = (alone, *(it for it in self._shared if name in it))
            self._by_class[name] = [index for it in sets for index in self._by_set.get(it, ())]
        return self._by_class[name]


class Lookup:
    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.fields = ByClass(rules.all_fields(), lambda rule: rule.owners)
        self.referrers = ByClass(rules.referrers, lambda rule: rule.field.targets)
        self.mirrors = ByClass(rules.mirrors, lambda rule: rule.field.owners)
        self.compositions = ByClass(rules.compositions, lambda rule: rule.parts)

    @cached_property
    def bounds(self) -> dict[str, set[object]]:
        """By role."""
        return {role: {rule.bounds for rule in rules} for role, rules in self.rules.fields.items()}


_recent: list[Lookup] = []


def lookup_of(rules: Rules) -> Lookup:
    """Rules hold dicts and cannot be hashed, so they are recognised by identity."""
    found = next((it for it in _recent if it.rules is rules), None) or Lookup(rules)
    _recent[:] = [found, *(it for it in _recent if it is not found)][:_KEPT]
    return found
