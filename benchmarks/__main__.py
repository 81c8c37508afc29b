"""Prints the table in docs/performance.md. Arguments name the groups to run; by default, all."""

import sys
import tempfile
from pathlib import Path

from benchmarks import against_alloy, diagrams, gate, repositories
from benchmarks.rows import Unavailable

GROUPS = (
    against_alloy.paper,
    against_alloy.montiarc,
    diagrams.history,
    diagrams.size,
    diagrams.hard,
    diagrams.copies,
    diagrams.limits,
    repositories.large,
    repositories.blobless,
    repositories.many,
    gate.hook,
    gate.imports,
)


def main() -> None:
    print("| work | measured | result | target |\n| --- | --- | --- | --- |")
    for group in GROUPS:
        if group.__name__ not in (sys.argv[1:] or [group.__name__]):
            continue
        with tempfile.TemporaryDirectory() as scratch:
            try:
                for row in group(Path(scratch)):
                    print(row, flush=True)
            except Unavailable as reason:
                print(f"skipping {group.__name__}: {reason}", file=sys.stderr)


if __name__ == "__main__":
    main()
