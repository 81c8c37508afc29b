"""Completes a skeleton with names and values. Values constrain nothing else, so no solver sees them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations, count

from cdevo.diagram.model import default_role
from cdevo.semantics.fields import Field
from cdevo.semantics.objects import Link, Object, ObjectModel, Value
from cdevo.semantics.stand_ins import declared_name
from cdevo.solve.budget import MAX_OBJECTS, TooLarge
from cdevo.solve.question import Contents, Question, Skeleton
from cdevo.solve.space import Space


def fill(space: Space, skeleton: Skeleton, question: Question) -> ObjectModel:
    """The object model with the fewest values that answers `question`."""
    order, names, links = _named(skeleton)

    values = [
        _first_values(space, name, None if slot else question.contents) for slot, name in enumerate(skeleton.classes)
    ]
    return ObjectModel(tuple(Object(names[slot], skeleton.classes[slot], values[slot]) for slot in order), links)


def _first_values(space: Space, class_name: str, asked: Contents | None) -> tuple[tuple[str, Value], ...]:
    """Objects of one class share them, unless the question asks for others."""
    if asked or class_name not in space.usual_values:
        fields = space.value_fields_of(class_name)
        choices = (value_choices(it, asked if asked and asked.role == it.role else None) for it in fields)
        values = tuple((it.role, value) for it, each in zip(fields, choices, strict=True) for value in next(each))
        if asked:
            return values
        space.usual_values[class_name] = values
    return space.usual_values[class_name]


def fillings(space: Space, skeleton: Skeleton, question: Question) -> Iterator[ObjectModel]:
    """Every way to fill the skeleton that answers `question`."""
    order, names, named_links = _named(skeleton)
    asked = question.contents
    places = [
        (slot, field, asked if slot == 0 and asked and asked.role == field.role else None)
        for slot in order
        for field in space.value_fields_of(skeleton.classes[slot])
    ]
    # An odometer, because itertools.product would first list every subset of a large enum.
    wheels = [value_choices(field, contents) for _, field, contents in places]
    chosen = [next(wheel) for wheel in wheels]
    while True:
        attributes: dict[int, list[tuple[str, Value]]] = defaultdict(list)
        for (slot, field, _), values in zip(places, chosen, strict=True):
            attributes[slot] += [(field.role, value) for value in values]
        objects = (Object(names[slot], skeleton.classes[slot], tuple(attributes[slot])) for slot in order)
        yield ObjectModel(tuple(objects), named_links)
        for index, (_, field, contents) in enumerate(places):
            if (following := next(wheels[index], None)) is not None:
                chosen[index] = following
                break
            wheels[index] = value_choices(field, contents)
            chosen[index] = next(wheels[index])
        else:
            return


def can_hold(field: Field, contents: Contents) -> bool:
    lower, upper = _sizes(field, contents)
    return upper is None or lower <= upper


def value_choices(field: Field, contents: Contents | None) -> Iterator[tuple[Value, ...]]:
    """The sets of values that the field may hold and `contents` asks for, smallest first."""
    contents = contents or Contents(field.role, 0, None)
    lower, upper = _sizes(field, contents)
    pool = sorted(field.values, key=lambda value: value not in contents.including)
    for size in count(lower) if upper is None else range(lower, upper + 1):
        if size > len(pool):
            if size > MAX_OBJECTS:
                raise TooLarge(f"would have more values in one field than the {MAX_OBJECTS:,} that are built")
            yield tuple(pool[0]._replace(copy=copy) for copy in range(size))
        for values in combinations(pool, size):
            if contents.including and not (values and values[0] in contents.including):
                break
            yield values


def _sizes(field: Field, contents: Contents) -> tuple[int, int | None]:
    uppers = [bound for bound in (field.most_values, contents.upper) if bound is not None]
    return max(field.lower, contents.lower), min(uppers, default=None)


# Counting fills a skeleton to try it, and its caller then fills it again.
@lru_cache(maxsize=1)
def _named(skeleton: Skeleton) -> tuple[list[int], dict[int, str], tuple[Link, ...]]:
    """The slots in reading order, their names, and the links between those."""
    order = _reading_order(skeleton)
    names = _names(skeleton, order)
    rank = {slot: index for index, slot in enumerate(order)}
    links = sorted(skeleton.links, key=lambda link: (rank[link[0]], link[1], rank[link[2]]))
    return order, names, tuple(Link(names[source], role, names[target]) for source, role, target in links)


def _reading_order(skeleton: Skeleton) -> list[int]:
    """Breadth first from the focus."""
    neighbours: dict[int, list[int]] = defaultdict(list)
    for source, _, target in skeleton.links:
        neighbours[source].append(target)
        neighbours[target].append(source)
    order: list[int] = []
    seen: set[int] = set()
    for start in range(len(skeleton.classes)):
        queue = [] if start in seen else [start]
        seen.add(start)
        for slot in queue:
            fresh = sorted(set(neighbours[slot]) - seen)
            seen.update(fresh)
            queue += fresh
        order += queue
    return order


def _names(skeleton: Skeleton, order: list[int]) -> dict[int, str]:
    used: Counter[str] = Counter()
    names = {}
    stems = {name: _stem(name) for name in set(skeleton.classes)}
    for slot in order:
        stem = stems[skeleton.classes[slot]]
        used[stem] += 1
        names[slot] = f"{stem}{used[stem]}"
    return names


def _stem(class_name: str) -> str:
    stem = re.sub(r"[\s.]", "_", default_role(declared_name(class_name)))
    return f"{stem}_" if stem[-1].isdigit() else stem
