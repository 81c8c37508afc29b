"""Linear integer arithmetic with z3. Formulas are SMT-LIB text, which z3 reads far faster than Python builds terms."""

import re
from collections.abc import Iterable

import z3

from cdevo.solve.budget import Deadline, OutOfTime

_ASSIGNMENT = re.compile(r"\(define-fun (\w+) \(\) Int\s+(\d+)\)")


def total(terms: Iterable[str]) -> str:
    listed = list(terms)
    return f"(+ {' '.join(listed)})" if len(listed) > 1 else listed[0] if listed else "0"


def any_of(formulas: Iterable[str]) -> str:
    return f"(or false {' '.join(formulas)})"


def all_of(formulas: Iterable[str]) -> str:
    return f"(and true {' '.join(formulas)})"


def new_context() -> object:
    return z3.Context()


class Arithmetic:
    """Constraints over natural numbers."""

    def __init__(self, context: object) -> None:
        self._solver = z3.SimpleSolver(ctx=context)
        self._unsent: list[str] = []
        self._names: list[str] = []

    def number(self) -> str:
        name = f"x{len(self._names)}"
        self._names.append(name)
        self._unsent.append(f"(declare-const {name} Int)(assert (>= {name} 0))")
        return name

    def define(self, term: str) -> str:
        """A name for `term`, so that solutions give its value."""
        if term.startswith("x"):
            return term
        name = self.number()
        self.require(f"(= {name} {term})")
        return name

    def require(self, formula: str) -> None:
        self._unsent.append(f"(assert {formula})")

    def solve(self, assuming: str, deadline: Deadline) -> dict[str, int] | None:
        deadline.check()
        solver = self._solver
        solver.from_string("".join(self._unsent))
        self._unsent.clear()
        solver.set(timeout=int(min(max(deadline.remaining, 0) * 1000 + 1, 2**31)))
        solver.push()
        try:
            solver.from_string(f"(assert {assuming})")
            answer = solver.check()
            if answer == z3.unknown:
                # z3 takes Ctrl-C for itself while it works, and only says that it was cancelled.
                raise OutOfTime if deadline.remaining < 0.05 else self._stopped_early()
            if answer == z3.unsat:
                return None
            assigned = _ASSIGNMENT.findall(solver.model().sexpr())
            return dict.fromkeys(self._names, 0) | {name: int(value) for name, value in assigned}
        finally:
            solver.pop()

    def _stopped_early(self) -> BaseException:
        reason = self._solver.reason_unknown()
        if "interrupt" in reason or "cancel" in reason:
            return KeyboardInterrupt()
        return OutOfTime() if "timeout" in reason else RuntimeError(f"z3 gave up: {reason}")
