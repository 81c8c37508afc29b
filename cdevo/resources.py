"""Finds the files that ship with the package."""

from pathlib import Path


def bundled(relative_path: str) -> Path:
    """A wheel holds these under `cdevo/bundled`; a checkout keeps them beside the package."""
    package = Path(__file__).parent
    installed = package / "bundled" / relative_path
    return installed if installed.exists() else package.parent / relative_path
