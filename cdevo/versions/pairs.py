"""Finds the diagrams that differ between two trees."""

from typing import NamedTuple

from cdevo.git.trees import Difference, Tree
from cdevo.notations.table import is_diagram_path
from cdevo.versions.version import Version, version_in


class Pair(NamedTuple):
    """One diagram before and after. A missing side is None."""

    old: Version | None
    new: Version | None

    @property
    def paths(self) -> list[str]:
        return [version.path for version in self if version]


def differing(old: Tree, new: Tree, differences: list[Difference]) -> list[Pair]:
    """A rename to another suffix takes a diagram out of sight, so it counts as a deletion."""
    settled = [difference for difference in differences if not difference.unmerged]
    pairs = [Pair(_diagram_in(old, it.old_path), _diagram_in(new, it.new_path)) for it in settled]
    pairs = [pair for pair in pairs if any(pair)]
    touched = {path for it in differences for path in (it.old_path, it.new_path)}
    for path, item in new.diagrams().items():
        if item.is_link and path not in touched:
            pair = Pair(version_in(old, path), version_in(new, path))
            if _changed_through_link(pair):
                pairs.append(pair)
    return pairs


def _diagram_in(tree: Tree, path: str | None) -> Version | None:
    return version_in(tree, path) if path and is_diagram_path(path) else None


def _changed_through_link(pair: Pair) -> bool:
    """If the link still leads to the same diagram file, that file answers for the change."""
    old, new = pair
    if not old or not new or old.substance == new.substance:
        return False
    same_file = old.sources[-1] == new.sources[-1] and not old.broken_link and not new.broken_link
    return not (same_file and is_diagram_path(new.sources[-1]))
