"""Finds the commits that differ from any of their parents at some paths. `**/` at a path's start is any folder.

They come newest first, and none before one of its children.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import pairwise

from cdevo.errors import GitError
from cdevo.git.commits import Commit
from cdevo.git.repository import Repository
from cdevo.notations.table import SUFFIXES, is_diagram_path

_ANY_DIAGRAM = [f":(icase)*{suffix}" for suffix in SUFFIXES]


class Walk:
    def __init__(self, repository: Repository, revisions: str | None, first_parent: bool = False) -> None:
        """Without `revisions`, all branches and tags count."""
        self._repository = repository
        self._revisions = revisions
        self._first_parent = first_parent

    def touching(self, paths: Collection[str], count: int | None = None) -> list[Commit]:
        """With a `count`, older commits than that many may be left out."""
        pathspecs = [f":(glob){path}" if path.startswith("**/") else f":(literal){path}" for path in sorted(paths)]
        if count is not None and (newest := self._newest(pathspecs, count)) is not None:
            return newest
        return [commit for _, commit in self._dated(pathspecs, "--date-order")]

    def _newest(self, pathspecs: Sequence[str], count: int) -> list[Commit] | None:
        """Git can stop early only if it need not sort. Its own order is right wherever the dates differ."""
        dated = self._dated(pathspecs, f"--max-count={count}")
        if dated and len(dated) == count and not self._first_parent:
            dated = self._dated(pathspecs, f"--max-age={dated[-1][0]}")
            if len(dated) < count:
                return None
        is_in_order = self._first_parent or all(newer[0] > older[0] for newer, older in pairwise(dated))
        return [commit for _, commit in dated] if is_in_order else None

    def _dated(self, pathspecs: Sequence[str], *flags: str) -> list[tuple[int, Commit]]:
        flags += ("--full-history", "--encoding=UTF-8", "--format=%ct %P", *["--first-parent"] * self._first_parent)
        revisions = ["--all"] if self._revisions is None else ["--end-of-options", self._revisions]
        try:
            lines = self._repository.text("rev-list", *flags, *revisions, "--", *pathspecs)
        except GitError as error:
            if not any(word in str(error).lower() for word in ("revision", "option", "usage", "bad object")):
                raise
            raise self._repository.unknown_revision(self._revisions or "HEAD") from None
        records = (record.split() for record in lines.split("commit ")[1:])
        return [
            (int(date), Commit(name, tuple(parents[:1] if self._first_parent else parents)))
            for name, date, *parents in records
        ]


class SharedWalk(Walk):
    """Walks once, for all diagrams."""

    def __init__(self, repository: Repository, revisions: str, first_parent: bool) -> None:
        super().__init__(repository, revisions, first_parent)
        self._commits = [commit for _, commit in self._dated(_ANY_DIAGRAM, "--date-order")]
        self._by_name: dict[str, list[tuple[str, int]]] = defaultdict(list)
        positions = {commit.id: at for at, commit in enumerate(self._commits)}
        steps = "".join(f"{it.id} {parent}".strip() + "\n" for it in self._commits for parent in it.parents or [""])
        flags = ("--stdin", "--root", "-r", "-z", "--raw", "--no-renames")
        fields = iter(repository.text("diff-tree", *flags, "--", *_ANY_DIAGRAM, stdin=steps).split("\0"))
        position = 0
        for field in filter(None, fields):
            if field.startswith(":"):
                path = next(fields)
                self._by_name[path.rpartition("/")[2]].append((path, position))
            else:
                position = positions[field]

    def touching(self, paths: Collection[str], count: int | None = None) -> list[Commit]:
        if not all(map(is_diagram_path, paths)):
            return super().touching(paths, count)
        found = {
            position
            for wanted in paths
            for path, position in self._by_name.get(wanted.rpartition("/")[2], ())
            if path == wanted or (wanted.startswith("**/") and f"/{path}".endswith(wanted[2:]))
        }
        return [self._commits[position] for position in sorted(found)]
