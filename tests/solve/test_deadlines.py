import os
import signal
import subprocess

import pytest

from cdevo.solve.budget import Deadline, OutOfTime
from cdevo.solve.counting.arithmetic import Arithmetic, new_context, total
from cdevo.solve.sat.circuit import TRUE, Circuit


def endless_sat(deadline):
    """Thirty pigeons, twenty-nine holes."""
    circuit = Circuit()
    grid = [[circuit.variable() for _ in range(29)] for _ in range(30)]
    for row in grid:
        circuit.require(*row)
    for column in zip(*grid, strict=True):
        circuit.require_count(TRUE, column, 0, 1)
    circuit.solve([], deadline)


def endless_arithmetic(deadline):
    """Subset sum over large numbers."""
    math = Arithmetic(new_context())
    weights = {math.number(): pow(7, 50 + index, 10**18 + 9) for index in range(60)}
    for name in weights:
        math.require(f"(<= {name} 1)")
    math.solve(f"(= {total(f'(* {w} {name})' for name, w in weights.items())} {sum(weights.values()) // 2})", deadline)


@pytest.mark.parametrize("problem", [endless_sat, endless_arithmetic])
def test_the_time_limit_and_ctrl_c_reach_into_each_solver(problem):
    with pytest.raises(OutOfTime):
        problem(Deadline(0.5))
    # A shell starts background jobs with Ctrl-C ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen(["sh", "-c", f"sleep 1; kill -INT {os.getpid()}"]), pytest.raises(KeyboardInterrupt):
        problem(Deadline(120))
