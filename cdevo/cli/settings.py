"""Finds the settings that hold for a command."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from cdevo.cli.output import show
from cdevo.gate.settings import Settings, SettingsError, settings_in
from cdevo.git.idle import SETTINGS_FILE
from cdevo.git.work_tree import top_above
from cdevo.notations.files import Disk

if TYPE_CHECKING:
    from cdevo.git.trees import Store, Tree


def settings_around(name: str) -> tuple[Settings, str]:
    """Those of the work tree that holds a file or folder, and its path there."""
    place = Path(os.path.realpath(os.path.dirname(name)), os.path.basename(name))
    place = place.resolve() if place.is_dir() else place
    top = top_above(place)
    return (settings_in(Disk(top)), place.relative_to(top).as_posix()) if top else (Settings(), name)


def settings_that_judge(store: "Store", base: str | None, result: "Tree") -> Settings:
    """The base's, so that no change can loosen the rules for itself. New ones must be sound, too."""
    before = store.tree(base)
    is_edited = before.item(SETTINGS_FILE) != result.item(SETTINGS_FILE)
    if is_edited:
        settings_in(result)
    try:
        return settings_in(before, f"{SETTINGS_FILE} in {(base or '')[:7]}")
    except SettingsError as error:
        if not is_edited:
            raise
        # Broken settings must not block the commit that mends them.
        show([f"warning: {error}; every notation is judged by the strictest rules instead"], sys.stderr)
        return Settings({"all_notations": True})
