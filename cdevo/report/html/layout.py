"""Places a graph's nodes in layers. fast-sugiyama orders them; it takes all nodes as equal, so spacing is done here."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from fast_sugiyama import from_edges

_COLUMN_GAP = 18
_LAYER_GAP = 30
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


def lay_out(extents: Sequence[Extent], edges: list[tuple[int, int]]) -> Layout:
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
            top, height = bottom + _LAYER_GAP, max(height, bottom)
        width = max(xs[node] + size.right for node, size in sizes.items()) + shift + _COLUMN_GAP
        routes |= _routes(segments, len(extents))
    return Layout(positions, routes, width - _COLUMN_GAP, height)


def _components(count: int, edges: list[tuple[int, int]]) -> list[tuple[list[list[int]], list[tuple[int, int]]]]:
    """Each connected part's layers and segments. Waypoints are numbered from `count` on."""
    linked = {node for edge in edges for node in edge}
    dense = sorted(linked)
    index_of = {node: index for index, node in enumerate(dense)}
    components: list[tuple[list[list[int]], list[tuple[int, int]]]] = []
    parts = (
        from_edges([(index_of[a], index_of[b]) for a, b in edges], dummy_vertices=True, check_layout=False)
        if edges
        else []
    )
    next_waypoint = count
    for positions, _, _, segments in sorted(parts, key=lambda part: min(int(node) for node, _ in part[0])):
        names: dict[int | str, int] = {}
        by_height: dict[float, list[int]] = defaultdict(list)
        for node, (_, y) in sorted(positions, key=lambda position: (position[1][0], position[0])):
            is_waypoint = int(node) >= len(dense)
            names[node] = next_waypoint if is_waypoint else dense[int(node)]
            next_waypoint += is_waypoint
            by_height[-y].append(names[node])
        components.append(
            (
                [by_height[y] for y in sorted(by_height)],
                sorted((names[a], names[b]) for a, b in segments or ()),
            )
        )
    components += [([[node]], []) for node in range(count) if node not in linked]
    return sorted(components, key=lambda component: min(map(min, component[0])))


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
            for left, right in pairwise(layer):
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
