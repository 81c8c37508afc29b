"""Proves for each concrete class that it can have an object, or finds the few lines that make it impossible."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from cdevo.diagram.imports import file_of
from cdevo.semantics.checker import allows
from cdevo.semantics.fields import union
from cdevo.semantics.rules import Rules
from cdevo.solve.budget import Deadline, OutOfTime, TooLarge
from cdevo.solve.build import build_with_many
from cdevo.solve.fill import fill
from cdevo.solve.question import NO_NOVELTY, Question, Skeleton
from cdevo.solve.search import Search
from cdevo.solve.slice import cut
from cdevo.solve.space import Space


class Impossible(NamedTuple):
    class_name: str
    lines: tuple[int, ...]
    """The declarations that together leave the class no object."""
    missing_subclasses: tuple[str, ...]
    """The abstract types that those need an object of, and that have no concrete subclass."""


class Survey(NamedTuple):
    possible: list[str]
    impossible: list[Impossible]
    undecided: list[str]
    note: str | None
    """Why some are undecided."""


class _Declaration(NamedTuple):
    line: int
    key: int | str
    """The number of an attribute or association, or the name of a singleton."""


def survey(rules: Rules, deadline: Deadline) -> Survey:
    space = Space(rules)
    classes = [name for name, type_ in rules.diagram.types.items() if type_.concrete and not type_.external]
    possible = _proved_by_one_example(space, classes)
    rest = frozenset(classes) - possible
    # One example serves for all the classes that no rule about links tells apart.
    alike = cut(space, [Question(rest)], NO_NOVELTY).alike
    search = Search(space, [Question(group) for group in alike.values() if not group.isdisjoint(rest)])
    group_of = {name: group for group in alike.values() for name in group}
    note = None
    try:
        while answer := search.smallest(deadline):
            _confirm(space, answer.skeleton)
            possible.update(*(group_of.get(name, [name]) for name in set(answer.skeleton.classes)))
            search.drop(lambda question: question.classes <= possible)
    except OutOfTime:
        note = "the time limit ran out"
    except TooLarge as error:
        note = f"an example, if there is one, {error}"
    undecided = union(question.classes for question in search.open_questions)
    impossible = [name for name in classes if name not in possible and name not in undecided]
    conflicts = _Conflicts(space, deadline)
    return Survey(
        [name for name in classes if name in possible],
        [conflicts.explain(name) for name in impossible],
        [name for name in classes if name in undecided],
        note,
    )


def _proved_by_one_example(space: Space, classes: list[str]) -> set[str]:
    skeleton = build_with_many(space, classes)
    try:
        if skeleton.classes:
            _confirm(space, skeleton)
    except TooLarge:
        return set()
    return set(skeleton.classes)


def _confirm(space: Space, skeleton: Skeleton) -> None:
    if not allows(space.rules, fill(space, skeleton, Question(frozenset(skeleton.classes[:1])))):
        raise AssertionError("the checker rejects an object model that the search found")


class _Conflicts:
    def __init__(self, space: Space, deadline: Deadline) -> None:
        self._space = space
        self._deadline = deadline
        self._known: list[_Declaration] = []

    def explain(self, name: str) -> Impossible:
        """If time runs out, the lines still conflict but may be more than are needed."""
        plain = name not in self._space.viable
        kept = self._relevant(name)

        def conflict(declarations: Sequence[_Declaration]) -> bool:
            self._deadline.check()
            space = Space(_restricted(self._space.rules, {it.key for it in declarations}))
            if plain or name not in space.viable:
                return name not in space.viable
            try:
                return Search(space, [Question(frozenset([name]))]).smallest(self._deadline) is None
            except TooLarge:
                return False

        try:
            # Impossible classes tend to share their cause, so those lines are the last to be left out.
            kept.sort(key=lambda declaration: declaration not in self._known)
            kept = _minimal(conflict, [], kept) if not conflict([]) else []
        except OutOfTime:
            pass
        self._known += kept
        by_place = {(file_of(it.line), it.line): it.line for it in kept}
        lines = tuple(by_place[place] for place in sorted(by_place))
        return Impossible(name, lines, _missing_subclasses(_restricted(self._space.rules, {it.key for it in kept})))

    def _relevant(self, name: str) -> list[_Declaration]:
        rules = self._space.rules
        near = self._space.closure([name], rules.classes)
        fields = [rule for rule in rules.all_fields() if rule.owners & near or rule.targets & near]
        declarations = {_Declaration(rule.line, rule.declaration): None for rule in fields}
        return [*declarations, *(_Declaration(rule.line, rule.type_name) for rule in rules.singletons)]


def _missing_subclasses(rules: Rules) -> tuple[str, ...]:
    needed = [rule.type_name for rule in rules.all_fields() if rule.holds_objects and rule.lower and not rule.targets]
    needed += [rule.field.declarer for rule in rules.referrers if rule.lower and not rule.field.owners]
    needed += [rule.type_name for rule in rules.singletons if not rule.classes]
    for rule in rules.compositions:
        if rule.whole_required and not rule.wholes:
            needed.append(rule.field.declarer if rule.whole_owns_field else rule.field.type_name)
    return tuple(dict.fromkeys(needed))


def _minimal(
    conflict: Callable[[list[_Declaration]], bool], given: list[_Declaration], candidates: list[_Declaration]
) -> list[_Declaration]:
    """Junker's QuickXplain: a minimal part of `candidates` that conflicts when added to the harmless `given`."""
    if len(candidates) <= 1:
        return candidates
    first, second = candidates[: len(candidates) // 2], candidates[len(candidates) // 2 :]
    from_second = [] if conflict(given + first) else _minimal(conflict, given + first, second)
    enough = from_second and conflict(given + from_second)
    return from_second if enough else _minimal(conflict, given + from_second, first) + from_second


def _restricted(rules: Rules, keys: set[int | str]) -> Rules:
    """Only these declarations bind. Other compositions still offer a whole, or leaving one out would forbid more."""
    required = [rule.parts for rule in rules.compositions if rule.whole_required and rule.field.declaration in keys]
    offers = [
        rule._replace(field=rule.field._replace(role=f" {index}", lower=0, upper=None), whole_required=False)
        for index, rule in enumerate(rules.compositions)
        if rule.field.declaration not in keys and any(rule.parts & parts for parts in required)
    ]
    fields = {
        role: kept for role, every in rules.fields.items() if (kept := [r for r in every if r.declaration in keys])
    }
    return rules._replace(
        fields=fields | {offer.field.role: [offer.field] for offer in offers},
        referrers=[rule for rule in rules.referrers if rule.field.declaration in keys],
        mirrors=[rule for rule in rules.mirrors if rule.field.declaration in keys],
        compositions=[*(rule for rule in rules.compositions if rule.field.declaration in keys), *offers],
        singletons=[rule for rule in rules.singletons if rule.type_name in keys],
    )
