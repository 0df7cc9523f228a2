import json
import unittest
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import dimod
import dimod.testing
import numpy as np
import pytest

import biqsolve
from biqsolve.dimod import BiqSolveSampler
from random_models import random_bqm, random_cqm


@dimod.testing.load_sampler_bqm_tests(BiqSolveSampler)
class TestWithDimodsOwnTests(unittest.TestCase):
    def test_api(self):
        dimod.testing.assert_sampler_api(BiqSolveSampler())


@pytest.mark.parametrize("vartype", ["SPIN", "BINARY"])
@pytest.mark.parametrize("seed", range(40))
def test_a_random_bqm_has_the_exact_solvers_optimum(seed, vartype):
    bqm = random_bqm(seed, vartype)
    lowest = dimod.ExactSolver().sample(bqm).first.energy
    found = BiqSolveSampler().sample(bqm, presolve=seed % 2 == 0)
    assert (found.info["status"], found.vartype, len(found)) == ("optimal", bqm.vartype, 1)
    assert [found.first.energy, found.info["objective"], found.info["bound"]] == pytest.approx([lowest] * 3)

    qubo, offset = bqm.to_qubo()
    found = BiqSolveSampler().sample_qubo(qubo)
    dimod.testing.assert_sampleset_energies(found, dimod.BQM.from_qubo(qubo))
    assert found.first.energy + offset == pytest.approx(lowest)
    h, couplings, offset = bqm.to_ising()
    assert BiqSolveSampler().sample_ising(h, couplings).first.energy + offset == pytest.approx(lowest)


@pytest.mark.parametrize("seed", range(60))
def test_a_random_cqm_has_the_exact_solvers_optimum(seed):
    cqm = random_cqm(seed)
    every = dimod.ExactCQMSolver().sample_cqm(cqm).record
    found = BiqSolveSampler().sample_cqm(cqm)
    if every.is_feasible.any():
        assert found.info["status"] == "optimal"
        assert found.first.is_feasible
        assert [found.first.energy, found.info["bound"]] == pytest.approx([every.energy[every.is_feasible].min()] * 2)
    else:
        assert (found.info["status"], len(found), set(found.variables)) == ("infeasible", 0, set(cqm.variables))


def test_every_class_and_view_of_a_bqm():
    bqm = dimod.BQM({"a": 0.1, "b": -0.7}, {("a", "b"): 0.4}, 0.2, "SPIN")
    for other in [dimod.Float32BQM(bqm), dimod.DictBQM(bqm), dimod.QM.from_bqm(bqm), dimod.CQM.from_bqm(bqm)]:
        result = biqsolve.solve(other)
        assert (result.objective, result.solution) == (-1, {"a": -1, "b": 1})
    assert biqsolve.solve(bqm.binary).solution == {"a": 0, "b": 1}
    exact = dimod.DictBQM({"a": -(10**30) - 1, "b": Fraction(-1, 4)}, {}, 0, "BINARY")
    graded = biqsolve.evaluate(exact, {"a": 1, "b": 1}, solve=False)
    assert graded.samples[0].exact_objective == Decimal("-1" + "0" * 29 + "1.25")


def test_integers_that_only_a_constraint_bounds():
    n, m = dimod.Integer("n"), dimod.Integer("m", lower_bound=0.5)
    cqm = dimod.CQM()
    cqm.set_objective(m - n * m)
    with pytest.raises(biqsolve.InputError, match=r'variable "[nm]"'):
        biqsolve.solve(cqm)
    cqm.add_constraint(n + m <= 601)
    assert BiqSolveSampler().sample_cqm(cqm).first.sample == {"n": 301, "m": 300}


def test_real_variables_that_follow_from_the_others():
    x, y, z = dimod.Binary("x"), dimod.Binary("y"), dimod.Real("z")
    fixed = dimod.Real("fixed", lower_bound=0.25, upper_bound=0.25)
    cqm = dimod.CQM()
    cqm.set_objective(z - 2 * x - y)
    cqm.add_constraint(z - 0.5 * x - 3 * y - fixed >= 0)
    first = BiqSolveSampler().sample_cqm(cqm).first
    assert (first.sample, first.energy) == ({"x": 1, "y": 0, "z": 0.75, "fixed": 0.25}, -1.25)


def test_what_cannot_be_solved_is_refused():
    cqm = dimod.CQM()
    cqm.add_constraint(dimod.Binary("x") + dimod.Binary("y") == 1, label="wish", weight=3)
    with pytest.raises(biqsolve.InputError, match="'wish' is soft"):
        BiqSolveSampler().sample_cqm(cqm)
    with pytest.raises(biqsolve.InputError, match='"r" is continuous'):
        biqsolve.solve(dimod.Real("r") + dimod.Binary("x"))
    with pytest.raises(TypeError, match="from_discrete_quadratic_model"):
        biqsolve.solve(dimod.DQM())
    with pytest.raises(TypeError, match="takes a BinaryQuadraticModel"):
        BiqSolveSampler().sample(cqm)


def test_an_empty_cqm_and_constraints_without_variables():
    cqm = dimod.CQM()
    assert BiqSolveSampler().sample_cqm(cqm).info["status"] == "optimal"
    cqm.add_constraint([(1,)], "<=", np.inf)
    assert biqsolve.solve(cqm).status == "optimal"
    cqm.add_constraint([(1,)], "<=", 0)
    assert BiqSolveSampler().sample_cqm(cqm).info["status"] == "infeasible"


def test_the_info_says_whether_the_penalties_are_kept():
    found = BiqSolveSampler().sample(dimod.generators.combinations(12, 4, strength=50))
    assert found.info["penalties"] == {"rows": 1, "conflicts": 0, "violated": 0}


def test_a_limit_shows_in_the_info(hard_graph):
    bqm = dimod.BQM.from_ising({}, dict.fromkeys(hard_graph.edges, 1))
    found = BiqSolveSampler(time_limit=600).sample(bqm, time_limit=0.3)
    assert found.info["status"] == "time-limit"
    assert found.info["bound"] < found.first.energy
    assert json.loads(json.dumps(found.to_serializable()))["info"] == found.info


def test_parameters_of_other_samplers_draw_dimods_warning():
    with pytest.warns(dimod.exceptions.SamplerUnknownArgWarning, match="num_reads"):
        assert BiqSolveSampler().sample_ising([1, -1], {}, num_reads=10).first.energy == -2
    with pytest.raises(TypeError, match="num_reads"):
        BiqSolveSampler(num_reads=10)


def test_it_works_under_a_composite():
    bqm = random_bqm(3, "SPIN")
    found = dimod.TrackingComposite(dimod.TruncateComposite(BiqSolveSampler(), 1)).sample(bqm, seed=1)
    assert found.first.energy == pytest.approx(dimod.ExactSolver().sample(bqm).first.energy)


def test_a_proof_about_a_bqm_holds_for_its_file():
    bqm = dimod.generators.ran_r(5, 12, seed=1)
    found = BiqSolveSampler().sample(bqm, proof="bqm.proof")
    with bqm.to_file() as saved:
        Path("model.bqm").write_bytes(saved.read())
    assert biqsolve.verify("model.bqm", "bqm.proof").objective == found.first.energy
