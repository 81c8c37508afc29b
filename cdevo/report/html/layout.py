"""Places a graph's nodes in layers. fast-sugiyama orders them; it takes all nodes as equal, so spacing is done here."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from statistics import fmean
from typing import NamedTuple, TypeVar

from fast_sugiyama import from_edges

Node = TypeVar("Node")
Step = tuple[int, int]

_COLUMN_GAP = 18
_SWEEPS = 6


class Extent(NamedTuple):
    """How far a node reaches to each side of the point where its edges meet it, and downwards."""

    left: float
    right: float
    height: float


class Position(NamedTuple):
    x: float
    top: float
    layer_bottom: float


class Layout(NamedTuple):
    positions: dict[int, Position]
    routes: dict[tuple[int, int], list[int]]
    """For each edge, the extra nodes that steer it past the layers between its ends."""
    width: float
    height: float


_WAYPOINT = Extent(2, 2, 0)


def lay_out(extents: Sequence[Extent], edges: list[tuple[int, int]], layer_gap: int) -> Layout:
    """The edges must form no cycle; they point downwards."""
    positions: dict[int, Position] = {}
    routes: dict[tuple[int, int], list[int]] = {}
    width = height = 0.0
    for layers, segments in _components(len(extents), edges):
        sizes = {node: extents[node] if node < len(extents) else _WAYPOINT for layer in layers for node in layer}
        xs = _spread(layers, segments, sizes)
        shift = width - min(xs[node] - size.left for node, size in sizes.items())
        top = 0.0
        for layer in layers:
            bottom = top + max(sizes[node].height for node in layer)
            positions |= {node: Position(xs[node] + shift, top, bottom) for node in layer}
            top, height = bottom + layer_gap, max(height, bottom)
        width = max(xs[node] + size.right for node, size in sizes.items()) + shift + _COLUMN_GAP
        routes |= _routes(segments, len(extents))
    return Layout(positions, routes, width - _COLUMN_GAP, height)


def _components(count: int, edges: list[Step]) -> Iterator[tuple[list[list[int]], list[Step]]]:
    """Each connected part's layers and segments. Waypoints are numbered from `count` on.

    fast-sugiyama gets one part at a time: given several, it numbers the waypoints of one like nodes of another.
    """
    waypoints = itertools.count(count)
    for nodes in connected_parts(range(count), edges):
        index_of = {node: index for index, node in enumerate(nodes)}
        inner = [(index_of[a], index_of[b]) for a, b in edges if a in index_of]
        if not inner:
            yield [nodes], []
            continue
        [(positions, _, _, segments)] = from_edges(inner, dummy_vertices=True, check_layout=False)
        names: dict[int | str, int] = {}
        by_height: dict[float, list[int]] = defaultdict(list)
        for node, (_, y) in sorted(positions, key=lambda position: (position[1][0], position[0])):
            names[node] = nodes[int(node)] if int(node) < len(nodes) else next(waypoints)
            by_height[-y].append(names[node])
        yield [by_height[y] for y in sorted(by_height)], sorted((names[a], names[b]) for a, b in segments or ())


def connected_parts(nodes: Sequence[Node], edges: Iterable[tuple[Node, Node]]) -> list[list[Node]]:
    """All in the order of `nodes`."""
    groups = {node: frozenset([node]) for node in nodes}
    for first, second in edges:
        if groups[first] is not groups[second]:
            joined = groups[first] | groups[second]
            groups |= dict.fromkeys(joined, joined)
    return [[node for node in nodes if node in group] for group in dict.fromkeys(groups.values())]


def _routes(segments: list[tuple[int, int]], count: int) -> dict[tuple[int, int], list[int]]:
    following = dict(segments)
    routes = {}
    for start, node in segments:
        if start < count:
            waypoints = []
            while node >= count:
                waypoints.append(node)
                node = following[node]
            routes[start, node] = waypoints
    return routes


def _spread(layers: list[list[int]], segments: list[tuple[int, int]], sizes: dict[int, Extent]) -> dict[int, float]:
    """Moves each node towards its neighbours, as far as it can go without touching the next."""
    neighbours: dict[int, list[int]] = defaultdict(list)
    for upper, lower in segments:
        neighbours[upper].append(lower)
        neighbours[lower].append(upper)
    xs = dict.fromkeys(sizes, 0.0)
    for sweep in range(_SWEEPS):
        for layer in layers if sweep % 2 == 0 else layers[::-1]:
            offsets = [0.0]
            for left, right in itertools.pairwise(layer):
                offsets.append(offsets[-1] + sizes[left].right + _COLUMN_GAP + sizes[right].left)
            wishes = [fmean(xs[other] for other in neighbours[node] or [node]) for node in layer]
            fitted = _closest_ascending([wish - offset for wish, offset in zip(wishes, offsets, strict=True)])
            xs |= {node: x + offset for node, x, offset in zip(layer, fitted, offsets, strict=True)}
    return xs


def _closest_ascending(values: list[float]) -> list[float]:
    """Isotonic regression, by pooling neighbours that are out of order."""
    pools: list[list[float]] = []
    for value in values:
        pools.append([value])
        while len(pools) > 1 and fmean(pools[-2]) > fmean(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    return [fmean(pool) for pool in pools for _ in pool]
