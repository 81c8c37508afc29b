"""Turns a sketch into the syntax tree that every notation shares."""

from collections import defaultdict

from cdevo.diagram.model import qualifier_of, simple_name
from cdevo.diagram.syntax import DiagramSyntax, Extra, TypeReference, TypeSyntax, words_of
from cdevo.notations.imports.connected import connected_part
from cdevo.notations.sketch.associations import associations_of
from cdevo.notations.sketch.labels import read_label
from cdevo.notations.sketch.members import Body
from cdevo.notations.sketch.model import Box, Sketch, Stroke, Tip


def interpret(sketch: Sketch) -> DiagramSyntax:
    syntax = _Interpreter(sketch).syntax()
    # A file that only includes others is there to show them all.
    return connected_part(syntax, sketch.own) if 0 < len(sketch.own) < len(sketch.boxes) else syntax


class _Interpreter:
    def __init__(self, sketch: Sketch) -> None:
        self._sketch = sketch
        self._by_simple_name: dict[str, list[str]] = defaultdict(list)
        for name in sketch.boxes:
            self._by_simple_name[simple_name(name)].append(name)
        self._parents: dict[str, dict[str, int]] = defaultdict(dict)
        self._has_children: set[str] = set()

    def syntax(self) -> DiagramSyntax:
        sketch = self._sketch
        bodies = {name: Body(box, sketch, self._by_simple_name.__contains__) for name, box in sketch.boxes.items()}
        attributes = {
            name: [it._replace(type=self._resolved(it.type, name)) for it in body.attributes]
            for name, body in bodies.items()
        }
        solid = []
        for stroke in sketch.strokes:
            if "triangle" in (stroke.left.head, stroke.right.head):
                self._inherit(stroke)
            elif stroke.dashed and "diamond" not in stroke.left.head + stroke.right.head:
                self._depend(stroke)
            else:
                solid.append(stroke)
        associations = tuple(associations_of(solid, sketch, attributes))
        types = tuple(
            self._type(box, bodies[name])._replace(attributes=tuple(attributes[name]))
            for name, box in sketch.boxes.items()
        )
        extras = tuple(dict.fromkeys(sketch.extras))
        return DiagramSyntax(
            name="",
            package="",
            imports=(),
            types=types,
            associations=associations,
            extras=extras,
            words=words_of(types, associations, extras),
            warnings=tuple(dict.fromkeys(sketch.warnings)),
            guesses=tuple(sketch.guesses),
            lenient=True,
        )

    def _type(self, box: Box, body: Body) -> TypeSyntax:
        extras = list(dict.fromkeys(box.extras))
        extras += [Extra("modifier", "abstract")] if box.abstract and box.kind != "class" else []
        extras += [Extra("stereotype", "<<singleton>>")] if box.singleton and box.kind == "enum" else []
        if not box.declared and not box.texts:
            self._sketch.guesses.append((box.offset, f"only lines mention {box.name}, so it is an empty class"))
        return TypeSyntax(
            kind=box.kind,
            name=box.name,
            package="",
            abstract=box.abstract and box.kind == "class",
            singleton=box.singleton and box.kind != "enum",
            supertypes=tuple(TypeReference(name, (), 0, offset) for name, offset in self._parents[box.name].items()),
            attributes=(),
            constants=tuple(body.constants),
            members=tuple(body.members),
            extras=tuple(extras),
            offset=box.offset,
            constant_offsets=tuple(body.constants.values()),
        )

    def _resolved(self, type_: TypeReference, owner: str) -> TypeReference:
        """A name means the box in the nearest package around its owner; else the only one that ends so."""
        name, package = type_.name, qualifier_of(owner)
        while package and f"{package}.{name}" not in self._sketch.boxes:
            package = qualifier_of(package)
        fitting = [it for it in self._by_simple_name.get(simple_name(name), ()) if it.endswith(f".{name}")]
        if package:
            name = f"{package}.{name}"
        elif name not in self._sketch.boxes and len(fitting) == 1:
            name = fitting[0]
        return type_._replace(name=name, arguments=tuple(self._resolved(it, owner) for it in type_.arguments))

    def _inherit(self, stroke: Stroke) -> None:
        child, parent = (stroke.right, stroke.left) if stroke.left.head == "triangle" else (stroke.left, stroke.right)
        if child.head == "triangle" or self._is_ancestor(child.box, parent.box):
            warning = f"{child.box} and {parent.box} would inherit from each other, so this line is not compared"
            self._sketch.leave_out("circular inheritance", _text(stroke), stroke.offset, warning)
            return
        self._parents[child.box].setdefault(parent.box, stroke.offset)
        self._has_children.add(parent.box)
        notes = [child.head, child.foot, child.label, stroke.label, parent.label]
        notes += [extra.text for extra in (*stroke.extras, *child.extras, *parent.extras)]
        if any(notes):
            note = Extra(f"label of the line to {parent.box}", " ".join(filter(None, notes)))
            self._sketch.boxes[child.box].extras.append(note)

    def _is_ancestor(self, ancestor: str, name: str) -> bool:
        reached, seen = [name], {name}
        for current in reached if ancestor in self._has_children else ():
            reached += [it for it in self._parents[current] if it not in seen]
            seen.update(self._parents[current])
        return ancestor in seen

    def _depend(self, stroke: Stroke) -> None:
        is_counted = any(tip.foot or read_label(tip.label).multiplicity for tip in (stroke.left, stroke.right))
        warning = "a dashed line is a dependency, so its multiplicity is not compared" if is_counted else ""
        self._sketch.leave_out("dependency", _text(stroke), stroke.offset, warning)


def _text(stroke: Stroke) -> str:
    """The same whichever way round it is drawn."""
    left, right = sorted((stroke.left, stroke.right), key=lambda tip: (tip.head, tip.box))
    heads = {"": "", "arrow": ">", "triangle": "|>", "diamond": "*", "hollow diamond": "o", "cross": "x"}
    line = heads[left.head][::-1].replace(">", "<") + (".." if stroke.dashed else "--") + heads[right.head]
    parts = [left.box, _tip_text(left), line, _tip_text(right), right.box, stroke.label and f": {stroke.label}"]
    return " ".join(filter(None, [*parts, *(extra.text for extra in stroke.extras)]))


def _tip_text(tip: Tip) -> str:
    text = " ".join(filter(None, [tip.label, tip.foot, *(extra.text for extra in tip.extras)]))
    return text and f'"{text}"'
