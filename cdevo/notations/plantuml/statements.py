"""Draws the statements of one PlantUML class diagram on a sketch."""

import re
from collections.abc import Iterator

from cdevo.diagram.limits import MAX_NESTING
from cdevo.diagram.source import TextLine
from cdevo.diagram.syntax import Extra
from cdevo.notations.plantuml import grammar
from cdevo.notations.plantuml.scopes import Path, Scopes
from cdevo.notations.sketch.labels import VISIBILITIES, plain
from cdevo.notations.sketch.model import Box, Head, Sketch, Stroke, Tip

_HEADS: dict[str, Head] = {"*": "diamond", "o": "hollow diamond", "x": "cross"}
_HEADS |= dict.fromkeys(["<|", "|>", "^", "<|:", ":|>", "<||", "||>"], "triangle")
_HEADS |= dict.fromkeys(["<", ">", "<_", "_>", "<<", ">>"], "arrow")
_CROWS_FEET = {
    "||": "1",
    "|o": "0..1",
    "o|": "0..1",
    "}o": "*",
    "o{": "*",
    "}": "*",
    "{": "*",
    "}|": "1..*",
    "|{": "1..*",
}


class Statements:
    def __init__(self, sketch: Sketch, lines: list[TextLine]) -> None:
        self._sketch = sketch
        self._lines: Iterator[TextLine] = iter(lines)
        self._scopes = Scopes()
        self._links: list[tuple[re.Match[str], tuple[str, str], tuple[str, str], int]] = []
        self._notes: set[str] = set()
        self._others: set[Path] = set()
        """Elements that are no classes."""
        self._before_brace: Box | str | None = None
        """What the previous line declared, in case this one opens it."""

    def draw(self) -> None:
        for line in self._lines:
            if not self._sketch.is_too_long(line):
                self._read(line)
        # Labels take longest to read and break no limit, so they wait until no line has.
        self._sketch.strokes += (_stroke(*link) for link in self._links)

    def _read(self, line: TextLine) -> None:
        text, opened = line.text, self._before_brace
        self._before_brace = None
        if text.startswith("{") and isinstance(opened, Box):
            self._read_body(opened, TextLine(text[1:], line.offset + 1))
        elif text == "{":
            self._enter(opened if isinstance(opened, str) else None, line)
        elif text in ("}", "};") or (text.startswith("end") and re.fullmatch(r"end\s*(package|namespace)", text)):
            del self._scopes.open[max(1, len(self._scopes.open) - 1) :]
        elif found := grammar.LINK.fullmatch(text):
            self._read_link(found, line)
        elif found := grammar.DECLARATION.fullmatch(text):
            self._read_declaration(found, line)
        elif found := grammar.GROUP.fullmatch(text):
            self._read_group(found, line)
        elif not self._passes_over(line):
            self._read_rest(line)

    def _read_rest(self, line: TextLine) -> None:
        if found := grammar.SEPARATOR.fullmatch(line.text):
            self._scopes.separator = None if found[1].lower() in ("none", "null") else found[1]
        elif found := grammar.OTHER_ELEMENT.fullmatch(line.text):
            self._add_other(_identity(found), line, has_body=bool(found["brace"]))
        elif found := grammar.MEMBER.fullmatch(line.text) or grammar.LATE_STEREOTYPE.fullmatch(line.text):
            box = self._mentioned(found["name"], line)
            if not box:
                self._sketch.leave_out("other element", line.text, line.offset)
            elif found.re is grammar.MEMBER:
                box.texts.append(TextLine(found["text"], line.offset + found.start("text")))
            else:
                _add_stereotypes(box, found["text"])
        else:
            self._sketch.not_understood(line)

    def _passes_over(self, line: TextLine) -> bool:
        """Layout, styles and notes."""
        if found := grammar.NAMED_NOTE.fullmatch(line.text):
            self._notes.add(found[1])
        for start, end in grammar.BLOCKS:
            if start.fullmatch(line.text):
                if not any(end.fullmatch(inner.text[:5_000]) for inner in self._lines):
                    raise self._sketch.source.error("this block is never closed", line.offset)
                return True
        is_layout = line.text.startswith("<style>") or grammar.LAYOUT.fullmatch(line.text)
        if is_layout and line.text.endswith("{"):
            self._skip_braces(line)
        return bool(is_layout)

    def _skip_braces(self, line: TextLine) -> list[str]:
        depth = 1
        skipped: list[str] = []
        for inner in self._lines:
            depth += inner.text.count("{") - inner.text.count("}")
            if depth <= 0:
                return skipped
            skipped.append(inner.text)
        raise self._sketch.source.error("this '{' is never closed", line.offset)

    def _add_other(self, name: str, line: TextLine, *, has_body: bool) -> None:
        self._others.add(self._scopes.find(name, reuse=False))
        body = self._skip_braces(line) if has_body else []
        self._sketch.leave_out("other element", " ".join([line.text, *body]), line.offset)

    def _read_group(self, found: re.Match[str], line: TextLine) -> None:
        name = _identity(found) if found["first"] else None
        self._enter(name, line)
        if found["brace"] != "{":
            self._scopes.open.pop()
            self._before_brace = None if found["brace"] else name

    def _enter(self, name: str | None, line: TextLine) -> None:
        if len(self._scopes.open) > MAX_NESTING:
            raise self._sketch.source.error(f"nesting is deeper than the limit of {MAX_NESTING}", line.offset)
        self._scopes.enter(name)

    def _read_declaration(self, found: re.Match[str], line: TextLine) -> None:
        keyword, name = found["keyword"].lower().split()[0], _identity(found)
        if keyword in ("circle", "diamond"):
            self._add_other(name, line, has_body=found["body"] == "")
            return
        box = self._sketch.declare(".".join(self._scopes.find(name, reuse=False)), line.offset)
        if keyword in ("abstract", "interface", "enum"):
            box.add_stereotype(keyword)
        elif keyword != "class":
            box.extras.append(Extra("keyword", keyword))
        for display in {it.strip('"') for it in (found["first"], found["second"]) if it} - {name}:
            _add_stereotypes(box, display)
            if (shown := plain(grammar.STEREOTYPE.sub("", display))) != name:
                box.extras.append(Extra("display name", shown))
        box.extras += [Extra("type parameters", it) for it in (found["generic"], found["late_generic"]) if it]
        box.extras += [Extra("modifier", VISIBILITIES[it]) for it in found["visibility"] or ""]
        _add_stereotypes(box, found["decorations"] + found["more"])
        for verb, parent_name, arguments in grammar.PARENTS.findall(found["parents"]):
            self._add_parent(box, parent_name.strip('"'), verb.lower() == "implements", arguments, line)
        if found["body"] is None:
            self._before_brace = box
        else:
            self._read_body(box, TextLine(found["body"], line.offset + found.start("body")))

    def _add_parent(self, box: Box, name: str, implements: bool, arguments: str, line: TextLine) -> None:
        identity = ".".join(self._scopes.find(name, reuse=False))
        is_new = identity not in self._sketch.boxes
        parent = self._sketch.box(identity, line.offset)
        if is_new and (implements or box.kind == "interface"):
            parent.kind = "interface"
        self._sketch.strokes.append(Stroke(Tip(box.name), Tip(identity, "triangle"), False, arguments, line.offset))

    def _read_body(self, box: Box, rest: TextLine) -> None:
        text = rest.text.rstrip(" ;")
        if text.count("}") > text.count("{"):
            box.texts += [TextLine(member, rest.offset) for member in text.rpartition("}")[0].split(";")]
            return
        box.texts.append(rest)
        for line in self._lines:
            if line.text in ("}", "};"):
                return
            if not self._sketch.is_too_long(line):
                has_link = "[[[" in line.text
                box.texts.append(line._replace(text=re.sub(r"\s*\[\[\[.*?\]\]\]", "", line.text)) if has_link else line)
        raise self._sketch.source.error(f"the body of {box.name} is never closed", rest.offset)

    def _mentioned(self, name: str, line: TextLine) -> Box | None:
        """None for a package, or another element that is no class."""
        path = self._scopes.find(name.strip('"'), reuse=True)
        is_other = path in self._others or (path in self._scopes.groups and ".".join(path) not in self._sketch.boxes)
        return None if is_other else self._sketch.box(".".join(path), line.offset)

    def _read_link(self, found: re.Match[str], line: TextLine) -> None:
        (left, left_member), (right, right_member) = (
            self._without_member(found["left"]),
            self._without_member(found["right"]),
        )
        names = [it.strip() for end in (left, right) for it in (end[1:-1].split(",") if end[0] == "(" else [end])]
        lollipops = left if found["left_head"] == "()" else None, right if found["right_head"] == "()" else None
        boxes = [self._mentioned(name, line) for name in names if name not in self._notes and name not in lollipops]
        if not self._notes.isdisjoint(names) or "hidden" in found["line"].lower():
            return
        if len(boxes) != 2 or not boxes[0] or not boxes[1]:
            self._sketch.leave_out("association class" if len(names) > 2 else "other line", line.text, line.offset)
        else:
            self._links.append((found, (boxes[0].name, left_member), (boxes[1].name, right_member), line.offset))

    def _without_member(self, entity: str) -> tuple[str, str]:
        """A line may start at a member, as in `User::id`."""
        name, _, member = entity.rpartition("::")
        return (name, member) if name and self._scopes.separator != "::" and not member.endswith('"') else (entity, "")


def _identity(found: re.Match[str]) -> str:
    """`"Long name" as A` and `A as "Long name"` both declare A."""
    first, second = found["first"], found["second"]
    return (
        str(second if second and (first.startswith('"') or not second.startswith('"')) else first).strip('"') or first
    )


def _add_stereotypes(box: Box, text: str) -> None:
    for stereotype in grammar.STEREOTYPE.findall(text):
        box.add_stereotype(stereotype)


def _stroke(found: re.Match[str], left: tuple[str, str], right: tuple[str, str], offset: int) -> Stroke:
    """Each end is a box, and the member at which the line starts."""
    labels = _labels(found)
    tips = [_tip(found, side, box, labels[side], member) for side, (box, member) in (("left", left), ("right", right))]
    style = found["line"] + found["decorations"]
    dashed = "." in re.sub(r"\[.*?\]", "", found["line"]) or re.search("dashed|dotted", style, re.IGNORECASE)
    extras = [Extra("stereotype", f"<<{it.strip()}>>") for it in grammar.STEREOTYPE.findall(found["decorations"])]
    extras += [Extra("socket", found["socket"])] if found["socket"] else []
    return Stroke(tips[0], tips[1], bool(dashed), labels["middle"], offset, tuple(extras))


def _labels(found: re.Match[str]) -> dict[str, str]:
    """With no label at either end, quoted parts of the middle one belong there. `>` only says how to read it."""
    left, middle, right = found["left_label"] or "", (found["label"] or "").strip(), found["right_label"] or ""
    split = re.fullmatch(r'(?:"([^"]+)")?([^"]+)(?:"([^"]+)")?', middle)
    if split and not left and not right:
        left, middle, right = split[1] or "", split[2], split[3] or ""
    middle = re.sub(r"^[<>](?:\s+|$)|\s+[<>]$", "", plain(middle).strip('" '))
    return {"left": left, "middle": middle, "right": right}


def _tip(found: re.Match[str], side: str, box: str, label: str, member: str) -> Tip:
    head, key = (found[f"{side}_head"] or "").lower(), found[f"{side}_key"]
    extras = [Extra("qualifier", key)] if key else []
    extras += [Extra("member", member)] if member else []
    extras += [Extra("head", head)] if head not in (*_HEADS, *_CROWS_FEET, "") else []
    role = (found[f"{side}_role"] or "").strip('"')
    return Tip(box, _HEADS.get(head, ""), f"{label} {role}".strip(), _CROWS_FEET.get(head, ""), tuple(extras))
