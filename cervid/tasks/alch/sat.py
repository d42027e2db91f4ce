"""An incremental SAT solver over any positive numbers, which can be interrupted."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

# The solver comes back after this many propagations, so that a time limit or Ctrl-C takes effect.
_SLICE = 1_000_000


class Sat:
    """A literal is a number or minus it. The solver's own variables are dense."""

    def __init__(self, check_time: Callable[[], None]) -> None:
        from pysat.solvers import Glucose4

        self._solver: Any = Glucose4()
        self._check_time = check_time
        self._variables: dict[int, int] = {}
        self.numbers = [0]  # by variable
        self._clauses: set[frozenset[int]] = set()

    def __contains__(self, literal: int) -> bool:
        return abs(literal) in self._variables

    def add(self, literals: Iterable[int]) -> None:
        if (clause := frozenset(literals)) not in self._clauses:
            self._clauses.add(clause)
            self._solver.add_clause(list(map(self._inner, clause)))

    def refute(self, assumptions: Iterable[int]) -> set[int] | None:
        """Some of the assumptions that cannot all hold, or None if there is a model."""
        assumed, answer = list(map(self._inner, assumptions)), None
        while answer is None:
            self._check_time()
            self._solver.prop_budget(_SLICE)
            answer = self._solver.solve_limited(assumed, expect_interrupt=True)
        if answer:
            return None
        return {self.numbers[abs(inner)] * (1 if inner > 0 else -1) for inner in self._solver.get_core() or ()}

    def model(self) -> list[int]:
        """Each variable, negated if it is false."""
        return self._solver.get_model() or []

    def true_numbers(self) -> set[int]:
        return {self.numbers[variable] for variable in self.model() if variable > 0}

    def _inner(self, literal: int) -> int:
        variable = self._variables.setdefault(abs(literal), len(self.numbers))
        if variable == len(self.numbers):
            self.numbers.append(abs(literal))
        return variable if literal > 0 else -variable
