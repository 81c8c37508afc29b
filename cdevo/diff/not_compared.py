"""Lists the edits that the semantics does not see, so that a verdict never hides one."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from cdevo.diagram.model import Diagram
from cdevo.diagram.syntax import Extra
from cdevo.diff.declarations import Declaration
from cdevo.semantics.hierarchy import ancestors

Declarations = dict[str, list[Declaration]]
Facts = dict[str, list[str]]
"""What a version says under each label."""

_MAX_QUOTE = 70
_ORDERED_COLLECTIONS = ("List", "array")


def outside_the_semantics(old: Diagram, new: Diagram, before: Declarations, after: Declarations) -> tuple[str, ...]:
    return (
        *_differences(_diagram_facts(old, new), _diagram_facts(new, old)),
        *_differences(_members(old), _members(new)),
        *(f"{edit} ({why})" for edit, why in _edited(before, after) if why),
        *_extra_differences(before, after),
        *_inherited_differences(old, new, before, after),
    )


def without_effect(before: Declarations, after: Declarations, why: str) -> tuple[str, ...]:
    """The other edits between two equivalent versions, unless they add up to a regrouping of the same members."""
    edits = [edit for edit, ignored_because in _edited(before, after) if not ignored_because]
    return () if _is_regrouping(before, after) else tuple(f"{edit} ({why})" for edit in edits)


def _is_regrouping(before: Declarations, after: Declarations) -> bool:
    went = [it for label in before.keys() - after.keys() for it in before[label] if it.member]
    came = [it for label in after.keys() - before.keys() for it in after[label] if it.member]
    # One word changed can take an association to another class, or turn it round.
    is_one_association = [it.kind for it in (*went, *came)] == ["association"] * 2
    return not is_one_association and not {it.handle for it in went}.isdisjoint(it.handle for it in came)


def _edited(before: Declarations, after: Declarations) -> Iterator[tuple[str, str]]:
    """Each declaration whose own text differs, and why that is ignored, if it is."""
    owners = [{it[0].owner for it in side.values() if not it[0].member} for side in (before, after)]
    lone_types = owners[0] ^ owners[1]
    for label in dict.fromkeys([*after, *before]):
        if before.get(label) == after.get(label):
            continue
        first = (after.get(label) or before[label])[0]
        if first.kind == "attribute" and first.owner in lone_types and first.ignored_because:
            # The line for its type covers it.
            continue
        went, came = list(before.get(label, [])), []
        both = [*after.get(label, []), *went]
        for declaration in after.get(label, []):
            same = next((it for it in went if it.means_the_same(declaration)), None)
            if same:
                went.remove(same)
            else:
                came.append(declaration)
        if went or came:
            why = both[0].ignored_because if all(it.ignored_because for it in both) else ""
            yield _difference(label, [it.text for it in went], [it.text for it in came]), why


def _diagram_facts(diagram: Diagram, other: Diagram) -> Facts:
    """Only some notations give a diagram a name."""
    facts = {
        "diagram name": [diagram.name] if diagram.name and other.name else [],
        "package line": [diagram.package] if diagram.package else [],
    }
    return facts | {"import": list(dict.fromkeys(diagram.imports))} | _by_aspect(diagram.extras, "", "")


def _members(diagram: Diagram) -> Facts:
    members: Facts = defaultdict(list)
    for type_ in diagram.types.values():
        for label, text in type_.members:
            kind, _, name = label.rpartition(" ")
            members[f"{kind} {type_.name}.{name}"].append(text)
    return members


def _extra_differences(before: Declarations, after: Declarations) -> Iterator[str]:
    """A declaration that moved is held against its former self; one that is really new has changed nothing."""
    former: dict[object, list[Declaration]] = defaultdict(list)
    for label, declarations in before.items():
        if label not in after:
            former[declarations[0].handle] += declarations
    for label, came in after.items():
        if came == before.get(label):
            continue
        # Several may have been merged into this one; those with equal extras count once.
        moved = {it.extras: [it] for it in former.get(came[0].handle, [])}
        for went in [before[label]] if label in before else moved.values():
            if any(it.extras for it in (*went, *came)):
                yield from _extras_of(label, went, came)


def _extras_of(label: str, went: list[Declaration], came: list[Declaration]) -> Iterator[str]:
    sides = [[extra for it in side for extra in it.extras] for side in (went, came)]
    if went[0].kind != came[0].kind:
        sides = [list(_as_for_an_association(extras)) for extras in sides]
    elif not all(any(extra.aspect == "collection" for extra in extras) for extras in sides):
        # Where one side is no collection at all, the meaning has changed and this would only repeat it.
        sides = [[extra for extra in extras if extra.aspect != "collection"] for extras in sides]
    found = list(_differences(*(_by_aspect(extras, "", f" of {label}") for extras in sides)))
    if not found and len(went) > 1 and Counter(sides[0]) == Counter(sides[1]):
        placed = [sorted((it.text, it.extras) for it in side) for side in (went, came)]
        if placed[0] != placed[1] and [text for text, _ in placed[0]] == [text for text, _ in placed[1]]:
            found.append(f"the declarations of {label} exchanged their modifiers or names")
    yield from found


def _as_for_an_association(extras: list[Extra]) -> Iterator[Extra]:
    """A `List` attribute is an `{ordered}` association, and a `Set` a plain one."""
    for extra in extras:
        if extra.text == "{ordered}" or (extra.aspect == "collection" and extra.text in _ORDERED_COLLECTIONS):
            yield Extra("constraint", "{ordered}")
        elif extra.aspect != "collection":
            yield extra


def _inherited_differences(old: Diagram, new: Diagram, before: Declarations, after: Declarations) -> Iterator[str]:
    """What a type gains or loses because its supertypes were edited. Its subtypes go without saying."""
    reparented = [
        name
        for name, type_ in new.types.items()
        if name in old.types and set(type_.supertypes) != set(old.types[name].supertypes)
    ]
    if not reparented:
        return
    old_heritages, new_heritages = _heritages(old, before), _heritages(new, after)
    for name in reparented:
        had = {owner: old_heritages[owner] for owner in ancestors(old, name)}
        has = {owner: new_heritages[owner] for owner in ancestors(new, name)}
        yield from (f"{name} no longer inherits {text}" for text in _only_inherited_in(had, has))
        yield from (f"{name} now inherits {text}" for text in _only_inherited_in(has, had))


def _only_inherited_in(ours: Facts, theirs: Facts) -> Iterator[str]:
    known = {text for texts in theirs.values() for text in texts}
    for owner, texts in ours.items():
        if owner not in theirs and (others := [text for text in dict.fromkeys(texts) if text not in known]):
            yield f"from {owner}: {_quote(others)}"


def _heritages(diagram: Diagram, declarations: Declarations) -> Facts:
    """For each type, what it hands down that lies outside the semantics."""
    heritages: Facts = defaultdict(list)
    for type_ in diagram.types.values():
        heritages[type_.name] += [text for label, text in type_.members if not label.startswith("constructor")]
    for declaration in (it for group in declarations.values() for it in group if it.member):
        heritages[declaration.owner] += [
            f"{aspect} {text} of {declaration.member}" for aspect, text in declaration.extras if aspect != "name"
        ]
    return heritages


def _differences(before: Facts, after: Facts) -> Iterator[str]:
    for label in dict.fromkeys([*after, *before]):
        went, came = before.get(label, []), after.get(label, [])
        if went != came and Counter(went) != Counter(came):
            lost, gained = Counter(went) - Counter(came), Counter(came) - Counter(went)
            yield _difference(label, list(lost), list(gained))


def _difference(label: str, went: list[str], came: list[str]) -> str:
    lost, gained = _quote(went), _quote(came)
    if went and came:
        return f"{label} changed from {lost} to {gained}" if lost != gained else f"{label} changed"
    return f"{label} added: {gained}" if came else f"{label} removed: {lost}"


def _quote(texts: list[str]) -> str:
    text = ", ".join(sorted(texts))
    return text if len(text) <= _MAX_QUOTE else text[: _MAX_QUOTE - 1] + "…"


def _by_aspect(extras: Iterable[Extra], prefix: str, suffix: str) -> Facts:
    found: Facts = defaultdict(list)
    for aspect, text in extras:
        found[prefix + aspect + suffix].append(text)
    return found
