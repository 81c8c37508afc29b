"""Reads the two sides of a comparison: each a file, `-`, or `REV:PATH`."""

import os
import posixpath
import re
import sys

from cdevo.diagram.limits import MAX_BYTES
from cdevo.diagram.load import read_file
from cdevo.errors import CdevoError, GitError
from cdevo.gate.judgement import File


def read_sides(old: str, new: str | None) -> tuple[File, File]:
    """Without `new`, HEAD's version of the file `old` and the work tree's."""
    if old == "-" and new in ("-", None):
        raise CdevoError("standard input can be only one of two sides")
    if new is not None:
        return _read_side(old), _read_side(new)
    from cdevo.git.repository import Repository

    current = File(old, read_file(old))
    repository, path = Repository.containing(old)
    return File(f"HEAD:{path}", repository.read_file("HEAD", path)), current


def _read_side(name: str) -> File:
    if name == "-":
        return File("<stdin>", sys.stdin.buffer.read(MAX_BYTES + 1))
    # A colon inside braces belongs to the revision, as in main@{2026-01-01 12:00}.
    in_git = re.fullmatch(r"((?:[^:{]|\{[^}]*\})*):(.+)", name, re.DOTALL)
    if not in_git or os.path.lexists(name) or os.path.isabs(name):
        return File(name, read_file(name))
    from cdevo.git.repository import Repository

    revision, path = in_git.groups()
    try:
        repository = Repository.here()
        from_here = posixpath.normpath(repository.prefix + path)
        if path.startswith(("./", "../")):
            return File(name, repository.read_file(revision, from_here))
        try:
            return File(name, repository.read_file(revision, path))
        except GitError:
            # Git reads the path from the top; people in a subfolder often mean it from there.
            if not repository.prefix:
                raise
            return File(name, repository.read_file(revision, from_here))
    except GitError as error:
        raise type(error)(f"cannot read {name}: {error}") from None
