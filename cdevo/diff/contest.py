"""The two versions as one direction of a comparison sees them."""

from functools import lru_cache
from typing import NamedTuple

from cdevo.diagram.model import Diagram
from cdevo.diff.options import Options
from cdevo.semantics.flatten import flatten
from cdevo.semantics.pairing import pair_up
from cdevo.semantics.rules import Classes, Rules
from cdevo.solve.space import Space


class Contest(NamedTuple):
    allowing: Space
    forbidding: Rules
    """Over the allowing version's objects."""
    opposite: Space
    """The forbidding version's own object models."""

    @property
    def written(self) -> Rules:
        """The allowing rules, with no class that the open world's reduction adds to their diagram."""
        rules = self.allowing.rules
        return rules._replace(diagram=rules.open_diagram) if rules.open_diagram else rules

    @property
    def shared(self) -> Classes:
        """The classes that both versions have."""
        both = self.allowing.rules.classes & self.opposite.rules.classes
        if not self.forbidding.is_open:
            return both
        return both.intersection(self.written.diagram.types, self.forbidding.diagram.types)


def contests(old: Diagram, new: Diagram, options: Options) -> tuple[Contest, Contest]:
    """For what is removed, and for what is added."""
    old, new = pair_up(old, new, options.world)
    if options.world == "open":
        from cdevo.semantics.open_reduction import reduced

        (old_rules, against_old), (new_rules, against_new) = (
            reduced(*it, options.abstract) for it in ((old, new), (new, old))
        )
        before, after = Space(old_rules), Space(new_rules)
        return Contest(before, against_old, after), Contest(after, against_new, before)
    before, after = (space_of(it, options.abstract).for_new_search() for it in (old, new))
    return Contest(before, after.rules, after), Contest(after, before.rules, before)


# In a history, each version is the new side of one step and the old side of the next.
@lru_cache(maxsize=3)
def space_of(diagram: Diagram, abstract: str | None) -> Space:
    return Space(flatten(diagram, abstract))
