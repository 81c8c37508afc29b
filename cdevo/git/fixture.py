"""Builds a repository from a history that is kept as plain text. fixtures/repos/README.md gives the format."""

import os
import tomllib
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from cdevo.git.repository import Repository


class Snapshot(NamedTuple):
    """A commit that writes one file."""

    path: str
    content: bytes
    subject: str
    author: str
    date: datetime
    former_path: str | None = None


def read_fixture(folder: Path) -> list[Snapshot]:
    log = tomllib.loads((folder / "log.toml").read_text(encoding="utf-8"))
    return [
        Snapshot(
            it["path"], (folder / it["file"]).read_bytes(), it["subject"], log["author"], it["date"], it.get("from")
        )
        for it in log["commit"]
    ]


def build_repository(folder: Path, snapshots: Iterable[Snapshot]) -> None:
    """Uses fast-import, which runs no hook, signs nothing and needs no identity."""
    stream = []
    for path, content, subject, author, date, former_path in snapshots:
        message = subject.encode()
        header = f"commit refs/heads/main\ncommitter {author} <> {int(date.timestamp())} {date:%z}\n"
        stream += [header.encode(), b"data %d\n%b\n" % (len(message), message)]
        stream += [f"D {former_path}\n".encode()] if former_path else []
        stream += [f"M 100644 inline {path}\n".encode(), b"data %d\n%b\n" % (len(content), content)]
    folder.mkdir(parents=True, exist_ok=True)
    # This fails if there is a repository already, so the commands below can only reach a new one.
    (folder / ".git").mkdir()
    repository = Repository(folder, ambient=False)
    # No template, setting or hook may lead git to another folder.
    pinned = ("--git-dir=.git", "--work-tree=.", "-c", f"core.hooksPath={os.devnull}", "-c", "core.fsmonitor=false")
    repository.run("-c", f"core.hooksPath={os.devnull}", "init", "--quiet", "--template=", "--initial-branch=main")
    repository.run(*pinned, "fast-import", "--quiet", stdin=b"".join(stream))
    # Unlike --reset, -m overwrites no file.
    repository.run(*pinned, "read-tree", "-m", "-u", "HEAD")
