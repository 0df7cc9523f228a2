"""dimod's binary, general and constrained quadratic models. Variables keep their types and their order."""

from typing import Any

import numpy as np

from .._errors import InputError
from .._labels import Labels
from .wire import (
    BINARY,
    LINEAR,
    SPIN,
    Domain,
    Wire,
    WireModel,
    constraint,
    domain,
    polynomial,
    polynomial_model,
    polynomial_of_terms,
)

_KINDS = {"BINARY": "binary", "SPIN": "spin", "INTEGER": "integer", "REAL": "continuous"}


def from_bqm(bqm: Any) -> WireModel:
    variables = Labels(bqm.variables)
    if bqm.dtype == object:
        # Its vectors would be of one type, which may round some of its numbers.
        objective = _function(variables, bqm)
    else:
        linear, (rows, columns, quadratic), offset = bqm.to_numpy_vectors(variables.labels)
        first = np.concatenate([np.arange(len(linear)), rows])
        second = np.concatenate([np.full(len(linear), LINEAR), columns])
        objective = polynomial(variables, first, second, np.concatenate([linear, quadratic]), offset)
    return polynomial_model(variables, [SPIN if bqm.vartype.name == "SPIN" else BINARY], objective)


def from_quadratic_model(model: Any) -> WireModel:
    variables = Labels(model.variables)
    return polynomial_model(variables, _domains(model), _function(variables, model))


def from_cqm(cqm: Any) -> WireModel:
    """A discrete constraint is among the others, as the equality that it stands for."""
    variables = Labels(cqm.variables)
    rows = []
    for label, row in cqm.constraints.items():
        if row.lhs.is_soft():
            raise InputError(f"the constraint {label!r} is soft; make it hard, or put its penalty in the objective")
        rows.append((label, constraint(label, _function(variables, row.lhs), row.sense.value, row.rhs)))
    return polynomial_model(variables, _domains(cqm), _function(variables, cqm.objective), rows)


def _domains(model: Any) -> list[Domain]:
    return [
        domain(_KINDS[model.vartype(v).name], v, model.lower_bound(v), model.upper_bound(v)) for v in model.variables
    ]


def _function(variables: Labels, function: Any) -> Wire:
    return polynomial_of_terms(variables, function.iter_linear(), function.iter_quadratic(), function.offset)
