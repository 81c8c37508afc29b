"""Encodes the object models of one size for the SAT solver: a slot for each object, a variable for each link."""

from collections import defaultdict
from collections.abc import Sequence

from cdevo.semantics.fields import Field, union
from cdevo.semantics.rules import Classes, CompositionRule
from cdevo.solve.budget import Deadline
from cdevo.solve.question import Census, Hop, LinkPattern, Novelty, Question, Skeleton, SlotLink, hop_to_wholes
from cdevo.solve.sat.circuit import FALSE, TRUE, Circuit
from cdevo.solve.slice import Family, Slice


class Slots:
    """Every slot holds an object; slot 0 is the focus."""

    def __init__(self, candidates: Sequence[Classes], families: Sequence[Family], deadline: Deadline) -> None:
        self._circuit = Circuit()
        self._slots = range(len(candidates))
        self._is = [self._choose_one(classes) for classes in candidates]
        self._memberships: dict[Classes, dict[int, int]] = {}
        self._links: dict[SlotLink, int] = {}
        self._goals: dict[Question, int] = {}
        fields_by_role: dict[str, list[Field]] = defaultdict(list)
        for family in families:
            for field in family.fields:
                fields_by_role[field.role].append(field)
        for role, fields in fields_by_role.items():
            self._encode_role(role, fields, deadline)
        for family in families:
            self._encode_family(family, deadline)

    @classmethod
    def open(cls, slice_: Slice, size: int, novelty: Novelty, deadline: Deadline) -> "Slots":
        """Slots whose classes the solver chooses."""
        slots = cls([slice_.classes] * size, slice_.families, deadline)
        slots._break_symmetry()
        for singleton in slice_.singletons:
            slots._circuit.require_count(TRUE, list(slots._members(singleton.classes).values()), 1, 1)
        slots.require_novelty(novelty)
        return slots

    @classmethod
    def fixed(cls, classes: Sequence[str], families: Sequence[Family], deadline: Deadline) -> "Slots":
        """Slots whose classes are given, so that only the links are left to find."""
        return cls([frozenset([name]) for name in classes], families, deadline)

    def require_novelty(self, novelty: Novelty) -> None:
        circuit = self._circuit
        if novelty.classes or novelty.links:
            links = [literal for pattern in novelty.links for literal in self._fitting(pattern)]
            circuit.require(*self._members(novelty.classes).values(), *links)
        for classes in novelty.other_than_class_sets:
            strangers = [-self._member(slot, classes) for slot in self._slots]
            lacking = [-circuit.any_of(self._members(frozenset([name])).values()) for name in sorted(classes)]
            circuit.require(*strangers, *lacking)
        for census in novelty.other_than_censuses:
            if len(census) == len(self._slots):
                self._forbid_census(census)

    def answer(self, question: Question | None, deadline: Deadline, bursts: int | None = None) -> Skeleton | None:
        """An object model that answers `question`, or just any one."""
        if not self._circuit.solve([self._goal(question)], deadline, bursts):
            return None
        holds = self._circuit.holds
        classes = tuple(next(name for name, literal in choice.items() if holds(literal)) for choice in self._is)
        return Skeleton(classes, tuple(link for link, literal in self._links.items() if holds(literal)))

    def prune(self, skeleton: Skeleton, question: Question | None, deadline: Deadline) -> Skeleton:
        """The same objects with a subset of the links, of which none can be left out."""
        given = [self._goal(question), *(self._is[slot][name] for slot, name in enumerate(skeleton.classes))]
        kept = list(skeleton.links)
        while kept:
            used = set(kept)
            fewer = self._circuit.variable()
            self._circuit.require(-fewer, *(-self._links[link] for link in kept))
            unused = [-literal for link, literal in self._links.items() if link not in used]
            if not self._circuit.solve([*given, *unused, fewer], deadline):
                break
            kept = [link for link in kept if self._circuit.holds(self._links[link])]
        return skeleton._replace(links=tuple(kept))

    def forbid_links(self, skeleton: Skeleton) -> None:
        used = set(skeleton.links)
        self._circuit.require(*(-literal if link in used else literal for link, literal in self._links.items()))

    def _choose_one(self, classes: Classes) -> dict[str, int]:
        if len(classes) == 1:
            return dict.fromkeys(classes, TRUE)
        choice = {name: self._circuit.variable() for name in sorted(classes)}
        self._circuit.require_count(TRUE, list(choice.values()), 1, 1)
        return choice

    def _members(self, classes: Classes) -> dict[int, int]:
        """For each slot that can be of `classes`, the literal that says it is."""
        if classes not in self._memberships:
            found = {}
            for slot, choice in enumerate(self._is):
                if shared := sorted(choice.keys() & classes if len(choice) > 1 else classes.intersection(choice)):
                    certain = len(shared) == len(choice)
                    found[slot] = TRUE if certain else self._circuit.any_of(choice[name] for name in shared)
            self._memberships[classes] = found
        return self._memberships[classes]

    def _member(self, slot: int, classes: Classes) -> int:
        return self._members(classes).get(slot, FALSE)

    def _link(self, source: int, role: str, target: int) -> int:
        return self._links.get((source, role, target), FALSE)

    def _encode_role(self, role: str, fields: list[Field], deadline: Deadline) -> None:
        circuit = self._circuit
        reachable = self._members(union(field.targets for field in fields))
        for source, is_owner in self._members(union(field.owners for field in fields)).items():
            deadline.check()
            row = {target: circuit.variable() for target in reachable}
            for target, link in row.items():
                self._links[source, role, target] = link
                circuit.require(-link, is_owner)
            for field in fields:
                if (owns := self._member(source, field.owners)) != FALSE:
                    allowed = self._members(field.targets)
                    for target, link in row.items():
                        circuit.require(-owns, -link, allowed.get(target, FALSE))
                    circuit.require_count(owns, list(row.values()), field.lower, field.upper)

    def _encode_family(self, family: Family, deadline: Deadline) -> None:
        circuit = self._circuit
        for rule in family.referrers:
            for slot, guard in self._members(rule.field.targets).items():
                deadline.check()
                referrers = self._reached(slot, Hop(rule.field.role, False, rule.field.owners))
                circuit.require_count(guard, list(referrers.values()), rule.lower, rule.upper)
        for field, opposite in family.mirrors:
            for source, owns in self._members(field.owners).items():
                deadline.check()
                for target in self._members(field.targets):
                    if (link := self._link(source, field.role, target)) != FALSE:
                        circuit.require(-owns, -link, self._link(target, opposite.role, source))
        for slot in self._members(union(rule.parts for rule in family.compositions)):
            deadline.check()
            self._encode_wholes(slot, family.compositions)

    def _encode_wholes(self, part: int, compositions: list[CompositionRule]) -> None:
        circuit = self._circuit
        holdings: dict[int, list[int]] = defaultdict(list)
        for rule in compositions:
            if (is_part := self._member(part, rule.parts)) != FALSE:
                hop = hop_to_wholes(rule)
                for whole, literal in self._reached(part, hop).items():
                    holdings[whole].append(circuit.all_of(is_part, literal))
        wholes = [circuit.any_of(literals) for literals in holdings.values()]
        circuit.require_count(TRUE, wholes, 0, 1)
        required = union(rule.parts for rule in compositions if rule.whole_required)
        circuit.require_count(self._member(part, required), wholes, 1, None)

    def _reached(self, slot: int, hop: Hop) -> dict[int, int]:
        """For each slot that `hop` can reach from `slot`, the literal that says it does."""
        reached = {}
        for other, fits in self._members(hop.others).items():
            link = self._link(slot, hop.role, other) if hop.forward else self._link(other, hop.role, slot)
            if link != FALSE:
                reached[other] = self._circuit.all_of(fits, link)
        return reached

    def _fitting(self, pattern: LinkPattern) -> list[int]:
        return [
            self._circuit.all_of(owns, literal)
            for source, owns in self._members(pattern.sources).items()
            for literal in self._reached(source, Hop(pattern.role, True, pattern.targets)).values()
        ]

    def _goal(self, question: Question | None) -> int:
        """A literal that, if assumed, makes every solution answer `question`."""
        if question is None:
            return TRUE
        if question not in self._goals:
            circuit = self._circuit
            goal = self._goals[question] = circuit.variable()
            circuit.require(-goal, *(self._is[0][name] for name in sorted(self._is[0].keys() & question.classes)))
            if question.has_second:
                circuit.require_count(goal, list(self._members(question.classes).values()), 2, None)
            circuit.require_count(goal, list(self._members(question.absent).values()), 0, 0)
            circuit.require_count(goal, self._neighbours(question), question.at_least, question.at_most)
        return self._goals[question]

    def _neighbours(self, question: Question) -> list[int]:
        by_hop = [self._reached(0, hop) for hop in question.hops]
        barred = self._reached(0, question.unless) if question.unless else {}
        return [
            self._circuit.all_of(
                self._circuit.any_of(reached.get(slot, FALSE) for reached in by_hop),
                -barred.get(slot, FALSE),
            )
            for slot in (self._slots if by_hop else ())
        ]

    def _break_symmetry(self) -> None:
        """The slots after the focus come in the order of their classes' names."""
        for slot in self._slots[1:-1]:
            next_is_later = FALSE
            for name in reversed(self._is[slot]):
                next_is_later = self._circuit.any_of([next_is_later, self._is[slot + 1][name]])
                self._circuit.require(-self._is[slot][name], next_is_later)

    def _forbid_census(self, census: Census) -> None:
        for index, focus in enumerate(census):
            arrangement = (focus, *census[:index], *census[index + 1 :])
            self._circuit.require(*(-self._is[slot].get(name, FALSE) for slot, name in enumerate(arrangement)))
