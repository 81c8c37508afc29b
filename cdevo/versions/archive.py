"""Finds the versions that a repository's commits hold, without keeping their texts."""

import hashlib
from typing import NamedTuple

from cdevo.git.repository import Repository
from cdevo.git.trees import Difference, Store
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
        self._addresses: dict[tuple[str, str], Address | None] = {}
        self._differences: dict[tuple[str, str], list[Difference]] = {}

    def address(self, commit: str, path: str) -> Address | None:
        if (commit, path) not in self._addresses:
            version = version_in(self.store.tree(commit), path)
            digest = hashlib.sha256(repr(version.substance).encode()).hexdigest() if version else ""
            self._addresses[commit, path] = version and Address(
                commit, path, digest, version.imports.sought.union(version.sources)
            )
        return self._addresses[commit, path]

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
