"""An exact solver for Max-Cut, QUBO and binary quadratic problems with constraints.

>>> import biqsolve
>>> result = biqsolve.solve({("a", "a"): -1, ("b", "b"): -2, ("a", "b"): 4})
>>> result.status, result.objective, result.solution
('optimal', -2.0, {'a': 0, 'b': 1})
"""

import importlib as _importlib
import typing as _typing

__all__ = [
    "Evaluation",
    "Grade",
    "HeuristicQuestion",
    "HeuristicResult",
    "InputError",
    "Progress",
    "ProofError",
    "Result",
    "SetupError",
    "SolverError",
    "Status",
    "Summary",
    "Verification",
    "VerifyProgress",
    "evaluate",
    "heuristic",
    "solve",
    "verify",
]

if _typing.TYPE_CHECKING:
    from ._errors import InputError, ProofError, SetupError, SolverError
    from ._functions import evaluate, heuristic, solve, verify
    from ._results import (
        Evaluation,
        Grade,
        HeuristicQuestion,
        HeuristicResult,
        Progress,
        Result,
        Status,
        Summary,
        Verification,
        VerifyProgress,
    )

    __version__: str
else:
    # The `biqsolve` command imports this package too, and NumPy takes longer to load than a small model to solve.
    def __getattr__(name: str) -> object:
        if name == "__version__":
            return _importlib.import_module("importlib.metadata").version(__name__)
        if name in ("dimod", "qiskit"):
            return _importlib.import_module(f".{name}", __name__)
        for home in ("._errors", "._results", "._functions") if name in __all__ else ():
            members = vars(_importlib.import_module(home, __name__))
            if name in members:
                return globals().setdefault(name, members[name])
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
