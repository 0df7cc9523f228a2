from pathlib import Path

import dimod
import numpy as np
import pandas as pd
import pytest
from dwave.samplers import SimulatedAnnealingSampler

import biqsolve
from random_models import random_bqm, random_cqm

QUBO = {("a", "a"): -1, ("b", "b"): -2, ("c", "c"): 4}


@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
def test_an_annealers_samples_get_their_own_energies(vartype):
    bqm = random_bqm(5, "SPIN")
    drawn = SimulatedAnnealingSampler().sample(bqm, num_reads=60, num_sweeps=2, seed=1).aggregate()
    lowest = dimod.ExactSolver().sample(bqm).first.energy
    graded = biqsolve.evaluate(bqm, drawn.change_vartype(vartype, inplace=False))
    energies, counts = drawn.record.energy, drawn.record.num_occurrences
    assert [grade.objective for grade in graded.samples] == pytest.approx(energies)
    assert [grade.count for grade in graded.samples] == counts.tolist()
    assert (graded.status, graded.optimum) == ("optimal", pytest.approx(lowest))
    assert graded.summary.optimal_share == pytest.approx(counts[np.isclose(energies, lowest)].sum() / 60)


def test_broken_constraints_go_by_their_labels():
    cqm = random_cqm(3)
    drawn = dimod.ExactCQMSolver().sample_cqm(cqm).slice(0, None, 7)
    graded = biqsolve.evaluate(cqm, drawn)
    labels = drawn.info["constraint_labels"]
    broken = [[label for label, met in zip(labels, row, strict=True) if not met] for row in drawn.record.is_satisfied]
    assert any(broken)
    assert [grade.violated for grade in graded.samples] == broken


@pytest.mark.parametrize(
    ("samples", "objectives"),
    [
        ({"c": 0, "b": 1, "a": 0}, [-2]),
        ([{"a": True, "b": np.int8(1), "c": 0.0}, [0, 0, 1], np.array([1, 0, 0])], [-3, 4, -1]),
        ((1, 0, 1), [3]),
        (np.array([[1, 1, 0], [0, 0, 0]], bool), [-3, 0]),
        (iter([(1, 1, 1)]), [1]),
        (pd.DataFrame({"c": [1, 0], "b": [0, 0], "a": [0, 1]}), [4, -1]),
        (pd.Series({"c": 1, "b": 0, "a": 0}), [4]),
    ],
)
def test_forms_of_samples(samples, objectives):
    assert [grade.objective for grade in biqsolve.evaluate(QUBO, samples).samples] == objectives


def test_counts_by_bit_string_need_their_order():
    counts = {"110": 3, "0 11": 1}
    assert biqsolve.evaluate(QUBO, counts, reverse_bits=False).summary.optimal_share == 0.75
    assert biqsolve.evaluate(QUBO, counts, reverse_bits=True).summary.optimal_share == 0.25
    assert biqsolve.evaluate(QUBO, {"110": 0.1, "000": 0.9}, reverse_bits=False).summary.optimal_share == 0.1
    with pytest.raises(biqsolve.InputError, match="reverse_bits=True"):
        biqsolve.evaluate(QUBO, counts)


def test_variables_may_look_like_bit_strings_or_the_fields_of_a_record():
    for labels in [("01", "10"), ("count", "x")]:
        graded = biqsolve.evaluate({labels: 5}, dict.fromkeys(labels, 1))
        assert (graded.samples[0].objective, graded.summary.samples) == (5, 1)


def test_files_and_a_given_optimum():
    Path("graph.rudy").write_text("3 2\n1 2 1\n2 3 2\n")
    Path("found.txt").write_text("0 1 0\n")
    graded = biqsolve.evaluate("graph.rudy", ["found.txt", {1: 0, 2: 0, 3: 1}, {0: 1, 1: 0, 2: 0}], optimum=2)
    assert [grade.verdict for grade in graded.samples] == ["better", "optimal", "suboptimal"]
    assert (graded.status, graded.samples[0].file) == ("given", "found.txt")
    with pytest.raises(biqsolve.InputError, match='no value for "3"'):
        biqsolve.evaluate("graph.rudy", {1: 0, 2: 1})


def test_values_in_an_order_that_may_surprise_draw_a_notice():
    notices = []
    bqm = dimod.BQM({1: 1, 0: 2}, {}, 0, "BINARY")
    assert biqsolve.evaluate(bqm, [[1, 0], [1, 0]], on_notice=notices.append).summary.mean == 1
    assert len(notices) == 1
    assert "model's order (1, 0)" in notices[0]
    assert biqsolve.evaluate(bqm, [1, 0], order="natural").summary.mean == 2


@pytest.mark.parametrize(
    ("samples", "error", "message"),
    [
        ([], biqsolve.InputError, "no samples"),
        ({"a": 1, "b": 1}, biqsolve.InputError, 'no value for "c"'),
        ({}, biqsolve.InputError, 'no value for "a"'),
        ({"a": 1, "b": 1, "z": 0}, biqsolve.InputError, "no variable 'z'"),
        ({"a": 1, "b": 2, "c": 0}, biqsolve.InputError, '"b" cannot take the value "2"'),
        ({"a": [1], "b": [1], "c": [0]}, biqsolve.InputError, "one number for each variable"),
        ([1, 0], biqsolve.InputError, "2 values"),
        ([1, 0, np.nan], biqsolve.InputError, "finite"),
        (np.zeros((1, 1, 3)), biqsolve.InputError, "shape"),
        ([[[1, 0, 0]]], TypeError, "flat sequence"),
        (7, TypeError, "no sample"),
    ],
)
def test_samples_that_cannot_be_used_are_refused(samples, error, message):
    with pytest.raises(error, match=message):
        biqsolve.evaluate(QUBO, samples)
