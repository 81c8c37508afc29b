"""Measures whole processes."""

import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path


def seconds(command: Sequence[object], runs: int = 5, expect: int = 0, cwd: Path | None = None) -> float:
    """The median of `runs`. A wrong exit code stops the benchmark, because a failure is often fast."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        result = subprocess.run(list(map(str, command)), capture_output=True, cwd=cwd)
        times.append(time.perf_counter() - start)
        if result.returncode != expect:
            sys.exit(f"{command} exited with {result.returncode}:\n{result.stderr.decode()}")
    return statistics.median(times)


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
