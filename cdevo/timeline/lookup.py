"""Finds the history of the path that a person named, or says why there is none."""

from cdevo.errors import GitError
from cdevo.git.commits import ends_of
from cdevo.versions.archive import Archive
from cdevo.versions.lineage import Step, find_steps


def steps_for_path(archive: Archive, path: str, revisions: str, first_parent: bool, limit: int | None) -> list[Step]:
    steps = find_steps(archive, path, revisions, first_parent, limit)
    if steps or limit == 0:
        return steps
    # The range never changed `path`. Either it predates a rename, or holds no change, or the path is wrong.
    whole = find_steps(archive, path, "HEAD", False) if archive.repository.commit("HEAD") else []
    if not whole and not any(archive.address(commit, path) for commit in ends_of(archive.repository, revisions)):
        raise _untracked(archive, path, revisions)
    for name in dict.fromkeys(step.new.path for step in whole if step.new and step.new.path != path):
        if steps := find_steps(archive, name, revisions, first_parent, limit):
            return steps
    return []


def _untracked(archive: Archive, path: str, revisions: str) -> GitError:
    from difflib import get_close_matches

    head = archive.store.tree(archive.repository.commit("HEAD"))
    if (item := head.item(path)) and item.is_folder:
        return GitError(f"{path} is a folder; name one diagram")
    diagrams = list(head.diagrams())
    namesakes = [name for name in diagrams if name.lower().rpartition("/")[2] == path.lower().rpartition("/")[2]]
    close = namesakes or get_close_matches(path, diagrams, n=1)
    hint = f"; did you mean {close[0]}?" if close else ""
    return GitError(f"{path} is not tracked: no commit in {revisions} has it{hint}")
