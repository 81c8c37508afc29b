"""Follows one diagram back through the commits, under all the names that it has had.

`git log --follow` cannot do this: it drops merges, follows copies, and lists sibling branches as if they were a line.
"""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from cdevo.git.commits import Commit, is_ancestor, merge_bases
from cdevo.versions.archive import Address, Archive
from cdevo.versions.outcome import holds_no_diagram


class Step(NamedTuple):
    """A commit that changed the diagram."""

    commit: str
    old: Address | None
    """Its version in the parent that it is compared with."""
    new: Address | None


class _Name(NamedTuple):
    path: str
    ends: list[str]
    """In these commits and their ancestors, the diagram had an earlier name."""


def find_steps(archive: Archive, path: str, revisions: str, first_parent: bool, limit: int | None = None) -> list[Step]:
    """Newest first. Git finds the commits that touch the paths known so far, until no further path turns up."""
    lineage, walk = Lineage(archive, path), archive.walk(revisions, first_parent)
    # What the newest version imports is likely to be needed, and knowing it now saves a walk.
    if tip := archive.address_at_head(path):
        lineage.watched |= tip.sources
    count = limit
    while True:
        watched = set(lineage.watched)
        commits = walk.touching(watched, count)
        archive.prefetch(commits[:count], watched)
        steps = list(islice(filter(None, map(lineage.step, commits)), limit))
        may_be_more = count is not None and len(commits) >= count and len(steps) != limit
        if lineage.watched == watched and not may_be_more:
            return steps
        if count and may_be_more:
            count *= 4
        lineage.start_again()


def earlier_addresses(archive: Archive, address: Address) -> Iterator[Address]:
    """The different versions before this one along first parents, back to where the diagram was added."""
    if holds_no_diagram(archive.version(address)):
        return
    for step in find_steps(archive, address.path, address.commit, first_parent=True):
        if step.old is None or holds_no_diagram(archive.version(step.old)):
            return
        yield step.old


class Lineage:
    """Takes commits newest first, and none before one of its children."""

    def __init__(self, archive: Archive, path: str) -> None:
        self.watched = {path}
        """A commit that touches none of these paths leaves the diagram as it was."""
        self._archive = archive
        self._names = [_Name(path, [])]
        self._former_paths: list[str] = []

    def start_again(self) -> None:
        self._former_paths = [name.path for name in self._names]
        self._names = [_Name(self._former_paths[0], [])]

    def step(self, commit: Commit) -> Step | None:
        new = self._address(commit.id)
        olds = [self._in_parent(new, parent, len(commit.parents) > 1) for parent in commit.parents]
        for address in filter(None, (new, *olds)):
            self.watched.update([address.path, *address.sources])
        if len(olds) > 1:
            return self._merge_step(commit, olds, new)
        old = olds[0] if olds else None
        unchanged = old.path == new.path and old.digest == new.digest if old and new else old is new
        return None if unchanged else Step(commit.id, old, new)

    def _merge_step(self, commit: Commit, olds: list[Address | None], new: Address | None) -> Step | None:
        """Taking one parent's version is no change, unless another parent had changed the diagram too."""
        others = [old for old in olds if _digest(old) != _digest(new)]
        if len(others) == len(olds):
            return Step(commit.id, next(filter(None, olds), None), new)
        if not others:
            return None
        bases = merge_bases(self._archive.repository, commit.parents)
        if not bases and self._archive.repository.shallow_commits():
            return None
        at_bases = [_digest(self._address(base)) for base in bases] or [None]
        thrown_away = [old for old in others if _digest(old) not in at_bases]
        return Step(commit.id, thrown_away[0], new) if thrown_away else None

    def _address(self, commit: str) -> Address | None:
        repository = self._archive.repository
        for name in self._names:
            address = self._archive.address(commit, name.path)
            if address and not any(is_ancestor(repository, commit, end) for end in name.ends):
                return address
        return None

    def _in_parent(self, new: Address | None, parent: str, is_merge: bool) -> Address | None:
        archive = self._archive
        if new is None:
            return self._address(parent)
        if same_path := archive.address(parent, new.path):
            return same_path
        candidates = [archive.former_path(new, parent)]
        if is_merge:
            # A merge can hide a rename under a large edit. The other parent's line gives the former name away.
            known = [*self._former_paths, *(name.path for name in self._names)]
            candidates += [path for path in known if not archive.address(new.commit, path)]
        for path in filter(None, candidates):
            if old := archive.address(parent, path):
                self._record_rename(old, new)
                return old
        return None

    def _record_rename(self, old: Address, new: Address) -> None:
        repository = self._archive.repository
        position = max(index for index, name in enumerate(self._names) if name.path == new.path)
        ends = self._names[position].ends
        ends[:] = [*(end for end in ends if not is_ancestor(repository, end, old.commit)), old.commit]
        if all(name.path != old.path for name in self._names[position:]):
            self._names.append(_Name(old.path, []))


def _digest(address: Address | None) -> str | None:
    return address.digest if address else None
