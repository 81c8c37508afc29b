"""A plain evaluator of rules. It shares no code with the solvers' encodings, so it can vouch for their results."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import IntEnum, auto
from typing import ClassVar, NamedTuple

from cdevo.semantics.lookup import lookup_of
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
Values = dict[str, list[Value]]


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
    return not violations(rules, model)


def violations(rules: Rules, model: ObjectModel) -> Sequence[Violation]:
    """Everything wrong with `model`. Of an object of an unknown class, only that is said."""
    index = _Index.of(model)
    if index.last_asked is not rules:
        index.last_asked, index.last_found = rules, list(_violations(rules, index))
    return index.last_found


def _violations(rules: Rules, index: "_Index") -> Iterator[Violation]:
    if not index.model.objects:
        yield Violation(Breach.NO_OBJECTS, None, None)
    checker = _Checker(rules, index)
    yield from checker.closed_world()
    for supertype in rules.supertypes:
        yield from checker.supertype(supertype)
    for field in checker.fields:
        yield from checker.field(field)
    for referrers in checker.lookup.referrers.about(checker.known):
        yield from checker.referrers(referrers)
    for mirror in checker.lookup.mirrors.about(checker.known):
        yield from checker.mirror(mirror)
    yield from checker.wholes()
    for singleton in rules.singletons:
        yield from checker.singleton(singleton)


class _Index:
    """One model is checked, explained and traced to its edits in a row, so the latest index is kept."""

    _latest: ClassVar["_Index | None"] = None

    @classmethod
    def of(cls, model: ObjectModel) -> "_Index":
        index = cls._latest
        if index is None or index.model is not model:
            index = cls._latest = cls(model)
        return index

    def __init__(self, model: ObjectModel) -> None:
        self.model = model
        self.last_asked: Rules | None = None
        self.last_found: list[Violation] = []
        self.links = dict.fromkeys(model.links)
        self.class_of = {item.id: item.class_name for item in model.objects}
        self.by_class: dict[str, list[str]] = defaultdict(list)
        self.targets: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        self.sources: dict[tuple[str, str], list[str]] = defaultdict(list)
        self.values: dict[str, Values] = {}
        """The objects of a large model mostly share their values, and then share this table too."""
        tables: dict[int, Values] = {}
        for name, class_name, attributes in model.objects:
            self.by_class[class_name].append(name)
            if id(attributes) not in tables:
                tables[id(attributes)] = _by_role(attributes)
            self.values[name] = tables[id(attributes)]
        for source, role, target in self.links:
            self.targets[role][source].append(target)
            self.sources[target, role].append(source)


class _Checker:
    def __init__(self, rules: Rules, index: _Index) -> None:
        self._rules = rules
        self._links, self._targets, self._sources = index.links, index.targets, index.sources
        self._class_of, self._by_class, self._values = index.class_of, index.by_class, index.values
        self.known = frozenset(self._by_class) & rules.classes
        self.lookup = lookup_of(rules)
        self.fields = self.lookup.fields.about(self.known)

    def closed_world(self) -> Iterator[Violation]:
        if len(self.known) < len(self._by_class):
            unknown = (name for name, class_name in self._class_of.items() if class_name not in self.known)
            yield from (Violation(Breach.UNKNOWN_CLASS, None, name) for name in unknown)
        class_of = self._class_of
        looks = {(class_of[name], id(values)): values for name, values in self._values.items()}
        used = {(class_name, role) for (class_name, _), values in looks.items() for role in values}
        used |= {(class_of[name], role) for role, sources in self._targets.items() for name in sources}
        used -= {(class_name, rule.role) for rule in self.fields for class_name in self.known & rule.owners}
        unprovided = {it for it in used if it[0] in self.known and not self._rules.leaves_free(*it)}
        if unprovided:
            fields = [(name, role) for name, values in self._values.items() for role in values]
            for name, role in dict.fromkeys([*fields, *((source, role) for source, role, _ in self._links)]):
                if (class_of[name], role) in unprovided:
                    yield Violation(Breach.UNKNOWN_FIELD, None, name, role, *self._contents(name, role))

    def supertype(self, rule: SupertypeRule) -> Iterator[Violation]:
        yield from (Violation(Breach.MISSING_TYPE, rule, name) for name in self._objects_of(rule.lacking))

    def field(self, rule: FieldRule) -> Iterator[Violation]:
        linked = self._targets.get(rule.role, {})
        sound: Values | None = None
        for name in self._objects_of(rule.owners):
            if self._values[name] is sound and name not in linked:
                continue
            found = list(self._field_of(name, rule))
            yield from found
            if not found and name not in linked:
                sound = self._values[name]

    def _field_of(self, name: str, rule: FieldRule) -> Iterator[Violation]:
        objects, values = self._contents(name, rule.role)
        if values == rule.values and not objects and rule.lower <= len(values) == rule.upper:
            return
        wrong_objects = (
            () if rule.targets.issuperset(map(self._class_of.get, objects)) else self._outside(objects, rule.targets)
        )
        wrong_values = values and tuple(value for value in values if not any(map(value.matches, rule.values)))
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
            for other in self._among(self._targets.get(role, {}).get(name, []), rule.field.targets):
                if self._class_of[other] in self.known and (other, rule.opposite.role, name) not in self._links:
                    yield Violation(Breach.NOT_MIRRORED, rule, name, role, (other,))

    def wholes(self) -> Iterator[Violation]:
        holding: dict[str, list[CompositionRule]] = defaultdict(list)
        for rule in self.lookup.compositions.about(self.known):
            for part in self._objects_of(rule.parts):
                holding[part].append(rule)
        for part, rules in holding.items():
            wholes: dict[str, None] = {}
            for rule in rules:
                role = rule.field.role
                linked = self._sources.get((part, role)) if rule.whole_owns_field else self._targets[role].get(part)
                wholes |= dict.fromkeys(self._among(linked or [], rule.wholes))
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

    def _outside(self, names: tuple[str, ...], classes: Classes) -> tuple[str, ...]:
        return tuple(name for name in names if self._class_of[name] not in classes)

    def _contents(self, name: str, role: str) -> tuple[tuple[str, ...], tuple[Value, ...]]:
        return tuple(self._targets[role].get(name, ())), tuple(self._values[name].get(role, ()))


def _by_role(attributes: tuple[tuple[str, Value], ...]) -> Values:
    values: Values = {}
    for role, value in dict.fromkeys(attributes):
        values.setdefault(role, []).append(value)
    return values
