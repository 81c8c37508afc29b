"""Deals a plan's links out to its objects like cards, which takes no search however many there are.

Dealing in turn gives every object of a cell the same number of links, give or take one, through
any run of consecutive ports. That meets all bounds unless they overlap awkwardly; the caller checks.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import cycle, islice

from cdevo.semantics.fields import Field
from cdevo.semantics.rules import Classes
from cdevo.solve.counting.network import FOCUS, Holding, Network, Port
from cdevo.solve.counting.plan import Load, Plan
from cdevo.solve.question import Question, SlotLink

Pairs = list[tuple[int, int]]


def line_up(plan: Plan, question: Question) -> tuple[str, ...]:
    """The class of each object, the focus first."""
    focus_classes = question.classes
    for network, sizes, _ in plan.loads:
        for cell, size in zip(network.cells, sizes, strict=True):
            if cell.mark == FOCUS and size:
                focus_classes = cell.classes
    classes = list(Counter(plan.counts).elements())
    focus = next(name for name in classes if name in focus_classes)
    classes.remove(focus)
    return (focus, *classes)


def deal_plain(field: Field, classes: Sequence[str]) -> list[SlotLink]:
    targets = _slots_of(field.targets, classes)[: field.lower]
    return [(source, field.role, target) for source in _slots_of(field.owners, classes) for target in targets]


def deal(load: Load, classes: Sequence[str]) -> list[SlotLink]:
    dealer = _Dealer(load, classes)
    shared: dict[int, Pairs] = {}
    for holding in load.network.holdings:
        shared |= dealer.shared_parts(holding)
    links: list[SlotLink] = []
    for index, channel in enumerate(load.network.channels):
        if load.links[index]:
            pairs = shared.get(index) or dealer.pairs(index)
            links += [(source, role, target) for role in channel.forth for source, target in pairs]
            links += [(target, role, source) for role in channel.back for source, target in pairs]
    return list(dict.fromkeys(links))


class _Dealer:
    def __init__(self, load: Load, classes: Sequence[str]) -> None:
        self._load = load
        self._channels = load.network.channels
        self._members = _fill_cells(load, classes)
        self._starts = _starting_points(load)

    def pairs(self, index: int) -> Pairs:
        """The (source, target) of each of a channel's links."""
        degrees = self._degrees(Port(index, at_target=False))
        if self._channels[index].symmetric:
            return list(_pair_up(degrees))
        targets = self._in_turn(Port(index, at_target=True))
        return list(zip(degrees.elements(), targets, strict=True))

    def shared_parts(self, holding: Holding) -> dict[int, Pairs]:
        """With more links than parts, each whole first gets its parts and then uses them in all its roles."""
        links = self._load.links
        used = [port for ports in holding.by_whole for port in ports if links[port.channel]]
        free = list(self._members.get(holding.cell, ()))
        has_a_part_for_each_link = sum(links[port.channel] for port in used) <= len(free)
        if has_a_part_for_each_link or any(self._channels[port.channel].symmetric for port in used):
            return {}
        wants = self._links_by_whole(used)
        spare = len(free) - sum(max(degrees.values()) for degrees in wants.values())
        if spare < 0:
            return {}
        pairs: dict[int, Pairs] = defaultdict(list)
        for whole, degrees in wants.items():
            fewest_parts, most_parts = max(degrees.values()), sum(degrees.values())
            extra = min(spare, most_parts - fewest_parts)
            spare -= extra
            parts = cycle([free.pop() for _ in range(fewest_parts + extra)])
            for port, degree in degrees.items():
                for part in islice(parts, degree):
                    pairs[port.channel].append((whole, part) if port.at_target else (part, whole))
        return pairs

    def _links_by_whole(self, ports: list[Port]) -> dict[int, dict[Port, int]]:
        """For each whole, how many links it has to the parts behind each of their ports."""
        wants: dict[int, dict[Port, int]] = defaultdict(dict)
        for port in ports:
            for whole, degree in self._degrees(port.opposite).items():
                wants[whole][port] = degree
        return wants

    def _degrees(self, port: Port) -> Counter[int]:
        return Counter(self._in_turn(port))

    def _in_turn(self, port: Port) -> list[int]:
        """The object that each of the port's links is dealt to."""
        slots, start = self._members[self._load.network.cell_at(port)], self._starts[port]
        return [slots[(start + turn) % len(slots)] for turn in range(self._load.links[port.channel])]


def _slots_of(wanted: Classes, classes: Sequence[str]) -> list[int]:
    return [slot for slot, name in enumerate(classes) if name in wanted]


def _fill_cells(load: Load, classes: Sequence[str]) -> dict[int, list[int]]:
    """Marked cells are served first, so the focus gets slot 0."""
    cells = load.network.cells
    filled = [index for index, size in enumerate(load.sizes) if size]
    waiting = {cells[index].classes: _slots_of(cells[index].classes, classes) for index in filled}

    def marked_first(index: int) -> tuple[bool, int]:
        return cells[index].mark is None, cells[index].mark or 0

    members = {}
    for index in sorted(filled, key=marked_first):
        queue, size = waiting[cells[index].classes], load.sizes[index]
        members[index] = queue[:size]
        del queue[:size]
    return members


def _starting_points(load: Load) -> dict[Port, int]:
    """Where in its cell each port starts dealing: just where the port before it stopped."""
    network = load.network
    bounds = _bounds_by_port(network)
    dealt: Counter[int] = Counter()
    starts = {}
    ports = [Port(index, side) for index, count in enumerate(load.links) if count for side in (False, True)]
    for port in sorted(ports, key=lambda port: bounds[port]):
        # A symmetric channel has only one side to deal to.
        if not (port.at_target and network.channels[port.channel].symmetric):
            cell = network.cell_at(port)
            starts[port] = dealt[cell]
            dealt[cell] += load.links[port.channel]
    return starts


def _bounds_by_port(network: Network) -> dict[Port, list[int]]:
    """The bounds over each port, widest first, so that sorting by them keeps nested bounds' ports together."""
    groups = [tally.ports for tally in network.tallies if tally.lower or tally.upper is not None]
    groups += [tuple(port for ports in holding.by_whole for port in ports) for holding in network.holdings]
    bounds: dict[Port, list[int]] = defaultdict(list)
    for rank, ports in enumerate(sorted(groups, key=len, reverse=True)):
        for port in ports:
            bounds[port].append(rank)
    return bounds


def _pair_up(degrees: Counter[int]) -> Iterator[tuple[int, int]]:
    """An undirected graph with these degrees, by Havel and Hakimi's method; a self-link counts once."""
    by_degree: dict[int, list[int]] = defaultdict(list)
    for slot, degree in degrees.items():
        by_degree[degree].append(slot)
    while degree := max((degree for degree, slots in by_degree.items() if slots), default=0):
        slot = by_degree[degree].pop()
        yield slot, slot
        partners: list[tuple[int, int]] = []
        for level in range(degree, 0, -1):
            while by_degree[level] and len(partners) < degree - 1:
                partners.append((by_degree[level].pop(), level))
        for partner, level in partners:
            yield slot, partner
            by_degree[level - 1].append(partner)
