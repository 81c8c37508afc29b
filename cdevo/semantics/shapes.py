"""Tells object models, and the objects in one, apart by more than their names."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping

from cdevo.semantics.objects import Link, ObjectModel

Coloured = tuple[ObjectModel, dict[str, int]]


def refine_colours(
    colours: Mapping[str, Hashable], links: Iterable[Link], rounds: int, palette: dict[Hashable, int]
) -> dict[str, int]:
    """Numbers the objects so that two get the same number if they look alike up to `rounds` links away."""
    neighbours: dict[str, list[tuple[str, bool, str]]] = defaultdict(list)
    for source, role, target in links:
        neighbours[source].append((role, True, target))
        neighbours[target].append((role, False, source))
    numbers = {name: palette.setdefault(colour, len(palette)) for name, colour in colours.items()}
    for _ in range(rounds):
        looks = {
            name: (
                number,
                *sorted((role, out, other == name, numbers[other]) for role, out, other in neighbours[name]),
            )
            for name, number in numbers.items()
        }
        numbers = {name: palette.setdefault(look, len(palette)) for name, look in looks.items()}
    return numbers


class Shapes:
    """A set of object models up to renaming."""

    def __init__(self) -> None:
        self._palette: dict[Hashable, int] = {}
        self._by_colours: dict[tuple[int, ...], list[Coloured]] = defaultdict(list)

    def add(self, model: ObjectModel) -> bool:
        """Whether the model's shape is new."""
        looks = {item.id: (item.class_name, frozenset(item.attributes)) for item in model.objects}
        colours = refine_colours(looks, model.links, 3, self._palette)
        similar = self._by_colours[tuple(sorted(colours.values()))]
        if any(model == other or _isomorphic((model, colours), (other, theirs)) for other, theirs in similar):
            return False
        similar.append((model, colours))
        return True


def _isomorphic(first: Coloured, second: Coloured) -> bool:
    """Tries the objects of one colour against each other, keeping every link among those matched so far."""
    (our_model, our_colours), (their_model, their_colours) = first, second
    our_roles, their_roles = _roles_by_pair(our_model), _roles_by_pair(their_model)
    ours = list(our_colours)

    def fits(matched: list[str], candidate: str) -> bool:
        name = ours[len(matched)]
        if candidate in matched or their_colours[candidate] != our_colours[name]:
            return False
        return all(
            our_roles.get((name, our)) == their_roles.get((candidate, their))
            and our_roles.get((our, name)) == their_roles.get((their, candidate))
            for our, their in zip(ours, [*matched, candidate], strict=False)
        )

    matched: list[str] = []
    untried = [iter(their_colours)]
    while untried and len(matched) < len(ours):
        candidate = next((it for it in untried[-1] if fits(matched, it)), None)
        if candidate is None:
            del untried[-1], matched[-1:]
        else:
            matched.append(candidate)
            untried.append(iter(their_colours))
    return bool(untried)


def _roles_by_pair(model: ObjectModel) -> dict[tuple[str, str], set[str]]:
    roles: dict[tuple[str, str], set[str]] = defaultdict(set)
    for source, role, target in model.links:
        roles[source, target].add(role)
    return roles
