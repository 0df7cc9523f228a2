"""The parts that every kind of model is built from."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from .._labels import Labels
from .._numbers import Number, number, number_list

Wire = dict[str, Any]
Domain = tuple[str, Number | None, Number | None]

LINEAR = -1
"""Stands for the missing second variable of a linear term."""
BINARY: Domain = ("binary", 0, 1)
SPIN: Domain = ("spin", -1, 1)


@dataclass(frozen=True)
class WireModel:
    wire: Wire
    variables: Labels
    constraints: Labels = field(default_factory=lambda: Labels([]))


def domain(kind: str, label: Hashable, lower: float, upper: float) -> Domain:
    return (
        kind,
        None if lower == -math.inf else number(lower, f"the lower bound of {label!r}"),
        None if upper == math.inf else number(upper, f"the upper bound of {label!r}"),
    )


def polynomial(
    variables: Labels,
    first: list[int] | NDArray[Any],
    second: list[int] | NDArray[Any],
    coefficients: list[Any] | NDArray[Any],
    constant: object = 0,
    noun: str = "coefficient",
) -> Wire:
    """From terms whose variables are given by their places."""

    def term(t: int) -> str:
        u, v = variables.labels[first[t]], variables.labels[second[t]]
        return f"the {noun} of {u if second[t] == LINEAR else (u, v)!r}"

    return {
        "constant": number(constant, "the offset"),
        "first": first,
        "second": second,
        "coefficients": number_list(coefficients, term),
    }


def polynomial_of_terms(
    variables: Labels,
    linear: Iterable[tuple[Hashable, object]],
    quadratic: Iterable[tuple[Hashable, Hashable, object]],
    constant: object = 0,
    noun: str = "coefficient",
) -> Wire:
    """From terms whose variables are given by their labels."""
    places = variables.places
    terms = [(places[u], LINEAR, value) for u, value in linear]
    terms += [(places[u], places[v], value) for u, v, value in quadratic]
    first, second, values = [term[0] for term in terms], [term[1] for term in terms], [term[2] for term in terms]
    return polynomial(variables, first, second, values, constant, noun)


def constraint(label: Hashable, body: Wire, relation: str, side: float) -> Wire:
    """`relation` is `<=`, `>=` or `==`."""
    is_open = side == {"<=": math.inf, ">=": -math.inf}.get(relation)
    end = None if is_open else number(side, f"the right-hand side of {label!r}")
    lower, upper = {"<=": (None, end), ">=": (end, None), "==": (end, end)}[relation]
    return {"body": body, "lower": lower, "upper": upper}


def polynomial_model(
    variables: Labels,
    domains: Sequence[Domain],
    objective: Wire,
    constraints: Sequence[tuple[Hashable, Wire]] = (),
    sense: str = "min",
) -> WireModel:
    """`domains` has one for each variable, or one for all. Each constraint comes with its label."""
    labels = Labels(label for label, _ in constraints)
    wire = {
        "kind": "polynomial",
        "names": variables.wire,
        "domains": domains,
        "sense": sense,
        "objective": objective,
        "constraints": [{"name": name, **row} for name, (_, row) in zip(labels.names, constraints, strict=True)],
    }
    return WireModel(wire, variables, labels)
