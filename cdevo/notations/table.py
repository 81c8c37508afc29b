"""The table of notations. Nothing else knows a suffix.

The idle hook reads it on every commit, so it imports next to nothing, and a reader is loaded only when it is needed.
"""

from cdevo.notations import glance

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable


class Notation:
    def __init__(
        self,
        name: str,
        suffixes: tuple[str, ...],
        reader: str,
        *,
        signature: str = "",
        may_hold_diagram: "Callable[[str], bool] | None" = None,
        is_prose: bool = False,
        refers_by: str = "",
        max_mebibytes: int = 1,
    ) -> None:
        self.name = name
        self.suffixes = suffixes
        self.reader = reader
        """A module of this package, with `read_diagram(source: Source) -> DiagramSyntax`."""
        self.signature = signature
        """A pattern that gives the notation away where the name does not, as on standard input."""
        self.may_hold_diagram = may_hold_diagram
        """For a notation that has other uses too: false only if the text surely holds no class diagram."""
        self.is_prose = is_prose
        """Most edits to such a file are not about its diagram."""
        self.refers_by = refers_by
        """How it refers to other files: by dotted `name`, by `include` or by `address`."""
        self.max_bytes = max_mebibytes << 20


NOTATIONS = (
    Notation(
        "MontiCore",
        (".cd",),
        "monticore.diagrams",
        signature=r"^[^\n`]*\bclassdiagram\s+[\w.$]+\s*[{<]",
        refers_by="name",
    ),
    Notation(
        "Markdown",
        (".md", ".markdown"),
        "markdown",
        signature="^(```|~~~)",
        may_hold_diagram=glance.may_be_markdown,
        is_prose=True,
        refers_by="include",
    ),
    Notation(
        "PlantUML",
        (".puml", ".plantuml", ".pu", ".iuml", ".wsd"),
        "plantuml.reader",
        signature=r"^\s*@startuml",
        may_hold_diagram=glance.may_be_plantuml,
        refers_by="include",
    ),
    Notation(
        "Mermaid",
        (".mmd", ".mermaid"),
        "mermaid",
        signature=r"^\s*classDiagram",
        may_hold_diagram=glance.may_be_mermaid,
    ),
    Notation("Ecore", (".ecore",), "ecore.reader", signature=r"<\w+:EPackage\s", refers_by="address", max_mebibytes=16),
)

SUFFIXES = tuple(suffix for notation in NOTATIONS for suffix in notation.suffixes)
FIRST_SUFFIXES = NOTATIONS[0].suffixes
"""What the gate looks at unless it is told to take all notations."""
INCLUDING_SUFFIXES = tuple(suffix for it in NOTATIONS if it.refers_by == "include" for suffix in it.suffixes)
MAX_BYTES = max(notation.max_bytes for notation in NOTATIONS)


def notation_of(path: str) -> Notation | None:
    return next((notation for notation in NOTATIONS if path.lower().endswith(notation.suffixes)), None)


def is_diagram_path(path: str | None, suffixes: tuple[str, ...] = SUFFIXES) -> bool:
    return path is not None and path.lower().endswith(suffixes)
