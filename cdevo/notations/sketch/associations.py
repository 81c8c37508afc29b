"""Turns solid lines into associations, and finds a role for each end."""

from collections import defaultdict
from dataclasses import dataclass, field

from cdevo.diagram.model import default_role, simple_name
from cdevo.diagram.syntax import (
    MANY,
    ONE,
    OPTIONAL,
    AssociationSyntax,
    AttributeSyntax,
    EndSyntax,
    Extra,
    Multiplicity,
    TypeReference,
)
from cdevo.notations.sketch.labels import as_role, read_label, read_multiplicity
from cdevo.notations.sketch.model import Sketch, Stroke, Tip

Attributes = dict[str, list[AttributeSyntax]]
"""By box. Their types name boxes by identity."""


@dataclass
class _End:
    box: str
    role: str
    multiplicity: Multiplicity | None
    navigable: bool
    extras: list[Extra]
    uses_middle_label: bool = False


@dataclass
class _Line:
    left: _End
    right: _End
    composition: bool
    label: str
    offset: int
    extras: list[Extra] = field(default_factory=list)

    def identity(self) -> tuple[object, ...]:
        """The same whichever way round it is drawn."""
        ends = [
            repr((it.box, it.role, it.multiplicity or MANY, it.navigable, it.extras)) for it in (self.left, self.right)
        ]
        return self.composition, *(ends if self.composition else sorted(ends)), self.label, *self.extras


Field = tuple[_Line, _End, _End]
"""A line, its end at the class that has the field, and the end that the field holds."""


def associations_of(strokes: list[Stroke], sketch: Sketch, attributes: Attributes) -> list[AssociationSyntax]:
    """Takes the attributes that repeat a line out of `attributes`."""
    unique: dict[object, _Line] = {}
    for stroke in strokes:
        line = _read(stroke, sketch)
        unique.setdefault(line.identity(), line)
    fields: dict[str, list[Field]] = defaultdict(list)
    for line in unique.values():
        for near, far in ((line.left, line.right), (line.right, line.left)):
            if far.navigable:
                fields[near.box].append((line, near, far))
    for owner, own in fields.items():
        own.sort(key=_order)
        _absorb_attributes(own, attributes[owner], sketch)
        _name_the_rest(own, {attribute.name for attribute in attributes[owner]}, sketch)
    return list(map(_syntax, unique.values()))


def _read(stroke: Stroke, sketch: Sketch) -> _Line:
    tips = (stroke.right, stroke.left) if stroke.right.head == "diamond" else (stroke.left, stroke.right)
    has_arrow = any(tip.head == "arrow" for tip in tips)
    left, right = (_end(tip, tip.head == "arrow" if has_arrow else tip.head != "cross", stroke, sketch) for tip in tips)
    line = _Line(left, right, tips[0].head == "diamond", stroke.label, stroke.offset, list(stroke.extras))
    if stroke.dashed:
        line.extras.append(Extra("line", "dashed"))
    if not left.navigable and not right.navigable:
        left.navigable = right.navigable = True
        line.extras.append(Extra("crosses", "at both ends"))
    many_wholes = left.multiplicity and left.multiplicity.upper not in (0, 1)
    if line.composition and (many_wholes or tips[1].head == "diamond"):
        why = f"a part has one whole, not {left.multiplicity}" if many_wholes else "both ends have a diamond"
        sketch.warnings.append((stroke.offset, f"{why}, so this is read as a plain association"))
        line.composition = False
        line.extras.append(Extra("diamond", f"at {left.box}" if many_wholes else "at both ends"))
    return line


def _end(tip: Tip, navigable: bool, stroke: Stroke, sketch: Sketch) -> _End:
    label = read_label(tip.label)
    if label.doubtful:
        sketch.warnings.append((stroke.offset, f"the multiplicity {label.doubtful} is unclear, so it is not compared"))
    extras = [*label.extras, *tip.extras]
    if label.multiplicity and tip.foot:
        extras.append(Extra("crow's foot", tip.foot))
    return _End(tip.box, label.role, label.multiplicity or read_multiplicity(tip.foot), navigable, extras)


def _order(field: Field) -> tuple[str, ...]:
    """Does not depend on the order of lines, nor on which way round they are drawn."""
    line, near, far = field
    shape = (
        far.multiplicity or MANY,
        near.multiplicity or MANY,
        near.navigable,
        line.composition and near is line.left,
    )
    return far.box, line.label, repr(shape), near.role, repr((line.composition, far.extras, near.extras))


def _absorb_attributes(fields: list[Field], attributes: list[AttributeSyntax], sketch: Sketch) -> None:
    by_target: dict[str, list[Field]] = defaultdict(list)
    for it in fields:
        by_target[it[2].box].append(it)
    holders: dict[str, list[AttributeSyntax]] = defaultdict(list)
    for attribute in attributes:
        holders[_held(attribute)[0]].append(attribute)
    for target, lines in by_target.items():
        for attribute in holders[target]:
            if repeated := _repeated_line(attribute, lines, is_only=len(holders[target]) == 1):
                lines.remove(repeated)
                attributes.remove(attribute)
                _absorb(attribute, repeated[2])
                sketch.guesses.append(
                    (attribute.offset, f"the attribute {attribute.name} repeats the line to {target}")
                )


def _repeated_line(attribute: AttributeSyntax, lines: list[Field], *, is_only: bool) -> Field | None:
    def is_named_so(field: Field) -> bool:
        line, _, far = field
        return attribute.name == (far.role or line.label or default_role(far.box))

    unnamed = [it for it in lines if not it[2].role]
    ends_of_one_line = len({id(line) for line, _, _ in lines}) == 1
    fallback = (unnamed or lines)[0] if lines and is_only and (ends_of_one_line or len(unnamed) == 1) else None
    return next(filter(is_named_so, lines), fallback)


def _held(attribute: AttributeSyntax) -> tuple[str, Multiplicity]:
    """Any container repeats a line, not just those that count as collections elsewhere."""
    type_ = attribute.type.without_upper_bounds()
    if type_.arguments and not type_.dimensions:
        inner = type_.arguments[-1]
        is_optional = simple_name(type_.name) == "Optional" and not inner.dimensions
        return inner.name, OPTIONAL if is_optional else MANY
    return type_.name, MANY if type_.dimensions else attribute.multiplicity or ONE


def _absorb(attribute: AttributeSyntax, end: _End) -> None:
    multiplicity = _held(attribute)[1]
    end.extras += attribute.extras
    if attribute.type.arguments or attribute.type.dimensions:
        end.extras.append(Extra("attribute type", str(attribute.type)))
    if attribute.multiplicity not in (None, multiplicity):
        end.extras.append(Extra("multiplicity of the attribute", str(attribute.multiplicity)))
    elif end.multiplicity not in (None, multiplicity):
        end.extras.append(Extra("multiplicity of the attribute", str(multiplicity)))
    if end.role not in ("", attribute.name):
        end.extras.append(Extra("attribute name", attribute.name))
    end.role, end.multiplicity = end.role or attribute.name, end.multiplicity or multiplicity


def _name_the_rest(fields: list[Field], taken: set[str], sketch: Sketch) -> None:
    """Roles that are written keep their names first."""
    last_number: dict[str, int] = defaultdict(lambda: 1)
    for line, near, far in sorted(fields, key=lambda it: not it[2].role):
        far.uses_middle_label = bool(line.label) and not far.role
        wanted = far.role or as_role(default_role(far.box) + (f" ({line.label})" if line.label else ""))
        far.role = wanted
        while far.role in taken:
            last_number[wanted] += 1
            far.role = f"{wanted}{last_number[wanted]}"
        taken.add(far.role)
        if far.role != wanted:
            sketch.guesses.append((line.offset, f"{near.box} has another field {wanted}, so this one is {far.role}"))


def _syntax(line: _Line) -> AssociationSyntax:
    if line.composition and not line.left.multiplicity:
        line.left.multiplicity = OPTIONAL
    left, right = (
        EndSyntax(
            TypeReference(it.box, (), 0, line.offset), it.role or None, it.multiplicity, it.navigable, tuple(it.extras)
        )
        for it in (line.left, line.right)
    )
    is_label_unused = line.label and not (line.left.uses_middle_label or line.right.uses_middle_label)
    extras = (*line.extras, *([Extra("label", line.label)] if is_label_unused else []))
    return AssociationSyntax(line.composition, left, right, "", extras, line.offset)
