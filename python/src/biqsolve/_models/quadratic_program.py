"""A QuadraticProgram of qiskit-optimization. Its variables are labelled by their names."""

from typing import Any

from .._labels import Labels
from .wire import LINEAR, Wire, WireModel, constraint, domain, polynomial, polynomial_model

_RELATIONS = {"LE": "<=", "GE": ">=", "EQ": "=="}


def from_quadratic_program(program: Any) -> WireModel:
    variables = Labels(variable.name for variable in program.variables)
    domains = [domain(v.vartype.name.lower(), v.name, v.lowerbound, v.upperbound) for v in program.variables]
    rows = [
        (row.name, constraint(row.name, _function(variables, row), _RELATIONS[row.sense.name], row.rhs))
        for row in [*program.linear_constraints, *program.quadratic_constraints]
    ]
    objective = _function(variables, program.objective, program.objective.constant)
    sense = "max" if program.objective.sense.name == "MAXIMIZE" else "min"
    return polynomial_model(variables, domains, objective, rows, sense)


def _function(variables: Labels, function: Any, constant: float = 0) -> Wire:
    terms = {(i, LINEAR): value for i, value in function.linear.to_dict().items()}
    if hasattr(function, "quadratic"):
        terms.update(function.quadratic.to_dict())
    first, second = [int(i) for i, _ in terms], [int(j) for _, j in terms]
    return polynomial(variables, first, second, list(terms.values()), constant)
