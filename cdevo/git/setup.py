"""Sets git up to call cdevo, and undoes that. What cdevo did not write is never changed."""

import os
import re
import shlex
import sys
from pathlib import Path
from typing import NamedTuple

from cdevo.git.repository import Repository

_DIFFTOOL_KEY = "difftool.cdevo.cmd"
_DRIVER_KEY = "diff.cdevo.command"
_OURS = "-m cdevo "
# The count lets `uninstall` remove exactly the file and folders that `install` made.
_MARKER = "# Written by `cdevo install`; `cdevo uninstall` removes it. Paths created: {}\n"
_MARKER_PATTERN = re.escape(_MARKER).replace(re.escape("{}"), r"(\d+)").encode()
_ATTRIBUTE = b"*.cd diff=cdevo\n"
_PRE_COMMIT_LINES = """\
pre-commit manages this repository's hooks, so no hook was written. Add to .pre-commit-config.yaml under `repos:`

  - repo: local
    hooks:
      - id: cdevo
        name: cdevo
        entry: cdevo hook
        language: system
        pass_filenames: false
        always_run: true
"""


class Outcome(NamedTuple):
    message: str
    refused: bool = False
    """Something of someone else's is in the way."""


def install_hook(repository: Repository) -> Outcome:
    path = repository.git_path("hooks") / "pre-commit"
    existing = _content(path)
    top = repository.attempt("rev-parse", "--show-toplevel")
    configured = top and not os.path.lexists(path) and Path(top, ".pre-commit-config.yaml").exists()
    if configured or b"pre-commit.com" in existing:
        return Outcome(_PRE_COMMIT_LINES)
    created = _created_by_us(existing)
    if os.path.lexists(path) and created is None:
        if _OURS.encode() + b"hook" in existing or b"cdevo hook" in existing:
            return Outcome(f"{path} already calls cdevo")
        return Outcome(
            f"{path} is someone else's hook and was left alone. Add this line to it:\n  {_command('hook')} || exit",
            True,
        )
    # Arguments after `hook` are the team's policy, so they survive a second install.
    policy = re.search(rb"-m cdevo hook(.*)", existing)
    line = f"exec {_command('hook')}".encode() + (policy[1] if policy else b"")
    if existing:
        script = re.sub(rb"exec .*-m cdevo hook.*", lambda _: line, existing)
    else:
        script = b"#!/bin/sh\n" + _MARKER.format(_make_room(path)).encode() + line + b"\n"
    if script == existing and os.access(path, os.X_OK):
        return Outcome(f"the hook {path} is already installed")
    path.write_bytes(script)
    path.chmod(0o755)
    return Outcome(f"wrote the hook {path}")


def install_difftool(repository: Repository, scope: str) -> Outcome:
    return _set(repository, scope, _DIFFTOOL_KEY, _command('difftool -- "$LOCAL" "$REMOTE" "$MERGED"'))


def install_driver(repository: Repository, scope: str) -> list[Outcome]:
    path = _attributes_file(repository, scope)
    existing = _content(path)
    if scope == "--local":
        current = repository.text("check-attr", "-z", "diff", "--", "diagram.cd").split("\0")[2]
        if current not in ("unspecified", "cdevo"):
            return [Outcome(f"*.cd files already have the diff attribute '{current}', which was left alone", True)]
    setting = _set(repository, scope, _DRIVER_KEY, _command("difftool --"))
    if setting.refused or _ATTRIBUTE.strip() in existing.splitlines():
        return [setting]
    # At the top of the file the line yields to everyone else's, and can be taken out again byte for byte.
    path.write_bytes(_MARKER.format(_make_room(path)).encode() + _ATTRIBUTE + existing)
    return [setting, Outcome(f"added `{_ATTRIBUTE.decode().strip()}` to {path}")]


def uninstall(repository: Repository, scope: str) -> list[Outcome]:
    outcomes = _remove_hook(repository) if scope == "--local" else []
    for key in (_DIFFTOOL_KEY, _DRIVER_KEY):
        if _OURS in (repository.attempt("config", scope, "--get", key) or ""):
            repository.run("config", scope, "--unset-all", key)
            outcomes.append(Outcome(f"removed the setting {key}"))
    path = _attributes_file(repository, scope)
    existing = _content(path)
    if found := re.search(_MARKER_PATTERN + re.escape(_ATTRIBUTE), existing):
        _restore(path, existing.replace(found[0], b""), int(found[1]))
        outcomes.append(Outcome(f"removed `{_ATTRIBUTE.decode().strip()}` from {path}"))
    return outcomes


def _remove_hook(repository: Repository) -> list[Outcome]:
    outcomes = []
    # `pre-commit install` moves an existing hook to the second name, and goes on running it.
    for name in ("pre-commit", "pre-commit.legacy"):
        path = repository.git_path("hooks") / name
        existing = _content(path)
        if (created := _created_by_us(existing)) is not None:
            rest = re.sub(_MARKER_PATTERN + rb"|exec .*-m cdevo hook.*\n?", b"", existing)
            others_added_lines = rest.removeprefix(b"#!/bin/sh").strip()
            _restore(path, rest if others_added_lines else b"", created)
            outcomes.append(Outcome(f"removed cdevo from {path}" if others_added_lines else f"removed the hook {path}"))
    return outcomes


def _command(arguments: str) -> str:
    """Names this Python, so PATH does not matter; -P keeps the work tree's own modules from being imported."""
    return f"{shlex.quote(Path(sys.executable).as_posix())} -P {_OURS}{arguments}"


def _set(repository: Repository, scope: str, key: str, value: str) -> Outcome:
    own = repository.attempt("config", scope, "--get", key)
    effective = repository.attempt("config", "--get", key) if scope == "--local" else own
    if own == value:
        return Outcome(f"{key} is already set")
    if effective and _OURS not in effective:
        return Outcome(f"{key} is already set to `{effective}`, which was left alone", True)
    repository.run("config", scope, key, value)
    return Outcome(f"set {key} to `{value}`" + (" for all repositories" if scope == "--global" else ""))


def _attributes_file(repository: Repository, scope: str) -> Path:
    if scope == "--local":
        return repository.git_path("info/attributes")
    configured = repository.attempt("config", "--global", "--includes", "--path", "--get", "core.attributesFile")
    return Path(configured or Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "git", "attributes"))


def _content(path: Path) -> bytes:
    return path.read_bytes() if path.is_file() else b""


def _created_by_us(content: bytes) -> int | None:
    found = re.search(_MARKER_PATTERN, content)
    return int(found[1]) if found else None


def _make_room(path: Path) -> int:
    """Makes the file's folders, and returns how many of them and the file were missing."""
    missing = sum(not part.exists() for part in (path, *path.parents))
    path.parent.mkdir(parents=True, exist_ok=True)
    return missing


def _restore(path: Path, content: bytes, created: int) -> None:
    if content or not created:
        path.write_bytes(content)
        return
    path.unlink()
    for folder in path.parents[: created - 1]:
        if not any(folder.iterdir()):
            folder.rmdir()
