"""The changes that the gate is to judge: those that are staged, or those of a branch."""

from cdevo.diagram.load import is_diagram_path
from cdevo.errors import GitError
from cdevo.git.repository import Change, Repository


def staged_changes(repository: Repository) -> list[Change]:
    """Reads the index through git, which knows about the temporary ones of `commit -a` and `commit FILE`."""
    head = repository.commit("HEAD") or repository.empty_tree()
    changes = _diagrams(repository.changes("diff-index", "--cached", "--ita-invisible-in-index", head))
    merge_head = repository.git_path("MERGE_HEAD")
    for parent in merge_head.read_text().split() if merge_head.exists() else ():
        changes = [change for change in changes if not _taken_from(repository, parent, change)]
    return changes


def branch_changes(repository: Repository, from_ref: str, to_ref: str) -> list[Change]:
    """What `to_ref` changed since it left `from_ref`."""
    start, end = repository.require_commit(from_ref), repository.require_commit(to_ref)
    base = repository.attempt("merge-base", start, end)
    if base is None:
        raise GitError(f"{from_ref} and {to_ref} have no common ancestor{repository.shallow_hint()}")
    return _diagrams(repository.changes("diff-tree", base, end))


def _diagrams(changes: list[Change]) -> list[Change]:
    """A rename to another suffix takes the diagram out of the gate's sight, so it counts as a deletion."""
    kept = []
    for change in changes:
        if not is_diagram_path(change.old_path):
            change = change._replace(old_path=None, old_blob=None)
        if not is_diagram_path(change.new_path):
            change = change._replace(new_path=None, new_blob=None)
        if change.old_path or change.new_path:
            kept.append(change)
    return kept


def _taken_from(repository: Repository, parent: str, change: Change) -> bool:
    paths = [path for path in (change.new_path, change.old_path) if path]
    theirs = next((blob for path in paths for blob in repository.blobs_at([parent], path) if blob), None)
    return theirs == change.new_blob and not change.unmerged
