"""Finds the versions that a repository's commits hold, without keeping their texts."""

import hashlib
from typing import NamedTuple

from cdevo.git.repository import Repository
from cdevo.git.trees import Store
from cdevo.versions.version import Version, version_in


class Address(NamedTuple):
    """Where a version is to be found."""

    commit: str
    path: str
    digest: str
    """Equal for versions that read the same."""
    sources: tuple[str, ...]


class Archive:
    def __init__(self, repository: Repository) -> None:
        self.repository = repository
        self.store = Store(repository)
        self._addresses: dict[tuple[str, str], Address | None] = {}
        self._renames: dict[tuple[str, str], dict[str | None, str | None]] = {}

    def address(self, commit: str, path: str) -> Address | None:
        if (commit, path) not in self._addresses:
            version = version_in(self.store.tree(commit), path)
            digest = hashlib.sha256(repr(version.substance).encode()).hexdigest() if version else ""
            self._addresses[commit, path] = version and Address(commit, path, digest, version.sources)
        return self._addresses[commit, path]

    def version(self, address: Address) -> Version:
        version = version_in(self.store.tree(address.commit), address.path)
        assert version
        return version

    def former_path(self, address: Address, parent: str) -> str | None:
        """The path in `parent` that git takes to have been renamed."""
        key = parent, address.commit
        if key not in self._renames:
            self._renames[key] = {it.new_path: it.old_path for it in self.store.differences(*key) if it.old_path}
        return self._renames[key].get(address.path)
