"""Finds the files that ship with the package, and the command that runs it."""

import shlex
import shutil
import sys
from pathlib import Path


def bundled(relative_path: str) -> Path:
    """A wheel holds these under `cdevo/bundled`; a checkout keeps them beside the package."""
    package = Path(__file__).parent
    installed = package / "bundled" / relative_path
    return installed if installed.exists() else package.parent / relative_path


def shell_command() -> str:
    """What a person types to run cdevo, in any folder."""
    found = shutil.which("cdevo")
    return "cdevo" if found and Path(found).is_absolute() else python_command()


def python_command() -> str:
    """Names this Python, so PATH does not matter; -P keeps the work tree's own modules from being imported."""
    return f"{shlex.quote(Path(sys.executable).as_posix())} -P -m cdevo"
