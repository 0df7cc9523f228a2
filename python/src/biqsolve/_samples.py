"""From the objects that hold samples in Python to the form that src/bridge/protocol.ts describes."""

import numbers
import os
import re
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from ._errors import InputError
from ._labels import Labels
from ._loaded import is_instance
from ._numbers import number_list
from ._results import Result

Group = dict[str, Any]

_BITS = re.compile(r"[01][01 ]*")


def wire_samples(samples: object, variables: Labels, has_bit_order: bool) -> list[Group]:
    """One sample or collection of samples, or a list of them."""
    if group := _collection(samples, variables, has_bit_order):
        return [group]
    if isinstance(samples, np.ndarray):
        if samples.ndim not in (1, 2):
            raise InputError(f"an array of samples needs a row for each, not the shape {samples.shape}")
        return [_rows(None, np.atleast_2d(samples))]
    if not isinstance(samples, Iterable):
        raise TypeError(f"this {type(samples).__name__} is no sample, and no collection of samples")
    items = list(samples)
    if items and isinstance(items[0], numbers.Number | np.bool_):
        return [_in_order(items)]
    return [_collection(item, variables, has_bit_order) or _in_order(item) for item in items]


def _collection(given: Any, variables: Labels, has_bit_order: bool) -> Group | None:
    """None for values without labels."""
    if isinstance(given, str | os.PathLike):
        return {"kind": "file", "path": os.fsdecode(given)}
    if is_instance(given, "dimod", "SampleSet"):
        return _rows(_names(given.variables, variables), given.record.sample, given.record.num_occurrences.tolist())
    if is_instance(given, "pandas", "DataFrame"):
        return _rows(_names(given.columns, variables), given.to_numpy())
    if is_instance(given, "pandas", "Series"):
        return _rows(_names(given.index, variables), np.atleast_2d(given.to_numpy()))
    if isinstance(given, Result):
        if given.solution is None:
            raise InputError(f"a result with the status {given.status!r} holds no solution to grade")
        given = given.solution
    if not isinstance(given, Mapping):
        return None
    if not _is_counts(given, variables):
        return _rows(_names(given, variables), np.array([list(given.values())], object))
    if not has_bit_order:
        raise InputError(
            "bit strings need reverse_bits=True if the first variable is last, as in Qiskit, or else reverse_bits=False"
        )
    frequencies = number_list(list(given.values()), lambda _: "each count or probability")
    strings = [bits.replace(" ", "") for bits in given]
    return {"kind": "bit-strings", "strings": strings, "frequencies": np.asarray(frequencies, float).tolist()}


def _is_counts(given: Mapping[Any, Any], variables: Labels) -> bool:
    """Whether the keys are bit strings, and not variables."""
    if not all(isinstance(key, str) and _BITS.fullmatch(key) for key in given):
        return False
    if variables.labels:
        return not all(key in variables.places for key in given)
    return len(set(map(len, given))) == 1 and len(next(iter(given))) > 1


def _names(labels: Iterable[Hashable], variables: Labels) -> list[str]:
    return [variables.name_of(label) for label in labels]


def _in_order(values: Any) -> Group:
    row = np.array([values], object)
    if row.ndim != 2:
        raise TypeError(f"each sample must be a mapping, a flat sequence or a path, not this {type(values).__name__}")
    return _rows(None, row)


def _rows(names: list[str] | None, table: Any, counts: list[int] | None = None) -> Group:
    if np.ma.is_masked(table):
        raise InputError("the samples have masked entries")
    values = number_list(np.asarray(table).reshape(-1), lambda _: "each value of a sample")
    if names is not None and table.shape[1:] != (len(names),):
        raise InputError("a sample must have one number for each variable")
    return {
        "kind": "rows",
        "names": names,
        "width": table.shape[1],
        "values": values,
        "counts": [1] * len(table) if counts is None else counts,
    }
