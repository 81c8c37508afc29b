"""Applies the smudge filters, such as git-crypt's, that a checkout would."""

import os
from functools import cached_property
from pathlib import Path
from typing import Any

from cdevo.errors import GitError
from cdevo.git.repository import Repository

Attributes = tuple[tuple[str, str], ...]
"""The path and blob of each `.gitattributes` that applies to a file."""


class Filters:
    def __init__(self, repository: Repository) -> None:
        self._repository = repository
        self._checkers: dict[Attributes, Any] = {}
        self._smudged: dict[tuple[str, str], bytes | None] = {}

    @cached_property
    def configured(self) -> frozenset[str]:
        keys = self._repository.attempt("config", "--name-only", "--get-regexp", r"^filter\..*\.(smudge|process)$")
        return frozenset(key.removeprefix("filter.").rpartition(".")[0] for key in (keys or "").splitlines())

    def smudged(self, path: str, oid: str, attributes: Attributes) -> bytes | None:
        """None if no filter applies, or if it fails."""
        name = self._filter_of(path, attributes)
        if name not in self.configured:
            return None
        if (name, oid) not in self._smudged:
            # The work tree's attributes may no longer name the filter that this version was stored with.
            forced = Path(self._scratch, "attributes")
            forced.write_text(f"* filter={name}\n", encoding="utf-8")
            command = ("-c", f"core.attributesFile={forced}", "cat-file", "--filters", f"--path={path}", oid)
            try:
                self._smudged[name, oid] = self._repository.run(*command)
            except GitError:
                self._smudged[name, oid] = None
        return self._smudged[name, oid]

    def _filter_of(self, path: str, attributes: Attributes) -> str:
        """Git takes attributes from the work tree or an index, so a scratch index holds those of the version."""
        if attributes not in self._checkers:
            index = {"GIT_INDEX_FILE": os.path.join(self._scratch, f"index{len(self._checkers)}")}
            entries = os.fsencode("".join(f"100644 {oid}\t{name}\0" for name, oid in attributes))
            self._repository.run(
                "update-index", "--no-split-index", "-z", "--index-info", stdin=entries, variables=index
            )
            command = ("check-attr", "--cached", "--stdin", "-z", "filter")
            self._checkers[attributes] = self._repository.start(
                *command, variables=index | {"GIT_FLUSH": "1"}, quiet=True
            )
        process = self._checkers[attributes].proc
        process.stdin.write(os.fsencode(path) + b"\0")
        process.stdin.flush()
        answer = b""
        while answer.count(b"\0") < 3 and (more := process.stdout.read1()):
            answer += more
        return os.fsdecode(answer.rstrip(b"\0").rpartition(b"\0")[2])

    @cached_property
    def _scratch(self) -> str:
        import shutil
        import tempfile
        import weakref

        folder = tempfile.mkdtemp(prefix="cdevo-")
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        return folder
