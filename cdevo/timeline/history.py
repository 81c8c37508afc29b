"""Makes a diagram's timeline."""

import os
from collections.abc import Callable, Iterable
from dataclasses import replace

from cdevo.diagram.model import Notice
from cdevo.diff.options import DEFAULT_TIMEOUT, DEFAULT_WITNESSES, Options, options_from_keywords
from cdevo.errors import GitError
from cdevo.git.repository import Repository
from cdevo.git.walker import CommitInfo, Step, Version, Walker, describe, find_steps
from cdevo.timeline.analysis import Finding, Task
from cdevo.timeline.cache import Cache
from cdevo.timeline.entry import Entry, Size, Status, Timeline
from cdevo.timeline.workers import run_tasks

Progress = Callable[[int, int], None]


def history(
    path: str | os.PathLike[str],
    revisions: str = "HEAD",
    *,
    k: int | None = None,
    scope: int | None = None,
    witnesses: int = DEFAULT_WITNESSES,
    filter: str = "reason",
    abstract: str | None = None,
    timeout: float | None = DEFAULT_TIMEOUT,
    world: str = "closed",
    first_parent: bool = False,
    max_count: int | None = None,
    no_cache: bool = False,
    jobs: int = 1,
) -> list[Entry]:
    """The commits that changed the diagram at `path`, newest first. Raises GitError.

    More than one job starts processes, so the calling script then needs an `if __name__ == "__main__"` guard.
    """
    options = options_from_keywords(k, scope, witnesses, filter, abstract, timeout, world)
    historian = Historian(os.fspath(path), options, use_cache=not no_cache, jobs=jobs)
    return historian.timeline(revisions, first_parent, max_count).entries


class Historian:
    def __init__(
        self, path: str, options: Options, *, use_cache: bool, jobs: int, progress: Progress | None = None
    ) -> None:
        self.repository, self._path = Repository.containing(path)
        if os.path.isdir(path):
            raise GitError(f"{path} is a folder; name one diagram")
        self._options = options
        self._jobs = jobs
        self._progress = progress
        self._cache = Cache(self.repository.common_folder(), options) if use_cache else None
        self._findings: dict[Task, Finding] = {}

    def timeline(self, revisions: str, first_parent: bool, max_count: int | None) -> Timeline:
        steps = find_steps(self.repository, self._path, revisions, first_parent, max_count)
        infos = describe(self.repository, [step.version.commit for step in steps])
        self._analyse(_task(step.base, step.version) for step in steps if step.version.blob)
        walker = Walker(self.repository)
        shallow = self.repository.shallow_commits()
        entries = [
            self._entry(step, self._readable_base(step, walker), infos[step.version.commit], shallow) for step in steps
        ]
        return Timeline(self._path, revisions, entries)

    def _readable_base(self, step: Step, walker: Walker) -> Version | None:
        if not step.base or not step.version.blob:
            return None
        finding = self._findings[_task(step.base, step.version)]
        if finding.comparison:
            return step.base
        if isinstance(finding.new, Notice):
            return None
        for earlier in walker.earlier_versions(step.base):
            task = _task(earlier, step.version)
            self._analyse([task])
            if self._findings[task].comparison:
                return earlier
        return None

    def _entry(self, step: Step, base: Version | None, info: CommitInfo, shallow: set[str]) -> Entry:
        version = step.version
        finding = self._findings[_task(base or step.base, version)] if version.blob else None
        status: Status = "deleted" if finding is None else "modified" if step.base else "added"
        error = error_line = size = comparison = None
        if finding and isinstance(finding.new, Size):
            size = finding.new
        elif finding and isinstance(finding.new, Notice):
            status, error, error_line = "unreadable", finding.new.located(version.path), finding.new.line
        if base and finding and finding.comparison:
            comparison = replace(finding.comparison, old_path=base.path, new_path=version.path)
        shown_base = base or step.base
        return Entry(
            commit=version.commit,
            base=base.commit if base else None,
            path=version.path,
            author=info.author,
            date=info.date,
            subject=info.subject,
            status=status,
            error=error,
            error_line=error_line,
            comparison=comparison,
            renamed_from=step.base.path if step.base and step.base.path != version.path else None,
            shallow=version.commit in shallow,
            skipped_unreadable=status == "modified" and base != step.base,
            size=size,
            blobs=(shown_base.blob if shown_base else None, version.blob),
        )

    def _analyse(self, tasks: Iterable[Task]) -> None:
        wanted = [task for task in dict.fromkeys(tasks) if task not in self._findings]
        if self._cache:
            self._findings |= self._cache.load(wanted)
        missing = [task for task in wanted if task not in self._findings]
        findings = run_tasks(missing, self.repository.read_blobs, self._options, self._jobs)
        try:
            for done, (task, finding) in enumerate(findings, 1):
                self._findings[task] = finding
                if self._cache:
                    self._cache.add(task, finding)
                if self._progress:
                    self._progress(done, len(missing))
        finally:
            findings.close()
            if self._cache:
                self._cache.save()


def _task(base: Version | None, version: Version) -> Task:
    assert version.blob
    return Task(base.blob if base else None, version.blob)
