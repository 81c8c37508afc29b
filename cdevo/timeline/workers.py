"""Runs tasks in this process at first, and on several cores once the rest would repay starting them."""

import gc
import os
import signal
import sys
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager

from cdevo.diff.options import Options
from cdevo.timeline.analysis import Analyst, Key, Task, analyse_batch, batches
from cdevo.versions.outcome import Outcome
from cdevo.versions.version import Version

ReadVersions = Callable[[Sequence[Task]], dict[Key, Version]]

_TRIAL_SECONDS = 0.15
_WORTHWHILE_SECONDS = 0.8
_BATCH_SECONDS = 0.3
_MAX_BATCH = 200
_LEAST_WORKER_MEGABYTES = 90
_GROWTH = 1.5
# The rest is left for the results, which this process gathers.
_MEGABYTES_FOR_ALL = 400
# Windows cannot wait on more processes at once.
_MAX_WINDOWS_WORKERS = 61


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def affordable_jobs() -> int:
    """As many as keep all processes under 500 MB. Each will grow somewhat larger than this one has so far."""
    megabytes = _LEAST_WORKER_MEGABYTES
    if sys.platform != "win32":
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        megabytes = max(megabytes, int(_GROWTH * peak / (2**20 if sys.platform == "darwin" else 2**10)))
    return max(1, min(available_cores(), _MEGABYTES_FOR_ALL // megabytes))


def usable_jobs(jobs: int) -> int:
    return min(jobs, _MAX_WINDOWS_WORKERS) if sys.platform == "win32" else jobs


def run_tasks(
    tasks: Sequence[Task], read: ReadVersions, options: Options, jobs: int | None
) -> Generator[tuple[Task, Outcome], None, None]:
    """Yields every task with its outcome, in no particular order. Without `jobs`, memory decides."""
    started = time.monotonic()
    for done, result in enumerate(_run_here(tasks, read, options), 1):
        yield result
        elapsed, rest = time.monotonic() - started, len(tasks) - done
        is_long = rest > 1 and elapsed > _TRIAL_SECONDS and elapsed / done * rest > _WORTHWHILE_SECONDS
        if is_long and (workers := usable_jobs(jobs or affordable_jobs())) > 1:
            size = max(1, min(int(_BATCH_SECONDS * done / elapsed), _MAX_BATCH, rest // (3 * workers)))
            yield from _run_in_pool(list(batches(tasks[done:], size)), read, options, workers)
            return


def _run_here(tasks: Sequence[Task], read: ReadVersions, options: Options) -> Iterator[tuple[Task, Outcome]]:
    analyst = Analyst(tasks, options)
    return ((task, analyst.run(task, read([task]))) for task in tasks)


def _run_in_pool(
    waiting: list[Sequence[Task]], read: ReadVersions, options: Options, jobs: int
) -> Iterator[tuple[Task, Outcome]]:
    """This process is one of the jobs. It works from the far end, and hands out batches between its own tasks."""
    import multiprocessing
    from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait

    # Forking is unsafe once z3 has started its timer threads.
    pool = ProcessPoolExecutor(
        min(jobs - 1, len(waiting)), multiprocessing.get_context("spawn"), _start_worker, (gc.get_threshold()[0],)
    )
    strangers = set(multiprocessing.active_children())
    running: dict[Future[list[Outcome]], Sequence[Task]] = {}
    try:
        own: Iterator[tuple[Task, Outcome]] | None = None
        while waiting or running or own:
            while waiting and len(running) < 2 * (jobs - 1):
                batch = waiting.pop(0)
                versions = read(batch)
                with _ctrl_c_held_back():
                    running[pool.submit(analyse_batch, batch, versions, options)] = batch
            own = own or (_run_here(waiting.pop(), read, options) if waiting else None)
            if result := own and next(own, None):
                yield result
            else:
                own = None
            patience = 0 if own or waiting else None
            for future in wait(running, patience, FIRST_COMPLETED).done:
                yield from zip(running.pop(future), future.result(), strict=True)
    finally:
        for worker in set(multiprocessing.active_children()) - strangers:
            worker.terminate()
        pool.shutdown()


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """Workers that start in here inherit the block. Ctrl-C then reaches only the parent, which stops them."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(collection_threshold: int) -> None:
    """It collects garbage as seldom as its parent, and ends if that is killed."""
    import multiprocessing
    import threading

    gc.set_threshold(collection_threshold)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
