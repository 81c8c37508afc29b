"""Makes a diagram's timeline."""

import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from typing import Any, NamedTuple

from cdevo.diff.options import Options, options_from_keywords, takes_option_keywords
from cdevo.errors import GitError, NoDiagramError
from cdevo.git.commits import CommitInfo, describe
from cdevo.git.repository import Repository
from cdevo.timeline.analysis import Key, Task, key_of
from cdevo.timeline.cache import Cache
from cdevo.timeline.entry import Entry, Timeline
from cdevo.timeline.lookup import steps_for_path
from cdevo.timeline.workers import run_tasks
from cdevo.versions.allowing import declared_in
from cdevo.versions.archive import Address, Archive
from cdevo.versions.lineage import Step, earlier_addresses
from cdevo.versions.outcome import Event, Outcome, holds_no_diagram
from cdevo.versions.version import Version

Progress = Callable[[int, int], None]


class Selection(NamedTuple):
    """Which commits a timeline shows."""

    revisions: str = "HEAD"
    first_parent: bool = False
    max_count: int | None = None
    about: str | None = None


class Work(NamedTuple):
    """How the comparisons are run. This makes no difference to their results."""

    use_cache: bool = True
    jobs: int | None = 1
    progress: Progress | None = None


@takes_option_keywords
def history(
    path: str | os.PathLike[str],
    revisions: str = "HEAD",
    *,
    k: int | None = None,
    first_parent: bool = False,
    max_count: int | None = None,
    no_cache: bool = False,
    jobs: int = 1,
    imports: bool = True,
    **options: Any,
) -> list[Entry]:
    """The commits that changed the diagram at `path`, newest first. Raises GitError.

    More than one job starts processes, so the calling script then needs an `if __name__ == "__main__"` guard.
    """
    chosen = options_from_keywords(k, options)
    if os.path.isdir(path):
        raise GitError(f"{os.fspath(path)} is a folder; name one diagram")
    repository, inner_path = Repository.tracking(os.fspath(path))
    archive = Archive(repository, imports=imports)
    with closing(archive.store.objects):
        historian = Historian(archive, inner_path, chosen, Work(not no_cache, jobs))
        return historian.timeline(Selection(revisions, first_parent, max_count)).entries


class Historian:
    def __init__(self, archive: Archive, path: str, options: Options, work: Work) -> None:
        self.archive = archive
        self._path = path
        self._options = options
        self._jobs = work.jobs
        self._progress = work.progress
        self._cache = Cache(archive.repository.common_folder(), options) if work.use_cache else None
        self._outcomes: dict[Task, Outcome] = {}
        self._addresses: dict[Key | None, Address | None] = {}

    def timeline(self, selection: Selection) -> Timeline:
        revisions, first_parent, max_count, about = selection
        if about:
            from cdevo.timeline.about import narrowed

            timeline = narrowed(self.timeline(Selection(revisions, first_parent)), about, self.archive)
            return timeline._replace(entries=timeline.entries[:max_count])
        steps = self._telling_steps(revisions, first_parent, max_count)
        infos = describe(self.archive.repository, [step.commit for step in steps])
        shallow = self.archive.repository.shallow_commits()
        entries = [self._entry(step, infos[step.commit], step.commit in shallow) for step in steps]
        return Timeline(self._path, revisions, entries, self._options)

    def _telling_steps(self, revisions: str, first_parent: bool, max_count: int | None) -> list[Step]:
        """Leaves out the commits in which the file held no diagram, or which changed nothing of it in its imports."""
        limit = max_count
        while True:
            steps = steps_for_path(self.archive, self._path, revisions, first_parent, limit)
            self._analyse(steps)
            telling = [step for step in steps if _is_telling(self._outcomes[_task(step)])]
            if limit is None or max_count is None or len(telling) >= max_count or len(steps) < limit:
                break
            limit *= 4
        errors = (self._outcomes[_task(step)].error for step in steps if not telling and ".." not in revisions)
        if error := next(filter(None, errors), None):
            raise error
        return telling[:max_count]

    def _from_last_readable(self, step: Step) -> Step:
        outcome = self._outcomes[_task(step)]
        if step.old and outcome.size and not outcome.comparison:
            for address in earlier_addresses(self.archive, step.old):
                earlier = step._replace(old=address)
                self._analyse([earlier])
                if self._outcomes[_task(earlier)].comparison:
                    return earlier
        return step

    def _entry(self, step: Step, info: CommitInfo, shallow: bool) -> Entry:
        compared = self._from_last_readable(step)
        outcome = self._outcomes[_task(compared)]
        had_diagram = step.old and not (outcome.event == "added" and holds_no_diagram(self.archive.version(step.old)))
        status: Event = "modified" if had_diagram else "added"
        if not outcome.size:
            status = "unreadable" if step.new and not isinstance(outcome.error, NoDiagramError) else "deleted"
        error = outcome.error if status == "unreadable" else None
        return Entry(
            commit=step.commit,
            base=compared.old.commit if compared.old and outcome.comparison else None,
            path=outcome.path,
            author=info.author,
            date=info.date,
            subject=info.subject,
            status=status,
            error=str(error) if error else None,
            error_line=error.line if error else None,
            comparison=outcome.comparison,
            renamed_from=step.old.path if step.old and step.old.path != outcome.path else None,
            shallow=shallow,
            skipped_unreadable=status == "modified" and (compared != step or not outcome.comparison),
            size=outcome.size,
            addresses=(compared.old, compared.new),
            through=outcome.through,
            declared=() if outcome.label in ("equivalent", "added") else declared_in(info.trailer),
        )

    def _analyse(self, steps: Sequence[Step]) -> None:
        self._addresses |= {key_of(address): address for step in steps for address in (step.old, step.new)}
        wanted = [task for task in dict.fromkeys(map(_task, steps)) if task not in self._outcomes]
        if self._cache:
            self._outcomes |= self._cache.load(wanted)
        missing = [task for task in wanted if task not in self._outcomes]
        outcomes = run_tasks(missing, self._versions, self._options, self._jobs)
        try:
            for done, (task, outcome) in enumerate(outcomes, 1):
                self._outcomes[task] = outcome
                if self._cache:
                    self._cache.add(task, outcome)
                if self._progress:
                    self._progress(done, len(missing))
        finally:
            outcomes.close()
            if self._cache:
                self._cache.save()

    def _versions(self, tasks: Iterable[Task]) -> dict[Key, Version]:
        keys = dict.fromkeys(key for task in tasks for key in task if key)
        return {key: self.archive.version(address) for key in keys if (address := self._addresses[key])}


def _is_telling(outcome: Outcome) -> bool:
    return outcome.event != "absent" and not outcome.is_unaffected


def _task(step: Step) -> Task:
    return Task(key_of(step.old), key_of(step.new))
