"""Compares two diagrams in both directions."""

import re
from collections import Counter
from dataclasses import replace
from typing import Any

from cdevo.diagram.model import Diagram, DiagramWarning
from cdevo.diagram.renaming import Renaming, renamed
from cdevo.diff.changes.listing import Listing
from cdevo.diff.contest import contests
from cdevo.diff.declarations import declarations
from cdevo.diff.direction import DirectionSearch
from cdevo.diff.not_compared import outside_the_semantics, without_effect
from cdevo.diff.options import Options, options_from_keywords, takes_option_keywords
from cdevo.diff.renames.guess import guess_renaming, inverse
from cdevo.diff.result import Comparison, Direction, Side, verdict_of
from cdevo.semantics.namesakes import with_imported_names_aligned
from cdevo.semantics.rules import Classes, Rules
from cdevo.semantics.synonyms import with_common_type_names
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
    old, new = with_imported_names_aligned(old, new)
    layout_only = old.words == new.words
    renaming = Renaming() if layout_only else guess_renaming(*with_common_type_names(old, new))
    both = contests(old, new, options)
    removing = DirectionSearch(both[0], "new", renaming, options)
    adding = DirectionSearch(both[1], "old", inverse(renaming), options)
    removed, added = _decide(removing, adding, deadline)
    verdict = verdict_of(removed.status, added.status)

    aligned = contests(renamed(old, renaming), new, options) if any(renaming) else both
    listing = Listing(*aligned, old, renaming, options.scope)
    listing.take("removed", removed, removing.witnesses.made, both[0].allowing.rules)
    listing.take("added", added, adding.witnesses.made, both[1].allowing.rules)
    listing.search(deadline)
    changes = listing.changes()

    outside: tuple[str, ...] = ()
    idle: tuple[str, ...] = ()
    if not layout_only:
        before, after = (it.written for it in both)
        unusable = (
            _unusable(both[0].allowing, removing, removed, deadline),
            _unusable(both[1].allowing, adding, added, deadline),
        )
        went, came = declarations(before, unusable[0]), declarations(after, unusable[1])
        if verdict == "equivalent":
            why = "no effect within the scope" if options.scope else "no effect on any object model"
            outside = outside_the_semantics(before.diagram, after.diagram, went, came)
            idle = without_effect(went, came, why)
        else:
            # A method of a renamed class has not changed.
            if any(renaming):
                went = declarations(aligned[0].written, frozenset(map(renaming.type_name, unusable[0])))
                came = declarations(aligned[1].written, unusable[1])
            outside = outside_the_semantics(aligned[0].written.diagram, aligned[1].written.diagram, went, came)
    warnings, repeated = _warnings(both[0].written.diagram, aligned[0].written, both[1].written)
    return Comparison(
        removed=listing.tied("removed", removed),
        added=listing.tied("added", added),
        options=replace(options, timeout=0),
        changes=changes,
        verdict_after_renames=listing.verdict if any(renaming) else verdict,
        outside=outside,
        without_effect=idle,
        layout_only=layout_only,
        sided_warnings=warnings,
        repeated_warnings=repeated,
        old_path=old.path,
        new_path=new.path,
        excerpt=listing.excerpt(),
        cut_short=listing.cut_short,
    )


def _decide(removing: DirectionSearch, adding: DirectionSearch, deadline: Deadline) -> tuple[Direction, Direction]:
    """Neither direction may starve the other, the verdict comes before further witnesses, and effects need time too."""
    removing.decide(deadline.share(0.5))
    adding.decide(deadline if removing.decided else deadline.share(0.5))
    removing.decide(deadline)
    adding.decide(deadline)
    return removing.finish(deadline.share(0.3)), adding.finish(deadline.share(0.5))


def _unusable(space: Space, search: DirectionSearch, direction: Direction, deadline: Deadline) -> Classes:
    """Classes with no object. The solvers are asked only where a changed rule gave no witness."""
    plainly = space.rules.classes - space.viable
    if direction.status in ("found", "unknown"):
        return plainly
    try:
        return plainly | proved_impossible(space, search.affected, deadline)
    except OutOfTime:
        return plainly


def _warnings(
    old: Diagram, aligned: Rules, new: Rules
) -> tuple[tuple[tuple[Side, DiagramWarning], ...], frozenset[int]]:
    """The new version's warnings and the external classes that only the old one has; and which of them are not new."""

    def gist(warning: DiagramWarning) -> str:
        return re.sub(r" \((also on line [^)]*|did you mean .*)\)", "", warning.message)

    current = find_warnings(new)
    messages = {warning.message for warning in current}
    sided: list[tuple[Side, DiagramWarning]] = [("new", warning) for warning in current]
    sided += [("old", warning) for warning in old.warnings if warning.message not in messages]
    known = Counter(map(gist, find_warnings(aligned))) if current else Counter()
    repeated = set()
    for index, (side, warning) in enumerate(sided):
        if side == "old" or known[gist(warning)] > 0:
            known[gist(warning)] -= 1
            repeated.add(index)
    return tuple(sided), frozenset(repeated)
