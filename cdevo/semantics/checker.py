"""A plain evaluator of rules. It shares no code with the solvers' encodings, so it can vouch for their results."""

from collections import defaultdict
from collections.abc import Iterator
from enum import IntEnum, auto
from typing import NamedTuple

from cdevo.semantics.objects import ObjectModel, Value
from cdevo.semantics.rules import (
    Classes,
    CompositionRule,
    FieldRule,
    MirrorRule,
    ReferrerRule,
    Rules,
    SingletonRule,
    SupertypeRule,
)

Rule = FieldRule | ReferrerRule | MirrorRule | CompositionRule | SingletonRule | SupertypeRule


class Breach(IntEnum):
    """The ways to break a rule, the most telling first."""

    UNKNOWN_CLASS = auto()
    MISSING_TYPE = auto()
    WRONG_TYPE = auto()
    UNKNOWN_FIELD = auto()
    TOO_FEW = auto()
    TOO_MANY = auto()
    TOO_FEW_REFERRERS = auto()
    TOO_MANY_REFERRERS = auto()
    NOT_MIRRORED = auto()
    NO_WHOLE = auto()
    SEVERAL_WHOLES = auto()
    NO_SINGLETON = auto()
    SEVERAL_SINGLETONS = auto()
    NO_OBJECTS = auto()


class Violation(NamedTuple):
    breach: Breach
    rule: Rule | None
    """None where the breach is that no rule provides for something."""
    subject: str | None
    """The object that breaks the rule, if one does."""
    role: str = ""
    objects: tuple[str, ...] = ()
    """The other objects concerned."""
    values: tuple[Value, ...] = ()


def allows(rules: Rules, model: ObjectModel) -> bool:
    return next(violations(rules, model), None) is None


def violations(rules: Rules, model: ObjectModel) -> Iterator[Violation]:
    """Everything wrong with `model`. Of an object of an unknown class, only that is said."""
    if not model.objects:
        yield Violation(Breach.NO_OBJECTS, None, None)
    checker = _Checker(rules, model)
    yield from checker.closed_world()
    for supertype in rules.supertypes:
        yield from checker.supertype(supertype)
    for field in rules.all_fields():
        if not checker.known.isdisjoint(field.owners):
            yield from checker.field(field)
    for referrers in rules.referrers:
        yield from checker.referrers(referrers)
    for mirror in rules.mirrors:
        yield from checker.mirror(mirror)
    yield from checker.wholes()
    for singleton in rules.singletons:
        yield from checker.singleton(singleton)


class _Checker:
    def __init__(self, rules: Rules, model: ObjectModel) -> None:
        self._rules = rules
        self._links = set(model.links)
        self._class_of = {item.id: item.class_name for item in model.objects}
        self._by_class: dict[str, list[str]] = defaultdict(list)
        self._targets: dict[tuple[str, str], list[str]] = defaultdict(list)
        self._sources: dict[tuple[str, str], list[str]] = defaultdict(list)
        self._values: dict[tuple[str, str], list[Value]] = defaultdict(list)
        for item in model.objects:
            self._by_class[item.class_name].append(item.id)
            for role, value in dict.fromkeys(item.attributes):
                self._values[item.id, role].append(value)
        for source, role, target in dict.fromkeys(model.links):
            self._targets[source, role].append(target)
            self._sources[target, role].append(source)
        self.known = frozenset(self._by_class) & rules.classes

    def closed_world(self) -> Iterator[Violation]:
        for name, class_name in self._class_of.items():
            if class_name not in self.known:
                yield Violation(Breach.UNKNOWN_CLASS, None, name)
        for name, role in dict.fromkeys([*self._values, *self._targets]):
            class_name = self._class_of[name]
            is_provided_for = self._rules.fields_of(class_name, role) or self._rules.leaves_free(class_name, role)
            if class_name in self.known and not is_provided_for:
                yield Violation(Breach.UNKNOWN_FIELD, None, name, role, *self._contents(name, role))

    def supertype(self, rule: SupertypeRule) -> Iterator[Violation]:
        yield from (Violation(Breach.MISSING_TYPE, rule, name) for name in self._objects_of(rule.lacking))

    def field(self, rule: FieldRule) -> Iterator[Violation]:
        for name in self._objects_of(rule.owners):
            objects, values = self._contents(name, rule.role)
            wrong_objects = tuple(other for other in objects if self._class_of[other] not in rule.targets)
            wrong_values = tuple(value for value in values if not any(map(value.matches, rule.values)))
            if wrong_objects or wrong_values:
                yield Violation(Breach.WRONG_TYPE, rule, name, rule.role, wrong_objects, wrong_values)
            if len(objects) + len(values) < rule.lower:
                yield Violation(Breach.TOO_FEW, rule, name, rule.role, objects, values)
            if rule.upper is not None and len(objects) + len(values) > rule.upper:
                yield Violation(Breach.TOO_MANY, rule, name, rule.role, objects, values)

    def referrers(self, rule: ReferrerRule) -> Iterator[Violation]:
        field = rule.field
        for name in self._objects_of(field.targets):
            referrers = self._among(self._sources.get((name, field.role), []), field.owners)
            if len(referrers) < rule.lower:
                yield Violation(Breach.TOO_FEW_REFERRERS, rule, name, field.role, referrers)
            if rule.upper is not None and len(referrers) > rule.upper:
                yield Violation(Breach.TOO_MANY_REFERRERS, rule, name, field.role, referrers)

    def mirror(self, rule: MirrorRule) -> Iterator[Violation]:
        role = rule.field.role
        for name in self._objects_of(rule.field.owners):
            for other in self._among(self._targets.get((name, role), []), rule.field.targets):
                if self._class_of[other] in self.known and (other, rule.opposite.role, name) not in self._links:
                    yield Violation(Breach.NOT_MIRRORED, rule, name, role, (other,))

    def wholes(self) -> Iterator[Violation]:
        holding: dict[str, list[CompositionRule]] = defaultdict(list)
        for rule in self._rules.compositions:
            for part in self._objects_of(rule.parts):
                holding[part].append(rule)
        for part, rules in holding.items():
            wholes: dict[str, None] = {}
            for rule in rules:
                linked = self._sources if rule.whole_owns_field else self._targets
                wholes |= dict.fromkeys(self._among(linked.get((part, rule.field.role), []), rule.wholes))
            required = [rule for rule in rules if rule.whole_required]
            if len(wholes) > 1:
                yield Violation(Breach.SEVERAL_WHOLES, rules[-1], part, "", tuple(wholes))
            if required and not wholes:
                yield Violation(Breach.NO_WHOLE, required[0], part)

    def singleton(self, rule: SingletonRule) -> Iterator[Violation]:
        members = self._among(list(self._class_of), rule.classes)
        if len(members) != 1:
            yield Violation(Breach.SEVERAL_SINGLETONS if members else Breach.NO_SINGLETON, rule, None, "", members)

    def _objects_of(self, classes: Classes) -> list[str]:
        return [name for class_name in sorted(self.known & classes) for name in self._by_class[class_name]]

    def _among(self, names: list[str], classes: Classes) -> tuple[str, ...]:
        return tuple(name for name in names if self._class_of[name] in classes)

    def _contents(self, name: str, role: str) -> tuple[tuple[str, ...], tuple[Value, ...]]:
        return tuple(self._targets.get((name, role), ())), tuple(self._values.get((name, role), ()))
