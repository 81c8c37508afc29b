"""Draws a witness as a UML object diagram in SVG.

Each link's roles take a node of their own in the layout, so labels never collide and parallel links stay apart.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from unicodedata import east_asian_width

from markupsafe import Markup, escape

from cdevo.report.html.layout import Extent, Position, lay_out
from cdevo.report.phrases import printable
from cdevo.report.picture import Box, Edge, Picture

# The drawing uses a 12px monospace font, so text can be measured without a browser.
_CHARACTER = 7.3
_ROW = 16
_TITLE = 26
_PADDING = 10
_LOOP_REACH = 24
_LOOP_HEIGHT = 34
_MARGIN = 8
_STUB = 8
_MAX_CHARACTERS = 56


@lru_cache(maxsize=1024)
def draw(picture: Picture) -> Markup:
    return Markup(_Drawing(picture).svg())


class _Drawing:
    def __init__(self, picture: Picture) -> None:
        self._boxes = picture.boxes
        self._loops: dict[int, list[Edge]] = defaultdict(list)
        self._edges: dict[int, Edge] = {}
        for edge in picture.edges:
            if edge.source == edge.target:
                self._loops[edge.source].append(edge)
            else:
                self._edges[len(self._boxes) + len(self._edges)] = edge
        self._extents = [
            *map(self._box_extent, range(len(self._boxes))),
            *map(_label_extent, self._edges.values()),
        ]
        halves = [
            half for label, edge in self._edges.items() for half in ((min(edge[:2]), label), (label, max(edge[:2])))
        ]
        self._layout = lay_out(self._extents, halves)
        self._paths = {label: self._path(label, edge) for label, edge in self._edges.items()}

    def svg(self) -> str:
        width, height = round(self._layout.width) + 2 * _MARGIN, round(self._layout.height) + 2 * _MARGIN
        description = _text(", ".join(box.title for box in self._boxes))
        parts = [
            f'<svg class="od" role="img" aria-label="Object diagram: {description}" width="{width}" height="{height}"'
            f' viewBox="-{_MARGIN} -{_MARGIN} {width} {height}" style="--width:{width}px">',
            *(self._line(label, edge) for label, edge in self._edges.items()),
            *(part for index in self._loops for part in self._self_links(index)),
            *(self._box(index, box) for index, box in enumerate(self._boxes)),
        ]
        return "".join(parts) + "</svg>"

    def _box_extent(self, index: int) -> Extent:
        box, loops = self._boxes[index], self._loops.get(index, [])
        half = max(_width(text) for text in (box.title, *(line for line, _ in box.attributes))) / 2 + _PADDING
        height = _TITLE + (len(box.attributes) * _ROW + 8 if box.attributes else 0)
        beside = max((_LOOP_REACH + _label_extent(loop).right for loop in loops), default=0)
        return Extent(half, half + beside, max(height, len(loops) * _LOOP_HEIGHT))

    def _box(self, index: int, box: Box) -> str:
        x, top, _ = self._layout.positions[index]
        half, _, height = self._extents[index]
        frame = f'width="{2 * half:.0f}" height="{height:.0f}"'
        parts = [f'<rect class="stack" x="4" y="-4" {frame}/>'] if box.folded else []
        parts += [f"<rect {frame}/>", f'<text class="name" x="{half:.0f}" y="17">{_text(box.title)}</text>']
        if box.attributes:
            parts.append(f'<path d="M0 {_TITLE}h{2 * half:.0f}"/>')
        for row, (line, offending) in enumerate(box.attributes, 1):
            mark = ' class="breaks"' if offending else ""
            parts.append(f'<text{mark} x="{_PADDING}" y="{_TITLE + row * _ROW}">{_text(line)}</text>')
        return (
            f'<g class="{_classes("object", box)}" transform="translate({x - half:.0f} {top:.0f})">{"".join(parts)}</g>'
        )

    def _path(self, label: int, edge: Edge) -> list[int]:
        upper, lower = sorted(edge[:2])
        return [upper, *self._layout.routes[upper, label], label, *self._layout.routes[label, lower], lower]

    def _port(self, label: int, end: int) -> float:
        """Where the line meets the box at its upper (0) or lower (-1) end. Lines share a side evenly."""
        positions, beside = self._layout.positions, 1 if end == 0 else -2
        box = self._paths[label][end]
        sharing = sorted((positions[path[beside]].x, other) for other, path in self._paths.items() if path[end] == box)
        spacing = min(2 * self._extents[box].left / (len(sharing) + 1), 40)
        rank = [other for _, other in sharing].index(label)
        return positions[box].x + (rank - (len(sharing) - 1) / 2) * spacing

    def _line(self, label: int, edge: Edge) -> str:
        positions = self._layout.positions
        upper, *between, lower = self._paths[label]
        start_x, end_x = self._port(label, 0), self._port(label, -1)
        start_y, end_y = positions[upper].top + self._extents[upper].height, positions[lower].top
        # The line leaves and arrives straight, so that its arrowheads sit square on it.
        x, y = start_x, positions[upper].layer_bottom + _STUB
        path = f"M{start_x:.0f} {start_y:.0f}V{y:.0f}"
        for stop in (*(positions[node] for node in between), Position(end_x, end_y - _STUB, end_y)):
            if round(stop.x) != round(x):
                middle = (y + stop.top) / 2
                path += f"C{x:.0f} {middle + 4:.0f} {stop.x:.0f} {middle - 4:.0f} {stop.x:.0f} {stop.top:.0f}"
            x, y = stop.x, stop.layer_bottom
            path += f"V{y:.0f}"
        upper_role, lower_role = (edge.back_role, edge.role) if edge.source == upper else (edge.role, edge.back_role)
        path += f"M{start_x - 4:.0f} {start_y + 7:.0f}l4-7 4 7" if upper_role else ""
        path += f"M{end_x - 4:.0f} {end_y - 7:.0f}l4 7 4-7" if lower_role else ""
        roles = [f"↑{upper_role}", f"↓{lower_role}"] if upper_role and lower_role else [edge.role]
        return _link(edge, path, roles, positions[label].x + 5, positions[label].top + 11)

    def _self_links(self, index: int) -> Iterator[str]:
        x, top, _ = self._layout.positions[index]
        side = x + self._extents[index].left
        for row, edge in enumerate(self._loops[index]):
            y = top + row * _LOOP_HEIGHT + 8
            path = f"M{side:.0f} {y:.0f}h{_LOOP_REACH}v18h-{_LOOP_REACH}m7-4l-7 4 7 4"
            path += f"M{side + 7:.0f} {y - 4:.0f}l-7 4 7 4" if edge.back_role else ""
            roles = [edge.back_role, edge.role] if edge.back_role else [edge.role]
            yield _link(edge, path, roles, side + _LOOP_REACH + 5, y + (6 if edge.back_role else 13))


def _link(edge: Edge, path: str, roles: list[str], x: float, y: float) -> str:
    labels = (f'<text x="{x:.0f}" y="{y + row * 14:.0f}">{_text(role)}</text>' for row, role in enumerate(roles))
    return f'<g class="{_classes("link", edge)}"><path d="{path}"/>{"".join(labels)}</g>'


def _label_extent(edge: Edge) -> Extent:
    if edge.back_role:
        return Extent(4, max(_width(edge.role), _width(edge.back_role)) + _CHARACTER + 5, 28)
    return Extent(4, _width(edge.role) + 5, 14)


def _classes(kind: str, item: Box | Edge) -> str:
    return f"{kind} breaks" if item.offending else kind


def _shortened(text: str) -> str:
    text = printable(text)
    return text if len(text) <= _MAX_CHARACTERS else text[: _MAX_CHARACTERS - 1] + "…"


def _text(text: str) -> str:
    return str(escape(_shortened(text)))


def _width(text: str) -> float:
    return sum(2 if east_asian_width(character) in "WF" else 1 for character in _shortened(text)) * _CHARACTER
