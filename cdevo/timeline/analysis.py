"""Reads and compares blobs. Nothing here depends on commits or paths, so its results can be cached."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from cdevo.diagram.load import parse
from cdevo.diagram.model import Diagram, Notice
from cdevo.diff.options import Options
from cdevo.diff.result import Comparison
from cdevo.errors import DiagramError
from cdevo.timeline.entry import Size

Reading = Size | Notice
"""A blob's size, or the error that makes it unreadable."""


class Task(NamedTuple):
    """Read the blob `new`, and compare it with `old` if there is one."""

    old: str | None
    new: str


class Finding(NamedTuple):
    old: Reading | None
    new: Reading
    comparison: Comparison | None

    @property
    def complete(self) -> bool:
        """No limit cut the search short, so more time would change nothing."""
        return not self.comparison or not (self.comparison.removed.note or self.comparison.added.note)


class Analyst:
    """Parses each blob once, and keeps its diagram just as long as a later task needs it."""

    def __init__(self, tasks: Sequence[Task], options: Options) -> None:
        self._options = options
        self._uses = Counter(blob for task in tasks for blob in task if blob)
        self._parsed: dict[str, Diagram | Notice] = {}

    def run(self, task: Task, contents: Mapping[str, bytes]) -> Finding:
        from cdevo.diff.compare import compare_with

        old = self._take(task.old, contents) if task.old else None
        new = self._take(task.new, contents)
        comparison = None
        if isinstance(old, Diagram) and isinstance(new, Diagram):
            comparison = compare_with(old, new, self._options)
        return Finding(None if old is None else _reading(old), _reading(new), comparison)

    def _take(self, blob: str, contents: Mapping[str, bytes]) -> Diagram | Notice:
        if blob not in self._parsed:
            try:
                self._parsed[blob] = parse(contents[blob])
            except DiagramError as error:
                self._parsed[blob] = Notice(error.line, error.column, error.message)
        self._uses[blob] -= 1
        return self._parsed[blob] if self._uses[blob] else self._parsed.pop(blob)


def analyse_batch(tasks: Sequence[Task], contents: Mapping[str, bytes], options: Options) -> list[Finding]:
    analyst = Analyst(tasks, options)
    return [analyst.run(task, contents) for task in tasks]


def batches(tasks: Sequence[Task], size: int) -> Iterator[Sequence[Task]]:
    return (tasks[start : start + size] for start in range(0, len(tasks), size))


def blobs_of(tasks: Sequence[Task]) -> list[str]:
    return list(dict.fromkeys(blob for task in tasks for blob in task if blob))


def _reading(parsed: Diagram | Notice) -> Reading:
    if isinstance(parsed, Notice):
        return parsed
    return Size(sum(not type_.external for type_ in parsed.types.values()), len(parsed.associations))
