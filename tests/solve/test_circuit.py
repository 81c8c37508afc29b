from itertools import product

import pytest

from cdevo.solve.budget import Deadline
from cdevo.solve.sat.circuit import FALSE, TRUE, Circuit


@pytest.mark.parametrize(("lower", "upper"), [(0, 0), (0, 2), (1, 1), (1, None), (2, 3), (3, 4), (5, None), (7, None)])
def test_a_guarded_count_allows_exactly_what_it_says(lower, upper):
    circuit = Circuit()
    guard, a, b, c = (circuit.variable() for _ in range(4))
    circuit.require_count(guard, [a, b, b, -c, TRUE, FALSE], lower, upper)
    for guarded, *values in product((False, True), repeat=4):
        count = values[0] + 2 * values[1] + (not values[2]) + 1
        assumptions = [it if value else -it for it, value in zip((guard, a, b, c), (guarded, *values), strict=True)]
        within = lower <= count and (upper is None or count <= upper)
        assert circuit.solve(assumptions, Deadline(30)) == (within or not guarded)
