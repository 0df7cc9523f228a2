"""Options, callbacks and what is shown."""

import math
import pickle
import threading
from decimal import Decimal
from fractions import Fraction

import dimod
import networkx as nx
import numpy as np
import pytest

import biqsolve
from biqsolve._labels import Labels
from biqsolve._results import result_of


def test_limits_give_a_solution_and_a_bound(hard_graph):
    result = biqsolve.solve(hard_graph, time_limit=0.3, threads=np.int64(1), presolve=np.False_, node_limit=None)
    assert result.status == "time-limit"
    assert nx.cut_size(hard_graph, result.answer["vertices"]) == result.objective < result.bound
    assert biqsolve.solve(hard_graph, gap=Fraction(1, 2), time_limit=math.inf).status == "gap-limit"


def test_a_cutoff_keeps_its_digits():
    assert biqsolve.solve([[-1]], cutoff=-1).status == "cutoff"
    assert biqsolve.solve([[-1]], cutoff=Decimal("-0." + "9" * 30)).status == "optimal"


def test_a_checkpoint_resumes(medium_graph, tmp_path):
    assert biqsolve.solve(medium_graph, cuts=False, node_limit=1, checkpoint="saved").status == "node-limit"
    resumed = biqsolve.solve(medium_graph, cuts=False, resume=tmp_path / "saved")
    assert (resumed.status, resumed.objective) == ("optimal", biqsolve.solve(medium_graph).objective)


def test_a_heuristic_repeats_under_a_move_limit(hard_graph):
    first, second = (biqsolve.heuristic(hard_graph, move_limit=3000, seed=4, threads=1) for _ in range(2))
    assert (first.status, first.solution, first.moves) == ("feasible", second.solution, second.moves)
    assert nx.cut_size(hard_graph, first.answer["vertices"]) == first.objective < first.bound
    assert (
        biqsolve.heuristic(hard_graph, start=first.solution, method="one-opt", move_limit=1).objective
        >= first.objective
    )


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"timeLimit": 1}, TypeError, "unexpected keyword argument 'timeLimit'; did you mean 'time_limit'"),
        ({"xyzzy": 1}, TypeError, "the options are .*node_limit"),
        ({"time_limit": -1}, biqsolve.InputError, "time_limit must be a number of at least 0, not -1"),
        ({"time_limit": math.nan}, biqsolve.InputError, "time_limit must be a finite number"),
        ({"threads": True}, biqsolve.InputError, "threads must be a whole number"),
        ({"presolve": 0}, biqsolve.InputError, "presolve must be true or false"),
        ({"bound": "tight"}, biqsolve.InputError, "one of auto, low-rank"),
        ({"tuning": {"nonsense": 1}}, biqsolve.InputError, "nonsense"),
        ({"sense": "maximize"}, biqsolve.InputError, "one of min, max"),
        ({"format": "lp"}, biqsolve.InputError, "in a file"),
        ({"weight": "cost"}, TypeError, "networkx graph"),
        ({"proof": "no/such/folder"}, biqsolve.InputError, "no/such"),
        ({"start": {"0": 1}}, biqsolve.InputError, "no variable '0'"),
        ({"start": {0: 2}}, biqsolve.InputError, "cannot take"),
        ({"start": [1]}, TypeError, "mapping"),
        ({"progress": "dots"}, biqsolve.InputError, "progress must be"),
        ({"on_progress": 1}, TypeError, "callable"),
        ({"signal": 2}, TypeError, "threading.Event"),
    ],
)
def test_a_bad_option_is_refused(options, error, message):
    with pytest.raises(error, match=message):
        biqsolve.solve([[-1]], **options)


def test_progress_comes_in_the_callers_thread_and_a_signal_stops(hard_graph):
    stop, threads = threading.Event(), set()

    def watch(progress):
        threads.add(threading.current_thread())
        if progress.objective and biqsolve.solve([[-1]]).objective == -1:
            stop.set()

    result = biqsolve.solve(hard_graph, on_progress=watch, signal=stop)
    assert (result.status, threads) == ("interrupted", {threading.current_thread()})
    assert result.objective < result.bound
    assert biqsolve.heuristic(hard_graph, signal=stop).status == "interrupted"


@pytest.mark.parametrize("callback", ["on_progress", "user_heuristic"])
def test_a_callbacks_exception_stops_the_solve_and_is_raised(hard_graph, callback):
    with pytest.raises(ZeroDivisionError):
        biqsolve.solve(hard_graph, **{callback: lambda _: 1 / 0})


def test_a_users_heuristic_speaks_in_labels(medium_graph):
    graph = nx.relabel_nodes(medium_graph, lambda v: ("v", v))
    best = biqsolve.solve(graph)
    questions = []

    def propose(question):
        questions.append(question)
        return best.solution if question.stage == "root" else None

    result = biqsolve.solve(graph, user_heuristic=propose, heuristics=False, node_limit=1)
    assert result.objective == best.objective
    assert list(questions[0].fractional) == list(graph)


def test_notices_are_logged_unless_a_callback_takes_them(caplog):
    cqm = dimod.CQM()
    cqm.add_constraint(dimod.Integer("n", upper_bound=5) / 3 == 1)
    assert biqsolve.solve(cqm).solution == {"n": 3}
    assert [(entry.name, entry.levelname) for entry in caplog.records] == [("biqsolve", "WARNING")]
    notices = []
    biqsolve.solve(cqm, on_notice=notices.append)
    assert notices == caplog.messages
    assert biqsolve.solve(cqm, exact=True).status == "infeasible"


def test_nothing_is_shown_unless_asked(medium_graph, capfd):
    biqsolve.solve(medium_graph)
    assert capfd.readouterr() == ("", "")


def test_the_bar_and_the_log(medium_graph, capsys):
    result = biqsolve.solve(medium_graph, progress=True, proof="run.proof")
    last = capsys.readouterr().err.split("\r")[-1]
    assert last.startswith("optimal: 100%")
    assert f"objective {result.objective:.0f}, bound {result.bound:.0f}" in last
    biqsolve.verify(medium_graph, "run.proof", progress="bar")
    assert "optimal: 100%" in capsys.readouterr().err

    biqsolve.solve(medium_graph, progress="log")
    step, head, *_, row, status = capsys.readouterr().err.splitlines()
    assert (step.split()[0], status) == ("Presolve", "Status: optimal")
    assert dict(zip(head.split(), row.split(), strict=True))["bound"] == f"{result.bound:.0f}"


def test_results_pickle():
    result = biqsolve.solve([[-1]])
    assert pickle.loads(pickle.dumps(result)) == result


def test_fields_that_python_does_not_know_do_no_harm():
    figures = {"status": "optimal", "sense": "min", "objective": 1, "bound": 1, "gap": 0, "nodes": 0, "seconds": 0}
    known = {**figures, "solution": {"7": 1}}
    later = {**known, "somethingNew": [{"weight": 3}], "reading": {}}
    assert result_of(biqsolve.Result, later, Labels([7])) == result_of(biqsolve.Result, known, Labels([7]))


def test_constraints_in_the_objective_are_reported():
    bqm = dimod.generators.combinations(12, 4, strength=50)
    bqm.add_linear_from((i, i) for i in range(12))
    result = biqsolve.solve(bqm)
    assert (result.objective, result.penalties) == (6, {"rows": 1, "conflicts": 0, "violated": 0})
    assert biqsolve.solve(bqm, recovery=False).penalties is None


def test_the_linear_bound_loads_its_simplex_method():
    model = dimod.ConstrainedQuadraticModel()
    a, b, c = dimod.Binaries("abc")
    model.set_objective(-3 * a - 4 * b - 5 * c)
    model.add_constraint(2 * a + 3 * b + 4 * c <= 5)
    result = biqsolve.solve(model, bound="linear", presolve=False, heuristics=False)
    assert (result.status, result.objective) == ("optimal", -7)
