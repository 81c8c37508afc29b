"""Settles what only two versions together can tell. Every comparison starts here."""

from cdevo.diagram.model import Diagram
from cdevo.semantics.namesakes import with_externals_told_apart, with_imported_names_aligned
from cdevo.semantics.open_world import without_external_contents
from cdevo.semantics.qualifiers import with_changed_bounds_as_written
from cdevo.semantics.stand_ins import with_stand_ins
from cdevo.semantics.synonyms import with_common_type_names


def pair_up(old: Diagram, new: Diagram, world: str = "sealed") -> tuple[Diagram, Diagram]:
    old, new = with_common_type_names(*with_imported_names_aligned(old, new))
    old, new = with_externals_told_apart(old, new)
    old, new = with_changed_bounds_as_written(old, new)
    if world == "open":
        return without_external_contents(old), without_external_contents(new)
    return with_stand_ins(old, new) if world == "closed" else (old, new)
