"""Finds the commits that changed a file, each with the version in its own parent.

`git log --follow` cannot do this: it drops merges, follows copies, and lists sibling branches as if they were a line.
"""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from cdevo.diagram.load import is_diagram_path
from cdevo.errors import GitError
from cdevo.git.repository import Repository

_LOOKUP_BATCH = 2_000


class Version(NamedTuple):
    """The file as it is in a commit."""

    commit: str
    path: str
    blob: str | None
    """None if the commit has no such file."""


class Step(NamedTuple):
    """A commit that changed the file."""

    version: Version
    base: Version | None
    """The file in the commit's first parent, if it is there."""


class CommitInfo(NamedTuple):
    author: str
    date: str
    subject: str


def find_steps(repository: Repository, path: str, revisions: str, first_parent: bool, limit: int | None) -> list[Step]:
    """Newest first; no commit comes before one of its children."""
    walker = Walker(repository)
    names = [path]
    while True:
        steps = list(islice(walker.walk(revisions, names, first_parent), limit))
        # A merge can hide a rename under a large edit. The other parent's line gives the former name away.
        former = [step.base.path for step in steps if step.base and step.base.path not in names]
        if not former or not walker.lost_at_merge:
            break
        names += dict.fromkeys(former)
    if steps or limit == 0:
        return steps
    return _steps_under_former_name(walker, repository, path, revisions, first_parent, limit)


def describe(repository: Repository, commits: list[str]) -> dict[str, CommitInfo]:
    if not commits:
        return {}
    arguments = (
        "--no-walk=unsorted",
        "--stdin",
        "--encoding=UTF-8",
        "--format=%x00%H%x00%aN%x00%aI%x00%s%x00",
    )
    output = repository.run("rev-list", *arguments, stdin="\n".join([*commits, ""]).encode())
    fields = output.decode(errors="replace").split("\0")
    return {fields[at]: CommitInfo(*fields[at + 1 : at + 4]) for at in range(1, len(fields), 5)}


class Walker:
    def __init__(self, repository: Repository) -> None:
        self._repository = repository
        self._parents: dict[str, list[str]] = {}
        self._order: list[str] = []
        self._position: dict[str, int] = {}
        self._blobs: dict[tuple[str, str], str | None] = {}
        self._renames: dict[tuple[str, str], dict[str | None, str | None]] = {}
        self.lost_at_merge = False

    def walk(self, revisions: str, names: list[str], first_parent: bool) -> Iterator[Step]:
        """`names` are the file's path at the tips, then any former paths that are known."""
        paths: dict[str, list[str]] = {}
        for commit in self._load(revisions, first_parent):
            version = self._find(commit, paths.pop(commit, names[:1]))
            parents = self._parents[commit][: 1 if first_parent else None]
            bases = [self._in_parent(version, parent, names if len(parents) > 1 else []) for parent in parents]
            for base in bases:
                paths.setdefault(base.commit, []).append(base.path)
            if _is_change(version, bases):
                yield Step(version, bases[0] if bases and bases[0].blob else None)

    def earlier_versions(self, version: Version) -> Iterator[Version]:
        """The different versions before this one along first parents, back to where the file was added."""
        while True:
            if version.commit not in self._parents:
                self._load(version.commit, first_parent=True)
            if not (parents := self._parents[version.commit]):
                return
            base = self._in_parent(version, parents[0], [])
            if base.blob is None:
                return
            if base.blob != version.blob:
                yield base
            version = base

    def _load(self, revisions: str, first_parent: bool) -> list[str]:
        flags = ["--parents", "--date-order", *(["--first-parent"] if first_parent else [])]
        try:
            output = self._repository.text("rev-list", *flags, "--end-of-options", revisions, "--")
        except GitError as error:
            if not any(word in str(error).lower() for word in ("revision", "option", "usage", "bad object")):
                raise
            raise self._repository.unknown_revision(revisions) from None
        commits = []
        for commit, *parents in map(str.split, output.splitlines()):
            commits.append(commit)
            self._parents[commit] = parents
            if self._position.setdefault(commit, len(self._order)) == len(self._order):
                self._order.append(commit)
        return commits

    def _find(self, commit: str, paths: list[str]) -> Version:
        for path in paths:
            if blob := self._blob(commit, path):
                return Version(commit, path, blob)
        return Version(commit, paths[0], None)

    def _in_parent(self, version: Version, parent: str, former_names: list[str]) -> Version:
        base = self._find(parent, [version.path])
        if base.blob or not version.blob:
            return base
        if (parent, version.commit) not in self._renames:
            changes = self._repository.changes("diff-tree", "--diff-filter=R", parent, version.commit)
            self._renames[parent, version.commit] = {change.new_path: change.old_path for change in changes}
        if old_path := self._renames[parent, version.commit].get(version.path):
            return self._find(parent, [old_path])
        self.lost_at_merge |= bool(former_names)
        return self._find(parent, [version.path, *(it for it in former_names if not self._blob(version.commit, it))])

    def _blob(self, commit: str, path: str) -> str | None:
        if (commit, path) not in self._blobs:
            start = self._position.get(commit)
            batch = [commit] if start is None else self._order[start : start + _LOOKUP_BATCH]
            for other, blob in zip(batch, self._repository.blobs_at(batch, path), strict=True):
                self._blobs[other, path] = blob
        return self._blobs[commit, path]


def _is_change(version: Version, bases: list[Version]) -> bool:
    if len(bases) == 1 and version.blob and bases[0].path != version.path:
        return True
    return all(base.blob != version.blob for base in bases) if bases else version.blob is not None


def _steps_under_former_name(
    walker: Walker, repository: Repository, path: str, revisions: str, first_parent: bool, limit: int | None
) -> list[Step]:
    """The range never changed `path`. Either it predates a rename, or holds no change, or the path is wrong."""
    whole = list(walker.walk("HEAD", [path], False)) if repository.commit("HEAD") else []
    if not whole:
        ends = repository.text("rev-list", "--no-walk", "--boundary", "--end-of-options", revisions, "--")
        if not any(repository.blobs_at(ends.replace("-", "").split()[:_LOOKUP_BATCH], path)):
            raise _untracked(repository, path, revisions)
    for name in dict.fromkeys(step.version.path for step in whole if step.version.path != path):
        if steps := list(islice(walker.walk(revisions, [name], first_parent), limit)):
            return steps
    return []


def _untracked(repository: Repository, path: str, revisions: str) -> GitError:
    from difflib import get_close_matches

    listing = repository.attempt("ls-tree", "-r", "-z", "--name-only", "--full-tree", "HEAD") or ""
    tracked = listing.split("\0")
    if any(name.startswith(f"{path}/") for name in tracked):
        return GitError(f"{path} is a folder; name one diagram")
    diagrams = [name for name in tracked if is_diagram_path(name)]
    namesakes = [name for name in diagrams if name.lower().rpartition("/")[2] == path.lower().rpartition("/")[2]]
    close = namesakes or get_close_matches(path, diagrams, n=1)
    hint = f"; did you mean {close[0]}?" if close else ""
    return GitError(f"{path} is not tracked: no commit in {revisions} has it{hint}")
