"""Names the external and imported classes of two versions so that equal names mean the same class."""

from collections import defaultdict
from dataclasses import replace

from cdevo.diagram.externals import external_type, qualified
from cdevo.diagram.model import Diagram, Type, simple_name
from cdevo.diagram.renaming import Renaming, renamed


def with_externals_told_apart(old: Diagram, new: Diagram) -> tuple[Diagram, Diagram]:
    before, after = _externals_by_simple_name(old), _externals_by_simple_name(new)
    return _told_apart(old, before, after), _told_apart(new, after, before)


def with_imported_names_aligned(old: Diagram, new: Diagram) -> tuple[Diagram, Diagram]:
    """An imported type that needs its diagram's name in one version gets it in both."""
    return _aligned(old, new), _aligned(new, old)


def _aligned(diagram: Diagram, other: Diagram) -> Diagram:
    longer = {name: f"{it.home}.{name}" for name, it in diagram.types.items() if it.home}
    needed = {name: it for name, it in longer.items() if it in other.types and other.types[it].home}
    return renamed(diagram, Renaming({name: it for name, it in needed.items() if it not in diagram.types}))


def _externals_by_simple_name(diagram: Diagram) -> dict[str, list[Type]]:
    found: dict[str, list[Type]] = defaultdict(list)
    for type_ in diagram.types.values():
        if type_.external and not type_.universal:
            found[simple_name(type_.name)].append(type_)
    return dict(found)


def _told_apart(diagram: Diagram, ours: dict[str, list[Type]], theirs: dict[str, list[Type]]) -> Diagram:
    replacements: dict[str, Type] = {}
    for simple, externals in ours.items():
        others = theirs.get(simple, [])
        qualifiers = [it for it in dict.fromkeys(type_.qualifier for type_ in (*externals, *others)) if it]
        if len(qualifiers) < 2 and all(it.name == simple for it in (*externals, *others)):
            continue
        for it in externals:
            # A lone class without a qualifier matches any of the other version's, so it takes the first.
            qualifier = it.qualifier or (qualifiers[0] if len(externals) == 1 else "")
            name = qualified(qualifier, simple)
            replacements[it.name] = external_type(name, qualifier, it.line, it.column, has_namesake=len(qualifiers) > 1)
    replacements = {name: it for name, it in replacements.items() if it.name == name or it.name not in diagram.types}
    if not replacements:
        return diagram
    diagram = renamed(diagram, Renaming({name: it.name for name, it in replacements.items()}))
    return replace(diagram, types=diagram.types | {it.name: it for it in replacements.values()})
