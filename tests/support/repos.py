"""Real temporary repositories."""

import itertools
import json
from pathlib import Path

from tests.support.command import cdevo, run

_CLOCK = itertools.count(1_700_000_000, 60)


class Repo:
    def __init__(self, path):
        self.path = Path(path)

    @classmethod
    def create(cls, path, *flags):
        path.mkdir(parents=True)
        repo = cls(path)
        repo.git("init", "-q", "-b", "main", *flags)
        return repo

    def attempt(self, *arguments, env=None):
        now = f"{next(_CLOCK)} +0000"
        dates = {"GIT_AUTHOR_DATE": now, "GIT_COMMITTER_DATE": now}
        return run("git", *arguments, cwd=self.path, env=dates | (env or {}))

    def git(self, *arguments, env=None):
        result = self.attempt(*arguments, env=env)
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout.strip()

    def write(self, content, name="model.cd"):
        path = self.path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def stage(self, content, name="model.cd"):
        self.write(content, name)
        self.git("--literal-pathspecs", "add", "--", name)

    def commit(self, subject, content=None, name="model.cd"):
        if content is not None:
            self.stage(content, name)
        self.git("commit", "-q", "--no-verify", "--allow-empty", "-m", subject)
        return self.git("rev-parse", "HEAD")

    def cdevo(self, *arguments, **options):
        return cdevo(*arguments, cwd=self.path, **options)

    def history(self, *arguments):
        result = self.cdevo("history", "--format", "json", *(arguments or ["model.cd"]))
        assert result.returncode == 0, result.stderr
        return json.loads(result.stdout)["commits"]

    def labels(self, *arguments):
        entries = self.history(*arguments)
        return [(it["subject"], it["comparison"]["verdict"] if it["comparison"] else it["status"]) for it in entries]

    def snapshot(self):
        files = (path for path in sorted(self.path.rglob("*")))
        return {path: path.read_bytes() if path.is_file() else None for path in files}
