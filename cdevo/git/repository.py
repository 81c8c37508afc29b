"""Runs git's plumbing commands. Plumbing ignores users' display settings, and `-z` keeps paths unquoted."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from cdevo.errors import GitError, GitFailure

# Hooks, worktrees and submodules export these. They describe that repository, not the one at a given path.
_LOCATION_VARIABLES = (
    "GIT_DIR",
    "GIT_WORK_TREE",
    "GIT_IMPLICIT_WORK_TREE",
    "GIT_COMMON_DIR",
    "GIT_INDEX_FILE",
    "GIT_OBJECT_DIRECTORY",
    "GIT_ALTERNATE_OBJECT_DIRECTORIES",
    "GIT_GRAFT_FILE",
    "GIT_SHALLOW_FILE",
    "GIT_NAMESPACE",
    "GIT_PREFIX",
)
# These would change what the paths that cdevo passes mean.
_PATHSPEC_VARIABLES = ("GIT_LITERAL_PATHSPECS", "GIT_GLOB_PATHSPECS", "GIT_NOGLOB_PATHSPECS", "GIT_ICASE_PATHSPECS")


class Repository:
    def __init__(self, folder: Path, *, ambient: bool = True) -> None:
        """An `ambient` repository obeys the environment's GIT_DIR and GIT_INDEX_FILE, as a hook must."""
        import shutil

        if not shutil.which(os.environ.get("GIT_PYTHON_GIT_EXECUTABLE", "git")):
            raise GitError("git is not installed, or not on PATH")
        from git import Git

        self.folder = folder.absolute()
        self.prefix = ""
        """The way from `folder` down to where the repository was opened: nothing, or a path that ends in a slash."""
        self._locations: dict[tuple[str, ...], str] = {}
        self._hidden = _PATHSPEC_VARIABLES + (() if ambient else _LOCATION_VARIABLES)
        relative = [name for name in ("GIT_DIR", "GIT_WORK_TREE") if ambient and os.environ.get(name)]
        self._variables = {name: os.path.abspath(os.environ[name]) for name in relative}
        # Given a folder, GitPython expands `~` and `$VAR` in it, and falls back to the current one. See `start`.
        self._git: Any = Git()

    @classmethod
    def here(cls) -> "Repository":
        return cls(Path.cwd())._at_top(str(Path.cwd()))

    @classmethod
    def containing(cls, path: str) -> tuple["Repository", str]:
        """The repository around a path that need not exist, and the path from its top; "" is the top itself."""
        parent, name = os.path.split(path)
        absolute = Path(os.path.realpath(path)) if os.path.isdir(path) else Path(os.path.realpath(parent), name)
        folder = next(it for it in (absolute, *absolute.parents) if it.is_dir())
        repository = cls(folder, ambient=False)
        if "GIT_DIR" in os.environ and (named := cls._named_by_environment(absolute, repository)):
            repository = named
        else:
            repository._at_top(path)
        return repository, "/".join(absolute.relative_to(repository.folder).parts)

    @classmethod
    def tracking(cls, path: str) -> tuple["Repository", str]:
        """Like `containing`, but a link that git does not track stands for the file that it leads to."""
        if os.path.islink(path):
            with suppress(GitError):
                repository, inner_path = cls.containing(path)
                if repository.is_tracked(inner_path):
                    return repository, inner_path
            path = os.path.realpath(path)
        return cls.containing(path)

    @classmethod
    def _named_by_environment(cls, path: Path, discovered: "Repository") -> "Repository | None":
        """The repository that GIT_DIR names, if it holds `path` and no repository nearer to `path` does."""
        try:
            named = cls.here()
        except GitError:
            return None
        if not path.is_relative_to(named.folder):
            return None
        if discovered.attempt("rev-parse", "--git-dir") is None:
            return named
        top = discovered.attempt("rev-parse", "--show-toplevel")
        is_nearer = top is not None and named.folder in Path(top).parents
        return named if "GIT_WORK_TREE" in os.environ and not is_nearer else None

    def start(self, *arguments: str, variables: Mapping[str, str] | None = None, quiet: bool = False) -> Any:
        """A running git, which ends when the handle is dropped. With `-C`, it runs in `folder` or not at all."""
        import subprocess
        import threading

        command = [self._git.GIT_PYTHON_GIT_EXECUTABLE, "-C", str(self.folder), *arguments]
        environment = {**self._variables, **(variables or {})}
        with self._environment():
            handle = self._git.execute(command, istream=subprocess.PIPE, as_process=True, env=environment)
        if quiet:
            # A long-running git would stall once the pipe for its errors is full.
            threading.Thread(target=_drain, args=[os.dup(handle.proc.stderr.fileno())], daemon=True).start()
        return handle

    def run(self, *arguments: str, stdin: bytes | None = None, variables: Mapping[str, str] | None = None) -> bytes:
        handle = self.start(*arguments, variables=variables)
        output, errors = handle.proc.communicate(stdin)
        if handle.proc.returncode:
            raise failure(errors, arguments[0])
        return bytes(output)

    def text(self, *arguments: str, stdin: str | None = None) -> str:
        output = self.run(*arguments, stdin=None if stdin is None else os.fsencode(stdin))
        return os.fsdecode(output).removesuffix("\n")

    def attempt(self, *arguments: str) -> str | None:
        try:
            return self.text(*arguments)
        except GitError:
            return None

    def git_path(self, name: str) -> Path:
        """A path in the git folder, wherever worktrees, submodules or settings have put it."""
        return Path(os.path.abspath(self.folder / self.text("rev-parse", "--git-path", name)))

    def common_folder(self) -> Path:
        return self.folder / self._location("--git-common-dir")

    def _location(self, *flags: str) -> str:
        if flags not in self._locations:
            self._locations[flags] = self.text("rev-parse", *flags)
        return self._locations[flags]

    @cached_property
    def is_partial(self) -> bool:
        return bool(self.attempt("config", "--get-regexp", r"^(remote\..*\.promisor|extensions\.partialclone)$"))

    def commit(self, revision: str) -> str | None:
        found = self.attempt("rev-parse", "--verify", "--quiet", "--end-of-options", revision)
        return found and self.attempt("rev-parse", "--verify", "--quiet", f"{found}^{{commit}}")

    def require_commit(self, revision: str) -> str:
        if found := self.commit(revision):
            return found
        raise self.unknown_revision(revision)

    def unknown_revision(self, revision: str) -> GitError:
        if revision == "HEAD":
            return GitError("the repository has no commits yet on this branch")
        return GitError(f"unknown revision: {revision}{self.shallow_hint()}")

    def shallow_hint(self) -> str:
        return " (this clone is shallow; run `git fetch --unshallow`)" if self.shallow_commits() else ""

    def shallow_commits(self) -> set[str]:
        shallow = self.folder / self._location("--git-path", "shallow")
        return set(shallow.read_text().split()) if shallow.exists() else set()

    def is_tracked(self, path: str) -> bool:
        return bool(self.attempt("ls-files", "--", f":(literal){path}"))

    def empty_tree(self) -> str:
        return self.text("hash-object", "-t", "tree", "--stdin", stdin="")

    def _at_top(self, opened_for: str) -> "Repository":
        try:
            inside, _, prefix = self.text("rev-parse", "--is-inside-work-tree", "--show-prefix").partition("\n")
        except GitError as error:
            if "not a git repository" in str(error):
                raise GitError(f"{opened_for} is not in a git repository") from None
            raise
        self.prefix = prefix
        if prefix:
            self.folder = self.folder.parents[prefix.count("/") - 1]
        elif inside == "false" and (top := self.attempt("rev-parse", "--show-toplevel")):
            self.folder = Path(top)
        return self

    @contextmanager
    def _environment(self) -> Iterator[None]:
        # GitPython can add variables for a command, but not remove any.
        hidden = {name: os.environ.pop(name) for name in self._hidden if name in os.environ}
        try:
            yield
        finally:
            os.environ.update(hidden)


def failure(standard_error: bytes, command: str) -> GitError:
    message = standard_error.decode(errors="replace").strip().removeprefix("fatal: ")
    return GitFailure(message or f"git {command} failed")


def _drain(descriptor: int) -> None:
    import signal

    # Ctrl-C would otherwise get in through this thread while the main one holds it back.
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    while os.read(descriptor, 65536):
        pass
    os.close(descriptor)
