"""Places boxes, and leads lines between them.

Each line's label takes a node of its own in the layout, so labels never collide and parallel lines stay apart.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from cdevo.report.html.layout import Extent, Position, lay_out

_MARGIN = 8
_STUB = 8
_SPACER = Extent(2, 2, 0)


class Wire(NamedTuple):
    upper: int
    lower: int
    label: Extent
    is_long: bool = False
    """It takes a layer more, so that a wide row of boxes becomes two."""


class Route(NamedTuple):
    path: str
    start: tuple[float, float]
    end: tuple[float, float]
    label: Position


class Routing:
    def __init__(self, boxes: Sequence[Extent], wires: Sequence[Wire], stub: int = _STUB) -> None:
        """The wires must form no cycle. Each runs straight for `stub` pixels at its ends."""
        self._boxes = boxes
        self._stub = stub
        extents = [*boxes, *(wire.label for wire in wires)]
        chains = []
        for number, wire in enumerate(wires):
            spacers = range(len(extents), len(extents) + 2 * wire.is_long)
            extents += [_SPACER] * len(spacers)
            chains.append([wire.upper, *spacers, len(boxes) + number, wire.lower])
        self._layout = lay_out(extents, [step for chain in chains for step in pairwise(chain)], 2 * stub + 10)
        self.positions = self._layout.positions
        self._paths = [
            [chain[0], *(node for step in pairwise(chain) for node in (*self._layout.routes[step], step[1]))]
            for chain in chains
        ]
        starts, ends = self._ports(0), self._ports(-1)
        self.routes = [self._route(number, starts[number], ends[number]) for number in range(len(wires))]

    def frame(self) -> str:
        """The attributes that size the `svg` element."""
        width, height = round(self._layout.width) + 2 * _MARGIN, round(self._layout.height) + 2 * _MARGIN
        view = f"-{_MARGIN} -{_MARGIN} {width} {height}"
        return f'width="{width}" height="{height}" viewBox="{view}" style="--width:{width}px"'

    def _ports(self, end: int) -> dict[int, float]:
        """Where each line meets the box at its upper (0) or lower (-1) end. Lines share a side evenly."""
        sharing: dict[int, list[tuple[float, int]]] = defaultdict(list)
        for number, path in enumerate(self._paths):
            sharing[path[end]].append((self.positions[path[1 if end == 0 else -2]].x, number))
        ports = {}
        for box, lines in sharing.items():
            spacing = min(2 * self._boxes[box].left / (len(lines) + 1), 40)
            for rank, (_, number) in enumerate(sorted(lines)):
                ports[number] = self.positions[box].x + (rank - (len(lines) - 1) / 2) * spacing
        return ports

    def _route(self, number: int, start_x: float, end_x: float) -> Route:
        positions = self.positions
        upper, *between, lower = self._paths[number]
        start_y, end_y = positions[upper].top + self._boxes[upper].height, positions[lower].top
        # The line leaves and arrives straight, so that its heads sit square on it.
        x, y = start_x, positions[upper].layer_bottom + self._stub
        path = f"M{start_x:.0f} {start_y:.0f}"
        for stop in (*(positions[node] for node in between), Position(end_x, end_y - self._stub, end_y)):
            if round(stop.x) != round(x):
                middle = (y + stop.top) / 2
                path += f"V{y:.0f}C{x:.0f} {middle + 4:.0f} {stop.x:.0f} {middle - 4:.0f} {stop.x:.0f} {stop.top:.0f}"
            x, y = stop.x, stop.layer_bottom
        return Route(f"{path}V{end_y:.0f}", (start_x, start_y), (end_x, end_y), positions[len(self._boxes) + number])
