"""Measures whole processes."""

import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple


class Run(NamedTuple):
    command: Sequence[object]
    says: str = ""
    """What its output must hold."""
    code: int = 0
    cwd: Path | None = None


def seconds(run: Run, times: int = 5) -> float:
    return side_by_side([run], times)[0]


def side_by_side(runs: Sequence[Run], times: int = 5) -> list[float]:
    """The median for each. They take turns, so that a slow spell of the machine falls on all."""
    rounds = [[_timed(run) for run in runs] for _ in range(times)]
    return [statistics.median(column) for column in zip(*rounds, strict=True)]


def last_line(command: Sequence[object]) -> str:
    return subprocess.check_output(list(map(str, command)), text=True, stderr=subprocess.DEVNULL).splitlines()[-1]


def _timed(run: Run) -> float:
    """A wrong answer stops the benchmark, because a failure is often fast."""
    start = time.perf_counter()
    result = subprocess.run(list(map(str, run.command)), capture_output=True, text=True, cwd=run.cwd)
    elapsed = time.perf_counter() - start
    if result.returncode != run.code or run.says not in result.stdout + result.stderr:
        said = (result.stdout + result.stderr)[-2000:]
        sys.exit(f"{run.command} should say {run.says!r} and exit with {run.code}, not {result.returncode}:\n{said}")
    return elapsed


def peak_megabytes(command: Sequence[object]) -> float:
    """The largest resident size of the process and its descendants together, sampled from /proc."""
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL)
    peak = 0
    while process.poll() is None:
        peak = max(peak, _resident_kilobytes(process.pid))
        time.sleep(0.02)
    return peak / 1024


def _resident_kilobytes(pid: int) -> int:
    total = 0
    with suppress(OSError, StopIteration):
        status = Path(f"/proc/{pid}/status").read_text().splitlines()
        total += int(next(line for line in status if line.startswith("VmRSS")).split()[1])
        for thread in Path(f"/proc/{pid}/task").iterdir():
            total += sum(_resident_kilobytes(int(child)) for child in (thread / "children").read_text().split())
    return total
