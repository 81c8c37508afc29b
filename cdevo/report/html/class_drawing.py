"""Draws an excerpt as UML class diagrams in SVG: one for each connected part, so that the page can wrap them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from markupsafe import Markup

from cdevo.diff.excerpt import Classifier, Excerpt, LineEnd, Relation
from cdevo.report.html.layout import Extent, connected_parts
from cdevo.report.html.routing import Route, Routing, Wire
from cdevo.report.html.text import CHARACTER, svg_text, text_width
from cdevo.report.marks import SIGNS, signed_lines

_ROW = 16
_PADDING = 8
_STUB = 14
_PORT = 16
_LOOP_REACH = 30
_WIDEST_ROW = 900
# Each points up, with its tip at the origin.
_HEADS = {"arrow": "M-4 8 0 0 4 8", "triangle": "M0 0 6 11H-6z", "diamond": "M0 0 4 7 0 14-4 7z"}


def draw_classes(excerpt: Excerpt) -> Markup:
    return Markup("".join(_Drawing(*part).svg() for part in _parts(excerpt)))


def _parts(excerpt: Excerpt) -> Iterator[tuple[list[Classifier], list[Relation]]]:
    edges = [(it.source.type, it.target.type) for it in excerpt.relations]
    for group in map(set, connected_parts([it.name for it in excerpt.classifiers], edges)):
        classifiers = [it for it in excerpt.classifiers if it.name in group]
        yield classifiers, [it for it in excerpt.relations if it.source.type in group]


class _Drawing:
    def __init__(self, classifiers: list[Classifier], relations: list[Relation]) -> None:
        self._classifiers = classifiers
        self._loops: dict[str, list[Relation]] = defaultdict(list)
        for relation in relations:
            if relation.source.type == relation.target.type:
                self._loops[relation.source.type].append(relation)
        self._lines = _downwards([it for it in relations if it.source.type != it.target.type])
        self._below = Counter(it.source.type for it in self._lines)
        self._above = Counter(it.target.type for it in self._lines)
        self._extents = list(map(self._extent, classifiers))
        self._routing = Routing(self._extents, list(self._wires()), _STUB)

    def svg(self) -> str:
        description = svg_text(", ".join(f"{it.mark} {it.name}".strip() for it in self._classifiers))
        parts = [
            f'<svg class="cd" role="img" aria-label="Class diagram: {description}" {self._routing.frame()}>',
            *map(_line, self._lines, self._routing.routes),
            *(part for index in range(len(self._classifiers)) for part in (*self._self_lines(index), self._box(index))),
        ]
        return "".join(parts) + "</svg>"

    def _wires(self) -> Iterator[Wire]:
        """Where a box has too many leaves below it for one row, every other one moves down."""
        index = {it.name: at for at, it in enumerate(self._classifiers)}
        leaves = [it for it in self._lines if not self._below[it.target.type] and self._above[it.target.type] == 1]
        widths: dict[str, float] = defaultdict(float)
        for leaf in leaves:
            widths[leaf.source.type] += sum(self._extents[index[leaf.target.type]][:2])
        crowded = [it for it in leaves if widths[it.source.type] > _WIDEST_ROW]
        for line in self._lines:
            texts = _labels(line)
            extent = Extent(4, max(map(text_width, texts), default=0) + 6, len(texts) * _ROW)
            yield Wire(index[line.source.type], index[line.target.type], extent, line in crowded[1::2])

    def _extent(self, classifier: Classifier) -> Extent:
        name, heading = classifier.name, _heading(classifier)
        widths = [*map(text_width, heading), *(text_width(row.text) + 2 * CHARACTER for row in classifier.rows)]
        half = max(max(widths) + 2 * _PADDING, _PORT * (1 + max(self._below[name], self._above[name]))) / 2
        height = len(heading) * _ROW + 10 + (len(classifier.rows) * _ROW + 8 if classifier.rows else 0)
        labels = [_labels(loop) for loop in self._loops[name]]
        beside = max((_LOOP_REACH + 6 + text_width(text) for texts in labels for text in texts), default=0)
        return Extent(half, half + beside, max(height, sum(map(_loop_height, labels))))

    def _box(self, index: int) -> str:
        classifier, (half, _, height) = self._classifiers[index], self._extents[index]
        x, top, _ = self._routing.positions[index]
        heading = _heading(classifier)
        parts = [f'<rect width="{2 * half:.0f}" height="{height:.0f}"/>']
        for number, text in enumerate(heading, 1):
            kind = "name" if number == len(heading) else "kind"
            parts.append(f'<text class="{kind}" x="{half:.0f}" y="{number * _ROW + 1}">{svg_text(text)}</text>')
        rule = len(heading) * _ROW + 10
        parts += [f'<path d="M0 {rule}h{2 * half:.0f}"/>'] if classifier.rows else []
        for number, row in enumerate(classifier.rows, 1):
            start = _PADDING + (0 if row.mark else 2 * CHARACTER)
            text = (f"{SIGNS[row.mark]} " if row.mark else "") + svg_text(row.text)
            parts.append(
                f'<text{_marked("", row.mark, row.changes)} x="{start:.0f}" y="{rule + number * _ROW}">{text}</text>'
            )
        kind = "type" if classifier.is_needed else "type neighbour"
        attributes = (
            f'{_marked(kind, classifier.mark, classifier.changes)} transform="translate({x - half:.0f} {top:.0f})"'
        )
        return f"<g{attributes}>{''.join(parts)}</g>"

    def _self_lines(self, index: int) -> Iterator[str]:
        x, y, _ = self._routing.positions[index]
        side = x + self._extents[index].left
        for loop in self._loops[self._classifiers[index].name]:
            texts = _labels(loop)
            path = f"M{side:.0f} {y + 8:.0f}h{_LOOP_REACH}v18h-{_LOOP_REACH}"
            heads = _head(loop.source, side, y + 8, -90) + _head(loop.target, side, y + 26, -90)
            yield _group(loop, path, heads, texts, side + _LOOP_REACH + 5, y + (20 if len(texts) == 1 else 12))
            y += _loop_height(texts)


def _downwards(relations: list[Relation]) -> list[Relation]:
    """Each with its upper end as its source: supertypes and wholes above, as far as that makes no cycle."""
    below: dict[str, set[str]] = defaultdict(set)

    def reaches(start: str, goal: str) -> bool:
        reached = [start]
        for name in reached:
            reached += below[name].difference(reached)
        return goal in reached

    turned = []
    for relation in sorted(relations, key=lambda it: it.target.head != "triangle"):
        upper, lower = relation[:2]
        if lower.head in ("triangle", "diamond"):
            upper, lower = lower, upper
        if reaches(lower.type, upper.type):
            upper, lower = lower, upper
        below[upper.type].add(lower.type)
        turned.append(relation._replace(source=upper, target=lower))
    return turned


def _heading(classifier: Classifier) -> list[str]:
    title = f"{SIGNS[classifier.mark]} {classifier.title}".strip()
    lines = title.replace(" → ", "\n→ ").split("\n") if len(title) > 36 else [title]
    return [f"«{classifier.stereotype}»", *lines] if classifier.stereotype else lines


def _labels(relation: Relation) -> list[str]:
    ends = [f"{arrow}{end.label}" for arrow, end in zip("↑↓", relation[:2], strict=True) if end.label]
    return signed_lines(relation.mark, [*ends, relation.note] if relation.note else ends)


def _loop_height(texts: Sequence[str]) -> int:
    return max(2, len(texts)) * _ROW + 4


def _line(relation: Relation, route: Route) -> str:
    heads = _head(relation.source, *route.start, 0) + _head(relation.target, *route.end, 180)
    return _group(relation, route.path, heads, _labels(relation), route.label.x + 5, route.label.top + 12)


def _head(end: LineEnd, x: float, y: float, angle: int) -> str:
    place = f"translate({x:.0f} {y:.0f})" + (f"rotate({angle})" if angle else "")
    return f'<path class="{end.head}" d="{_HEADS[end.head]}" transform="{place}"/>' if end.head else ""


def _group(relation: Relation, path: str, heads: str, texts: Sequence[str], x: float, y: float) -> str:
    labels = (f'<text x="{x:.0f}" y="{y + row * _ROW:.0f}">{svg_text(text)}</text>' for row, text in enumerate(texts))
    marked = _marked("line dashed" if relation.dashed else "line", relation.mark, relation.changes)
    return f'<g{marked}><path d="{path}"/>{heads}{"".join(labels)}</g>'


def _marked(kind: str, mark: str, changes: Sequence[int]) -> str:
    classes = f"{kind} {mark and f'is-{mark}'}".strip()
    return (classes and f' class="{classes}"') + (f' data-changes="{" ".join(map(str, changes))}"' if changes else "")
