"""Sets up the difftool and the diff driver, and undoes all that `install` did."""

import os
import re
from pathlib import Path

from cdevo.git.hooks import remove_hooks
from cdevo.git.marks import MARKER_PATTERN, Action, content_of, make_room, restore
from cdevo.git.repository import Repository
from cdevo.notations.table import FIRST_SUFFIXES, SUFFIXES
from cdevo.resources import python_command

_DIFFTOOL_KEY = "difftool.cdevo.cmd"
_DRIVER_KEY = "diff.cdevo.command"
_OURS = "-m cdevo "
_PATTERNS = [f"*{suffix}" for suffix in SUFFIXES]
_OUR_ATTRIBUTES = re.compile(MARKER_PATTERN + rb"(?:\*\.\w+ diff=cdevo\n)+")


def install_difftool(repository: Repository, scope: str) -> Action:
    return _set(repository, scope, _DIFFTOOL_KEY, python_command() + ' difftool -- "$LOCAL" "$REMOTE" "$MERGED"')


def install_driver(repository: Repository, scope: str) -> list[Action]:
    taken = _taken_patterns(repository) if scope == "--local" else {}
    actions = [
        Action(
            f"{it} files already have the diff attribute '{taken[it]}', which was left alone", it[1:] in FIRST_SUFFIXES
        )
        for it in taken
    ]
    free = [pattern for pattern in _PATTERNS if pattern not in taken]
    if not free:
        return actions
    setting = _set(repository, scope, _DRIVER_KEY, f"{python_command()} difftool --")
    path = _attributes_file(repository, scope)
    existing = content_of(path)
    missing = [pattern for pattern in free if f"{pattern} diff=cdevo".encode() not in existing.splitlines()]
    if setting.refused or not missing:
        return [setting, *actions]
    lines = "".join(f"{pattern} diff=cdevo\n" for pattern in missing).encode()
    if ours := _OUR_ATTRIBUTES.search(existing):
        path.write_bytes(existing.replace(ours[0], ours[0] + lines))
    else:
        # At the top of the file the lines yield to everyone else's, and can be taken out again byte for byte.
        path.write_bytes(make_room(path) + lines + existing)
    return [setting, Action(f"added `diff=cdevo` for {' '.join(missing)} to {path}"), *actions]


def _taken_patterns(repository: Repository) -> dict[str, str]:
    """The diff attribute of each kind of diagram file that has someone else's."""
    fields = repository.text("check-attr", "-z", "diff", "--", *(f"diagram{it}" for it in SUFFIXES)).split("\0")
    values = dict(zip(_PATTERNS, fields[2::3], strict=True))
    return {pattern: value for pattern, value in values.items() if value not in ("unspecified", "cdevo")}


def uninstall(repository: Repository, scope: str) -> list[Action]:
    actions = remove_hooks(repository) if scope == "--local" else []
    for key in (_DIFFTOOL_KEY, _DRIVER_KEY):
        if _OURS in (repository.attempt("config", scope, "--get", key) or ""):
            repository.run("config", scope, "--unset-all", key)
            actions.append(Action(f"removed the setting {key}"))
    path = _attributes_file(repository, scope)
    existing = content_of(path)
    if found := _OUR_ATTRIBUTES.search(existing):
        restore(path, existing.replace(found[0], b""), int(found[1]))
        actions.append(Action(f"removed `diff=cdevo` from {path}"))
    return actions


def _set(repository: Repository, scope: str, key: str, value: str) -> Action:
    own = repository.attempt("config", scope, "--get", key)
    effective = repository.attempt("config", "--get", key) if scope == "--local" else own
    if own == value:
        return Action(f"{key} is already set")
    if effective and _OURS not in effective:
        return Action(f"{key} is already set to `{effective}`, which was left alone", True)
    repository.run("config", scope, key, value)
    return Action(f"set {key} to `{value}`" + (" for all repositories" if scope == "--global" else ""))


def _attributes_file(repository: Repository, scope: str) -> Path:
    if scope == "--local":
        return repository.git_path("info/attributes")
    configured = repository.attempt("config", "--global", "--includes", "--path", "--get", "core.attributesFile")
    return Path(configured or Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "git", "attributes"))
