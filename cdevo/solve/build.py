"""Builds an object model greedily: each object gets the partners that it needs, old ones before new ones.

This takes no solver and often succeeds. A failure proves nothing.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import suppress

from cdevo.semantics.rules import Classes
from cdevo.solve.question import Hop, Question, Skeleton, SlotLink
from cdevo.solve.space import Space

_FOCUS_TRIES = 3
_NEW_CLASS_TRIES = 8
_STEPS_FOR_AN_ANSWER = 60_000
_STEPS_FOR_A_CLASS = 40


class _Stuck(Exception):
    pass


def build_answer(space: Space, question: Question, most_objects: int) -> Skeleton | None:
    """An answer with no link that it does not need. It need not be a smallest one."""
    among = space.viable - question.absent if question.absent else space.viable
    for focus in [it for it in space.cheapest_first(question.classes) if it in among][:_FOCUS_TRIES]:
        with suppress(_Stuck):
            return _Builder(space, among, most_objects, _STEPS_FOR_AN_ANSWER).answer(question, focus)
    return None


def build_with_many(space: Space, classes: Iterable[str]) -> Skeleton:
    """One object model with objects of as many of the classes as come easily. It is empty if none does."""
    wanted = sorted(space.viable.intersection(classes))
    steps = 2_000 + _STEPS_FOR_A_CLASS * len(space.viable)
    builder = _Builder(space, space.viable, 100 + 4 * len(space.viable), steps)
    for name in wanted:
        builder.try_to_include(name)
    return builder.skeleton()


class _Builder:
    def __init__(self, space: Space, among: Classes, most_objects: int, steps: int) -> None:
        self._space = space
        self._profiles = space.profiles
        self._among = among
        self._most_objects = most_objects
        self._steps = steps
        self._classes: list[str] = []
        self._slots: dict[str, list[int]] = defaultdict(list)
        self._links: dict[SlotLink, None] = {}
        self._targets: dict[tuple[int, str], list[int]] = defaultdict(list)
        self._sources: dict[tuple[int, str], list[int]] = defaultdict(list)
        self._refused: dict[Hop, set[int]] = defaultdict(set)

    def skeleton(self) -> Skeleton:
        return Skeleton(tuple(self._classes), tuple(self._links))

    def answer(self, question: Question, focus: str) -> Skeleton:
        self._create(focus)
        if question.has_second:
            self._create_one_of(question.classes)
        self._add_singletons()
        for hop in question.hops:
            self._connect(0, hop, question.at_least - len(self._neighbours(question)))
        self._complete(0)
        found = len(self._neighbours(question))
        if found < question.at_least or (question.at_most is not None and found > question.at_most):
            raise _Stuck
        if not self._is_tight(question if found == question.at_least else None):
            raise _Stuck
        return self.skeleton()

    def try_to_include(self, name: str) -> None:
        if self._slots.get(name) or self._steps <= 0:
            return
        objects, links = len(self._classes), len(self._links)
        try:
            self._create(name)
            self._add_singletons()
            self._complete(objects)
        except _Stuck:
            self._undo(objects, links)
            self._refused.clear()

    def _complete(self, slot: int) -> None:
        """Meets the lower bounds of this object and all later ones."""
        while slot < len(self._classes):
            profile = self._profiles[self._classes[slot]]
            for hop, lower in profile.needs:
                if self._connect(slot, hop, lower - len(self._reached(slot, hop))):
                    raise _Stuck
            lacks_whole = profile.needs_whole and not self._wholes(slot)
            if lacks_whole and all(self._connect(slot, hop, 1) for hop in profile.to_wholes):
                raise _Stuck
            slot += 1

    def _connect(self, slot: int, hop: Hop, missing: int) -> int:
        """Returns how many partners are still missing."""

        def link_to(other: int) -> bool:
            return self._try_link((slot, hop.role, other) if hop.forward else (other, hop.role, slot))

        if missing <= 0:
            return 0
        # An object that refused one link of this kind is most likely full.
        refused = self._refused[hop]
        for other in sorted(self._existing(hop.others) - refused - set(self._reached(slot, hop))):
            if link_to(other):
                missing -= 1
            else:
                refused.add(other)
            if not missing:
                break
        while missing > 0 and self._create_one_of(hop.others, link_to, or_else_stuck=False):
            missing -= 1
        return missing

    def _existing(self, classes: Classes) -> set[int]:
        names = classes if len(classes) < len(self._slots) else classes.intersection(self._slots)
        return set[int]().union(*(self._slots.get(name, ()) for name in names))

    def _create_one_of(
        self, classes: Classes, accepts: Callable[[int], bool] = lambda _: True, or_else_stuck: bool = True
    ) -> bool:
        tries = 0
        for name in self._space.cheapest_first(classes):
            if name in self._among and self._may_create(name) and (tries := tries + 1) <= _NEW_CLASS_TRIES:
                slot = self._create(name)
                if accepts(slot):
                    return True
                self._undo(slot, len(self._links))
        if or_else_stuck:
            raise _Stuck
        return False

    def _may_create(self, name: str) -> bool:
        return not any(name in rule.classes and self._existing(rule.classes) for rule in self._space.rules.singletons)

    def _create(self, name: str) -> int:
        if len(self._classes) == self._most_objects or not self._may_create(name):
            raise _Stuck
        self._slots[name].append(len(self._classes))
        self._classes.append(name)
        return len(self._classes) - 1

    def _add_singletons(self) -> None:
        for rule in self._space.rules.singletons:
            if not self._existing(rule.classes):
                self._create_one_of(rule.classes)

    def _try_link(self, link: SlotLink) -> bool:
        """With the links that mirror it."""
        self._steps -= 1
        if self._steps < 0:
            raise _Stuck
        if link in self._links:
            return False
        before = len(self._links)
        pending = [link]
        for current in pending:
            if current not in self._links:
                if not self._add_link(current):
                    self._undo(len(self._classes), before)
                    return False
                pending += self._mirror_images(current)
        return True

    def _mirror_images(self, link: SlotLink) -> list[SlotLink]:
        source, role, target = link
        return [(target, opposite, source) for opposite in self._profiles[self._classes[source]].mirrors.get(role, ())]

    def _add_link(self, link: SlotLink) -> bool:
        """False if it breaks a rule; the caller then undoes it."""
        source, role, target = link
        ours, theirs = self._profiles[self._classes[source]], self._profiles[self._classes[target]]
        field, held = ours.fields.get(role), self._targets[source, role]
        if not field or self._classes[target] not in field.targets or len(held) == field.upper:
            return False
        self._links[link] = None
        held.append(target)
        self._sources[target, role].append(source)
        for hop, upper in theirs.referrer_limits.get(role, ()):
            if len(self._reached(target, hop)) > upper:
                return False
        return all(len(self._wholes(slot)) < 2 for slot, it in ((source, ours), (target, theirs)) if it.to_wholes)

    def _undo(self, objects: int, links: int) -> None:
        while len(self._links) > links:
            (source, role, target), _ = self._links.popitem()
            self._targets[source, role].pop()
            self._sources[target, role].pop()
        while len(self._classes) > objects:
            self._slots[self._classes.pop()].pop()

    def _reached(self, slot: int, hop: Hop) -> list[int]:
        linked = (self._targets if hop.forward else self._sources).get((slot, hop.role), ())
        return [other for other in linked if self._classes[other] in hop.others]

    def _wholes(self, slot: int) -> set[int]:
        return {whole for hop in self._profiles[self._classes[slot]].to_wholes for whole in self._reached(slot, hop)}

    def _neighbours(self, question: Question) -> set[int]:
        reached = {other for hop in question.hops for other in self._reached(0, hop)}
        return reached.difference(self._reached(0, question.unless)) if question.unless else reached

    def _is_tight(self, question: Question | None) -> bool:
        """Each link, or one that mirrors it, is needed for some lower bound."""
        needed: set[SlotLink] = set()

        def note(slot: int, hops: Iterable[Hop], number: int) -> None:
            links = [
                (slot, hop.role, other) if hop.forward else (other, hop.role, slot)
                for hop in hops
                for other in self._reached(slot, hop)
            ]
            needed.update(links if len(links) == number else ())

        if question:
            note(0, question.hops, question.at_least)
        for slot, name in enumerate(self._classes):
            profile = self._profiles[name]
            for hop, lower in profile.needs:
                note(slot, [hop], lower)
            if profile.needs_whole:
                note(slot, profile.to_wholes, 1)
        return all(it in needed or not needed.isdisjoint(self._mirror_images(it)) for it in self._links)
