"""Works out the outcomes of a run of tasks. Nothing here talks to git, so it can run in another process."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from cdevo.diff.options import Options
from cdevo.versions.archive import Address
from cdevo.versions.outcome import Outcome, Reading, outcome_of, reading_of
from cdevo.versions.version import Version


class Key(NamedTuple):
    """All that the reading of a version depends on."""

    path: str
    digest: str


class Task(NamedTuple):
    old: Key | None
    new: Key | None


def key_of(address: Address | None) -> Key | None:
    return address and Key(address.path, address.digest)


class Analyst:
    """Reads each version once, and keeps its diagram just as long as a later task needs it."""

    def __init__(self, tasks: Iterable[Task], options: Options) -> None:
        self._options = options
        self._uses = Counter(key for task in tasks for key in task if key)
        self._readings: dict[Key, Reading] = {}

    def run(self, task: Task, versions: Mapping[Key, Version]) -> Outcome:
        readings = {versions[key]: self._take(key, versions[key]) for key in task if key}
        old, new = (key and versions[key] for key in task)
        return outcome_of(old, new, self._options, readings.__getitem__)

    def _take(self, key: Key, version: Version) -> Reading:
        if key not in self._readings:
            self._readings[key] = reading_of(version)
        self._uses[key] -= 1
        return self._readings[key] if self._uses[key] else self._readings.pop(key)


def analyse_batch(tasks: Sequence[Task], versions: Mapping[Key, Version], options: Options) -> list[Outcome]:
    analyst = Analyst(tasks, options)
    return [analyst.run(task, versions) for task in tasks]


def batches(tasks: Sequence[Task], size: int) -> Iterator[Sequence[Task]]:
    return (tasks[start : start + size] for start in range(0, len(tasks), size))
