"""A QUBO as a matrix. The objective is `x @ Q @ x`, so both triangles count."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError
from .._labels import Labels
from .._numbers import number_list
from .wire import BINARY, LINEAR, WireModel, polynomial, polynomial_model


def from_dense(given: Any, labels: Sequence[Hashable] | None = None) -> WireModel:
    if np.ma.is_masked(given):
        raise InputError("the matrix has masked entries; give them values with its filled method")
    entries: list[Any] | NDArray[Any]
    if isinstance(given, list):
        if any(np.shape(row) != (len(given),) for row in given):
            raise InputError(f"the matrix must be square, so each of its {len(given)} rows needs as many numbers")
        # Making one array of them would round a large integer that stands beside a float.
        size, entries = len(given), [entry for row in given for entry in row]
    else:
        size, entries = _size_of(given), np.asarray(given).reshape(-1)
    variables = Labels(range(size) if labels is None else labels)
    numbers = number_list(entries, lambda at: f"the entry {tuple(variables.labels[k] for k in divmod(at, size))!r}")
    if isinstance(numbers, np.ndarray) and 3 * np.count_nonzero(numbers) < numbers.size:
        places = np.flatnonzero(numbers)
        return _from_entries(variables, places // size, places % size, numbers[places])
    return WireModel({"kind": "matrix", "names": variables.wire, "entries": numbers}, variables)


def from_sparse(matrix: Any) -> WireModel:
    variables = Labels(range(_size_of(matrix)))
    # Repeats add up as SciPy adds them, which it does far sooner in this format than in that of coordinates.
    by_rows = matrix.tocsr(copy=True)
    by_rows.sum_duplicates()
    entries = by_rows.tocoo()
    return _from_entries(variables, entries.row, entries.col, entries.data)


def from_frame(frame: Any) -> WireModel:
    labels = frame.index.tolist()
    if not frame.index.is_unique or len(labels) != len(frame.columns) or set(labels) != set(frame.columns):
        raise InputError("the rows and the columns of a data frame must have the same labels, each once")
    columns = [frame[label].to_numpy() for label in labels]
    if len({column.dtype for column in columns}) == 1:
        return from_dense(np.column_stack(columns), labels)
    return from_dense([list(row) for row in zip(*columns, strict=True)], labels)


def _size_of(matrix: Any) -> int:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"the matrix must be square, not of shape {matrix.shape}")
    return int(matrix.shape[0])


def _from_entries(variables: Labels, rows: Any, columns: Any, values: Any) -> WireModel:
    second = np.where(rows == columns, LINEAR, columns)
    return polynomial_model(variables, [BINARY], polynomial(variables, rows, second, values))
