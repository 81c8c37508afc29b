"""Finds the versions that a repository's commits hold, without keeping their texts."""

import hashlib
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import NamedTuple

from cdevo.git.commits import Commit
from cdevo.git.repository import Repository
from cdevo.git.trees import Difference, Store
from cdevo.git.walks import SharedWalk, Walk
from cdevo.notations.table import is_diagram_path
from cdevo.versions.moves import find_moves
from cdevo.versions.version import Version, version_in


class Address(NamedTuple):
    """Where a version is to be found."""

    commit: str
    path: str
    digest: str
    """Equal for versions that read the same."""
    sources: frozenset[str]
    """The paths on which it depends, found or not."""


class Archive:
    def __init__(self, repository: Repository, *, imports: bool = True) -> None:
        self.repository = repository
        self.store = Store(repository, imports=imports)
        self._walks: dict[tuple[str, bool], Walk] = {}
        self._addresses: dict[tuple[str, str], Address | None] = {}
        self._differences: dict[tuple[str, str], list[Difference]] = {}

    def walk(self, revisions: str, first_parent: bool) -> Walk:
        return self._walks.get((revisions, first_parent)) or Walk(self.repository, revisions, first_parent)

    def share_walk(self, revisions: str, first_parent: bool) -> None:
        """For when the histories of many diagrams are wanted."""
        self._walks[revisions, first_parent] = SharedWalk(self.repository, revisions, first_parent)

    def prefetch(self, commits: Sequence[Commit], paths: Collection[str]) -> None:
        """A partial clone would otherwise go to its remote for each version."""
        if self.repository.is_partial:
            trees = map(self.store.tree, dict.fromkeys(name for it in commits for name in (it.id, *it.parents)))
            items = (tree.item(path) for tree in trees for path in paths)
            self.store.objects.prefetch({item.oid for item in items if item and (item.is_file or item.is_link)})

    def address(self, commit: str, path: str) -> Address | None:
        if (commit, path) not in self._addresses:
            version = version_in(self.store.tree(commit), path)
            digest = hashlib.sha256(repr(version.substance).encode()).hexdigest() if version else ""
            self._addresses[commit, path] = version and Address(
                commit, path, digest, version.imports.sought.union(version.sources)
            )
        return self._addresses[commit, path]

    def address_at_head(self, path: str) -> Address | None:
        return self.address(self._head, path) if self._head else None

    @cached_property
    def _head(self) -> str | None:
        return self.repository.commit("HEAD")

    def version(self, address: Address) -> Version:
        version = version_in(self.store.tree(address.commit), address.path)
        assert version
        return version

    def former_path(self, address: Address, parent: str) -> str | None:
        """The path in `parent` from which the file was renamed, by git's judgement or by its meaning."""
        key = parent, address.commit
        if key not in self._differences:
            self._differences[key] = self.store.differences(*key)
        differences = self._differences[key]
        if renamed := next((it.old_path for it in differences if it.new_path == address.path), None):
            return renamed
        paths = [it.old_path for it in differences if it.old_path and not it.new_path and is_diagram_path(it.old_path)]
        deleted = [version for path in paths if (version := version_in(self.store.tree(parent), path))]
        return next((old.path for old in find_moves(deleted, [self.version(address)]).values()), None)
