"""biqsolve as a dimod sampler."""

import dataclasses
from collections.abc import Hashable, Mapping
from typing import Any, cast

import dimod
import numpy as np
from dimod.core.sampler import Sampler
from numpy.typing import NDArray

from ._functions import SolveOptions, solve
from ._results import Result

__all__ = ["BiqSolveSampler"]

_NOT_PARAMETERS = {"format", "problem", "weight", "sense"}
"""These are for files and graphs, and a sampler always minimises."""
_NOT_INFO = {"solution", "answer", "sense", "exact_objective", "exact_bound"}


class BiqSolveSampler(Sampler):
    """Returns one sample, which is proven to have the lowest energy unless a limit has stopped the search.

    The parameters are the options of `biqsolve.solve`. Those given here hold for every call that does not give its
    own. A sample set's `info` has the fields of the result, such as `status`, `bound` and `gap`. The set is empty if
    no feasible sample was found.
    """

    def __init__(self, **parameters: Any):
        if unknown := sorted(parameters.keys() - self.parameters.keys()):
            raise TypeError(f"BiqSolveSampler() got an unexpected keyword argument {unknown[0]!r}")
        self._defaults = parameters

    @property
    def parameters(self) -> dict[str, Any]:
        return {name: [] for name in sorted(SolveOptions.__optional_keys__ - _NOT_PARAMETERS)}

    @property
    def properties(self) -> dict[str, Any]:
        return {}

    def sample(self, bqm: dimod.BinaryQuadraticModel, **parameters: Any) -> dimod.SampleSet:
        """Minimise a binary quadratic model, over its own spins or bits."""
        if not isinstance(bqm, dimod.BinaryQuadraticModel):
            raise TypeError(f"sample takes a BinaryQuadraticModel, not a {type(bqm).__name__}")
        result = self._solve(bqm, parameters)
        samples = _samples(result, list(bqm.variables))
        return cast(dimod.SampleSet, dimod.SampleSet.from_samples_bqm(samples, bqm, info=_info(result)))

    def sample_qubo(self, Q: Mapping[tuple[Hashable, Hashable], Any], **parameters: Any) -> dimod.SampleSet:
        """Minimise a QUBO with every digit that it has, some of which a BQM would round away."""
        if not isinstance(Q, Mapping):
            return self.sample(dimod.BinaryQuadraticModel.from_qubo(Q), **parameters)
        result = self._solve(Q, parameters)
        labels = list(dict.fromkeys(label for key in Q for label in key))
        energies = [] if result.objective is None else [result.objective]
        samples = _samples(result, labels)
        return cast(dimod.SampleSet, dimod.SampleSet.from_samples(samples, dimod.BINARY, energies, info=_info(result)))

    def sample_cqm(self, cqm: dimod.ConstrainedQuadraticModel, **parameters: Any) -> dimod.SampleSet:
        """Minimise a constrained model. Its constraints must be hard."""
        if not isinstance(cqm, dimod.ConstrainedQuadraticModel):
            raise TypeError(f"sample_cqm takes a ConstrainedQuadraticModel, not a {type(cqm).__name__}")
        result = self._solve(cqm, parameters)
        samples = _samples(result, list(cqm.variables))
        return cast(dimod.SampleSet, dimod.SampleSet.from_samples_cqm(samples, cqm, info=_info(result)))

    def _solve(self, model: object, parameters: dict[str, Any]) -> Result:
        return solve(model, **{**self._defaults, **self.remove_unknown_kwargs(**parameters)})


def _samples(result: Result, labels: list[Hashable]) -> tuple[NDArray[Any], list[Hashable]]:
    """No row, or one."""
    if result.solution is None:
        return np.empty((0, len(labels)), np.int8), labels
    row = np.array([[result.solution[label] for label in labels]])
    return (row.astype(np.int8) if np.isin(row, (-1, 0, 1)).all() else row), labels


def _info(result: Result) -> dict[str, Any]:
    return {own.name: getattr(result, own.name) for own in dataclasses.fields(result) if own.name not in _NOT_INFO}
