"""Guesses which classes and roles were renamed. The guesses shape explanations, never verdicts."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from cdevo.diagram.model import Diagram, simple_name
from cdevo.semantics.rules import FieldRule, Rules

T = TypeVar("T")


def renamed_classes(before: Diagram, after: Diagram) -> dict[str, str]:
    gone = [name for name, type_ in before.types.items() if type_.concrete and name not in after.types]
    fresh = [name for name, type_ in after.types.items() if type_.concrete and name not in before.types]
    if not gone or not fresh:
        return {}
    shapes = _shapes(before, gone) | _shapes(after, fresh)
    return dict(_pair(gone, fresh, [simple_name, shapes.get]))


def renamed_fields(before: Rules, after: Rules, classes: dict[str, str]) -> list[tuple[FieldRule, FieldRule]]:
    def place(rule: FieldRule) -> Hashable:
        declarer, type_name = (classes.get(name, name) for name in (rule.declarer, rule.type_name))
        return declarer, type_name, rule.attribute_type is None

    def place_and_bounds(rule: FieldRule) -> Hashable:
        return place(rule), rule.lower, rule.upper

    return _pair(_unmatched(before, after), _unmatched(after, before), [place_and_bounds, place])


def _unmatched(rules: Rules, other: Rules) -> list[FieldRule]:
    return [rule for rule in rules.all_fields() if not survives_in(rule, other)]


def survives_in(rule: FieldRule, other: Rules) -> bool:
    """Whether some class that has this field has it in `other` too."""
    return any(
        namesake.declarer == rule.declarer or not namesake.owners.isdisjoint(rule.owners)
        for namesake in other.fields.get(rule.role, ())
    )


def _pair(gone: list[T], fresh: list[T], likenesses: Iterable[Callable[[T], Hashable]]) -> list[tuple[T, T]]:
    """Pairs, in file order, those that look alike, where as many of a look went as came."""
    pairs: list[tuple[T, T]] = []
    for likeness in likenesses:
        groups: dict[Hashable, tuple[list[T], list[T]]] = defaultdict(lambda: ([], []))
        for side, items in enumerate((gone, fresh)):
            for item in items:
                groups[likeness(item)][side].append(item)
        gone, fresh = [], []
        for look, (went, came) in groups.items():
            if look is not None and len(went) == len(came):
                pairs += zip(went, came, strict=True)
            else:
                gone += went
                fresh += came
    return pairs


def _shapes(diagram: Diagram, names: list[str]) -> dict[str, Hashable]:
    """All that a class is apart from its name. A class with no features resembles nothing."""
    features: dict[str, list[str]] = {name: [] for name in names}
    for type_ in diagram.types.values():
        if type_.name in features:
            features[type_.name] += [f"{it.written} {it.name}" for it in type_.attributes]
            features[type_.name] += [f"extends {parent}" for parent in type_.supertypes]
    for association in diagram.associations:
        for near, far in ((association.left, association.right), (association.right, association.left)):
            if near.type in features:
                partner = "" if far.type in features else far.type
                features[near.type].append(f"{near.multiplicity} {far.navigable} {partner} {far.multiplicity}")
    return {name: tuple(sorted(found)) or None for name, found in features.items()}
