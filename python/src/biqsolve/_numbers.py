"""Python's numbers as the core takes them: a double, which means the decimal that it prints as, or a text of digits."""

import math
import numbers
from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

Number = float | str
Numbers = NDArray[Any] | list[Number]

_SAFE = 2**53
_MOST_BITS = 1400
"""A little more than the 400 digits that the core takes."""
_BLOCK = 2**14
"""So many numbers stay in the cache over several passes."""
_POWERS_OF_TEN = np.array([float(10**exponent) for exponent in range(23)])
"""Those that doubles hold exactly."""


class _Unusable(Exception):
    """Its message finishes a sentence about the number."""


def number(value: object, what: str) -> Number:
    """One number. `what` names it in a refusal."""
    try:
        return _number(value)
    except _Unusable as fault:
        raise InputError(f"{what} {fault}") from None


def number_list(values: list[Any] | NDArray[Any], what: Callable[[int], str]) -> Numbers:
    """A flat list or array of numbers. `what` names the one at a place."""
    if isinstance(values, list) and set(map(type, values)) <= {float, np.float64}:
        values = np.array(values, np.float64)
    if isinstance(values, np.ndarray) and (doubles := _doubles(values)) is not None:
        return doubles
    converted: list[Number] = []
    try:
        converted.extend(map(_number, values))
    except _Unusable as fault:
        raise InputError(f"{what(len(converted))} {fault}") from None
    return converted


def _number(value: object) -> Number:
    if isinstance(value, int):
        return int(value) if -_SAFE <= value <= _SAFE else _ratio(int(value), 1)
    if isinstance(value, float | np.floating):
        if not math.isfinite(value):
            raise _Unusable(f"must be a finite number, not {value}")
        if isinstance(value, float) or (value.itemsize < 8 and value.is_integer()):
            return float(value)
        return _decimal(Decimal(np.format_float_scientific(value)))
    if isinstance(value, Decimal):
        return _decimal(value)
    if isinstance(value, np.bool_):
        return int(value)
    if isinstance(value, numbers.Rational) and not isinstance(value, np.timedelta64):
        return _ratio(int(value.numerator), int(value.denominator))
    raise _Unusable(f"must be a real number, not the {type(value).__name__} {value!r:.60}")


def _ratio(top: int, bottom: int) -> Number:
    if bottom == 1 and abs(top) <= _SAFE:
        return top
    if max(top.bit_length(), bottom.bit_length()) > _MOST_BITS:
        raise _Unusable("has too many digits")
    places = bottom.bit_length() - 1
    units, rest = divmod(top * 10**places, bottom)
    if rest:
        raise _Unusable(f"is {top}/{bottom}, a decimal without end; multiply through by {bottom}, or give a float")
    while places > 0 and units % 10 == 0:
        units, places = units // 10, places - 1
    return _decimal(Decimal(f"{units}e-{places}"))


def _decimal(value: Decimal) -> Number:
    if not value.is_finite():
        raise _Unusable(f"must be a finite number, not {value}")
    nearest = float(value)
    return nearest if Decimal(repr(nearest)) == value else str(value)


def _doubles(array: NDArray[Any]) -> NDArray[np.float64] | None:
    """The array as doubles of the same meaning, or None if its entries must be looked at one by one."""
    kind = array.dtype.kind
    if kind in "biu":
        fits = array.size == 0 or (int(array.min()) >= -_SAFE and int(array.max()) <= _SAFE)
        return array.astype(np.float64) if fits else None
    if kind != "f" or array.itemsize > 8 or not np.isfinite(array).all():
        return None
    if array.itemsize == 8:
        return array.astype(np.float64, copy=False)
    blocks = np.array_split(array, 1 + array.size // _BLOCK) if array.itemsize == 4 else [array]
    return np.concatenate([_as_printed(block) for block in blocks])


def _as_printed(array: NDArray[Any]) -> NDArray[np.float64]:
    """Narrow floats as the decimals that NumPy prints, so that 0.1 is one tenth in a float32 too.

    Printing them all would take ten times as long. A float32 prints as its first rounding to 6, 7, 8 or 9 digits that
    gives it back, unless it is a power of two, whose neighbours lie at different distances.
    """
    doubles = array.astype(np.float64)
    left = np.flatnonzero(doubles != np.rint(doubles))
    if array.itemsize == 4:
        is_plain = (np.abs(doubles[left]) > 1e-13) & (np.abs(np.frexp(doubles[left])[0]) != 0.5)
        plain, left = left[is_plain], left[~is_plain]
        values = doubles[plain]
        places = 5 - np.floor(np.log10(np.abs(values))).astype(np.intp)
        for extra in range(4):
            scale = _POWERS_OF_TEN[np.maximum(places + extra, 0)]
            rounded = np.rint(values * scale) / scale
            fits = rounded.astype(np.float32) == values
            doubles[plain[fits]] = rounded[fits]
            plain, values, places = plain[~fits], values[~fits], places[~fits]
        left = np.concatenate([left, plain])
    distinct, which = np.unique(array[left], return_inverse=True)
    doubles[left] = np.array([float(np.format_float_scientific(value)) for value in distinct])[which]
    return doubles
