"""Counts objects and links instead of placing them.

Every object model that answers the question satisfies these constraints. So if they have no
solution there is none of any size, and their least solution bounds the smallest one from below.
docs/method.md gives the argument for each.
"""

from collections.abc import Iterable
from typing import NamedTuple

from cdevo.semantics.fields import Field
from cdevo.semantics.rules import Classes
from cdevo.solve.budget import Deadline
from cdevo.solve.counting.arithmetic import Arithmetic, all_of, any_of, total
from cdevo.solve.counting.network import FOCUS, Holding, Network, Port, Tally, singles_out_neighbours
from cdevo.solve.counting.plan import Load, Plan
from cdevo.solve.question import Novelty, Question
from cdevo.solve.slice import Family, Slice

Solution = dict[str, int]


class _Counted(NamedTuple):
    """A network with the names of its variables."""

    network: Network
    sizes: list[str]
    links: list[str]

    def through(self, ports: Iterable[Port]) -> str:
        return total(self.links[port.channel] for port in ports)

    def wanted_links(self) -> str:
        patterns = self.network.family.wanted
        return total(self.links[channel] for pattern in patterns for channel in self.network.fitting(pattern))


class Counting:
    def __init__(
        self, slice_: Slice, question: Question, novelty: Novelty, context: object, deadline: Deadline
    ) -> None:
        self._math = Arithmetic(context)
        self._question = question
        self._counts = {name: self._math.number() for name in sorted(slice_.classes)}
        self._populations: dict[Classes, str] = {}
        self._size = self._population(slice_.classes)
        self._plain: list[Field] = []
        self._counted: list[_Counted] = []
        for family in slice_.families:
            if _is_plain(family):
                self._count_plain(family.fields[0])
            else:
                self._count_network(Network(family, slice_.classes, question, deadline))
        for singleton in slice_.singletons:
            self._math.require(f"(= {self._population(singleton.classes)} 1)")
        self._math.require(f"(>= {self._population(question.classes)} {1 + question.has_second})")
        self._math.require(f"(= {self._population(question.absent)} 0)")
        self._require_novelty(novelty)
        self._best: Solution = {}

    def never_counted(self, classes: Classes, deadline: Deadline) -> Classes:
        """Those of `classes` that have no object in any solution."""
        if self._math.solve(all_of(f"(> {self._counts[name]} 0)" for name in sorted(classes)), deadline):
            return frozenset()
        while solution := self._math.solve(f"(> {self._population(classes)} 0)", deadline):
            classes = frozenset(name for name in classes if not solution[self._counts[name]])
        return classes

    def least_size(self, floor: int, ceiling: int | None, deadline: Deadline) -> int | None:
        """The least number of objects in a solution, given that none below `floor` is left."""
        while True:
            self._math.require(f"(>= {self._size} {floor})")
            best = self._minimise(self._size, floor, f"(<= {self._size} {ceiling})" if ceiling else "true", deadline)
            if best is None:
                return None
            floor = best[self._size]
            if not self._learn_capacities(best):
                self._best = best
                return floor

    def plan(self, deadline: Deadline) -> Plan:
        """The least solution's objects, with as few links as they can have."""
        same_objects = all_of(f"(= {count} {self._best[count]})" for count in self._counts.values())
        link_total = self._math.define(total(link for counted in self._counted for link in counted.links))
        solution = self._minimise(link_total, 0, same_objects, deadline)
        while solution and self._learn_capacities(solution):
            solution = self._minimise(link_total, 0, same_objects, deadline)
        assert solution, "the capacities hold in the least solution"
        loads = [
            Load(network, [solution[size] for size in sizes], [solution[link] for link in links])
            for network, sizes, links in self._counted
        ]
        return Plan({name: solution[count] for name, count in self._counts.items()}, self._plain, loads)

    def rule_out(self, load: Load) -> None:
        """These cell sizes were shown to have no linking, whatever the rest of the model is."""
        counted = next(counted for counted in self._counted if counted.network is load.network)
        same = [f"(= {name} {size})" for name, size in zip(counted.sizes, load.sizes, strict=True)]
        if load.has_wanted_link:
            same.append(f"(> {counted.wanted_links()} 0)")
        self._math.require(f"(not {all_of(same)})")

    def _minimise(self, name: str, floor: int, assuming: str, deadline: Deadline) -> Solution | None:
        best = self._math.solve(assuming, deadline)
        while best and floor < best[name]:
            middle = (floor + best[name] - 1) // 2
            if better := self._math.solve(f"(and {assuming} (<= {name} {middle}))", deadline):
                best = better
            else:
                floor = middle + 1
        return best

    def _population(self, classes: Classes) -> str:
        if classes not in self._populations:
            members = sorted(self._counts.keys() & classes)
            self._populations[classes] = self._math.define(total(self._counts[name] for name in members))
        return self._populations[classes]

    def _count_plain(self, field: Field) -> None:
        self._plain.append(field)
        owners, targets = self._population(field.owners), self._population(field.targets)
        self._math.require(f"(or (<= {owners} 0) (>= {targets} {field.lower}))")

    def _count_network(self, network: Network) -> None:
        math = self._math
        counted = _Counted(network, self._cell_sizes(network), [math.number() for _ in network.channels])
        self._counted.append(counted)
        for channel, links in zip(network.channels, counted.links, strict=True):
            for near, far in ((channel.source, channel.target), (channel.target, channel.source)):
                math.require(f"(or (> {counted.sizes[near]} 0) (<= {links} 0))")
                if network.cells[near].mark is not None:
                    math.require(f"(<= {links} {counted.sizes[far]})")
        for tally in network.tallies:
            self._count_tally(counted, tally)
        for holding in network.holdings:
            self._count_wholes(counted, holding)
        if network.family.asked:
            self._count_neighbours(counted)

    def _cell_sizes(self, network: Network) -> list[str]:
        math = self._math
        marked = {cell: math.number() for cell in network.cells if cell.mark is not None}
        if network.family.asked:
            math.require(f"(= {total(size for cell, size in marked.items() if cell.mark == FOCUS)} 1)")
        for mark in sorted({cell.mark for cell in marked if cell.mark}):
            math.require(f"(<= {total(size for cell, size in marked.items() if cell.mark == mark)} 1)")

        def unmarked(classes: Classes) -> str:
            taken = [size for cell, size in marked.items() if cell.classes == classes]
            everyone = self._population(classes)
            return math.define(f"(- {everyone} {total(taken)})") if taken else everyone

        return [marked.get(cell) or unmarked(cell.classes) for cell in network.cells]

    def _count_tally(self, counted: _Counted, tally: Tally) -> None:
        size, links = counted.sizes[tally.cell], counted.through(tally.ports)
        if tally.upper is not None:
            self._math.require(f"(<= {links} (* {tally.upper} {size}))")
        if tally.lower:
            self._math.require(f"(>= {links} (* {tally.lower} {size}))")
        if tally.lower > 1:
            partners = total(counted.sizes[counted.network.cell_at(port.opposite)] for port in tally.ports)
            self._math.require(f"(or (<= {size} 0) (>= {partners} {tally.lower}))")

    def _count_wholes(self, counted: _Counted, holding: Holding) -> None:
        held = []
        for ports in holding.by_whole:
            # How many of the parts have their whole in this cell. One whole may hold a part in several roles.
            held.append(self._math.number() if len(ports) > 1 else counted.through(ports))
            if len(ports) > 1:
                self._math.require(f"(<= {held[-1]} {counted.through(ports)})")
                self._math.require(all_of(f"(>= {held[-1]} {counted.links[port.channel]})" for port in ports))
        self._math.require(f"({'=' if holding.required else '<='} {total(held)} {counted.sizes[holding.cell]})")

    def _count_neighbours(self, counted: _Counted) -> None:
        question, network = self._question, counted.network
        foci = [index for index, cell in enumerate(network.cells) if cell.mark == FOCUS]
        if not singles_out_neighbours(question):
            links = counted.through(
                port for focus in foci for hop in question.hops for port in network.ports(focus, hop)
            )
            self._math.require(f"(>= {links} {question.at_least})")
            if question.at_most is not None:
                self._math.require(f"(<= {links} {question.at_most})")
            return
        reached = []
        for focus in foci:
            by_hop = [network.ports_by_partner(focus, hop) for hop in question.hops]
            barred = network.ports_by_partner(focus, question.unless) if question.unless else {}
            for other, cell in enumerate(network.cells):
                if cell.mark is not None and (ports := [found[other] for found in by_hop if other in found]):
                    bar = counted.through([barred[other]] if other in barred else [])
                    reached.append(f"(ite (and (> {counted.through(ports)} 0) (<= {bar} 0)) 1 0)")
        self._math.require(f"(>= {total(reached)} {question.at_least})")

    def _require_novelty(self, novelty: Novelty) -> None:
        if novelty.classes or novelty.links:
            links = [counted.wanted_links() for counted in self._counted]
            self._math.require(f"(> {total([self._population(novelty.classes), *links])} 0)")
        for classes in novelty.other_than_class_sets:
            lacking = [f"(= {self._counts[name]} 0)" for name in sorted(classes)]
            self._math.require(any_of([f"(> {self._size} {self._population(classes)})", *lacking]))
        for census in novelty.other_than_censuses:
            same = [f"(= {self._counts[name]} {census.count(name)})" for name in dict.fromkeys(census)]
            self._math.require(f"(not {all_of([f'(= {self._size} {len(census)})', *same])})")

    def _learn_capacities(self, solution: Solution) -> bool:
        """A channel holds at most one link for each pair. That is not linear, so add it only where it is broken."""
        learned = False
        for network, sizes, links in self._counted:
            for channel, name in zip(network.channels, links, strict=True):
                source, target = sizes[channel.source], sizes[channel.target]
                if solution[name] > solution[source] * solution[target]:
                    for near, far in ((source, target), (target, source)):
                        self._math.require(f"(or (> {near} {solution[near]}) (<= {name} (* {solution[near]} {far})))")
                    learned = True
        return learned


def _is_plain(family: Family) -> bool:
    """One field that nothing else constrains: all its owners can share the same few targets."""
    others = family.referrers or family.mirrors or family.compositions or family.asked or family.wanted
    return len(family.fields) == 1 and not others
