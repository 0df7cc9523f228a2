import pickle
import threading
from pathlib import Path

import pytest

import biqsolve
from random_models import random_bqm, random_cqm


@pytest.mark.parametrize("model", [*map(random_cqm, range(8)), random_bqm(1, "SPIN"), random_bqm(2, "BINARY")])
def test_a_proof_establishes_the_result(model):
    result = biqsolve.solve(model, proof=Path("run.proof"))
    proven = biqsolve.verify(model, Path("run.proof"))
    assert (proven.status, proven.exact_objective, proven.solution) == (
        result.status,
        result.exact_objective,
        result.solution,
    )
    assert proven.reading == {"exact": True, "feasibility_tolerance": 0}


def test_a_proof_with_bounds_holds_for_its_model_alone(medium_graph):
    result = biqsolve.solve(medium_graph, proof="run.proof")
    proven = biqsolve.verify(medium_graph, "run.proof")
    assert (proven.status, proven.message) == ("optimal", f"the maximum is {result.objective:.0f}")
    other = medium_graph.copy()
    other.edges[next(iter(other.edges))]["weight"] = 2
    with pytest.raises(biqsolve.ProofError, match="rejected") as caught:
        biqsolve.verify(other, "run.proof")
    assert pickle.loads(pickle.dumps(caught.value)).reason == caught.value.reason
    with pytest.raises(biqsolve.ProofError):
        biqsolve.verify(medium_graph, "run.proof", sense="min")


def test_equal_dictionaries_share_a_proof():
    qubo = {("b", "c"): -3, ("a", "b"): 2, ("c", "c"): 1, ("a", "a"): -1}
    biqsolve.solve(qubo, proof="run.proof")
    assert biqsolve.verify(dict(reversed(qubo.items())), "run.proof").objective == -2


def test_a_stopped_solve_proves_only_its_bound(medium_graph):
    biqsolve.solve(medium_graph, proof="run.proof", node_limit=1, cuts=False)
    proven = biqsolve.verify(medium_graph, "run.proof")
    assert proven.status != "optimal"
    assert proven.bound > proven.objective


def test_a_check_that_is_stopped_or_has_no_whole_proof_gives_no_verdict():
    biqsolve.solve([[-1]], proof="run.proof")
    stop = threading.Event()
    stop.set()
    with pytest.raises(InterruptedError):
        biqsolve.verify([[-1]], "run.proof", signal=stop)
    Path("run.proof").write_bytes(Path("run.proof").read_bytes()[:-5])
    with pytest.raises(biqsolve.ProofError):
        biqsolve.verify([[-1]], "run.proof")
    with pytest.raises(biqsolve.InputError, match=r"absent\.proof"):
        biqsolve.verify([[-1]], "absent.proof")
