"""Tells object models, and the objects in one, apart by more than their names."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from cdevo.semantics.objects import Link, ObjectModel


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
        self._by_colours: dict[tuple[int, ...], list[tuple[ObjectModel, dict[str, int]]]] = defaultdict(list)

    def add(self, model: ObjectModel) -> bool:
        """Whether the model's shape is new."""
        looks = {item.id: (item.class_name, frozenset(item.attributes)) for item in model.objects}
        colours = refine_colours(looks, model.links, 3, self._palette)
        similar = self._by_colours[tuple(sorted(colours.values()))]
        if any(model == other or _isomorphic((model, colours), (other, theirs)) for other, theirs in similar):
            return False
        similar.append((model, colours))
        return True


def _isomorphic(*coloured: tuple[ObjectModel, dict[str, int]]) -> bool:
    outlines = [{(colours[a], role, colours[b]) for a, role, b in model.links} for model, colours in coloured]
    first_colours = coloured[0][1]
    if len(set(first_colours.values())) == len(first_colours):
        return outlines[0] == outlines[1]
    import networkx

    graphs: list[Any] = []
    for model, colours in coloured:
        graphs.append(networkx.DiGraph())
        graphs[-1].add_nodes_from((name, {"colour": colour}) for name, colour in colours.items())
        for source, role, target in model.links:
            graphs[-1].add_edge(source, target, **{f"role {role}": True})
    return bool(networkx.is_isomorphic(*graphs, node_match=dict.__eq__, edge_match=dict.__eq__))
