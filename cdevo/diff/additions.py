"""Tells when a change looks two-sided only because the diagram is read as complete."""

from dataclasses import replace

from cdevo.diagram.model import Diagram
from cdevo.diagram.renaming import Renaming
from cdevo.diff.contest import contests
from cdevo.diff.direction import DirectionSearch
from cdevo.diff.result import Comparison
from cdevo.solve.budget import Deadline

_ADDING = ("class-added", "attribute-added", "association-added", "supertypes", "navigation", "moved")
_SECONDS = 5


def only_adds(comparison: Comparison, old: Diagram, new: Diagram) -> bool:
    """It is incomparable in the closed world, and proved to allow nothing new in the open one."""
    if comparison.verdict != "incomparable" or comparison.world != "closed":
        return False
    if any(change.kind not in _ADDING and change.effect != "none" for change in comparison.changes):
        return False
    options = replace(comparison.options, world="open", witnesses=1)
    search = DirectionSearch(contests(old, new, options)[1], "old", Renaming(), options)
    search.decide(Deadline(_SECONDS))
    return search.is_empty
