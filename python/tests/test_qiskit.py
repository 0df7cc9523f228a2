import itertools
import random

import networkx as nx
import pytest
from qiskit_optimization import QiskitOptimizationError, QuadraticProgram
from qiskit_optimization.algorithms import OptimizationResultStatus
from qiskit_optimization.applications import Knapsack, Maxcut

import biqsolve
from biqsolve.qiskit import BiqSolveOptimizer


def random_program(seed):
    rng = random.Random(seed)
    program = QuadraticProgram()
    program.binary_var_list(3)
    program.integer_var(-2, 1, "n")
    program.integer_var(0, 2, "m")

    def linear():
        return [rng.randint(-6, 6) / 2 for _ in range(5)]

    def quadratic():
        return {(rng.randrange(5), rng.randrange(5)): rng.randint(-4, 4) for _ in range(5)}

    rng.choice([program.minimize, program.maximize])(rng.random(), linear(), quadratic())
    program.linear_constraint(linear(), rng.choice(["<=", ">=", "=="]), rng.randint(-3, 3), "same")
    program.quadratic_constraint(linear(), quadratic(), rng.choice(["<=", ">=", "=="]), rng.randint(-3, 3), "same")
    return program


@pytest.mark.parametrize("seed", range(25))
def test_a_random_program_has_the_best_of_all_points(seed):
    program = random_program(seed)
    points = itertools.product(*(range(v.lowerbound, v.upperbound + 1) for v in program.variables))
    values = [program.objective.evaluate(list(x)) for x in points if program.is_feasible(list(x))]
    result = BiqSolveOptimizer().solve(program)
    assert result.status.name in result.prettyprint()
    assert result.status.name in repr(result)
    if not values:
        assert (result.status, result.x) == (OptimizationResultStatus.INFEASIBLE, None)
        return
    best = max(values) if program.objective.sense.name == "MAXIMIZE" else min(values)
    assert result.status == OptimizationResultStatus.SUCCESS
    assert program.is_feasible(result.x)
    assert [result.fval, program.objective.evaluate(result.x), result.raw_results.bound] == pytest.approx([best] * 3)


def test_applications_can_interpret_the_result():
    knapsack = Knapsack([3, 4, 5, 6, 7], [2, 3, 4, 5, 6], 10)
    program = knapsack.to_quadratic_program()
    assert knapsack.interpret(BiqSolveOptimizer(proof="knapsack.proof").solve(program)) == [0, 1, 3]
    assert biqsolve.verify(program, "knapsack.proof").objective == 13


def test_a_limit_is_no_success():
    program = Maxcut(nx.gnp_random_graph(70, 0.5, seed=1)).to_quadratic_program()
    result = BiqSolveOptimizer(node_limit=1, cuts=False).solve(program)
    assert (result.status, result.raw_results.status) == (OptimizationResultStatus.FAILURE, "node-limit")
    assert program.objective.evaluate(result.x) == result.fval < result.raw_results.bound


def test_compatibility():
    program = random_program(0)
    assert BiqSolveOptimizer().is_compatible(program)
    with pytest.raises(biqsolve.InputError, match="threads"):
        BiqSolveOptimizer(threads=0).solve(program)
    program.continuous_var(0, 1, "r")
    program.minimize(quadratic={("r", "r"): 1})
    assert '"r" is continuous' in BiqSolveOptimizer().get_compatibility_msg(program)
    with pytest.raises(QiskitOptimizationError, match="Incompatible problem"):
        BiqSolveOptimizer().solve(program)
    with pytest.raises(TypeError, match="did you mean 'time_limit'"):
        BiqSolveOptimizer(timelimit=1)


def test_an_integer_without_bounds_is_not_compatible():
    program = QuadraticProgram()
    program.integer_var(name="n")
    program.maximize(linear=[1])
    assert '"n"' in BiqSolveOptimizer().get_compatibility_msg(program)
