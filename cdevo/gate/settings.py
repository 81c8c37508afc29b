"""Reads `.cdevo.toml`, and says what it sets for a path."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from cdevo.diagram.names import close_name
from cdevo.diagram.source import decode
from cdevo.diff.options import Options
from cdevo.errors import CdevoError
from cdevo.gate.globs import matches
from cdevo.git.idle import SETTINGS_FILE
from cdevo.notations.files import Files
from cdevo.versions.allowing import allowed_verdicts

Table = dict[str, Any]

OPTION_KEYS = ("world", "abstract", "timeout")
_KINDS = {
    "allow": "a list of strings",
    "exclude": "a list of strings",
    "all_notations": "true or false",
    "world": "a string",
    "abstract": "a string",
    "timeout": "a number",
}


class SettingsError(CdevoError):
    """The settings cannot be used."""


class Settings(NamedTuple):
    top: Mapping[str, Any] = {}
    overrides: Sequence[Table] = ()

    def at(self, path: str) -> Table:
        merged = dict(self.top)
        for override in self.overrides:
            if matches(path, override["paths"]):
                merged |= override
        return merged

    @property
    def any_all_notations(self) -> bool:
        return any(table.get("all_notations") for table in (self.top, *self.overrides))


def settings_in(files: Files, name: str = SETTINGS_FILE) -> Settings:
    """`name` is what errors call the file."""
    target, _ = files.route(SETTINGS_FILE)
    content = files.content(target) if target else None
    if content is None:
        return Settings()
    import tomllib

    try:
        if (text := decode(content)) is None:
            raise ValueError("this is not a text file")
        return _settings(tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n").replace("\u00a0", " ")))
    except (ValueError, RecursionError) as error:
        raise SettingsError(f"{name}: {error}") from None


def _settings(top: Table) -> Settings:
    overrides = top.pop("override", [])
    if not isinstance(overrides, list) or not all(isinstance(it, dict) for it in overrides):
        raise ValueError("override: write each as a table that starts with [[override]]")
    _check(top, _KINDS, "")
    for number, override in enumerate(overrides, 1):
        _check(override, _KINDS | {"paths": "a list of strings"}, f" in override {number}")
        if not override.get("paths"):
            raise ValueError(f"paths in override {number}: this key is needed, with at least one glob")
    return Settings(top, overrides)


def _check(table: Table, kinds: dict[str, str], place: str) -> None:
    for key, value in table.items():
        if key not in kinds:
            close = close_name(key, [*kinds, "override"])
            hint = f"did you mean {close}?" if close and close != key else f"the keys are {', '.join(kinds)}"
            raise ValueError(f"{key}{place}: unknown key; {hint}")
        if _kind_of(value) != kinds[key]:
            raise ValueError(f"{key}{place}: this must be {kinds[key]}")
        try:
            allowed_verdicts(value if key == "allow" else [])
            Options(**({key: value} if key in OPTION_KEYS else {}))
        except (ValueError, CdevoError) as error:
            raise ValueError(f"{key}{place}: {error}") from None


def _kind_of(value: object) -> str:
    if isinstance(value, list) and all(isinstance(it, str) for it in value):
        return "a list of strings"
    return {bool: "true or false", str: "a string", int: "a number", float: "a number"}.get(type(value), "")
