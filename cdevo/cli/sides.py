"""Reads the versions that the command line names: each a file, `-`, or `REV:PATH`."""

import os
import posixpath
import re
import sys
from pathlib import Path

from cdevo.errors import CdevoError, GitError
from cdevo.git.repository import Repository
from cdevo.git.trees import Store
from cdevo.notations.files import Disk, read_file
from cdevo.notations.table import MAX_BYTES
from cdevo.versions.version import Version, version_in


def read_sides(old: str, new: str | None) -> tuple[Version, Version]:
    """Without `new`, HEAD's version of the file `old` and the work tree's."""
    if old == "-" and new in ("-", None):
        raise CdevoError("standard input can be only one of two sides")
    if new is not None:
        return read_side(old), read_side(new)
    current = read_from_disk(old)
    repository, path = Repository.tracking(old)
    return _read_from_git(repository, "HEAD", [path])._replace(path=f"HEAD:{path}"), current


def read_side(name: str) -> Version:
    if name == "-":
        return Version("<stdin>", sys.stdin.buffer.read(MAX_BYTES + 1))
    # A colon inside braces belongs to the revision, as in main@{2026-01-01 12:00}.
    in_git = re.fullmatch(r"((?:[^:{]|\{[^}]*\})*):(.+)", name, re.DOTALL)
    if not in_git or os.path.lexists(name) or os.path.isabs(name):
        return read_from_disk(name)
    revision, path = in_git.groups()
    try:
        repository = Repository.here()
        from_here = posixpath.normpath(repository.prefix + path)
        # Git reads the path from the top; people in a subfolder often mean it from there.
        paths = [from_here] if path.startswith(("./", "../")) else [path, from_here]
        return _read_from_git(repository, revision, paths)._replace(path=name)
    except GitError as error:
        raise type(error)(f"cannot read {name}: {error}") from None


def read_from_disk(name: str) -> Version:
    """A link that git tracks may be anyone's work, so it is followed only within its repository."""
    if os.path.islink(name) and any(os.path.lexists(it / ".git") for it in Path(os.path.abspath(name)).parents):
        repository, path = Repository.containing(name)
        if repository.is_tracked(path) and (version := version_in(Disk(repository.folder), path)):
            return version._replace(path=name)
    return Version(name, read_file(name))


def _read_from_git(repository: Repository, revision: str, paths: list[str]) -> Version:
    """An empty revision is the index."""
    store = Store(repository)
    tree = store.tree(repository.require_commit(revision)) if revision else store.index()
    for path in paths:
        if version := version_in(tree, path):
            return version
    raise GitError(f"there is no file {paths[0]} in {revision or 'the index'}")
