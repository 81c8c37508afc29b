"""Cuts a diagram down to what a smallest answer to some questions can use.

Removing objects and links never breaks an upper bound, so a smallest object model holds only the
focus, the neighbours that the question counts, the singletons, and what these need.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from cdevo.semantics.fields import Field, group_classes
from cdevo.semantics.rules import Classes, CompositionRule, FieldRule, MirrorRule, ReferrerRule, SingletonRule
from cdevo.solve.question import Hop, LinkPattern, Novelty, Question
from cdevo.solve.space import Space


class Family(NamedTuple):
    """Fields whose links constrain each other. Once the objects are chosen, each family can be linked alone."""

    fields: list[Field]
    referrers: list[ReferrerRule]
    mirrors: list[MirrorRule]
    compositions: list[CompositionRule]
    asked: bool
    """A question counts its links."""
    wanted: list[LinkPattern]
    """The novelty's patterns that its links can fit."""

    @property
    def class_sets(self) -> list[Classes]:
        """Every set of classes that it mentions."""
        rules = _bound_fields(self.referrers, self.mirrors, self.compositions)
        return [
            *(side for field in self.fields for side in (field.owners, field.targets)),
            *(side for rule in rules for side in (rule.owners, rule.targets)),
            *(side for pattern in self.wanted for side in (pattern.sources, pattern.targets)),
        ]

    @property
    def mandatory(self) -> bool:
        return (
            any(field.lower for field in self.fields)
            or any(rule.lower for rule in self.referrers)
            or any(rule.whole_required for rule in self.compositions)
        )


class Slice(NamedTuple):
    classes: Classes
    families: list[Family]
    singletons: list[SingletonRule]
    alike: dict[str, Classes]
    """For each of `classes`, the classes that it stands for, itself included."""


def cut(space: Space, questions: Sequence[Question], novelty: Novelty, size: int | None = None) -> Slice:
    """With a `size`, the slice serves only for answers no larger."""
    every_class_counts = novelty.other_than_class_sets or novelty.other_than_censuses
    if every_class_counts:
        classes = space.viable
    else:
        seeds = set(novelty.classes).union(*(pattern.sources | pattern.targets for pattern in novelty.links))
        for question in questions:
            seeds.update(question.classes, *(hop.others for hop in question.hops if question.at_least))
        classes = space.closure(seeds, space.viable, size)
    families = find_families(space, classes, questions, novelty.links)
    used = [family for family in families if family.mandatory or family.asked or family.wanted]
    singletons = space.rules.singletons
    if every_class_counts:
        return Slice(classes, used, singletons, {name: frozenset([name]) for name in classes})
    # Classes that nothing here tells apart can replace each other, so the first in the file stands for them all.
    sets = [classes, novelty.classes, *(rule.classes for rule in singletons)]
    sets += [side for family in used for side in family.class_sets]
    for question in questions:
        sets += [question.classes, question.absent, *(hop.others for hop in question.all_hops)]
    types = space.rules.diagram.types
    groups = group_classes([side & classes for side in dict.fromkeys(sets)]).values()
    alike = {min(group, key=lambda name: (types[name].line, types[name].column, name)): group for group in groups}
    return Slice(frozenset(alike), used, singletons, alike)


def find_families(
    space: Space, classes: Classes, questions: Sequence[Question] = (), wanted: Sequence[LinkPattern] = ()
) -> list[Family]:
    """The families of the diagram restricted to `classes`. All that the questions count is one family."""
    rules = space.rules
    joiner = _Joiner(space, classes)
    referrers = [rule for rule in rules.referrers if not classes.isdisjoint(rule.field.targets)]
    mirrors = [rule for rule in rules.mirrors if not classes.isdisjoint(rule.field.owners)]
    compositions = [rule for rule in rules.compositions if not classes.isdisjoint(rule.parts)]
    for rule in _bound_fields(referrers, mirrors, compositions):
        joiner.join(rule.declaration, LinkPattern(rule.role, rule.owners, rule.targets))
    for composition in compositions:
        for part in composition.parts & classes:
            joiner.unite(composition.field.declaration, ("part", part))
    for question in questions:
        for hop in question.all_hops:
            joiner.join("asked", pattern_of(hop, question.classes))

    families: dict[Hashable, Family] = {}

    def family_of(member: Hashable) -> Family:
        root = joiner.root(member)
        if root not in families:
            families[root] = Family([], [], [], [], root == joiner.root("asked"), [])
        return families[root]

    for index, field in enumerate(joiner.fields):
        family_of(("field", index)).fields.append(field)
    for referrer in referrers:
        family_of(referrer.field.declaration).referrers.append(referrer)
    for mirror in mirrors:
        family_of(mirror.field.declaration).mirrors.append(mirror)
    for composition in compositions:
        family_of(composition.field.declaration).compositions.append(composition)
    for pattern in wanted:
        for root in dict.fromkeys(map(joiner.root, joiner.fitting(pattern))):
            families[root].wanted.append(pattern)
    if any(question.hops for question in questions):
        family_of("asked")
    return list(families.values())


def _bound_fields(*rules: Sequence[ReferrerRule | MirrorRule | CompositionRule]) -> list[FieldRule]:
    return [rule.field for kind in rules for rule in kind]


def pattern_of(hop: Hop, focus: Classes) -> LinkPattern:
    return LinkPattern(hop.role, focus, hop.others) if hop.forward else LinkPattern(hop.role, hop.others, focus)


class _Joiner:
    """Union-find over fields and whatever ties them together."""

    def __init__(self, space: Space, classes: Classes) -> None:
        self.fields = [
            field._replace(owners=field.owners & classes, targets=field.targets & classes)
            for field in space.object_fields
            if not classes.isdisjoint(field.owners)
        ]
        self._by_role: dict[str, list[int]] = defaultdict(list)
        for index, field in enumerate(self.fields):
            self._by_role[field.role].append(index)
        self._parents: dict[Hashable, Hashable] = {}

    def fitting(self, pattern: LinkPattern) -> Iterator[Hashable]:
        for index in self._by_role.get(pattern.role, ()):
            if not self.fields[index].owners.isdisjoint(pattern.sources):
                yield ("field", index)

    def join(self, member: Hashable, pattern: LinkPattern) -> None:
        for field in self.fitting(pattern):
            self.unite(member, field)

    def unite(self, first: Hashable, second: Hashable) -> None:
        self._parents[self.root(second)] = self.root(first)

    def root(self, member: Hashable) -> Hashable:
        parents = self._parents
        while (parent := parents.get(member, member)) != member:
            parents[member] = parents.get(parent, parent)
            member = parent
        return member
