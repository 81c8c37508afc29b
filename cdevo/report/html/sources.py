"""The source diffs on a card."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from cdevo.diagram.imports import file_of
from cdevo.diagram.source import decode
from cdevo.diff.result import Comparison, Side
from cdevo.report.source_diff import Row, diff_rows, split_lines
from cdevo.versions.pairs import Pair

MAX_ROWS = 2_000


class SourceView(NamedTuple):
    name: str
    """Empty for the diagram's own file."""
    rows: list[Row]
    is_binary: bool = False


class Sources:
    def __init__(self, pair: Pair, comparison: Comparison | None, error_line: int | None = None) -> None:
        self._old, self._new = (
            {"": it.content} | {file.path: file.content for file in it.imports.files} if it else {} for it in pair
        )
        self._paths = {"": ""} | {file.name: file.path for it in pair if it for file in it.imports.files}
        self._cited: dict[tuple[Side, str], set[int]] = {("new", ""): {error_line} if error_line else set()}
        for change in comparison.changes if comparison else ():
            self._cite("old", change.old_line)
            self._cite("new", change.new_line)
        # A diagram that comes or goes does not bring its imports along.
        self._shown = list(dict.fromkeys([*self._new, *self._old])) if all(pair) else [""]
        self.views = [view for view in map(self._view, self._shown) if view.rows or view.is_binary]

    def key(self, line: int | None) -> str:
        """Finds a line among the rows on the page."""
        return f"{self.number_of(self._paths.get(file_of(line), ''))}:{line}" if line else ""

    def number_of(self, path: str) -> int:
        return self._shown.index(path) if path in self._shown else 0

    def limited(self, count: int) -> Iterator[tuple[SourceView, bool]]:
        """Each view, and whether it was cut."""
        for view in self.views:
            yield view._replace(rows=view.rows[:count]), len(view.rows) > count
            count = max(0, count - len(view.rows))

    def _cite(self, side: Side, line: int | None) -> None:
        if line:
            self._cited.setdefault((side, self._paths.get(file_of(line), "")), set()).add(line)

    def _view(self, path: str) -> SourceView:
        old, new = self._old.get(path, b""), self._new.get(path, b"")
        cited = self._cited.get(("old", path), set()), self._cited.get(("new", path), set())
        if old == new and not any(cited):
            return SourceView(path, [])
        old_text, new_text = decode(old), decode(new)
        if new_text is None:
            return SourceView(path, [], is_binary=True)
        old_lines, new_lines = ([line.rstrip("\r\n") for line in split_lines(it)] for it in (old_text or "", new_text))
        return SourceView(path, list(islice(diff_rows(old_lines, new_lines, *cited), MAX_ROWS + 1)))
