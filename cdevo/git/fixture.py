"""Builds a repository from a history that is kept as plain text. fixtures/repos/README.md gives the format."""

import tomllib
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from cdevo.git.repository import Repository


class Snapshot(NamedTuple):
    """A commit whose tree holds one file."""

    path: str
    content: bytes
    subject: str
    author: str
    date: datetime


def read_fixture(folder: Path) -> list[Snapshot]:
    log = tomllib.loads((folder / "log.toml").read_text(encoding="utf-8"))
    return [
        Snapshot(it["path"], (folder / it["file"]).read_bytes(), it["subject"], log["author"], it["date"])
        for it in log["commit"]
    ]


def build_repository(folder: Path, snapshots: Iterable[Snapshot]) -> None:
    """Uses fast-import, which runs no hook, signs nothing and needs no identity."""
    stream = []
    for path, content, subject, author, date in snapshots:
        message = subject.encode()
        header = f"commit refs/heads/main\ncommitter {author} <> {int(date.timestamp())} {date:%z}\n"
        stream += [header.encode(), b"data %d\n%b\n" % (len(message), message), b"deleteall\n"]
        stream += [f"M 100644 inline {path}\n".encode(), b"data %d\n%b\n" % (len(content), content)]
    folder.mkdir(parents=True, exist_ok=True)
    repository = Repository(folder, ambient=False)
    repository.run("init", "--quiet", "--initial-branch=main")
    repository.run("fast-import", "--quiet", stdin=b"".join(stream))
    repository.run("read-tree", "--reset", "-u", "HEAD")
