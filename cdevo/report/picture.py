"""What a drawing of a witness shows: boxes and lines, with alike objects folded. SVG and Mermaid both use it."""

from collections import Counter, defaultdict
from dataclasses import replace
from typing import NamedTuple

from cdevo.diff.result import Witness
from cdevo.report.phrases import abridged, attribute_lines
from cdevo.semantics.objects import Link, Object
from cdevo.semantics.shapes import refine_colours
from cdevo.semantics.wording import object_title

_FOLD_ABOVE = 8
_SMALLEST_FOLD = 3
MAX_BOXES = 30
_MAX_ATTRIBUTES = 7


class Box(NamedTuple):
    title: str
    attributes: tuple[tuple[str, bool], ...]
    """Each line, and whether it breaks a rule."""
    folded: bool
    offending: bool


class Edge(NamedTuple):
    source: int
    target: int
    role: str
    back_role: str | None
    """Set when a mirrored pair of links is one line."""
    offending: bool


class Picture(NamedTuple):
    boxes: tuple[Box, ...]
    edges: tuple[Edge, ...]
    omitted: int
    """How many objects did not fit."""


def focused(witness: Witness) -> Witness:
    """Only the offenders and what the broken rules count. The other objects are there to make those valid."""
    offenders = {name for reason in witness.reasons for name in reason.objects}
    watched = {(name, reason.role) for reason in witness.reasons for name in reason.objects}
    counted = [it for it in witness.links if {(it.source, it.role), (it.target, it.role)} & watched]
    kept = offenders.union(*((it.source, it.target) for it in counted))
    if not kept:
        return witness
    links = tuple(it for it in witness.links if it.source in kept and it.target in kept)
    return replace(witness, objects=tuple(it for it in witness.objects if it.id in kept), links=links)


def picture_of(witness: Witness, max_boxes: int = MAX_BOXES, other_attributes: int = _MAX_ATTRIBUTES) -> Picture:
    blamed: dict[str, set[str]] = defaultdict(set)
    for reason in witness.reasons:
        for name in reason.objects:
            blamed[name].add(reason.role)
    groups = _groups(witness, blamed)
    box_of = {item.id: index for index, group in enumerate(groups[:max_boxes]) for item in group}
    boxes = tuple(_box(group, blamed.get(group[0].id), other_attributes) for group in groups[:max_boxes])
    unpaired = dict.fromkeys(link for link in witness.links if link.source in box_of and link.target in box_of)
    edges: dict[Edge, None] = {}
    for link in list(unpaired):
        if unpaired.pop(link, False) is None:
            back = _take_mirror(link, unpaired, witness.mirrored_roles)
            offending = any({link.role, back, ""} & blamed.get(end, set()) for end in (link.source, link.target))
            offending &= link.source in blamed and link.target in blamed
            edges[Edge(box_of[link.source], box_of[link.target], link.role, back, offending)] = None
    return Picture(boxes, tuple(edges), len(witness.objects) - len(box_of))


def _take_mirror(link: Link, unpaired: dict[Link, None], mirrored: tuple[tuple[str, str], ...]) -> str | None:
    for role, opposite in mirrored:
        if role == link.role and unpaired.pop(Link(link.target, opposite, link.source), False) is None:
            return opposite
    return None


def _groups(witness: Witness, blamed: dict[str, set[str]]) -> list[list[Object]]:
    if len(witness.objects) <= _FOLD_ABOVE:
        return [[item] for item in witness.objects]
    looks = {item.id: (item.class_name, item.attributes, item.id in blamed) for item in witness.objects}
    colours = refine_colours(looks, witness.links, 2, {})
    sizes = Counter(colours.values())
    groups: dict[int | str, list[Object]] = defaultdict(list)
    for item in witness.objects:
        groups[colours[item.id] if sizes[colours[item.id]] >= _SMALLEST_FOLD else item.id].append(item)
    return list(groups.values())


def _box(group: list[Object], blamed_roles: set[str] | None, other_attributes: int) -> Box:
    item = group[0]
    title = object_title(item.id, item.class_name) if len(group) == 1 else f"{len(group):,} × {item.class_name}"
    marked = {line: name in (blamed_roles or ()) for name, line in attribute_lines(item).items()}
    limit = min(_MAX_ATTRIBUTES, sum(marked.values()) + other_attributes)
    lines = abridged(sorted(marked, key=lambda line: not marked[line]), limit)
    return Box(
        title,
        tuple((line, marked.get(line, False)) for line in lines),
        len(group) > 1,
        blamed_roles is not None,
    )
