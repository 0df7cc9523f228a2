"""A QUBO as `{(u, v): coefficient}`. A key of another length is a constant, a linear term or a higher product."""

import contextlib
import itertools
from collections.abc import Mapping
from typing import Any

from .._errors import InputError
from .._labels import Labels
from .._numbers import number
from .wire import BINARY, LINEAR, WireModel, polynomial, polynomial_model


def from_dictionary(terms: Mapping[Any, Any]) -> WireModel:
    for key in terms:
        if not isinstance(key, tuple):
            raise InputError(f"each key of a QUBO must be a tuple of variables, such as (u, v) or (u, u), not {key!r}")
    labels = list(dict.fromkeys(itertools.chain.from_iterable(terms)))
    # A proof is about variables in one order, and equal dictionaries should have the same.
    with contextlib.suppress(TypeError):
        labels = sorted(labels)
    variables = Labels(labels)
    places = variables.places
    pairs = [key for key in terms if len(key) in (1, 2)]
    first = [places[key[0]] for key in pairs]
    second = [places[key[-1]] for key in pairs]
    second = [LINEAR if i == j else j for i, j in zip(first, second, strict=True)]
    constant = terms.get((), 0)
    objective = polynomial(variables, first, second, [terms[key] for key in pairs], constant)
    objective["higher"] = [
        (number(terms[key], f"the coefficient of {key!r}"), [places[label] for label in key])
        for key in terms
        if len(key) > 2
    ]
    return polynomial_model(variables, [BINARY], objective)
