"""Tells when a change looks two-sided only because the diagram is read as complete."""

from dataclasses import replace

from cdevo.diff.result import Comparison
from cdevo.versions.outcome import outcome_of
from cdevo.versions.pairs import Pair

_ADDING = ("class-added", "attribute-added", "association-added", "supertypes", "navigation", "moved")


def only_adds(comparison: Comparison | None, pair: Pair) -> bool:
    """It is incomparable in the closed world, and proved a refinement in the open one."""
    if not comparison or comparison.verdict != "incomparable" or comparison.world != "closed":
        return False
    if any(change.kind not in _ADDING and change.effect != "none" for change in comparison.changes):
        return False
    return outcome_of(*pair, replace(comparison.options, world="open", witnesses=1, timeout=5)).label == "refinement"
