"""The files that are checked out."""

import os
from collections.abc import Iterator
from pathlib import Path

from cdevo.errors import GitError
from cdevo.git.repository import Repository
from cdevo.notations.files import Disk
from cdevo.notations.table import SUFFIXES

_DIAGRAMS = [f":(icase)*{suffix}" for suffix in SUFFIXES]


class WorkTree(Disk):
    def paths(self) -> Iterator[str]:
        """Leaves out what git ignores, such as the copies that a build makes."""
        try:
            yield from self._listed("--cached", "--others", "--exclude-standard")
        except GitError:
            yield from super().paths()

    def tracked(self) -> list[str]:
        return self._listed("--cached")

    def _listed(self, *flags: str) -> list[str]:
        repository, _ = Repository.containing(str(self.root))
        paths = dict.fromkeys(repository.text("ls-files", "-z", *flags, "--", *_DIAGRAMS).split("\0"))
        return [path for path in paths if path and os.path.lexists(self.root / path)]


def top_above(folder: Path) -> Path | None:
    """The top of the work tree that holds a folder, found without starting git."""
    return next((it for it in (folder, *folder.parents) if os.path.lexists(it / ".git")), None)
