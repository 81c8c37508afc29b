"""Finds the diagrams that differ between two trees."""

from typing import NamedTuple

from cdevo.git.trees import Difference, Tree
from cdevo.notations.files import Files
from cdevo.notations.table import is_diagram_path
from cdevo.versions.moves import find_moves
from cdevo.versions.outcome import holds_no_diagram
from cdevo.versions.version import Version, version_in


class Pair(NamedTuple):
    """One diagram before and after. A missing side is None."""

    old: Version | None
    new: Version | None

    @property
    def paths(self) -> list[str]:
        return [version.path for version in self if version]


def differing(old: Tree, new: Tree, differences: list[Difference], suffixes: tuple[str, ...]) -> list[Pair]:
    """A rename to another suffix takes a diagram out of sight, so it counts as a deletion."""
    settled = [difference for difference in differences if not difference.unmerged]
    pairs = [Pair(_diagram_in(old, it.old_path, suffixes), _diagram_in(new, it.new_path, suffixes)) for it in settled]
    touched = {path for it in differences for path in (it.old_path, it.new_path)}
    for path, item in new.diagrams().items():
        if item.is_link and path not in touched and is_diagram_path(path, suffixes):
            pair = Pair(version_in(old, path), version_in(new, path))
            if _changed_through_link(pair, suffixes):
                pairs.append(Pair(*map(_unless_prose, pair)))
    return _with_moves([pair for pair in pairs if any(pair)])


def _with_moves(pairs: list[Pair]) -> list[Pair]:
    moves = find_moves([old for old, new in pairs if old and not new], [new for old, new in pairs if new and not old])
    moved = set(moves.values())
    return [Pair(moves.get(new, old) if new else old, new) for old, new in pairs if new or old not in moved]


def _diagram_in(tree: Files, path: str | None, suffixes: tuple[str, ...]) -> Version | None:
    return _unless_prose(version_in(tree, path)) if path and is_diagram_path(path, suffixes) else None


def _unless_prose(version: Version | None) -> Version | None:
    return None if version and holds_no_diagram(version) else version


def _changed_through_link(pair: Pair, suffixes: tuple[str, ...]) -> bool:
    """If the link still leads to the same diagram file, that file answers for the change."""
    old, new = pair
    if not old or not new or old.substance == new.substance:
        return False
    same_file = old.sources[-1] == new.sources[-1] and not old.broken_link and not new.broken_link
    return not (same_file and is_diagram_path(new.sources[-1], suffixes))
