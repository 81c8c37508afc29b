"""A SAT solver with gates and guarded cardinality constraints on top."""

from collections.abc import Iterable, Sequence

from pysat.solvers import Minicard

from cdevo.solve.budget import Deadline

TRUE = 1
FALSE = -1

# The solver cannot be interrupted, so it runs in bursts short enough to notice a deadline or Ctrl-C.
_BURST_CONFLICTS = 1_000
_BURST_PROPAGATIONS = 500_000
# Minicard takes quadratic time over one long at-most-one constraint.
_MAX_NATIVE_CHOICE = 100


class TooHard(Exception):
    """The solver used up the bursts that it was given."""


class Circuit:
    """Literals are non-zero integers. Minicard counts natively, which keeps encodings linear in size."""

    def __init__(self) -> None:
        self._solver = Minicard()
        self._variables = TRUE
        self._solver.add_clause([TRUE])
        self._model: list[int] = []

    def variable(self) -> int:
        self._variables += 1
        return self._variables

    def require(self, *literals: int) -> None:
        """At least one of `literals` holds."""
        if TRUE not in literals:
            self._solver.add_clause(literals or [FALSE])

    def any_of(self, literals: Iterable[int]) -> int:
        inputs = [literal for literal in dict.fromkeys(literals) if literal != FALSE]
        if TRUE in inputs:
            return TRUE
        if len(inputs) < 2:
            return inputs[0] if inputs else FALSE
        gate = self.variable()
        self.require(-gate, *inputs)
        for literal in inputs:
            self.require(gate, -literal)
        return gate

    def all_of(self, *literals: int) -> int:
        return -self.any_of(-literal for literal in literals)

    def require_count(self, guard: int, literals: Sequence[int], lower: int, upper: int | None) -> None:
        """If `guard` holds, then `lower` to `upper` of `literals` do."""
        if guard == FALSE:
            return
        if upper is not None:
            self._require_at_most(guard, literals, upper)
        if lower == 1:
            self.require(-guard, *literals)
        elif lower > 1:
            self._require_at_most(guard, [-literal for literal in literals], len(literals) - lower)

    def solve(self, assumptions: Sequence[int], deadline: Deadline, bursts: int | None = None) -> bool:
        while bursts is None or bursts > 0:
            deadline.check()
            self._solver.conf_budget(_BURST_CONFLICTS)
            self._solver.prop_budget(_BURST_PROPAGATIONS)
            # With expect_interrupt, python-sat leaves Python's own Ctrl-C handler in place.
            answer = self._solver.solve_limited(assumptions, expect_interrupt=True)
            if answer is not None:
                if answer:
                    self._model = self._solver.get_model()
                return bool(answer)
            bursts = bursts and bursts - 1
        raise TooHard

    def holds(self, literal: int) -> bool:
        """In the last solution found. A variable that the solver never saw is false."""
        index = abs(literal) - 1
        return (index < len(self._model) and self._model[index] > 0) == (literal > 0)

    def _require_at_most(self, guard: int, literals: Sequence[int], bound: int) -> None:
        bound -= sum(literal == TRUE for literal in literals)
        open_literals = [literal for literal in literals if abs(literal) != TRUE]
        if bound >= len(open_literals):
            return
        if bound < 0:
            self.require(-guard)
        elif bound == 0:
            for literal in open_literals:
                self.require(-guard, -literal)
        elif bound == len(open_literals) - 1:
            self.require(-guard, *(-literal for literal in open_literals))
        elif bound == 1 and len(open_literals) > _MAX_NATIVE_CHOICE:
            any_before = FALSE
            for literal in open_literals:
                self.require(-guard, -any_before, -literal)
                any_before = self.any_of([any_before, literal])
        else:
            # Minicard has no guards. Instead, the guard switches on padding that uses up the slack.
            padding = [guard] * (len(open_literals) - bound) if guard != TRUE else []
            self._solver.add_atmost(self._distinct([*open_literals, *padding]), bound + len(padding))

    def _distinct(self, literals: list[int]) -> list[int]:
        """Replaces each repeated variable by a fresh one that it implies."""
        seen = set()
        result = []
        for literal in literals:
            if abs(literal) in seen:
                result.append(self.variable())
                self.require(-literal, result[-1])
            else:
                seen.add(abs(literal))
                result.append(literal)
        return result
