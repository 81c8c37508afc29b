"""Settles what only two versions together can tell. Every comparison starts here."""

from cdevo.diagram.model import Diagram
from cdevo.semantics.namesakes import with_externals_told_apart
from cdevo.semantics.qualifiers import with_changed_bounds_as_written


def pair_up(old: Diagram, new: Diagram) -> tuple[Diagram, Diagram]:
    old, new = with_externals_told_apart(old, new)
    return with_changed_bounds_as_written(old, new)
