"""Deals a plan's links out to its objects like cards, which takes no search however many there are.

Dealing in turn gives every object of a cell the same number of links, give or take one, through
any run of consecutive ports. That meets all bounds unless they overlap awkwardly; the caller checks.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from cdevo.semantics.fields import Field
from cdevo.semantics.rules import Classes
from cdevo.solve.channels import FOCUS, Network, Port
from cdevo.solve.plan import Load, Plan
from cdevo.solve.question import Question, SlotLink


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
    members = _fill_cells(load, classes)
    starts = _starting_points(load)
    links: list[SlotLink] = []
    for index, (channel, count) in enumerate(zip(load.network.channels, load.links, strict=True)):
        if not count:
            continue
        sources, targets = members[channel.source], members[channel.target]
        start = starts[Port(index, False)]
        degrees = Counter(sources[(start + turn) % len(sources)] for turn in range(count))
        if channel.symmetric:
            pairs = list(_pair_up(degrees))
        else:
            turns = enumerate(degrees.elements(), starts[Port(index, True)])
            pairs = [(source, targets[turn % len(targets)]) for turn, source in turns]
        links += [(source, role, target) for role in channel.forth for source, target in pairs]
        links += [(target, role, source) for role in channel.back for source, target in pairs]
    return list(dict.fromkeys(links))


def _slots_of(wanted: Classes, classes: Sequence[str]) -> list[int]:
    return [slot for slot, name in enumerate(classes) if name in wanted]


def _fill_cells(load: Load, classes: Sequence[str]) -> dict[int, list[int]]:
    """Marked cells are served first, so the focus gets slot 0."""
    cells = load.network.cells
    waiting = {
        cell.classes: _slots_of(cell.classes, classes) for cell, size in zip(cells, load.sizes, strict=True) if size
    }
    members = {}
    for index in sorted(range(len(cells)), key=lambda index: (cells[index].mark is None, cells[index].mark)):
        if size := load.sizes[index]:
            queue = waiting[cells[index].classes]
            members[index], queue[:size] = queue[:size], []
    return members


def _starting_points(load: Load) -> dict[Port, int]:
    """Where in its cell each port starts dealing: just where the port before it stopped."""
    network = load.network
    bounds = _bounds_by_port(network)
    dealt: Counter[int] = Counter()
    starts = {}
    ports = [Port(index, side) for index, count in enumerate(load.links) if count for side in (False, True)]
    for port in sorted(ports, key=lambda port: bounds[port]):
        channel = network.channels[port.channel]
        if not (port.at_target and channel.symmetric):
            cell = channel.target if port.at_target else channel.source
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
