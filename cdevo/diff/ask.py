"""Splits a direction into questions, one for each way to break a rule of the forbidding version.

A rule that the allowing version repeats or tightens cannot be broken at any size, and gives no question.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple, Protocol, TypeVar

from cdevo.diagram.model import Diagram
from cdevo.semantics.checker import Breach, Rule
from cdevo.semantics.fields import Field, group_classes, union
from cdevo.semantics.flatten import flatten
from cdevo.semantics.lookup import lookup_of
from cdevo.semantics.objects import Value
from cdevo.semantics.rules import Classes, CompositionRule, FieldRule, MirrorRule, ReferrerRule, Rules, SingletonRule
from cdevo.solve.budget import Deadline
from cdevo.solve.fill import can_hold
from cdevo.solve.question import Contents, Hop, Question
from cdevo.solve.space import Space

Trace = TypeVar("Trace", covariant=True)


class Tracer(Protocol[Trace]):
    """Says what lies behind a breach."""

    gone: Classes
    """The classes that only the allowing version has."""
    held: Classes
    """The classes to try as a field's contents."""
    forbidding: Rules

    def of(self, breach: Breach, rule: Rule | None, class_name: str, role: str, item: str | Value) -> Trace: ...

    def group_items(self, rule: FieldRule, strangers: Classes) -> list[Classes]:
        """Groups the classes that the field may not hold, so that `of` treats each group's alike."""

    def group_values(self, rule: FieldRule, values: tuple[Value, ...]) -> list[tuple[Value, ...]]: ...


class _Doubt(NamedTuple):
    """Any answer to `question` breaks `rule`."""

    question: Question
    breach: Breach
    rule: Rule | None
    role: str = ""
    item: str | Value = ""


def lenient(allowing: Rules, forbidding: Rules, renamed: Mapping[str, str] = {}) -> Rules:
    """The forbidding rules, with the classes that they lack let in as guests.

    Otherwise the absence of one would break rules all around it. On object models without them, nothing changes.
    """
    gone = allowing.classes - forbidding.classes
    if not gone or forbidding.is_open:
        return forbidding
    guests = {name: allowing.subs.get(name, frozenset()) & gone for name in forbidding.diagram.types}
    for before in gone & renamed.keys():
        guests[renamed[before]] |= {before}
    return _with_guests(forbidding.diagram, forbidding.abstract, tuple(it for it in guests.items() if it[1]))


# The verdict and the list of changes both ask for it.
@lru_cache(maxsize=2)
def _with_guests(diagram: Diagram, abstract: str | None, guests: tuple[tuple[str, Classes], ...]) -> Rules:
    return flatten(diagram, abstract, dict(guests))


def open_questions(space: Space, tracer: Tracer[Trace], deadline: Deadline) -> dict[Question, list[Trace]]:
    """Every witness answers one of these, and shows what it is traced to. Those that ask for the least come first."""
    found: dict[Question, list[Trace]] = defaultdict(list)
    for question, breach, rule, role, item in _Doubter(space, tracer).doubts():
        if question.classes:
            deadline.check()
        by_trace: dict[Trace, list[str]] = defaultdict(list)
        for name in sorted(question.classes):
            by_trace[tracer.of(breach, rule, name, role, item)].append(name)
        for trace, names in by_trace.items():
            found[question._replace(classes=frozenset(names))].append(trace)
    return dict(sorted(_least_entangled_first(found).items(), key=lambda entry: entry[0].at_least))


def _least_entangled_first(questions: dict[Question, list[Trace]]) -> dict[Question, list[Trace]]:
    """Asks first about the classes that the fewest other edits concern, as their witness may show one edit alone."""
    traces: dict[str, set[Trace]] = defaultdict(set)
    for question, traced in questions.items():
        for name in question.classes if not question.absent else ():
            traces[name].update(traced)
    split: dict[Question, list[Trace]] = defaultdict(list)
    for question, traced in questions.items():
        fewest = min(len(traces[name]) for name in question.classes)
        first = frozenset(name for name in question.classes if len(traces[name]) == fewest or question.has_second)
        for classes in filter(None, (first, question.classes - first)):
            split[question._replace(classes=classes)] += traced
    return split


class _Doubter:
    def __init__(self, space: Space, tracer: Tracer[object]) -> None:
        self._space = space
        self._tracer = tracer
        self._ours = space.rules
        self._theirs = tracer.forbidding
        # An object model with a gone class is a witness already, so the other questions leave those out.
        self._shared = space.rules.classes & self._theirs.classes

    def doubts(self) -> Iterator[_Doubt]:
        yield _Doubt(Question(self._tracer.gone), Breach.UNKNOWN_CLASS, None)
        for supertype in self._theirs.supertypes:
            yield _Doubt(Question(supertype.lacking & self._shared), Breach.MISSING_TYPE, supertype)
        ours, theirs = lookup_of(self._ours).bounds, lookup_of(self._theirs).bounds
        for role in theirs | ours:
            if ours.get(role) != theirs.get(role):
                yield from self._role(role)
        ours_by_role = self._our_referrer_rules()
        for referrers in self._theirs.referrers:
            yield from self._referrers(referrers, ours_by_role[referrers.field.role])
        yield from self._mirrors()
        yield from self._compositions()
        for singleton in self._theirs.singletons:
            yield from self._singleton(singleton)

    def _role(self, role: str) -> Iterator[_Doubt]:
        fields = self._space.fields.get(role, [])
        rules = self._theirs.fields.get(role, [])
        ours, theirs = union(field.owners for field in fields), union(rule.owners for rule in rules)
        for field in fields:
            unprovided = (field.owners & self._shared) - theirs
            if classes := frozenset(name for name in unprovided if not self._theirs.leaves_free(name, role)):
                for question in self._holding(field, classes, 1, None, field.targets & self._tracer.held):
                    yield _Doubt(question, Breach.UNKNOWN_FIELD, None, role)
        lacking = Field(role, (theirs & self._shared) - ours, frozenset(), (), 0, 0, ())
        repeated = lookup_of(self._ours).bounds.get(role, ())
        for rule in (rule for rule in rules if rule.bounds not in repeated):
            for field in (*fields, lacking):
                if not field.owners.isdisjoint(rule.owners) and (classes := field.owners & rule.owners & self._shared):
                    yield from self._field(field, rule, classes)

    def _field(self, field: Field, rule: FieldRule, classes: Classes) -> Iterator[_Doubt]:
        role = rule.role
        wrong = tuple(value for value in field.values if not any(map(value.matches, rule.values)))
        # A free field that is required is broken more plainly by leaving it empty.
        is_worth_asking = wrong and not (rule.lower and field.rules[0].is_free)
        for values in self._tracer.group_values(rule, wrong) if is_worth_asking else ():
            contents = Contents(role, 1, None, values)
            if can_hold(field, contents):
                yield _Doubt(Question(classes, contents=contents), Breach.WRONG_TYPE, rule, role, values[0])
        for strangers in self._tracer.group_items(rule, (field.targets & self._tracer.held) - rule.targets):
            for question in self._holding(field, classes, 1, None, strangers):
                yield _Doubt(question, Breach.WRONG_TYPE, rule, role, min(strangers))
        if field.lower < rule.lower:
            for question in self._holding(field, classes, 0, rule.lower - 1, field.targets):
                yield _Doubt(question, Breach.TOO_FEW, rule)
        if rule.upper is not None and not (field.rules and field.rules[0].is_free):
            for question in self._holding(field, classes, rule.upper + 1, None, field.targets):
                yield _Doubt(question, Breach.TOO_MANY, rule)

    def _holding(
        self, field: Field, classes: Classes, lower: int, upper: int | None, targets: Classes
    ) -> list[Question]:
        """The question whether the field can hold `lower` to `upper` things, unless it plainly cannot."""
        if field.upper is not None and field.upper < lower:
            return []
        if field.targets:
            hop = Hop(field.role, True, targets)
            return [Question(classes, (hop,), at_least=lower, at_most=upper)] if targets else []
        contents = Contents(field.role, lower, upper)
        return [Question(classes, contents=contents)] if can_hold(field, contents) else []

    def _our_referrer_rules(self) -> dict[str, list[ReferrerRule]]:
        """A two-way association bounds the referrers too, by its other field."""
        implied = [ReferrerRule(field, opposite.lower, opposite.upper) for field, opposite in self._ours.mirrors]
        by_role: dict[str, list[ReferrerRule]] = defaultdict(list)
        for rule in (*self._ours.referrers, *implied):
            by_role[rule.field.role].append(rule)
        return by_role

    def _referrers(self, rule: ReferrerRule, ours: list[ReferrerRule]) -> Iterator[_Doubt]:
        if any(our.field[:3] == rule.field[:3] and our[1:] == rule[1:] for our in ours):
            return
        sources, classes = rule.field.owners & self._ours.classes, rule.field.targets & self._shared
        hops = (Hop(rule.field.role, False, sources),)
        related = [our for our in ours if not our.field.targets.isdisjoint(classes)]
        if rule.lower:
            safe = union(
                our.field.targets for our in related if our.lower >= rule.lower and our.field.owners <= sources
            )
            yield _Doubt(Question(classes - safe, hops, at_most=rule.lower - 1), Breach.TOO_FEW_REFERRERS, rule)
        if rule.upper is not None:
            bounded = [our for our in related if our.upper is not None and our.upper <= rule.upper]
            doubted = classes - union(our.field.targets for our in bounded if our.field.owners >= sources)
            if doubted:
                doubted &= self._reachable(rule.field.role, sources)
            yield _Doubt(Question(doubted, hops, at_least=rule.upper + 1), Breach.TOO_MANY_REFERRERS, rule)

    def _mirrors(self) -> Iterator[_Doubt]:
        mirrored: dict[tuple[str, str], set[str]] = defaultdict(set)
        for field, opposite in self._ours.mirrors:
            mirrored[field.role, opposite.role] |= field.owners
        for rule in self._theirs.mirrors:
            if classes := (rule.field.owners - mirrored[rule.field.role, rule.opposite.role]) & self._shared:
                yield from self._mirror(rule, classes)

    def _mirror(self, rule: MirrorRule, classes: Classes) -> Iterator[_Doubt]:
        role = rule.field.role
        if others := rule.field.targets & self._shared & self._reachable(role, classes):
            question = Question(classes, (Hop(role, True, others),), Hop(rule.opposite.role, False, others), 1)
            yield _Doubt(question, Breach.NOT_MIRRORED, rule)

    def _compositions(self) -> Iterator[_Doubt]:
        rules = [*self._theirs.compositions, *self._ours.compositions]
        first_of_ours = len(self._theirs.compositions)
        for indexes, parts in group_classes([rule.parts & self._shared for rule in rules]).items():
            theirs = [rules[index] for index in indexes if index < first_of_ours]
            ours = [rules[index] for index in indexes if index >= first_of_ours]
            their_hops, our_hops = self._hops_to_wholes(theirs), self._hops_to_wholes(ours)
            if not _covered(their_hops, our_hops):
                yield _Doubt(Question(parts, their_hops, at_least=2), Breach.SEVERAL_WHOLES, theirs[-1])
            required = [rule for rule in theirs if rule.whole_required]
            if required and not (any(rule.whole_required for rule in ours) and _covered(our_hops, their_hops)):
                yield _Doubt(Question(parts, their_hops, at_most=0), Breach.NO_WHOLE, required[0])

    def _singleton(self, rule: SingletonRule) -> Iterator[_Doubt]:
        classes = rule.classes & self._ours.classes
        if not any(our.classes >= classes for our in self._ours.singletons):
            yield _Doubt(Question(classes & self._shared, has_second=True), Breach.SEVERAL_SINGLETONS, rule)
        if not any(our.classes <= classes for our in self._ours.singletons):
            yield _Doubt(Question(self._shared - classes, absent=classes), Breach.NO_SINGLETON, rule)

    def _hops_to_wholes(self, rules: list[CompositionRule]) -> tuple[Hop, ...]:
        hops = (Hop(it.field.role, not it.whole_owns_field, it.wholes & self._ours.classes) for it in rules)
        return tuple(dict.fromkeys(hops))

    def _reachable(self, role: str, sources: Classes) -> Classes:
        fields = self._space.fields.get(role, ())
        return union(field.targets for field in fields if not field.owners.isdisjoint(sources))


def _covered(hops: tuple[Hop, ...], wider: tuple[Hop, ...]) -> bool:
    """Whatever one of `hops` reaches, one of `wider` reaches too."""
    return all(
        any((hop.role, hop.forward) == (other.role, other.forward) and hop.others <= other.others for other in wider)
        for hop in hops
    )
