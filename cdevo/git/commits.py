"""Questions about the graph of commits."""

import os
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from cdevo.errors import GitError
from cdevo.git.repository import Repository


class Commit(NamedTuple):
    id: str
    parents: tuple[str, ...]


class CommitInfo(NamedTuple):
    author: str
    date: str
    subject: str


def commits_touching(repository: Repository, paths: Iterable[str], revisions: str, first_parent: bool) -> list[Commit]:
    """Those that differ from any of their parents at these paths. Newest first, and none before one of its children."""
    flags = ["--full-history", "--date-order", "--encoding=UTF-8", "--format=%P"]
    flags += ["--first-parent"] if first_parent else []
    pathspecs = [f":(literal){path}" for path in sorted(paths)]
    try:
        lines = repository.text("rev-list", *flags, "--end-of-options", revisions, "--", *pathspecs)
    except GitError as error:
        if not any(word in str(error).lower() for word in ("revision", "option", "usage", "bad object")):
            raise
        raise repository.unknown_revision(revisions) from None
    records = (record.split() for record in lines.split("commit ")[1:])
    return [Commit(name, tuple(parents[:1] if first_parent else parents)) for name, *parents in records]


def describe(repository: Repository, commits: Sequence[str]) -> dict[str, CommitInfo]:
    if not commits:
        return {}
    arguments = ("--no-walk=unsorted", "--stdin", "--encoding=UTF-8", "--format=%x00%H%x00%aN%x00%aI%x00%s%x00")
    output = repository.run("rev-list", *arguments, stdin="\n".join([*commits, ""]).encode())
    fields = output.decode(errors="replace").split("\0")
    return {fields[at]: CommitInfo(*fields[at + 1 : at + 4]) for at in range(1, len(fields), 5)}


def ends_of(repository: Repository, revisions: str) -> list[str]:
    """The commits that a revision or range names."""
    names = repository.text("rev-parse", "--revs-only", "--end-of-options", revisions).replace("^", "").split()
    return [commit for name in names if (commit := repository.commit(name))]


def merge_bases(repository: Repository, commits: Sequence[str]) -> list[str]:
    return (repository.attempt("merge-base", "--all", "--octopus", *commits) or "").split()


def is_ancestor(repository: Repository, commit: str, descendant: str) -> bool:
    return repository.attempt("merge-base", "--is-ancestor", commit, descendant) is not None


def being_merged(repository: Repository) -> list[str]:
    """The other parents of the commit that is being made.

    `pre-merge-commit` runs before MERGE_HEAD is written; `git merge` then names them only in the environment.
    """
    merge_head = repository.git_path("MERGE_HEAD")
    if merge_head.exists():
        return merge_head.read_text().split()
    named = (name.removeprefix("GITHEAD_") for name in os.environ if name.startswith("GITHEAD_"))
    return [commit for name in named if (commit := repository.commit(name.lower()))]


def merged_text(repository: Repository, ours: bytes, base: bytes, theirs: bytes) -> bytes | None:
    """What git makes of two edits to a text; None if they conflict."""
    with tempfile.TemporaryDirectory(prefix="cdevo-") as folder:
        paths = [Path(folder, name) for name in ("ours", "base", "theirs")]
        for path, content in zip(paths, (ours, base, theirs), strict=True):
            path.write_bytes(content)
        try:
            return repository.run("merge-file", "--stdout", *map(str, paths))
        except GitError:
            return None
