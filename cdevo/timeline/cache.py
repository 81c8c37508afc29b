"""Keeps outcomes between runs. It is disposable: whatever goes wrong with it costs time and nothing else."""

import hashlib
import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

from cdevo.diff.options import Options
from cdevo.timeline.analysis import Task
from cdevo.timeline.packing import pack, unpack
from cdevo.versions.outcome import Outcome

_ENGINE_PACKAGES = ("diagram", "notations", "semantics", "solve", "diff", "versions", "timeline")
_LOCK_WAIT_SECONDS = 0.3
_FLUSH_SECONDS = 2.0
_SCHEMA = "CREATE TABLE IF NOT EXISTS findings (key TEXT PRIMARY KEY, engine TEXT, checksum TEXT, finding BLOB)"


class Cache:
    def __init__(self, git_folder: Path, options: Options) -> None:
        self._path = git_folder / "cdevo" / "cache.sqlite"
        self._engine = engine_version()
        # Only complete outcomes are kept, and those do not depend on the time limit.
        self._prefix = f"{self._engine} {replace(options, timeout=0)}"
        self._unsaved: list[tuple[str, str, str, bytes]] = []
        self._saved_at = time.monotonic()
        self._usable = True

    def load(self, tasks: Sequence[Task]) -> dict[Task, Outcome]:
        found = {}
        # Only a connection that may write can roll back what a killed run left half done.
        with suppress(sqlite3.Error, OSError, ValueError), self._connect("rw") as database:
            for task in tasks:
                key = self._key(task)
                row = database.execute("SELECT checksum, finding FROM findings WHERE key = ?", [key]).fetchone()
                is_intact = row and isinstance(row[1], bytes) and row[0] == _checksum(key, row[1])
                if is_intact and (outcome := unpack(row[1])):
                    found[task] = outcome
        return found

    def add(self, task: Task, outcome: Outcome) -> None:
        if (not outcome.comparison or outcome.comparison.complete) and self._usable:
            key, packed = self._key(task), pack(outcome)
            self._unsaved.append((key, self._engine, _checksum(key, packed), packed))
        if time.monotonic() - self._saved_at > _FLUSH_SECONDS:
            self.save()

    def save(self) -> None:
        if self._unsaved:
            try:
                self._write()
            except (sqlite3.Error, OSError, ValueError) as error:
                self._usable = _is_busy(error) or self._start_afresh()
        self._unsaved.clear()
        self._saved_at = time.monotonic()

    def _write(self) -> None:
        self._path.parent.mkdir(exist_ok=True)
        with self._connect("rwc") as database, database:
            database.execute(_SCHEMA)
            database.execute("DELETE FROM findings WHERE engine != ?", [self._engine])
            database.executemany("INSERT OR REPLACE INTO findings VALUES (?, ?, ?, ?)", self._unsaved)

    def _start_afresh(self) -> bool:
        try:
            self._path.unlink()
            self._write()
        except (sqlite3.Error, OSError):
            return False
        return True

    @contextmanager
    def _connect(self, mode: str) -> Iterator[sqlite3.Connection]:
        address = f"{self._path.absolute().as_uri()}?mode={mode}"
        with closing(sqlite3.connect(address, timeout=_LOCK_WAIT_SECONDS, uri=True)) as database:
            yield database

    def _key(self, task: Task) -> str:
        return hashlib.sha256(f"{self._prefix} {task.old} {task.new}".encode()).hexdigest()


@cache
def engine_version() -> str:
    """A digest of the engine's source, so that no change to it can ever meet a stale result."""
    digest = hashlib.sha256()
    for package in _ENGINE_PACKAGES:
        for path in sorted((Path(__file__).parent.parent / package).rglob("*.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def _checksum(key: str, packed: bytes) -> str:
    """SQLite does not notice a flipped bit inside a value, and that could change a verdict."""
    return hashlib.sha256(key.encode() + packed).hexdigest()


def _is_busy(error: Exception) -> bool:
    return getattr(error, "sqlite_errorname", "").startswith(("SQLITE_BUSY", "SQLITE_LOCKED"))
