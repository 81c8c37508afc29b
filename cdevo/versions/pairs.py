"""Finds the diagrams that differ between two trees."""

from functools import lru_cache
from typing import NamedTuple

from cdevo.diagram.imports import ImportedFile
from cdevo.diagram.model import Diagram
from cdevo.git.trees import Difference
from cdevo.notations.files import Files
from cdevo.notations.parse import notation_for
from cdevo.notations.table import is_diagram_path
from cdevo.versions.importers import possible_importers
from cdevo.versions.moves import find_moves
from cdevo.versions.outcome import holds_no_diagram, reading_of
from cdevo.versions.version import Version, changed_imports, same_but_for_line_ends, version_in


class Pair(NamedTuple):
    """One diagram before and after. A missing side is None."""

    old: Version | None
    new: Version | None

    @property
    def paths(self) -> list[str]:
        return [version.path for version in self if version]

    @property
    def is_unchanged(self) -> bool:
        old, new = self
        if not old or not new or old.path != new.path or len(old.contents) != len(new.contents):
            return False
        return all(map(same_but_for_line_ends, old.contents, new.contents))


def differing(old: Files, new: Files, differences: list[Difference], suffixes: tuple[str, ...]) -> list[Pair]:
    """A rename to another suffix takes a diagram out of sight, so it counts as a deletion."""
    settled = [difference for difference in differences if not difference.unmerged]
    pairs = [Pair(_diagram_in(old, it.old_path, suffixes), _diagram_in(new, it.new_path, suffixes)) for it in settled]
    touched = {path for it in differences for path in (it.old_path, it.new_path) if path}
    links = [
        path for path in new.paths() if path not in touched and is_diagram_path(path, suffixes) and new.link_text(path)
    ]
    for path in dict.fromkeys([*links, *possible_importers(old, new, touched, suffixes)]):
        pair = Pair(version_in(old, path), version_in(new, path))
        if _changed_through_link(pair, suffixes) if path in links else _changed_through_imports(pair):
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


def _changed_through_imports(pair: Pair) -> bool:
    """New comments in a file that hundreds import need not be judged hundreds of times."""
    old, new = pair
    if not old or not new or not changed_imports(old, new):
        return False
    if old.imports.leads != new.imports.leads or notation_for(new.path, new.content).refers_by != "name":
        return True
    files = zip(old.imports.files, new.imports.files, strict=True)
    return any(before != after and not _is_only_layout(before, after) for before, after in files)


@lru_cache(maxsize=64)
def _is_only_layout(before: ImportedFile, after: ImportedFile) -> bool:
    old, new = (reading_of(Version(file.path, file.content)) for file in (before, after))
    return isinstance(old, Diagram) and isinstance(new, Diagram) and old.words == new.words
