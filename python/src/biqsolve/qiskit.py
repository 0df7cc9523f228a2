"""biqsolve as an optimiser for qiskit-optimization."""

import numpy as np
from qiskit_optimization import QiskitOptimizationError, QuadraticProgram
from qiskit_optimization.algorithms import OptimizationAlgorithm, OptimizationResult, OptimizationResultStatus
from typing_extensions import Unpack

from ._errors import InputError
from ._functions import SolveOptions, solve
from ._task import Task, check_keywords

__all__ = ["BiqSolveOptimizer"]


class BiqSolveOptimizer(OptimizationAlgorithm):
    """Solves a QuadraticProgram exactly, with its constraints as they are. It takes the options of `biqsolve.solve`.

    A result's status is SUCCESS only for a proven optimum, INFEASIBLE if no point is feasible, and FAILURE if a limit
    stopped the search. Then `x` is the best point that was found, if any was. `raw_results` is the `biqsolve.Result`.
    """

    def __init__(self, **options: Unpack[SolveOptions]):
        check_keywords("BiqSolveOptimizer", options, SolveOptions)
        self._options = options

    def get_compatibility_msg(self, problem: QuadraticProgram) -> str:
        """Why the problem cannot be solved, as for a continuous variable in a product, or else an empty string."""
        reading = {key: value for key, value in self._options.items() if key in ("exact", "feasibility_tolerance")}
        try:
            Task("check", problem, {**reading, "on_notice": lambda _: None}, SolveOptions).run()
        except InputError as error:
            return str(error)
        return ""

    def solve(self, problem: QuadraticProgram) -> OptimizationResult:
        """Raises QiskitOptimizationError for a problem that is not compatible."""
        try:
            result = solve(problem, **self._options)
        except InputError as error:
            if self.is_compatible(problem):
                raise
            raise QiskitOptimizationError(f"Incompatible problem: {error}") from error
        statuses = {"optimal": OptimizationResultStatus.SUCCESS, "infeasible": OptimizationResultStatus.INFEASIBLE}
        status = statuses.get(result.status, OptimizationResultStatus.FAILURE)
        if result.solution is None:
            return _NoSolution(None, None, problem.variables, status, raw_results=result)
        x = np.array([result.solution[variable.name] for variable in problem.variables], float)
        return OptimizationResult(x, result.objective, problem.variables, status, raw_results=result)


class _NoSolution(OptimizationResult):
    """Qiskit's own result cannot be printed when it has no point."""

    def __str__(self) -> str:
        return f"no solution, status={self.status.name}"

    def prettyprint(self) -> str:
        return f"no solution\nstatus: {self.status.name}"
