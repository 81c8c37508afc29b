"""Reads trees and blobs through one long-running `git cat-file`."""

import os
import re
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from cdevo.errors import GitError
from cdevo.git.repository import Repository
from cdevo.notations.table import MAX_BYTES

_CHUNK = 1 << 20
_MAX_KEPT_BYTES = 24 << 20


class Item(NamedTuple):
    """What a tree holds under one name."""

    mode: int
    oid: str

    @property
    def is_folder(self) -> bool:
        return self.mode == 0o040000

    @property
    def is_link(self) -> bool:
        return self.mode == 0o120000

    @property
    def is_file(self) -> bool:
        return self.mode >> 12 == 0o10


class Objects:
    def __init__(self, repository: Repository) -> None:
        self._repository = repository
        self._reader: Any = None
        self._prefetched: set[str] = set()
        self.folder = lru_cache(maxsize=256)(self._folder)
        self._blobs: dict[str, bytes] = {}
        self._kept_bytes = 0

    def prefetch(self, oids: set[str]) -> None:
        """Asked to pack objects, git fetches all the missing ones at once. A failure shows when one is read."""
        if wanted := oids - self._prefetched:
            self._prefetched |= wanted
            with suppress(GitError):
                flags = ("--stdout", "--quiet", "--window=0", "--compression=0")
                self._repository.run("pack-objects", *flags, stdin="".join(f"{it}\n" for it in sorted(wanted)).encode())

    def close(self) -> None:
        self._reader = None

    def _folder(self, name: str) -> dict[str, Item]:
        """The items of a tree, or of a commit's tree."""
        oid, content = self._read(f"{name}^{{tree}}", None)
        entries = re.findall(rb"(\d+) ([^\0]+)\0(.{%d})" % (len(oid) // 2), content, re.DOTALL)
        return {os.fsdecode(name): Item(int(mode, 8), digest.hex()) for mode, name, digest in entries}

    def blob(self, oid: str) -> bytes:
        """A blob over the size limit is not kept; filler that is just too long stands for it."""
        if oid not in self._blobs:
            if self._kept_bytes > _MAX_KEPT_BYTES:
                self._blobs, self._kept_bytes = {}, 0
            self._blobs[oid] = self._read(oid, MAX_BYTES)[1]
            self._kept_bytes += len(self._blobs[oid])
        return self._blobs[oid]

    def _read(self, name: str, max_bytes: int | None) -> tuple[str, bytes]:
        if self._reader is None:
            self._reader = self._repository.start("cat-file", "--batch", quiet=True)
        process = self._reader.proc
        with suppress(BrokenPipeError):
            process.stdin.write(f"{name}\n".encode())
            process.stdin.flush()
        header = process.stdout.readline().decode().split()
        if len(header) != 3:
            self._reader = None
            # Asked by itself, git says what is wrong, such as a remote that cannot be reached.
            self._repository.run("cat-file", "-t", name)
            raise GitError(f"the repository lacks the object {name}")
        oid, size = header[0], int(header[2])
        if max_bytes is None or size <= max_bytes:
            return oid, process.stdout.read(size + 1)[:-1]
        for start in range(0, size + 1, _CHUNK):
            process.stdout.read(min(_CHUNK, size + 1 - start))
        return oid, oid.encode() + bytes(max_bytes)
