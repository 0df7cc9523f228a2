"""The four public functions, and the types of their keywords."""

import os
import threading
from collections.abc import Callable, Hashable, Mapping
from typing import Any, Literal

from typing_extensions import Unpack

from ._options import EvaluateTable, HeuristicTable, ModelTable, SolveTable, VerifyTable
from ._results import (
    Evaluation,
    HeuristicQuestion,
    HeuristicResult,
    Progress,
    Result,
    Verification,
    VerifyProgress,
    evaluation_of,
    result_of,
)
from ._samples import wire_samples
from ._task import Task


class _CallOptions(ModelTable, total=False):
    weight: Hashable
    progress: bool | Literal["bar", "log"] | None
    signal: threading.Event | None
    on_notice: Callable[[str], object] | None


class _SearchOptions(_CallOptions, total=False):
    on_progress: Callable[[Progress], object] | None


class SolveOptions(SolveTable, _SearchOptions, total=False):
    user_heuristic: Callable[[HeuristicQuestion], Mapping[Any, float] | None] | None


class HeuristicOptions(HeuristicTable, _SearchOptions, total=False):
    pass


class VerifyOptions(VerifyTable, _CallOptions, total=False):
    on_progress: Callable[[VerifyProgress], object] | None


class EvaluateOptions(EvaluateTable, _SearchOptions, total=False):
    pass


def solve(model: object, **options: Unpack[SolveOptions]) -> Result:
    """Prove the optimum of a model.

    The model is one of these:

    - a QUBO, as a dictionary `{(u, v): coefficient}` or as a NumPy or SciPy matrix, which is minimised;
    - a networkx graph, whose heaviest cut is found;
    - a dimod BQM, QM or CQM, or a QuadraticProgram of qiskit-optimization;
    - the path of a file in any format that the `biqsolve` command reads.

    The options are the library's, in snake case; `biqsolve solve --help` explains them. The most used are `time_limit`
    in seconds, `gap`, `threads`, `seed`, `start`, `sense="max"`, `proof` (a path to write to), and `progress=True` or
    `progress="log"`.

    Ctrl-C stops the search. The result then has the status `interrupted`, the best solution and a rigorous bound.
    """
    task = Task("solve", model, options, SolveOptions)
    return result_of(Result, task.run(), task.model.variables)


def heuristic(model: object, **options: Unpack[HeuristicOptions]) -> HeuristicResult:
    """Look for a good solution without a proof, for at most ten seconds unless a limit is given.

    It takes the same models as `solve`, and far larger ones. Among the options are `time_limit`, `move_limit`,
    `target`, `method`, `threads`, `seed`, `start` and `progress`.
    """
    task = Task("heuristic", model, options, HeuristicOptions)
    return result_of(HeuristicResult, task.run(), task.model.variables)


def verify(model: object, proof: str | os.PathLike[str], **options: Unpack[VerifyOptions]) -> Verification:
    """Check in exact arithmetic a proof that `solve(model, proof=...)` wrote, and return what it establishes.

    A proof that fails, or is about another model, raises `ProofError`. That of a stopped solve establishes only its
    bound, so look at the status. Give `sense` and `weight` as they were given to `solve`.
    """
    task = Task("verify", model, options, VerifyOptions)
    return result_of(Verification, task.run(proof=os.fsdecode(proof)), task.model.variables)


def evaluate(model: object, samples: object, **options: Unpack[EvaluateOptions]) -> Evaluation:
    """Grade other solvers' samples against the optimum, which is proven unless `optimum` or `solve=False` is given.

    The samples are a dimod SampleSet, a mapping from labels to values, values in the model's order, a result, counts
    by bit string, or the path of a file of solutions; or a list of those; or an array with a row for each sample.
    """
    task = Task("evaluate", model, options, EvaluateOptions)
    groups = wire_samples(samples, task.model.variables, options.get("reverse_bits") is not None)
    return evaluation_of(task.run(samples=groups), task.model.constraints)
