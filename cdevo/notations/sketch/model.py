"""A sketch as it is drawn, before its texts are interpreted. All the class diagrams of a file draw on one."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from cdevo.diagram.limits import MAX_TYPES
from cdevo.diagram.source import Source, TextLine
from cdevo.diagram.syntax import Extra, Kind

Head = Literal["", "arrow", "triangle", "diamond", "hollow diamond", "cross"]

_MAX_LINE = 2_000


@dataclass
class Box:
    name: str
    offset: int
    declared: bool = False
    """False while only lines mention it."""
    kind: Kind = "class"
    abstract: bool = False
    singleton: bool = False
    texts: list[TextLine] = field(default_factory=list)
    extras: list[Extra] = field(default_factory=list)

    def add_stereotype(self, text: str) -> None:
        match " ".join(text.lower().split()):
            case "enum" | "enumeration":
                self.kind = "enum"
            case "interface":
                self.kind = "interface"
            case "abstract" | "abstract class":
                self.abstract = True
            case "singleton":
                self.singleton = True
            case "":
                pass
            case _:
                self.extras.append(Extra("stereotype", f"<<{text.strip()}>>"))


class Tip(NamedTuple):
    """One end of a line."""

    box: str
    head: Head = ""
    label: str = ""
    foot: str = ""
    """The multiplicity that a crow's foot draws."""
    extras: tuple[Extra, ...] = ()


class Stroke(NamedTuple):
    """A line between two boxes."""

    left: Tip
    right: Tip
    dashed: bool
    label: str
    offset: int
    extras: tuple[Extra, ...] = ()


class Sketch:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.boxes: dict[str, Box] = {}
        self.own: set[str] = set()
        """The boxes that the file itself mentions, and not only one that it includes."""
        self.strokes: list[Stroke] = []
        self.extras: list[Extra] = []
        self.warnings: list[tuple[int, str]] = []
        self.guesses: list[tuple[int, str]] = []

    def box(self, name: str, offset: int) -> Box:
        if name not in self.boxes:
            if len(self.boxes) == MAX_TYPES:
                raise self.source.error(f"more types than the limit of {MAX_TYPES:,}", offset)
            self.boxes[name] = Box(name, offset)
        if self.source.owns(offset):
            self.own.add(name)
        return self.boxes[name]

    def declare(self, name: str, offset: int) -> Box:
        box = self.box(name, offset)
        if not box.declared:
            box.declared, box.offset = True, offset
        return box

    def leave_out(self, aspect: str, text: str, offset: int, warning: str = "") -> None:
        """It is not compared, but a change to it is listed."""
        self.extras.append(Extra(aspect, " ".join(text.split())))
        if warning:
            self.warnings.append((offset, warning))

    def not_understood(self, line: TextLine) -> None:
        shown = line.text if len(line.text) <= 60 else line.text[:59] + "…"
        warning = f"this line is not understood, so it is not compared: {shown}"
        self.leave_out("line not understood", line.text, line.offset, warning)

    def is_too_long(self, line: TextLine) -> bool:
        """Patterns can take time that grows faster than the line, so a longer one is never matched."""
        if len(line.text) > _MAX_LINE:
            self.not_understood(line)
        return len(line.text) > _MAX_LINE
