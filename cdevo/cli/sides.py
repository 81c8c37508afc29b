"""Reads the versions that the command line names: each a file, `-`, or `REV:PATH`."""

import os
import posixpath
import re
import sys
from pathlib import Path

from cdevo.errors import CdevoError, GitError
from cdevo.git.repository import Repository
from cdevo.git.trees import Store
from cdevo.git.work_tree import WorkTree, top_above
from cdevo.notations.table import MAX_BYTES
from cdevo.versions.disk import version_on_disk
from cdevo.versions.version import Version, version_in


def read_sides(old: str, new: str | None, imports: bool) -> tuple[Version, Version]:
    """Without `new`, HEAD's version of the file `old` and the work tree's."""
    if old == "-" and new in ("-", None):
        raise CdevoError("standard input can be only one of two sides")
    if new is not None:
        return read_side(old, imports), read_side(new, imports)
    current = read_from_disk(old, imports)
    repository, path = Repository.tracking(old)
    return _read_from_git(repository, "HEAD", [path], imports), current


def read_side(name: str, imports: bool) -> Version:
    if name == "-":
        return Version("<stdin>", sys.stdin.buffer.read(MAX_BYTES + 1))
    # A colon inside braces belongs to the revision, as in main@{2026-01-01 12:00}.
    in_git = re.fullmatch(r"((?:[^:{]|\{[^}]*\})*):(.+)", name, re.DOTALL)
    if not in_git or os.path.lexists(name) or os.path.isabs(name):
        return read_from_disk(name, imports)
    revision, path = in_git.groups()
    try:
        repository = Repository.here()
        from_here = posixpath.normpath(repository.prefix + path)
        # Git reads the path from the top; people in a subfolder often mean it from there.
        paths = [from_here] if path.startswith(("./", "../")) else [path, from_here]
        return _read_from_git(repository, revision, paths, imports)._replace(path=name)
    except GitError as error:
        raise type(error)(f"cannot read {name}: {error}") from None


def read_from_disk(name: str, imports: bool) -> Version:
    """A link that git tracks may be anyone's work, so it is followed only within its repository."""
    if os.path.islink(name) and top_above(Path(os.path.abspath(name)).parent):
        repository, path = Repository.containing(name)
        if repository.is_tracked(path) and (version := version_in(WorkTree(repository.folder, imports=imports), path)):
            return version._replace(path=name)
    return version_on_disk(name, imports=imports)


def _read_from_git(repository: Repository, revision: str, paths: list[str], imports: bool) -> Version:
    """An empty revision is the index."""
    store = Store(repository, imports=imports)
    tree = store.tree(repository.require_commit(revision)) if revision else store.index()
    for path in paths:
        if version := version_in(tree, path):
            return version.called(f"{revision}:")
    raise GitError(f"there is no file {paths[0]} in {revision or 'the index'}")
