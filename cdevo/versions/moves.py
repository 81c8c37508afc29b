"""Recognises a diagram that moved to another file, where git sees too little of the same text."""

import posixpath
from collections.abc import Sequence

from cdevo.diagram.model import Diagram, simple_name
from cdevo.diff.compare import compare_with
from cdevo.diff.options import Options
from cdevo.notations.table import notation_of
from cdevo.versions.outcome import reading_of
from cdevo.versions.version import Version

# Every deleted diagram is held against every added one, so a mass move is left to git's own detection.
_MAX_PAIRS = 100


def find_moves(deleted: Sequence[Version], added: Sequence[Version]) -> dict[Version, Version]:
    """The former version of each added one that has one."""
    if not 0 < len(deleted) * len(added) <= _MAX_PAIRS:
        return {}
    readings = {version: reading_of(version) for version in (*deleted, *added)}
    diagrams = {version: it for version, it in readings.items() if isinstance(it, Diagram)}
    moves: dict[Version, Version] = {}
    for is_move in (_means_the_same, _is_migration):
        for new in (it for it in added if it in diagrams and it not in moves):
            free = (old for old in deleted if old in diagrams and old not in moves.values())
            if former := next((old for old in free if is_move(diagrams[old], diagrams[new])), None):
                moves[new] = former
    return moves


def _means_the_same(old: Diagram, new: Diagram) -> bool:
    return _overlap(old, new) > 0 and compare_with(old, new, Options(witnesses=1, timeout=10)).verdict == "equivalent"


def _is_migration(old: Diagram, new: Diagram) -> bool:
    """To another notation, under the same name or with mostly the same types."""
    same_name = len({posixpath.splitext(posixpath.basename(it.path))[0].lower() for it in (old, new)}) == 1
    return notation_of(old.path) is not notation_of(new.path) and (same_name or _overlap(old, new) >= 0.5)


def _overlap(old: Diagram, new: Diagram) -> float:
    before, after = ({simple_name(name) for name in it.types} for it in (old, new))
    return len(before & after) / len(before | after) if before or after else 1
