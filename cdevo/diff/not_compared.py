"""Lists the edits that the semantics does not see, so that a verdict never hides one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cdevo.diagram.model import Association, Diagram, OpaqueType, Type
from cdevo.diagram.syntax import MANY, Extra
from cdevo.semantics.hierarchy import concrete_subtypes
from cdevo.semantics.rules import Classes, Rules
from cdevo.semantics.stand_ins import is_stand_in

_MAX_QUOTE = 70


class _Element(NamedTuple):
    label: str
    handle: str
    """Stays the same when the element moves to another class."""
    text: str
    extras: tuple[Extra, ...]
    ignored_because: str = ""
    """Why even its text constrains no object model, if so."""


def list_not_compared(old: Rules, new: Rules, impossible: tuple[Classes, Classes], abstracted: bool) -> tuple[str, ...]:
    """`impossible` holds, for each version, classes that are known to have no object."""
    before = _grouped(_elements(old, impossible[0], abstracted))
    after = _grouped(_elements(new, impossible[1], abstracted))
    return (
        *_changes(_diagram_facts(old.diagram), _diagram_facts(new.diagram)),
        *_changes(_members(old.diagram), _members(new.diagram)),
        *_ignored_changes(before, after),
        *_extra_changes(before, after),
    )


def _diagram_facts(diagram: Diagram) -> dict[str, list[str]]:
    facts = {"diagram name": [diagram.name], "package line": [diagram.package] if diagram.package else []}
    return facts | {"import": list(diagram.imports)} | _by_aspect(diagram.extras, "diagram {}")


def _members(diagram: Diagram) -> dict[str, list[str]]:
    members: dict[str, list[str]] = defaultdict(list)
    for type_ in diagram.types.values():
        for label, text in type_.members:
            kind, _, name = label.rpartition(" ")
            members[f"{kind} {type_.name}.{name}"].append(text)
    return members


def _ignored_changes(before: dict[str, list[_Element]], after: dict[str, list[_Element]]) -> Iterator[str]:
    for label in dict.fromkeys([*after, *before]):
        went, came = before.get(label, []), after.get(label, [])
        if all(element.ignored_because for element in (*went, *came)):
            for change in _changes({label: [it.text for it in went]}, {label: [it.text for it in came]}):
                yield f"{change} ({(came or went)[0].ignored_because})"


def _extra_changes(before: dict[str, list[_Element]], after: dict[str, list[_Element]]) -> Iterator[str]:
    """An element that moved is held against its former self; one that is really new has changed nothing."""
    former: dict[str, list[_Element]] = defaultdict(list)
    for label, elements in before.items():
        if label not in after:
            former[elements[0].handle] += elements
    for label, came in after.items():
        went = before.get(label) or former.get(came[0].handle)
        if went and any(element.extras for element in (*went, *came)):
            sides = [[extra for element in side for extra in element.extras] for side in (went, came)]
            yield from _changes(*(_by_aspect(extras, "{} of " + label) for extras in sides))


def _changes(before: dict[str, list[str]], after: dict[str, list[str]]) -> Iterator[str]:
    for label in dict.fromkeys([*after, *before]):
        went, came = before.get(label, []), after.get(label, [])
        if went == came:
            continue
        lost, gained = _quote(set(went) - set(came)), _quote(set(came) - set(went))
        if lost and gained:
            yield f"{label} changed from {lost} to {gained}" if lost != gained else f"{label} changed"
        elif lost or gained:
            yield f"{label} added: {gained}" if gained else f"{label} removed: {lost}"


def _quote(texts: set[str]) -> str:
    text = ", ".join(sorted(texts))
    return text if len(text) <= _MAX_QUOTE else text[: _MAX_QUOTE - 1] + "…"


def _by_aspect(extras: Iterable[Extra], label: str) -> dict[str, list[str]]:
    found: dict[str, list[str]] = defaultdict(list)
    for aspect, text in extras:
        found[label.replace("{}", aspect, 1)].append(text)
    return found


def _grouped(elements: Iterable[_Element]) -> dict[str, list[_Element]]:
    groups: dict[str, list[_Element]] = defaultdict(list)
    for element in elements:
        groups[element.label].append(element)
    return dict(groups)


def _elements(rules: Rules, impossible: Classes, abstracted: bool) -> Iterator[_Element]:
    diagram = rules.diagram
    usable = {name for name, members in concrete_subtypes(diagram).items() if not members <= impossible}
    usable |= {rule.type_name for rule in rules.all_fields() if not rule.holds_objects and rule.declarer in usable}

    def ignored(holds_values: bool, *type_names: str) -> str:
        if abstracted and holds_values:
            return "abstracted away"
        return "" if usable.issuperset(type_names) else "no object can use it"

    for name, type_ in diagram.types.items():
        if is_stand_in(name):
            continue
        label = f"{type_.kind} {name}"
        yield _Element(label, name, _type_text(type_), type_.extras, ignored(type_.kind == "enum", name))
        for it in type_.attributes if not type_.external else ():
            holds_values = isinstance(it.element, OpaqueType) or diagram.types[it.element].kind == "enum"
            why = ignored(holds_values, name)
            yield _Element(f"attribute {name}.{it.name}", it.name, f"{it.written} {it.name}", it.extras, why)
    for association in diagram.associations:
        ends = [association.left, association.right]
        enums = [end for end in ends if diagram.types[end.type].kind == "enum"]
        classes = [end.type for end in ends if end not in enums]
        gives_no_field = len(enums) == 2 or any(not end.navigable for end in enums)
        why = "no object can use it" if gives_no_field else ignored(bool(enums), *classes)
        yield _association_element(association, why)


def _type_text(type_: Type) -> str:
    if type_.kind == "enum":
        return "{" + ", ".join(sorted(type_.constants)) + "}"
    parents = f" extends {', '.join(sorted(type_.supertypes))}" if type_.supertypes else ""
    return ("<<singleton>> " if type_.singleton else "") + type_.name + parents


def _association_element(association: Association, ignored_because: str) -> _Element:
    """Written from the same side whichever way round the file has it."""
    near, far = sorted((association.left, association.right), key=lambda end: (end.navigable, end.type, end.role))
    arrow = "<->" if near.navigable else "->"
    extras = (
        *association.extras,
        *(Extra(f"{aspect} at the {end.type} end", text) for end in (near, far) for aspect, text in end.extras),
    )
    keyword = "composition " if association.composition else ""
    text = (
        f"{keyword}{near.multiplicity or MANY} {near.type} {arrow} ({far.role}) {far.type} {far.multiplicity or MANY}"
    )
    return _Element(f"association {near.type}.{far.role}", far.role, text, extras, ignored_because)
