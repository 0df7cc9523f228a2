"""A number reaches the core with the digits that it prints with."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse

import biqsolve
from biqsolve._numbers import number_list


@pytest.mark.parametrize(
    ("value", "digits"),
    [
        (0.1, "0.1"),
        (0.1 + 0.2, "0.30000000000000004"),
        (1e23, "1e23"),
        (5e-324, "5e-324"),
        (True, "1"),
        (np.True_, "1"),
        (2**53 + 1, "9007199254740993"),
        (2**60, "1152921504606846976"),
        (10**40 + 1, "1" + "0" * 39 + "1"),
        (np.uint64(2**64 - 1), "18446744073709551615"),
        (np.int64(2**62 + 1), "4611686018427387905"),
        (np.int8(7), "7"),
        (np.float32(0.1), "0.1"),
        (np.float16(0.1), "0.1"),
        (np.longdouble("0.1"), "0.1"),
        (Fraction(3, 8), "0.375"),
        (Fraction(1, 2**70), str(Decimal(2.0**-70))),
        (Decimal("0.1234567890123456789012345678901"), "0.1234567890123456789012345678901"),
    ],
)
def test_every_digit_arrives(value, digits):
    for model in [{(0, 0): value}, [[value]], np.array([[value]]), {(0, 0): value, (1, 1): -0.5}]:
        result = biqsolve.solve(model, sense="max", start=None)
        graded = biqsolve.evaluate(model, {**dict.fromkeys(result.solution, 0), 0: 1}, solve=False)
        assert graded.samples[0].exact_objective == Decimal(digits)
        assert result.exact_objective <= Decimal(digits) <= result.exact_bound


def test_decimals_add_up_exactly():
    assert biqsolve.solve({(0, 0): -0.1, (1, 1): -0.2}).objective == -0.3


def test_large_integers_that_differ_by_one():
    big = 2**62
    matrix = np.array([[0, big], [-big - 1, 0]])
    for model in [matrix, scipy.sparse.csr_array(matrix), [[0.0, big], [-big - 1, 0.0]]]:
        result = biqsolve.solve(model)
        assert (result.status, result.objective, result.solution) == ("optimal", -1, {0: 1, 1: 1})


def test_an_objective_past_the_largest_float():
    result = biqsolve.solve({(0, 0): -(10**350)})
    assert (result.objective, result.exact_objective) == (-math.inf, -(10**350))
    graded = biqsolve.evaluate({(0, 0): -(10**350)}, result)
    assert (graded.optimum, graded.exact_optimum) == (-math.inf, -(10**350))


def test_figures_are_floats_and_values_are_ints():
    result = biqsolve.solve(np.eye(2, dtype=bool), sense="max")
    assert [type(figure) for figure in (result.objective, result.bound, result.gap)] == [float] * 3
    assert [(type(value), value) for value in result.solution.values()] == [(int, 1)] * 2


def test_narrow_floats_are_what_numpy_prints():
    rng = np.random.default_rng(1)
    near_tens = np.array([10.0**k for k in range(-20, 8)], "f4")
    arrays = [
        np.arange(2**16, dtype="u2").view("f2"),
        rng.integers(2**32, size=30_000, dtype="u4").view("f4"),
        (rng.normal(size=50_000) * 10.0 ** rng.integers(-14, 8, 50_000)).astype("f4"),
        (rng.integers(2**24, size=30_000) / 2.0 ** rng.integers(1, 30, 30_000)).astype("f4"),
        (2.0 ** np.arange(-149, 0)).astype("f4"),
        np.concatenate([near_tens, np.nextafter(near_tens, 0), np.nextafter(near_tens, np.inf)]),
    ]
    for array in arrays:
        finite = array[np.isfinite(array)]
        printed = [float(value) if value.is_integer() else float(str(value)) for value in finite]
        assert number_list(finite, str).tolist() == printed
