"""Sets up the difftool and the diff driver, and undoes all that `install` did."""

import os
import re
from pathlib import Path

from cdevo.git.hooks import remove_hooks
from cdevo.git.marks import MARKER_PATTERN, Action, content_of, make_room, restore
from cdevo.git.repository import Repository
from cdevo.resources import python_command

_DIFFTOOL_KEY = "difftool.cdevo.cmd"
_DRIVER_KEY = "diff.cdevo.command"
_OURS = "-m cdevo "
_ATTRIBUTE = b"*.cd diff=cdevo\n"


def install_difftool(repository: Repository, scope: str) -> Action:
    return _set(repository, scope, _DIFFTOOL_KEY, python_command() + ' difftool -- "$LOCAL" "$REMOTE" "$MERGED"')


def install_driver(repository: Repository, scope: str) -> list[Action]:
    path = _attributes_file(repository, scope)
    existing = content_of(path)
    if scope == "--local":
        current = repository.text("check-attr", "-z", "diff", "--", "diagram.cd").split("\0")[2]
        if current not in ("unspecified", "cdevo"):
            return [Action(f"*.cd files already have the diff attribute '{current}', which was left alone", True)]
    setting = _set(repository, scope, _DRIVER_KEY, f"{python_command()} difftool --")
    if setting.refused or _ATTRIBUTE.strip() in existing.splitlines():
        return [setting]
    # At the top of the file the line yields to everyone else's, and can be taken out again byte for byte.
    path.write_bytes(make_room(path) + _ATTRIBUTE + existing)
    return [setting, Action(f"added `{_ATTRIBUTE.decode().strip()}` to {path}")]


def uninstall(repository: Repository, scope: str) -> list[Action]:
    actions = remove_hooks(repository) if scope == "--local" else []
    for key in (_DIFFTOOL_KEY, _DRIVER_KEY):
        if _OURS in (repository.attempt("config", scope, "--get", key) or ""):
            repository.run("config", scope, "--unset-all", key)
            actions.append(Action(f"removed the setting {key}"))
    path = _attributes_file(repository, scope)
    existing = content_of(path)
    if found := re.search(MARKER_PATTERN + re.escape(_ATTRIBUTE), existing):
        restore(path, existing.replace(found[0], b""), int(found[1]))
        actions.append(Action(f"removed `{_ATTRIBUTE.decode().strip()}` from {path}"))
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
