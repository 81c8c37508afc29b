"""Compares two diagrams in both directions."""

from dataclasses import replace
from typing import Any

from cdevo.diagram.model import Diagram, DiagramWarning
from cdevo.diff.declarations import declarations
from cdevo.diff.direction import DirectionSearch
from cdevo.diff.not_compared import outside_the_semantics, without_effect
from cdevo.diff.options import Options, options_from_keywords, takes_option_keywords
from cdevo.diff.result import Comparison, Direction, Side
from cdevo.semantics.flatten import flatten
from cdevo.semantics.pairing import pair_up
from cdevo.semantics.rules import Classes, Rules
from cdevo.semantics.warnings import find_warnings
from cdevo.solve.budget import Deadline, OutOfTime
from cdevo.solve.possibility import proved_impossible
from cdevo.solve.space import Space


@takes_option_keywords
def compare(old: Diagram, new: Diagram, k: int | None = None, **options: Any) -> Comparison:
    """What the change from `old` to `new` means: for every size, or up to `k` objects (`scope` is the same)."""
    return compare_with(old, new, options_from_keywords(k, options))


def compare_with(old: Diagram, new: Diagram, options: Options) -> Comparison:
    deadline = Deadline(options.timeout)
    old, new = pair_up(old, new, options.world)
    before, after = Space(flatten(old, options.abstract)), Space(flatten(new, options.abstract))
    removing, adding = (
        DirectionSearch(before, after, "new", options),
        DirectionSearch(after, before, "old", options),
    )
    # Neither direction may starve the other, and the verdict comes before further witnesses.
    removing.decide(deadline.share(0.5))
    adding.decide(deadline if removing.decided else deadline.share(0.5))
    removing.decide(deadline)
    adding.decide(deadline)
    removed = removing.finish(deadline.share(0.5))
    added = adding.finish(deadline)
    layout_only = old.words == new.words
    not_compared: tuple[str, ...] = ()
    if not layout_only:
        abstracted = options.abstract is not None
        went = declarations(before.rules, _unusable(before, removing, removed, deadline), abstracted)
        came = declarations(after.rules, _unusable(after, adding, added, deadline), abstracted)
        not_compared = outside_the_semantics(old, new, went, came)
        if {removed.status, added.status}.isdisjoint(("found", "unknown")):
            why = "no effect within the scope" if options.scope else "no effect on any object model"
            not_compared += without_effect(went, came, why)
    return Comparison(
        removed=removed,
        added=added,
        options=replace(options, timeout=0),
        not_compared=not_compared,
        layout_only=layout_only,
        sided_warnings=_sided_warnings(before.rules, after.rules),
        old_path=old.path,
        new_path=new.path,
    )


def _unusable(space: Space, search: DirectionSearch, direction: Direction, deadline: Deadline) -> Classes:
    """Classes with no object. The solvers are asked only where a changed rule gave no witness."""
    plainly = space.rules.classes - space.viable
    if direction.status in ("found", "unknown"):
        return plainly
    try:
        return plainly | proved_impossible(space, search.affected, deadline)
    except OutOfTime:
        return plainly


def _sided_warnings(old: Rules, new: Rules) -> tuple[tuple[Side, DiagramWarning], ...]:
    """The new version's warnings, and the external classes that only the old one has."""
    current = find_warnings(new)
    messages = {warning.message for warning in current}
    warnings: list[tuple[Side, DiagramWarning]] = [("new", warning) for warning in current]
    return (*warnings, *(("old", warning) for warning in old.diagram.warnings if warning.message not in messages))
