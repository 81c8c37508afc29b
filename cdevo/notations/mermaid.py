"""Reads Mermaid's class diagrams."""

import re
from collections.abc import Iterator

from cdevo.diagram.source import Source, TextLine
from cdevo.diagram.syntax import DiagramSyntax, Extra
from cdevo.errors import NoDiagramError
from cdevo.notations.sketch.interpret import interpret
from cdevo.notations.sketch.labels import plain
from cdevo.notations.sketch.model import Box, Head, Sketch, Stroke, Tip

_WORD = r"[\w$](?:[^\s\"`~:;,{}\[\]()<>|*.-]|[.-](?![.-]))*+"
# Mermaid drops the spaces in a name.
_NAME = rf"`[^`]+`|{_WORD}(?: +(?!o\s*[-.]{{2}}){_WORD})*+"
_GENERIC = r"(?:\s*~(?P<{}>[^\"]*?)~)?"
_CLASS = re.compile(
    rf"class\s+(?P<name>{_NAME}){_GENERIC.format('generic')}\s*(?:\[\s*\"(?P<display>.*?)\"\s*\])?"
    r"\s*(?P<stereotypes>(?:<<[^<>]*>>\s*)*)(?::::[\w-]+\s*)?(?:\{(?P<body>.*))?"
)
_RELATION = re.compile(
    rf"(?P<left>{_NAME}){_GENERIC.format('left_generic')}\s*(?:\"(?P<left_label>[^\"]*)\")?\s*"
    r"(?P<left_head><\||[<*o]|\(\))?\s*(?P<line>--+|\.\.+)\s*(?P<right_head>\|>|[>*]|o(?=[\s\"])|\(\))?"
    rf"\s*(?:\"(?P<right_label>[^\"]*)\")?\s*(?P<right>{_NAME}){_GENERIC.format('right_generic')}\s*(?::(?P<label>.*))?"
)
_MEMBER = re.compile(rf"(?P<name>{_NAME}){_GENERIC.format('generic')}\s*:(?!::)(?P<text>.*)")
_ANNOTATION = re.compile(rf"<<(?P<text>[^<>]*)>>\s*(?P<name>{_NAME}){_GENERIC.format('generic')}")
_LAYOUT = re.compile(
    r"direction\s+(TB|TD|BT|RL|LR)|acc(Title|Descr)\s*:.*|[{}]|namespace\s.*|note\s+(for\s+[^\"]+)?\".*"
    rf"|(style|classDef|cssClass|click|link|callback|title)\s+[^-.<*:].*|(?:{_NAME}):::[\w-]+"
)
_HEADS: dict[str, Head] = {"<|": "triangle", "|>": "triangle", "<": "arrow", ">": "arrow", "*": "diamond"}
_HEADS["o"] = "hollow diamond"


def read_diagram(source: Source) -> DiagramSyntax:
    sketch = Sketch(source)
    if other := draw(sketch, source.lines()):
        raise NoDiagramError(f"this is {other}, not a class diagram", source.path)
    return interpret(sketch)


def draw(sketch: Sketch, lines: list[TextLine]) -> str | None:
    """Returns what the text is, if it is no class diagram."""
    statements = _statements(lines)
    first = next(statements, TextLine("", 0))
    header = re.match(r"classDiagram(-v2)?\b", first.text)
    if not header:
        word = re.match(r"[\w-]{1,40}", first.text)
        return f"a Mermaid {word[0]}" if word else "a file without a Mermaid diagram"
    reader = _Reader(sketch)
    reader.read(TextLine(first.text[header.end() :], first.offset + header.end()).stripped())
    for line in statements:
        reader.read(line)
    reader.finish()
    return None


def _statements(lines: list[TextLine]) -> Iterator[TextLine]:
    """Without comments, front matter, and the further lines of notes and descriptions."""
    closer = ""
    at_start = True
    for line in map(TextLine.stripped, lines):
        if closer:
            closer = "" if closer in line.text else closer
        elif at_start and line.text == "---":
            closer = "---"
        elif line.text.startswith("%%{") and "}%%" not in line.text:
            closer = "}%%"
        elif line.text.startswith("accDescr") and re.match(r"accDescr\s*\{", line.text):
            closer = "" if "}" in line.text else "}"
        elif line.text.startswith("note") and re.match(r"note\s+(for\s+[^\"]+)?\"[^\"]*$", line.text):
            closer = '"'
        elif text := line.text.partition("%%")[0].rstrip():
            at_start = False
            yield TextLine(text, line.offset)


class _Reader:
    def __init__(self, sketch: Sketch) -> None:
        self._sketch = sketch
        self._open: Box | None = None
        self._last: Box | None = None

    def read(self, line: TextLine) -> None:
        text, sketch = line.text.removesuffix(";").rstrip(), self._sketch
        last, self._last = self._last, None
        if not text or sketch.is_too_long(line):
            return
        if self._open:
            self._read_body(self._open, line)
        elif last and text.startswith("{"):
            self._read_body(last, TextLine(line.text[1:], line.offset + 1))
        elif found := _CLASS.fullmatch(text):
            self._read_class(found, line)
        elif not text.startswith(("note ", "style ", "title ")) and (found := _RELATION.fullmatch(text)):
            self._read_relation(found, line)
        elif found := _ANNOTATION.fullmatch(text):
            self._box(found, "name", "generic", line).add_stereotype(found["text"])
        elif _LAYOUT.fullmatch(text):
            self._read_rest_of_namespace(line)
        elif found := _MEMBER.fullmatch(text):
            self._add_member(
                self._box(found, "name", "generic", line), TextLine(found["text"], line.offset + found.start("text"))
            )
        else:
            sketch.not_understood(line)

    def finish(self) -> None:
        if self._open:
            raise self._sketch.source.error(f"the body of {self._open.name} is never closed", self._open.offset)

    def _read_rest_of_namespace(self, line: TextLine) -> None:
        if found := re.fullmatch(r"namespace\s[^{]*\{\s*(class\s.*?)\s*\}?", line.text):
            self.read(TextLine(found[1], line.offset + found.start(1)))

    def _box(self, found: re.Match[str], name: str, generic: str, line: TextLine) -> Box:
        written = found[name]
        box = self._sketch.box(written.strip("`") if written[0] == "`" else written.replace(" ", ""), line.offset)
        if found[generic]:
            box.extras.append(Extra("type parameters", f"<{found[generic]}>"))
        return box

    def _read_class(self, found: re.Match[str], line: TextLine) -> None:
        box = self._sketch.declare(self._box(found, "name", "generic", line).name, line.offset)
        if found["display"] not in (None, box.name):
            box.extras.append(Extra("display name", found["display"]))
        for stereotype in re.findall("<<(.*?)>>", found["stereotypes"]):
            box.add_stereotype(stereotype)
        if found["body"] is None:
            self._last = box
        else:
            self._read_body(box, TextLine(found["body"], line.offset + found.start("body")))

    def _read_body(self, box: Box, line: TextLine) -> None:
        text = line.text.rstrip(" ;")
        is_closed = text.count("}") > text.count("{")
        member, rest = text.rpartition("}")[::2] if is_closed else (text, "")
        self._add_member(box, TextLine(member.rstrip("} ") if is_closed else member, line.offset))
        self._open = None if is_closed else box
        if rest.strip():
            self._sketch.not_understood(line)

    def _add_member(self, box: Box, line: TextLine) -> None:
        text, offset = line.stripped()
        while found := re.match(r"<<([^<>]*)>>\s*", text):
            box.add_stereotype(found[1])
            text = text[found.end() :]
        if text.endswith("$"):
            text = "{static} " + text[:-1]
        box.texts.append(TextLine(_with_angle_brackets(text), offset))

    def _read_relation(self, found: re.Match[str], line: TextLine) -> None:
        sides = [side for side in ("left", "right") if found[f"{side}_head"] != "()"]
        boxes = [self._box(found, side, f"{side}_generic", line) for side in sides]
        if len(boxes) < 2:
            self._sketch.leave_out("lollipop", line.text, line.offset)
            return
        left, right = (
            Tip(box.name, _HEADS.get(found[f"{side}_head"], ""), found[f"{side}_label"] or "")
            for side, box in zip(sides, boxes, strict=True)
        )
        label = plain(found["label"] or "").strip('" ')
        self._sketch.strokes.append(Stroke(left, right, found["line"][0] == ".", label, line.offset))


def _with_angle_brackets(text: str) -> str:
    """`List~T~` is `List<T>`. A tilde at the start is a visibility."""
    depth = 0

    def bracket(tilde: re.Match[str]) -> str:
        nonlocal depth
        is_last = "~" not in text[tilde.end() :]
        opens = not depth or (not is_last and bool(re.match(r"[\w?]", text[tilde.end() :])))
        depth += 1 if opens else -1
        return "<" if opens else ">"

    return re.sub(r"(?<=[^\s}])~", bracket, text) if text.count("~") > 1 else text
