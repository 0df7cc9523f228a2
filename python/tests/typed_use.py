"""For mypy, which also fails on an ignore that is not needed: a user's code sees the options and the results."""

from typing_extensions import assert_type

import biqsolve
from biqsolve.qiskit import BiqSolveOptimizer


def use(model: object) -> None:
    result = biqsolve.solve(model, time_limit=1.5, bound="bundle", on_progress=lambda state: state.gap)
    assert_type(result.objective, float | None)
    assert_type(biqsolve.heuristic(model, move_limit=10).moves, int)
    assert_type(biqsolve.verify(model, "run.proof", on_progress=lambda state: state.leaves).message, str)
    assert_type(biqsolve.evaluate(model, result, solve=False).summary.feasible, int)
    biqsolve.solve(model, time_limit="1")  # type: ignore[arg-type]
    biqsolve.solve(model, move_limit=10)  # type: ignore[call-arg]
    BiqSolveOptimizer(bound="none")  # type: ignore[arg-type]
