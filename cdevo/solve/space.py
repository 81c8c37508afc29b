"""The object models that one diagram allows, indexed for searching."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from functools import cached_property
from typing import NamedTuple

from cdevo.semantics.fields import Field, merge_fields, union
from cdevo.semantics.lookup import ByClass
from cdevo.semantics.objects import Value
from cdevo.semantics.rules import Classes, FieldRule, Rules
from cdevo.solve.profiles import Profiles


class Need(NamedTuple):
    """An object of `classes` cannot exist without `number` objects of `partners`."""

    classes: Classes
    partners: Classes
    number: int = 1
    sharers: int | None = None
    """How many of them one partner can serve."""


class Space:
    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self._without: Classes = frozenset()
        self.fields = {role: merge_fields(namesakes) for role, namesakes in rules.fields.items()}
        every_field = [field for namesakes in self.fields.values() for field in namesakes]
        self.object_fields = [field for field in every_field if field.targets]
        self._value_fields = [field for field in every_field if not field.targets]
        self._values_by_owner = ByClass(self._value_fields, lambda field: field.owners)
        self._least_sizes: dict[str, int] = {}
        self._value_fields_by_class: dict[str, list[Field]] = {}
        self._by_cost: dict[Classes, list[str]] = {}
        self.usual_values: dict[str, tuple[tuple[str, Value], ...]] = {}
        self.known_possible: set[str] = set()
        """Classes of which an example was built, in this comparison or an earlier one."""
        self.profiles = Profiles(rules, self.object_fields)

    def for_new_search(self) -> "Space":
        """Keeps all that follows from the rules, and nothing that a solver remembers."""
        fresh = copy(self)
        vars(fresh).update(viable=self.viable, _needs=self._needs, _needs_by_class=self._needs_by_class)
        return fresh

    def without(self, classes: Classes) -> "Space":
        """Only the object models that have no object of these classes."""
        narrower = copy(self)
        narrower._without = classes
        narrower._least_sizes, narrower._by_cost, narrower.known_possible = {}, {}, set()
        vars(narrower).pop("viable", None)
        return narrower

    def value_fields_of(self, class_name: str) -> list[Field]:
        if class_name not in self._value_fields_by_class:
            owned = self._values_by_owner.about([class_name])
            self._value_fields_by_class[class_name] = sorted(owned, key=lambda field: field.rules[0].declaration)
        return self._value_fields_by_class[class_name]

    @cached_property
    def viable(self) -> Classes:
        """The classes that simple reasoning does not rule out. The others are certainly impossible."""
        dead = {*self._without, *self._self_contradictory()}
        needs_by_partner: dict[str, list[int]] = defaultdict(list)
        living = [len(need.partners) for need in self._needs]
        dead.update(*(need.classes for need in self._needs if not need.partners))
        for index, need in enumerate(self._needs if dead else ()):
            for partner in need.partners:
                needs_by_partner[partner].append(index)
        pending = list(dead)
        while pending:
            for index in needs_by_partner[pending.pop()]:
                living[index] -= 1
                if not living[index]:
                    pending += self._needs[index].classes - dead
                    dead |= self._needs[index].classes
        if any(singleton.classes <= dead for singleton in self.rules.singletons):
            return frozenset()
        return self.rules.classes - dead

    @cached_property
    def arithmetic_context(self) -> object:
        """Problems in one z3 context can sway each other's solutions, so a context lasts for one comparison."""
        from cdevo.solve.counting.arithmetic import new_context

        return new_context()

    def closure(self, seeds: Iterable[str], among: Classes, size: int | None = None) -> Classes:
        """The seeds, the singletons, and every class `among` those given that these may need over mandatory ends.

        With a `size`, only those that can occur in an object model no larger.
        """

        def usable(classes: Classes) -> set[str]:
            return {name for name in classes & among if size is None or self.fits_within(name, size)}

        reached = usable(union(rule.classes for rule in self.rules.singletons).union(seeds))
        pending = list(reached)
        followed: set[int] = set()
        while pending:
            for index in self._needs_by_class.get(pending.pop(), ()):
                if index not in followed:
                    followed.add(index)
                    fresh = usable(self._needs[index].partners - reached)
                    reached |= fresh
                    pending += fresh
        return frozenset(reached)

    def least_size(self, wanted: Mapping[Classes, int]) -> int:
        """No object model that has so many objects of each of these sets is smaller.

        What all classes of a set need is needed too, more of it where they cannot share it, and
        sets with no class in common cannot share an object.
        """
        numbers = {rule.classes & self.viable: 1 for rule in self.rules.singletons}
        for classes, number in wanted.items():
            numbers[classes & self.viable] = max(number, numbers.get(classes & self.viable, 0))
        pending = [classes for classes in numbers if classes]
        for classes in pending:
            for index in self._needs_by_class.get(min(classes), ()):
                need = self._needs[index]
                if classes <= need.classes and (partners := need.partners & self.viable):
                    if partners not in numbers:
                        pending.append(partners)
                    together = -(-numbers[classes] * need.number // need.sharers) if need.sharers else 0
                    numbers[partners] = max(need.number, together, numbers.get(partners, 0))
        size, taken = 0, set[str]()
        for classes in sorted(numbers, key=lambda it: (-numbers[it], len(it))):
            if taken.isdisjoint(classes):
                size += numbers[classes]
                taken |= classes
        return size

    def fits_within(self, class_name: str, size: int) -> bool:
        """False only if every object model with an object of the class is larger."""
        return self._least_size_with(class_name) <= size

    def cheapest_first(self, classes: Classes) -> list[str]:
        """The viable ones: those that need the fewest other objects first, and then in the file's order."""

        def cost(name: str) -> tuple[int, int, int, str]:
            type_ = self.rules.diagram.types[name]
            return self._least_size_with(name), type_.line, type_.column, name

        if classes not in self._by_cost:
            viable = classes & self.viable
            self._by_cost[classes] = sorted(viable, key=cost) if len(viable) > 1 else list(viable)
        return self._by_cost[classes]

    def _least_size_with(self, class_name: str) -> int:
        if class_name not in self._least_sizes:
            self._least_sizes[class_name] = self.least_size({frozenset([class_name]): 1})
        return self._least_sizes[class_name]

    def dependents(self, classes: Classes) -> Classes:
        """These classes, and every class that may need one of them over mandatory ends."""
        reached, waiting = set(classes), self._needs
        while met := [need for need in waiting if not need.partners.isdisjoint(reached)]:
            waiting = [need for need in waiting if need.partners.isdisjoint(reached)]
            reached.update(*(need.classes for need in met))
        binds_all = any(not rule.classes.isdisjoint(reached) for rule in self.rules.singletons)
        return self.rules.classes if binds_all else frozenset(reached)

    def _self_contradictory(self) -> Iterator[str]:
        for field in (*self.object_fields, *self._value_fields):
            too_few_values = not field.targets and field.most_values is not None and field.lower > field.most_values
            if too_few_values or (field.upper is not None and field.lower > field.upper):
                yield from field.owners

    @cached_property
    def _needs(self) -> list[Need]:
        rules = self.rules
        sharers = {_key(rule.field): rule.upper for rule in rules.referrers}
        sharers |= {_key(field): opposite.upper for field, opposite in rules.mirrors}
        needs = [
            Need(field.owners, field.targets, field.lower, sharers.get(_key(field.rules[0])))
            for field in self.object_fields
            if field.lower
        ]
        needs += [Need(held.targets, held.owners, lower, held.upper) for held, lower, _ in rules.referrers if lower]
        for part in union(rule.parts for rule in rules.compositions if rule.whole_required):
            wholes = union(rule.wholes for rule in rules.compositions if part in rule.parts)
            needs.append(Need(frozenset([part]), wholes))
        return needs

    @cached_property
    def _needs_by_class(self) -> dict[str, list[int]]:
        by_class: dict[str, list[int]] = defaultdict(list)
        for index, need in enumerate(self._needs):
            for name in need.classes:
                by_class[name].append(index)
        return by_class


def _key(rule: FieldRule) -> tuple[int, str, str]:
    return rule.declaration, rule.role, rule.declarer
