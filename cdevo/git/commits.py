"""Questions about the graph of commits."""

import os
import re
from collections.abc import Sequence
from typing import NamedTuple

from cdevo.git.repository import Repository

TRAILER = "Cdevo-Allow"


class Commit(NamedTuple):
    id: str
    parents: tuple[str, ...]


class CommitInfo(NamedTuple):
    author: str
    date: str
    subject: str
    trailer: str
    """The values of its `Cdevo-Allow` trailers, with commas between them."""


def commits_between(repository: Repository, base: str, end: str) -> list[Commit]:
    """Newest first."""
    lines = repository.text("rev-list", "--topo-order", "--parents", f"{base}..{end}", "--").splitlines()
    return [Commit(name, tuple(parents)) for name, *parents in map(str.split, lines)]


def describe(repository: Repository, commits: Sequence[str]) -> dict[str, CommitInfo]:
    if not commits:
        return {}
    parts = ["%H", "%aN", "%aI", "%s", "%B"]
    arguments = ("--no-walk=unsorted", "--stdin", "--encoding=UTF-8", f"--format=%x00{'%x00'.join(parts)}%x00")
    output = repository.run("rev-list", *arguments, stdin="\n".join([*commits, ""]).encode())
    fields = output.decode(errors="replace").split("\0")
    records = (fields[at : at + 5] for at in range(1, len(fields), 6))
    return {name: CommitInfo(author, date, subject, _trailer(body)) for name, author, date, subject, body in records}


def _trailer(message: str) -> str:
    """Git wants a blank line before trailers, but its own `commit --trailer` leaves none for a subject typed later."""
    last_paragraph = re.split(r"\n\s*\n", message.strip())[-1]
    return ",".join(re.findall(rf"(?im)^{TRAILER}[ \t]*:(.*(?:\n[ \t].*)*)", last_paragraph))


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
