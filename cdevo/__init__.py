"""Tells whether an edit to a class diagram changed what it means.

The names in `__all__` are the whole public API; see docs/reference.md.
"""

# Importing `typing` would slow down the hook's idle path; type checkers honour this name.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from cdevo.diagram.model import Diagram
    from cdevo.diff.compare import compare
    from cdevo.diff.result import Change, Comparison, Direction, Reason, Witness
    from cdevo.errors import CdevoError, DiagramError, GitError
    from cdevo.notations.parse import parse
    from cdevo.timeline.entry import Entry
    from cdevo.timeline.history import history
    from cdevo.versions.disk import load

__version__ = "0.2.0"
__all__ = [
    "CdevoError",
    "Change",
    "Comparison",
    "Diagram",
    "DiagramError",
    "Direction",
    "Entry",
    "GitError",
    "Reason",
    "Witness",
    "compare",
    "history",
    "load",
    "parse",
]

_HOMES = {
    "notations.parse": ("parse",),
    "versions.disk": ("load",),
    "diagram.model": ("Diagram",),
    "diff.compare": ("compare",),
    "diff.result": ("Change", "Comparison", "Direction", "Reason", "Witness"),
    "errors": ("CdevoError", "DiagramError", "GitError"),
    "timeline.entry": ("Entry",),
    "timeline.history": ("history",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        from importlib import import_module

        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"cdevo.{module}"), name)
        raise AttributeError(f"module 'cdevo' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
