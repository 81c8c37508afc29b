"""The drawings in Mermaid, which forges show in Markdown."""

import re
from collections.abc import Iterator

from cdevo.diagram.model import simple_name
from cdevo.diff.excerpt import Excerpt, Relation
from cdevo.diff.result import Witness
from cdevo.report import phrases
from cdevo.report.marks import SIGNS, signed_lines
from cdevo.report.picture import picture_of

# Mermaid draws nothing at all past 500 edges.
_MAX_EDGES = 400
_SOURCE_HEADS = {"": "", "arrow": "<", "triangle": "<|", "diamond": "*"}
_TARGET_HEADS = {"": "", "arrow": ">", "triangle": "|>", "diamond": "*"}
_STYLES = {
    "added": "stroke:#009e73,stroke-width:3px",
    "removed": "stroke:#d55e00,stroke-width:3px,stroke-dasharray:6 4",
    "changed": "stroke:#0072b2,stroke-width:3px",
}


def class_diagram(excerpt: Excerpt) -> Iterator[str]:
    yield "classDiagram"
    ids = {it.name: f"c{index}" for index, it in enumerate(excerpt.classifiers)}
    for it in excerpt.classifiers:
        head = f'  class {ids[it.name]}["{_signed(it.mark, it.title)}"]'
        yield from [f"{head} {{", f"    <<{_class_text(it.stereotype)}>>", "  }"] if it.stereotype else [head]
        yield from (f"  {ids[it.name]} : {_signed(row.mark, row.text)}" for row in it.rows)
        yield from [f"  style {ids[it.name]} {_STYLES[it.mark]}"] if it.mark else []
    yield from (_relation(it, ids) for it in excerpt.relations[:_MAX_EDGES])


def _relation(relation: Relation, ids: dict[str, str]) -> str:
    """Mermaid puts the left end above. It leaves no room for text at the ends, so that goes on the line."""
    upper, lower = relation[:2]
    if lower.head in ("triangle", "diamond"):
        upper, lower = lower, upper
    line = _SOURCE_HEADS[upper.head] + (".." if relation.dashed else "--") + _TARGET_HEADS[lower.head]
    labels = [end.label and f"{end.label} at {simple_name(end.type)}" for end in (upper, lower)]
    if lower.head == "arrow" and not upper.label:
        labels = [lower.label]
    texts = signed_lines(relation.mark, [text for text in (*labels, relation.note) if text])
    label = "<br>".join(_class_text(text.strip()) for text in texts)
    return f"  {ids[upper.type]} {line} {ids[lower.type]}" + (label and f" : {label}")


def _signed(mark: str, text: str) -> str:
    return _class_text(f"{SIGNS[mark]} {text}".strip())


def _class_text(text: str) -> str:
    """A class diagram gives the colon a meaning too."""
    return _label(text).replace(":", "#58;")


def object_diagram(witness: Witness) -> Iterator[str]:
    picture = picture_of(witness)
    yield "flowchart LR"
    for index, box in enumerate(picture.boxes):
        label = "<br/>".join(_label(line) for line in (box.title, *(text for text, _ in box.attributes)))
        yield f'  o{index}["{label}"]{":::breaks" if box.offending else ""}'
    edges = picture.edges
    if len(edges) > _MAX_EDGES:
        edges = tuple(sorted(edges, key=lambda edge: not edge.offending)[:_MAX_EDGES])
        yield f'  cut["{len(picture.edges) - _MAX_EDGES} more links are left out"]'
    for edge in edges:
        arrow = ("<" if edge.back_role else "") + ("==>" if edge.offending else "-->")
        roles = f"{edge.back_role} / {edge.role}" if edge.back_role else edge.role
        yield f'  o{edge.source} {arrow}|"{_label(roles)}"| o{edge.target}'
    if picture.omitted:
        yield f'  rest["and {picture.omitted} more objects"]'
    yield "  classDef breaks stroke:#d55e00,stroke-width:3px"


def _label(text: str) -> str:
    return re.sub(r"[^\w :=,./×…→−]|_", lambda match: f"#{ord(match[0])};", phrases.printable(text))
