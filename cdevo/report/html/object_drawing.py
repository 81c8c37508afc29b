"""Draws a witness as a UML object diagram in SVG."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache

from markupsafe import Markup

from cdevo.report.html.layout import Extent
from cdevo.report.html.routing import Route, Routing, Wire
from cdevo.report.html.text import CHARACTER, svg_text, text_width
from cdevo.report.picture import Box, Edge, Picture

_ROW = 16
_TITLE = 26
_PADDING = 10
_LOOP_REACH = 24
_LOOP_HEIGHT = 34


@lru_cache(maxsize=1024)
def draw(picture: Picture) -> Markup:
    return Markup(_Drawing(picture).svg())


class _Drawing:
    def __init__(self, picture: Picture) -> None:
        self._boxes = picture.boxes
        self._loops: dict[int, list[Edge]] = defaultdict(list)
        for edge in picture.edges:
            if edge.source == edge.target:
                self._loops[edge.source].append(edge)
        self._edges = [edge for edge in picture.edges if edge.source != edge.target]
        self._extents = list(map(self._box_extent, range(len(self._boxes))))
        wires = [Wire(min(edge[:2]), max(edge[:2]), _label_extent(edge)) for edge in self._edges]
        self._routing = Routing(self._extents, wires)

    def svg(self) -> str:
        description = svg_text(", ".join(box.title for box in self._boxes))
        parts = [
            f'<svg class="od" role="img" aria-label="Object diagram: {description}" {self._routing.frame()}>',
            *map(_line, self._edges, self._routing.routes),
            *(part for index in self._loops for part in self._self_links(index)),
            *(self._box(index, box) for index, box in enumerate(self._boxes)),
        ]
        return "".join(parts) + "</svg>"

    def _box_extent(self, index: int) -> Extent:
        box, loops = self._boxes[index], self._loops.get(index, [])
        half = max(text_width(text) for text in (box.title, *(line for line, _ in box.attributes))) / 2 + _PADDING
        height = _TITLE + (len(box.attributes) * _ROW + 8 if box.attributes else 0)
        beside = max((_LOOP_REACH + _label_extent(loop).right for loop in loops), default=0)
        return Extent(half, half + beside, max(height, len(loops) * _LOOP_HEIGHT))

    def _box(self, index: int, box: Box) -> str:
        x, top, _ = self._routing.positions[index]
        half, _, height = self._extents[index]
        frame = f'width="{2 * half:.0f}" height="{height:.0f}"'
        parts = [f'<rect class="stack" x="4" y="-4" {frame}/>'] if box.folded else []
        parts += [f"<rect {frame}/>", f'<text class="name" x="{half:.0f}" y="17">{svg_text(box.title)}</text>']
        if box.attributes:
            parts.append(f'<path d="M0 {_TITLE}h{2 * half:.0f}"/>')
        for row, (line, offending) in enumerate(box.attributes, 1):
            mark = ' class="breaks"' if offending else ""
            parts.append(f'<text{mark} x="{_PADDING}" y="{_TITLE + row * _ROW}">{svg_text(line)}</text>')
        return (
            f'<g class="{_classes("object", box)}" transform="translate({x - half:.0f} {top:.0f})">{"".join(parts)}</g>'
        )

    def _self_links(self, index: int) -> Iterator[str]:
        x, top, _ = self._routing.positions[index]
        side = x + self._extents[index].left
        for row, edge in enumerate(self._loops[index]):
            y = top + row * _LOOP_HEIGHT + 8
            path = f"M{side:.0f} {y:.0f}h{_LOOP_REACH}v18h-{_LOOP_REACH}m7-4l-7 4 7 4"
            path += f"M{side + 7:.0f} {y - 4:.0f}l-7 4 7 4" if edge.back_role else ""
            roles = [edge.back_role, edge.role] if edge.back_role else [edge.role]
            yield _link(edge, path, roles, side + _LOOP_REACH + 5, y + (6 if edge.back_role else 13))


def _line(edge: Edge, route: Route) -> str:
    path, (start_x, start_y), (end_x, end_y), label = route
    upper_role, lower_role = (edge.back_role, edge.role) if edge.source < edge.target else (edge.role, edge.back_role)
    path += f"M{start_x - 4:.0f} {start_y + 7:.0f}l4-7 4 7" if upper_role else ""
    path += f"M{end_x - 4:.0f} {end_y - 7:.0f}l4 7 4-7" if lower_role else ""
    roles = [f"↑{upper_role}", f"↓{lower_role}"] if upper_role and lower_role else [edge.role]
    return _link(edge, path, roles, label.x + 5, label.top + 11)


def _link(edge: Edge, path: str, roles: list[str], x: float, y: float) -> str:
    labels = (f'<text x="{x:.0f}" y="{y + row * 14:.0f}">{svg_text(role)}</text>' for row, role in enumerate(roles))
    return f'<g class="{_classes("link", edge)}"><path d="{path}"/>{"".join(labels)}</g>'


def _label_extent(edge: Edge) -> Extent:
    if edge.back_role:
        return Extent(4, max(text_width(edge.role), text_width(edge.back_role)) + CHARACTER + 5, 28)
    return Extent(4, text_width(edge.role) + 5, 14)


def _classes(kind: str, item: Box | Edge) -> str:
    return f"{kind} breaks" if item.offending else kind
