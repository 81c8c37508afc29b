"""Reads the versions that the command line names: each a file, `-`, or `REV:PATH`."""

import os
import posixpath
import re
import sys
from pathlib import Path

from cdevo.cli.settings import settings_around
from cdevo.errors import CdevoError, GitError
from cdevo.gate.settings import Settings
from cdevo.git.repository import Repository
from cdevo.git.work_tree import WorkTree, top_above
from cdevo.notations.table import MAX_BYTES, is_diagram_path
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
    revision, path = _split(name)
    if revision is None:
        return read_from_disk(name, imports)
    try:
        repository = Repository.here()
        from_here = posixpath.normpath(repository.prefix + path)
        # Git reads the path from the top; people in a subfolder often mean it from there.
        paths = [from_here] if path.startswith(("./", "../")) else [path, from_here]
        return _read_from_git(repository, revision, paths, imports)._replace(path=name)
    except GitError as error:
        raise type(error)(f"cannot read {name}: {error}") from None


def is_range(name: str) -> bool:
    """`A..B` or `A...B`. Git allows no two dots in a name, and a path has them only as a whole part."""
    has_dots = ".." in name and ".." not in name.replace("\\", "/").split("/")
    return has_dots and not os.path.lexists(name) and not is_diagram_path(name)


def names_every_diagram(name: str) -> bool:
    return is_range(name) or os.path.isdir(name)


def settings_for_side(name: str) -> tuple[Settings, str]:
    """Those of the work tree, and the side's path there."""
    revision, path = _split(name)
    if revision is None or path.startswith(("./", "../")):
        return settings_around(path)
    return settings_around(".")[0], path


def _split(name: str) -> tuple[str | None, str]:
    """A colon inside braces belongs to the revision, as in main@{2026-01-01 12:00}."""
    in_git = re.fullmatch(r"((?:[^:{]|\{[^}]*\})*):(.+)", name, re.DOTALL)
    return (in_git[1], in_git[2]) if in_git and not os.path.lexists(name) and not os.path.isabs(name) else (None, name)


def read_from_disk(name: str, imports: bool = True) -> Version:
    """A link that git tracks may be anyone's work, so it is followed only within its repository."""
    if os.path.islink(name) and top_above(Path(os.path.abspath(name)).parent):
        repository, path = Repository.containing(name)
        if repository.is_tracked(path) and (version := version_in(WorkTree(repository.folder, imports=imports), path)):
            return version._replace(path=name)
    return version_on_disk(name, imports=imports)


def _read_from_git(repository: Repository, revision: str, paths: list[str], imports: bool) -> Version:
    """An empty revision is the index."""
    from cdevo.git.trees import Store

    store = Store(repository, imports=imports)
    tree = store.tree(repository.require_commit(revision)) if revision else store.index()
    for path in paths:
        if version := version_in(tree, path):
            return version.called(f"{revision}:")
    raise GitError(f"there is no file {paths[0]} in {revision or 'the index'}")
