"""Judges every diagram in a set of changes."""

from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import PurePosixPath

from cdevo.diff.options import Options
from cdevo.errors import DiagramError
from cdevo.gate.judgement import File, Judgement, judge
from cdevo.git.repository import Change, Repository

# Every deleted diagram is held against every added one, so a mass move is left to git's own detection.
_MAX_RENAME_PAIRS = 100


def review(
    repository: Repository, changes: Sequence[Change], excluded: Sequence[str], options: Options
) -> list[Judgement]:
    changes = [change for change in changes if not _is_excluded(change, excluded)]
    settled = [change for change in changes if not change.unmerged]
    contents = repository.read_blobs([blob for it in settled for blob in (it.old_blob, it.new_blob) if blob])

    def file(path: str | None, blob: str | None) -> File | None:
        return File(path, contents[blob]) if path and blob else None

    pairs = [(file(it.old_path, it.old_blob), file(it.new_path, it.new_blob)) for it in settled]
    deleted = [old for old, new in pairs if old and not new]
    added = [new for old, new in pairs if new and not old]
    moves = _find_moves(deleted, added, options)
    moved = {path for move in moves for path in (move.path, move.renamed_from)}
    judgements = [
        judge(old, new, options) for old, new in pairs if moved.isdisjoint(it.path for it in (old, new) if it)
    ]
    for path in (str(change.new_path) for change in changes if change.unmerged):
        judgements.append(
            Judgement(path, "unreadable", error=DiagramError("the file has an unresolved conflict", path))
        )
    return sorted([*judgements, *moves], key=lambda judgement: judgement.path)


def _find_moves(deleted: list[File], added: list[File], options: Options) -> list[Judgement]:
    """Git loses a rename under a large refactoring. A new file that means what a deleted one did is that file."""
    moves: dict[str, Judgement] = {}
    for old in deleted if len(deleted) * len(added) <= _MAX_RENAME_PAIRS else ():
        for new in added:
            if new.path not in moves and (move := judge(old, new, options._replace(witnesses=1))).label == "equivalent":
                moves[new.path] = move
                break
    return list(moves.values())


def _is_excluded(change: Change, globs: Sequence[str]) -> bool:
    """A glob may match the whole path, the file's name or a folder above it. A rename must match on both sides."""

    def matches(path: PurePosixPath) -> bool:
        spellings = [str(path), path.name, *map(str, path.parents[:-1])]
        patterns = [it for glob in globs for it in (glob.removeprefix("./").rstrip("/"), glob.removeprefix("**/"))]
        return any(fnmatchcase(spelling, pattern) for spelling in spellings for pattern in patterns)

    return all(matches(PurePosixPath(path)) for path in (change.old_path, change.new_path) if path)
