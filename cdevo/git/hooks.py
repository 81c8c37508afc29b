"""Installs and removes the gate's hooks. What cdevo did not write is never changed."""

import os
import re
from pathlib import Path

from cdevo.git.marks import MARKER_PATTERN, Action, content_of, make_room, paths_created, restore
from cdevo.git.repository import Repository
from cdevo.notations.table import FIRST_SUFFIXES, SUFFIXES
from cdevo.resources import python_command, shell_command

# A merge without conflicts runs only the second.
HOOKS = ("pre-commit", "pre-merge-commit")

_ALL_NOTATIONS = b" --all-notations"
_OUR_LINE = re.compile(rb"^(?P<indent>[ \t]*)exec .*cdevo hook(?P<arguments>[^\r\n]*)\r?\n?", re.MULTILINE)
_PRE_COMMIT_LINES = """\
pre-commit manages this repository's hooks, so no hook was written. Add to .pre-commit-config.yaml under `repos:`

  - repo: local
    hooks:
      - id: cdevo
        name: cdevo
        entry: cdevo hook --all-notations
        language: system
        pass_filenames: false
        always_run: true
        stages: [pre-commit, pre-merge-commit]

Then run `pre-commit install -t pre-commit -t pre-merge-commit`.
"""


def install_hooks(repository: Repository) -> list[Action]:
    folder = repository.git_path("hooks")
    first = folder / HOOKS[0]
    configured = not os.path.lexists(first) and (repository.folder / ".pre-commit-config.yaml").exists()
    if configured or b"pre-commit.com" in content_of(first):
        return [Action(_PRE_COMMIT_LINES)]
    scripts = [_script(folder, name) for name in HOOKS]
    # Arguments after `hook` are the team's policy, which holds for merges too.
    policy = _call_in(content_of(scripts[0])) or b""
    actions = [_install(script, policy, is_shared=script.parent != folder) for script in scripts]
    gates_all = all(_ALL_NOTATIONS in (_call_in(content_of(script)) or b"") for script in scripts)
    if not any(action.refused for action in actions):
        patterns = " ".join(f"*{suffix}" for suffix in (SUFFIXES if gates_all else FIRST_SUFFIXES))
        hint = "" if gates_all else "; add --all-notations to the call for PlantUML, Mermaid and Ecore"
        actions.append(Action(f"the gate looks at the class diagrams in {patterns}{hint}"))
    return actions + _reach(repository, folder)


def remove_hooks(repository: Repository) -> list[Action]:
    folder = repository.git_path("hooks")
    # `pre-commit install` moves an existing hook to a `.legacy` name, and goes on running it.
    paths = [path for name in HOOKS for path in (_script(folder, name), folder / name, folder / f"{name}.legacy")]
    actions = []
    # The hook that was written first knows which folders were made, so it goes last.
    for path in reversed(dict.fromkeys(paths)):
        existing = content_of(path)
        if (created := paths_created(existing)) is not None:
            rest = _OUR_LINE.sub(b"", re.sub(MARKER_PATTERN, b"", existing))
            others_added_lines = rest.removeprefix(b"#!/bin/sh").strip()
            restore(path, rest if others_added_lines else b"", created)
            actions.append(Action(f"removed cdevo from {path}" if others_added_lines else f"removed the hook {path}"))
    return actions[::-1]


def _script(folder: Path, name: str) -> Path:
    """The file that a person's commands belong in. Husky's own hook is a stub that runs one from the folder above."""
    is_husky = folder.name == "_" and (folder / "h").is_file() and (folder / name).is_file()
    is_stub = is_husky and paths_created(content_of(folder / name)) is None
    return folder.parent / name if is_stub else folder / name


def _install(path: Path, policy: bytes, *, is_shared: bool) -> Action:
    """A shared script is committed, so if it can, it does not name this machine's Python."""
    command = f"{shell_command() if is_shared else python_command()} hook"
    existing = content_of(path)
    if os.path.lexists(path) and paths_created(existing) is None:
        return _advice(path, command + os.fsdecode(_for_all_notations(policy)), is_shared)
    line = b"exec " + os.fsencode(command)
    if _OUR_LINE.search(existing):
        script = _OUR_LINE.sub(
            lambda it: (
                it["indent"]
                + line
                + _for_all_notations(it["arguments"] if it["arguments"].replace(_ALL_NOTATIONS, b"") else policy)
                + b"\n"
            ),
            existing,
        )
    else:
        script = (existing or b"#!/bin/sh\n" + make_room(path)) + line + _for_all_notations(policy) + b"\n"
    if script == existing and os.access(path, os.X_OK):
        return Action(f"the hook {path} is already installed")
    path.write_bytes(script)
    path.chmod(0o755)
    return Action(f"wrote the hook {path}")


def _for_all_notations(arguments: bytes) -> bytes:
    return arguments if _ALL_NOTATIONS in arguments else _ALL_NOTATIONS + arguments


def _advice(path: Path, command: str, is_shared: bool) -> Action:
    existing = content_of(path)
    if _call_in(existing) is None:
        is_shell = not existing.startswith(b"#!") or re.match(rb"#!.*sh\b", existing)
        how = "Add this line to it, before any `exit` or `exec`" if is_shell else "Make it do what this shell line does"
        return Action(f"{path} is someone else's hook and was left alone. {how}:\n  {command} || exit", refused=True)
    if not is_shared and not os.access(path, os.X_OK):
        return Action(f"{path} calls cdevo, but git skips it because it is not executable", refused=True)
    return Action(f"{path} already calls cdevo")


def _call_in(script: bytes) -> bytes | None:
    """The arguments with which a script calls the gate, unless the call is commented out or never reached."""
    for line in script.splitlines():
        if not line.lstrip().startswith(b"#") and (call := re.search(rb"cdevo hook((?: +[^\s|&;#]+)*)", line)):
            return call[1]
        if re.match(rb"exit\b|exec +[^\s\d<>]", line):
            break
    return None


def _reach(repository: Repository, folder: Path) -> list[Action]:
    setting = repository.attempt("config", "--show-scope", "--path", "--get", "core.hooksPath") or ""
    scope, _, value = setting.partition("\t")
    is_inside = any(folder.is_relative_to(it) for it in (repository.folder, repository.common_folder()))
    if not os.path.isabs(value) or (is_inside and scope not in ("global", "system")):
        return []
    message = f"{folder} is set as core.hooksPath ({scope}), so the gate now runs in every repository that uses it"
    return [Action(f"{message}; `cdevo uninstall` takes it out of all of them")]
