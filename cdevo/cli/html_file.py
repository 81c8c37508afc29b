"""Where the HTML report goes."""

import os
import stat
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from cdevo.cli.output import show
from cdevo.errors import CdevoError
from cdevo.notations.table import is_diagram_path


class HtmlFile:
    """Made before the work starts, so that a bad path wastes no time."""

    def __init__(self, path: str | None, diagrams: Sequence[str], open_it: bool) -> None:
        self._open_it = open_it
        self._name = path or os.path.join(tempfile.mkdtemp(prefix="cdevo-"), "report.html")
        self._path = Path(os.path.realpath(self._name))
        try:
            self._refuse_unfit(diagrams)
            tempfile.TemporaryFile(dir=self._path.parent).close()
        except OSError as error:
            raise self._cannot_write(error.strerror) from None

    def write(self, page: str) -> None:
        """Readers see the old file or the whole new one, never a part."""
        draft = self._path.with_name(f".cdevo-{os.getpid()}.tmp")
        try:
            with open(draft, "xb") as file:
                file.write(page.encode())
            if self._path.exists():
                draft.chmod(stat.S_IMODE(self._path.stat().st_mode))
            draft.replace(self._path)
        except OSError as error:
            raise self._cannot_write(error.strerror) from None
        finally:
            draft.unlink(missing_ok=True)
        if self._open_it:
            import webbrowser

            if not webbrowser.open(self._path.as_uri()):
                show(["cdevo: no browser could be opened"], sys.stderr)

    def announce(self) -> None:
        show([f"wrote {self._name}"], sys.stderr)

    def _refuse_unfit(self, diagrams: Sequence[str]) -> None:
        path = self._path
        same = (
            os.path.realpath(it) == str(path) or (path.exists() and os.path.exists(it) and path.samefile(it))
            for it in diagrams
        )
        if is_diagram_path(path.name) or any(same):
            raise self._cannot_write("that would overwrite a diagram")
        if path.is_dir() or self._name.endswith("/"):
            raise self._cannot_write("it is a folder")
        if path.exists() and not (path.is_file() and os.access(path, os.W_OK)):
            raise self._cannot_write("it is not a writable file")

    def _cannot_write(self, cause: str | None) -> CdevoError:
        return CdevoError(f"cannot write the report to {self._name}: {cause}")
