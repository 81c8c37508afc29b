"""Describes a family's links by numbers alone: cells of alike objects, and channels between cells."""

from collections import defaultdict
from typing import NamedTuple

from cdevo.semantics.fields import group_classes
from cdevo.semantics.rules import Classes, CompositionRule
from cdevo.solve.budget import Deadline
from cdevo.solve.question import Hop, LinkPattern, Question, hop_to_wholes
from cdevo.solve.slice import Family

FOCUS = 0


class Cell(NamedTuple):
    """Objects that no rule of the family tells apart."""

    classes: Classes
    mark: int | None
    """A marked cell holds at most one object: the focus, or a neighbour that the question singles out."""


class Channel(NamedTuple):
    """Links between two cells, given by index. Mirror rules can tie several roles into one channel."""

    source: int
    target: int
    forth: tuple[str, ...]
    back: tuple[str, ...]

    @property
    def symmetric(self) -> bool:
        """Each link is tied to its own reverse, as in `A (friend) <-> (friend) A`."""
        return self.source == self.target and self.forth == self.back


class Port(NamedTuple):
    """A channel as seen from one of its two cells."""

    channel: int
    at_target: bool

    @property
    def opposite(self) -> "Port":
        return Port(self.channel, not self.at_target)


class Tally(NamedTuple):
    """Each object of the cell has `lower` to `upper` links through `ports` together."""

    cell: int
    ports: tuple[Port, ...]
    lower: int
    upper: int | None


class Holding(NamedTuple):
    """The ports that join the parts in a cell to their wholes, one group for each cell of wholes."""

    cell: int
    by_whole: list[list[Port]]
    required: bool


class Network:
    def __init__(self, family: Family, classes: Classes, question: Question, deadline: Deadline) -> None:
        self.family = family
        self.cells = _cells(family, classes, question)
        self.channels: list[Channel] = []
        self._within: dict[Classes, list[int]] = {}
        self._ports: dict[tuple[int, str, int], Port] = {}
        self._open_channels(deadline)
        self.tallies = self._tallies()
        self.holdings = self._holdings()

    def within(self, classes: Classes) -> list[int]:
        """The cells of these classes. No set that the family mentions splits a cell."""
        if classes not in self._within:
            self._within[classes] = [index for index, cell in enumerate(self.cells) if cell.classes <= classes]
        return self._within[classes]

    def ports(self, cell: int, hop: Hop) -> tuple[Port, ...]:
        return tuple(self.ports_by_partner(cell, hop).values())

    def ports_by_partner(self, cell: int, hop: Hop) -> dict[int, Port]:
        found = {}
        for other in self.within(hop.others):
            link = (cell, hop.role, other) if hop.forward else (other, hop.role, cell)
            if port := self._ports.get(link):
                # Ports are stored as the link's source sees them.
                is_source = hop.forward or self.channels[port.channel].symmetric
                found[other] = port if is_source else port.opposite
        return found

    def fitting(self, pattern: LinkPattern) -> list[int]:
        hop = Hop(pattern.role, True, pattern.targets)
        return [port.channel for cell in self.within(pattern.sources) for port in self.ports(cell, hop)]

    def cell_at(self, port: Port) -> int:
        channel = self.channels[port.channel]
        return channel.target if port.at_target else channel.source

    def _tallies(self) -> list[Tally]:
        tallies = []
        for field in self.family.fields:
            to_targets = Hop(field.role, True, field.targets)
            for cell in self.within(field.owners):
                tallies.append(Tally(cell, self.ports(cell, to_targets), field.lower, field.upper))
        for rule in self.family.referrers:
            to_referrers = Hop(rule.field.role, False, rule.field.owners)
            for cell in self.within(rule.field.targets):
                tallies.append(Tally(cell, self.ports(cell, to_referrers), rule.lower, rule.upper))
        return tallies

    def _open_channels(self, deadline: Deadline) -> None:
        allowed = {
            (source, field.role, target): None
            for field in self.family.fields
            for source in self.within(field.owners)
            for target in self.within(field.targets)
        }
        opposites: dict[tuple[int, str], list[str]] = defaultdict(list)
        for field, opposite in self.family.mirrors:
            for cell in self.within(field.owners):
                opposites[cell, field.role].append(opposite.role)
        for source, role, target in allowed:
            deadline.check()
            if (source, role, target) in self._ports:
                continue
            forth, back = _tied_roles(role, (source, target), opposites)
            ports = {(target, name, source): Port(len(self.channels), True) for name in back}
            ports |= {(source, name, target): Port(len(self.channels), False) for name in forth}
            # A link whose mirror image the other class cannot hold does not exist either.
            if all(link in allowed for link in ports):
                self._ports |= ports
                self.channels.append(Channel(source, target, forth, back))

    def _holdings(self) -> list[Holding]:
        rules_by_cell: dict[int, list[CompositionRule]] = defaultdict(list)
        for rule in self.family.compositions:
            for cell in self.within(rule.parts):
                rules_by_cell[cell].append(rule)
        return [self._holding(cell, rules) for cell, rules in rules_by_cell.items()]

    def _holding(self, cell: int, rules: list[CompositionRule]) -> Holding:
        by_whole: dict[int, list[Port]] = defaultdict(list)
        for rule in rules:
            to_wholes = hop_to_wholes(rule)
            for whole, port in self.ports_by_partner(cell, to_wholes).items():
                if port not in by_whole[whole]:
                    by_whole[whole].append(port)
        return Holding(cell, list(by_whole.values()), required=any(rule.whole_required for rule in rules))


def singles_out_neighbours(question: Question) -> bool:
    """Sums of links cannot tell whether two hops reach the same object, so such neighbours get marks."""
    return question.at_least > 0 and len(question.all_hops) > 1


def _cells(family: Family, classes: Classes, question: Question) -> list[Cell]:
    sets = family.class_sets
    if family.asked:
        sets += [question.classes, *(hop.others for hop in question.all_hops)]
    groups = group_classes([side & classes for side in dict.fromkeys(sets)]).values()
    cells = [Cell(group, None) for group in groups]
    if family.asked:
        cells += [Cell(group, FOCUS) for group in groups if group <= question.classes]
        if singles_out_neighbours(question):
            neighbours = [group for group in groups if any(group <= hop.others for hop in question.hops)]
            cells += [Cell(group, mark) for mark in range(1, question.at_least + 1) for group in neighbours]
    return cells


def _tied_roles(
    role: str, cells: tuple[int, int], opposites: dict[tuple[int, str], list[str]]
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The roles that must hold from the first cell to the second, and back, whenever `role` holds."""
    source, target = cells
    forth, back = {role}, set[str]()
    while True:
        needed_back = {opposite for name in forth for opposite in opposites.get((source, name), ())}
        needed_forth = {opposite for name in back for opposite in opposites.get((target, name), ())}
        if needed_back <= back and needed_forth <= forth:
            return tuple(sorted(forth)), tuple(sorted(back))
        forth |= needed_forth
        back |= needed_back
