"""The table of notations. Nothing else knows a suffix.

The idle hook reads it on every commit, so this module imports nothing, and a reader is loaded only when it is needed.
"""


class Notation:
    def __init__(self, name: str, suffixes: tuple[str, ...], reader: str, max_mebibytes: int = 1) -> None:
        self.name = name
        self.suffixes = suffixes
        self.reader = reader
        """A module of this package, with `read_diagram(source: Source) -> DiagramSyntax`."""
        self.max_bytes = max_mebibytes << 20


NOTATIONS = (Notation("MontiCore", (".cd",), "monticore.diagrams"),)

SUFFIXES = tuple(suffix for notation in NOTATIONS for suffix in notation.suffixes)
MAX_BYTES = max(notation.max_bytes for notation in NOTATIONS)


def notation_of(path: str) -> Notation:
    """The first row serves for a name with any other suffix."""
    return next((notation for notation in NOTATIONS if path.lower().endswith(notation.suffixes)), NOTATIONS[0])


def is_diagram_path(path: str | None) -> bool:
    return path is not None and path.lower().endswith(SUFFIXES)
