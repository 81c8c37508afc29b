"""All that seems to have been renamed between two versions."""

from cdevo.diagram.model import Diagram
from cdevo.diagram.renaming import Renaming, renamed
from cdevo.diff.renames.fields import renamed_constants, renamed_roles
from cdevo.diff.renames.types import renamed_types


def guess_renaming(old: Diagram, new: Diagram) -> Renaming:
    types = renamed_types(old, new)
    former = {after: before for before, after in types.items()}
    aligned = renamed(old, Renaming(types))
    roles, constants = (
        {(former.get(owner, owner), before): after for (owner, before), after in names.items()}
        for names in (renamed_roles(aligned, new, former), renamed_constants(aligned, new))
    )
    return Renaming(types, roles, constants)


def inverse(renaming: Renaming) -> Renaming:
    roles, constants = (
        {(renaming.type_name(owner), after): before for (owner, before), after in names.items()}
        for names in (renaming.roles, renaming.constants)
    )
    return Renaming({after: before for before, after in renaming.types.items()}, roles, constants)
