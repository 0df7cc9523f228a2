"""Dictionaries, matrices, graphs and paths."""

import collections
import itertools
import random
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import biqsolve

Q = np.array([[-3, 2.5, 0, 1.1], [0, 1, -4, 0], [0.5, 0, 2, -0.3], [0, 0, 0, -1]])


def least(matrix):
    return min(np.array(x) @ matrix @ x for x in itertools.product([0, 1], repeat=len(matrix)))


def heaviest_cut(graph, weight="weight"):
    sides = (itertools.compress(graph, bits) for bits in itertools.product([0, 1], repeat=len(graph)))
    return max(nx.cut_size(graph, set(side), weight=weight) for side in sides)


class Faceless:
    def __repr__(self):
        return "same"


@pytest.mark.parametrize(
    "labels",
    [
        [1, "1", (1,), "(1,)", frozenset([1]), b"1", 1.5, None],
        ["", " ", "__proto__", "constructor", "a\nb", "\0", "\ud800", "é", "e\u0301", "😀"],
        [Faceless(), Faceless(), "same", "same#0"],
        [10**30, -1, float("inf"), float("nan"), np.int64(7), ((), ("a", 2))],
        [frozenset("ab"), frozenset("bc"), frozenset("a"), frozenset()],
    ],
)
def test_labels_of_any_type_come_back(labels):
    wanted = {label: place % 2 for place, label in enumerate(labels)}
    qubo = {(label, label): 1 - 2 * value for label, value in wanted.items()}
    result = biqsolve.solve(qubo, start=dict.fromkeys(labels, 0))
    assert result.solution == wanted
    assert {id(label) for label in result.solution} == {id(label) for label in labels}
    assert biqsolve.evaluate(qubo, wanted).summary.optimal == 1


def test_labels_that_the_core_cannot_tell_apart_are_refused():
    pair, whole = chr(0xD83D) + chr(0xDE00), chr(0x1F600)
    with pytest.raises(biqsolve.InputError, match="same name"):
        biqsolve.solve({(pair, pair): -1, (whole, whole): 1})


def test_both_orders_of_a_pair_count():
    qubo = collections.defaultdict(int, {("a", "b"): -2, ("b", "a"): -3, ("a", "a"): 4, ("c", "c"): 0})
    result = biqsolve.solve(qubo)
    assert (result.objective, set(result.solution)) == (-1, {"a", "b", "c"})
    assert len(qubo) == 4


def test_keys_of_other_lengths_are_terms_of_those_degrees():
    result = biqsolve.solve({(): 10, ("a",): 1, ("a", "b"): 1, ("a", "b", "c"): -5})
    assert (result.objective, result.solution) == (7, {"a": 1, "b": 1, "c": 1})


@pytest.mark.parametrize("model", [{}, [], np.zeros((0, 0)), scipy.sparse.csr_array((0, 0)), nx.Graph()])
def test_an_empty_model_has_the_empty_solution(model):
    result = biqsolve.solve(model, proof="empty.proof")
    assert (result.status, result.objective, result.solution) == ("optimal", 0, {})
    assert biqsolve.verify(model, "empty.proof").status == "optimal"
    assert biqsolve.heuristic(model).solution == {}
    assert biqsolve.evaluate(model, result).summary.optimal == 1


@pytest.mark.parametrize(
    "form",
    [
        np.asarray,
        np.asfortranarray,
        np.ndarray.tolist,
        list,
        np.ma.array,
        pd.DataFrame,
        lambda q: q.view(np.matrix),
        lambda q: q.astype(">f8"),
        lambda q: q.astype("f4"),
        lambda q: q.astype("f2"),
        lambda q: q.astype(object),
        lambda q: np.repeat(np.repeat(q, 2, 0), 2, 1)[::2, ::2],
        scipy.sparse.csr_matrix,
        *(
            lambda q, f=f: scipy.sparse.coo_array(q).asformat(f)
            for f in ["csr", "csc", "coo", "dok", "lil", "dia", "bsr"]
        ),
    ],
)
def test_every_form_of_a_matrix_means_the_same(form):
    result = biqsolve.solve(form(Q))
    assert result.status == "optimal"
    assert result.objective == pytest.approx(least(Q))
    assert biqsolve.solve(form(Q), sense="max").exact_objective == Decimal("2")
    assert biqsolve.evaluate(form(Q), [1, 1, 1, 1], solve=False).samples[0].exact_objective == Decimal("-1.2")


@pytest.mark.parametrize("seed", range(12))
def test_random_matrices_that_are_not_symmetric(seed):
    rng = np.random.default_rng(seed)
    matrix = rng.normal(size=(9, 9)) * (rng.random((9, 9)) < [0.15, 1][seed % 2])
    result = biqsolve.solve(matrix)
    x = np.array(list(result.solution.values()))
    assert result.status == "optimal"
    assert result.objective == pytest.approx(least(matrix)) == x @ matrix @ x


def test_repeats_in_a_sparse_matrix_add_up_and_stay():
    matrix = scipy.sparse.coo_array(([-1, -2, 5], ([0, 0, 1], [0, 0, 1])), shape=(3, 3))
    result = biqsolve.solve(matrix)
    assert (result.objective, len(result.solution), matrix.nnz) == (-3, 3, 3)


def test_a_data_frame_goes_by_its_labels():
    frame = pd.DataFrame(Q, list("abcd"), list("abcd"))[list("dbca")]
    assert biqsolve.solve(frame).objective == pytest.approx(least(Q))
    assert list(biqsolve.solve(frame).solution) == list("abcd")
    with pytest.raises(biqsolve.InputError, match="same labels"):
        biqsolve.solve(pd.DataFrame(Q, columns=list("abcd")))


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
@pytest.mark.parametrize("seed", range(5))
def test_graphs_with_loops_parallel_edges_and_isolated_nodes(kind, seed):
    rng = random.Random(seed)
    nodes = [0, "0", (0, 1), frozenset([2]), "x", 5, 6]
    graph = kind()
    graph.add_node("alone")
    for _ in range(20):
        graph.add_edge(rng.choice(nodes), rng.choice(nodes), **rng.choice([{}, {"weight": rng.randint(-4, 9) / 2}]))
    result = biqsolve.solve(graph)
    assert (result.status, result.sense, list(result.solution)) == ("optimal", "max", list(graph))
    assert result.objective == heaviest_cut(graph) == nx.cut_size(graph, result.answer["vertices"], weight="weight")


def test_the_attribute_of_the_weights_can_be_chosen():
    graph = nx.Graph([(0, 1, {"weight": 5, "cost": 2}), (1, 2, {"cost": 7})])
    assert [biqsolve.solve(graph, weight=name).objective for name in ["weight", "cost", None]] == [6, 9, 2]
    with pytest.raises(biqsolve.InputError, match="no edge has the attribute 'price'"):
        biqsolve.solve(graph, weight="price")


def test_a_directed_graph_is_refused_with_advice_that_works():
    graph = nx.DiGraph([(0, 1, {"weight": 2}), (1, 0, {"weight": 3})])
    with pytest.raises(biqsolve.InputError, match=r"networkx.MultiGraph\(graph.edges\(data=True\)\)"):
        biqsolve.solve(graph)
    assert biqsolve.solve(nx.MultiGraph(graph.edges(data=True))).objective == 5


def test_a_path_starts_from_the_present_working_folder(monkeypatch):
    biqsolve.solve({})
    Path("inner").mkdir()
    monkeypatch.chdir("inner")
    Path("zoë's.rudy").write_text("3 3\n1 2 1\n2 3 2\n1 3 4\n")
    for path in ["zoë's.rudy", Path("zoë's.rudy").resolve()]:
        result = biqsolve.solve(path, format="rudy", start={1: 0, 2: 0, 3: 0})
        assert (result.objective, list(result.solution)) == (6, ["1", "2", "3"])
    assert biqsolve.solve("zoë's.rudy", sense="min").objective == 0


def test_a_fault_in_a_file_has_its_place():
    Path("bad.rudy").write_text("3 2\n1 2 1\n2 3 heavy\n")
    with pytest.raises(biqsolve.InputError, match="line 3") as caught:
        biqsolve.solve("bad.rudy", format="rudy")
    assert (Path(caught.value.file).name, caught.value.line) == ("bad.rudy", 3)


@pytest.mark.parametrize(
    ("model", "error", "message"),
    [
        ("absent.lp", biqsolve.InputError, "absent.lp"),
        ("-", biqsolve.InputError, "-"),
        ("/dev/stdin", biqsolve.InputError, "empty"),
        ({"a": 1}, biqsolve.InputError, "tuple of variables.*not 'a'"),
        ({"ab": 1}, biqsolve.InputError, "not 'ab'"),
        ({(0, 1): float("nan")}, biqsolve.InputError, r"coefficient of \(0, 1\) must be a finite number, not nan"),
        ({(0, 0): 1.0, (1, 1): -np.inf}, biqsolve.InputError, "coefficient of 1 must be a finite number, not -inf"),
        ({(0, 1): "2"}, biqsolve.InputError, "real number, not the str '2'"),
        ({(0, 1): None}, biqsolve.InputError, "real number"),
        ({(0, 1): Fraction(1, 3)}, biqsolve.InputError, "1/3, a decimal without end; multiply through by 3"),
        ({(0, 1): Decimal("nan")}, biqsolve.InputError, "finite"),
        ({(0, 1): 10**5000}, biqsolve.InputError, "too many digits"),
        ({(0, 1): Decimal("1e999")}, biqsolve.InputError, "400 digits"),
        (np.array([[0, 1], [np.inf, 0]]), biqsolve.InputError, r"entry \(1, 0\) must be a finite"),
        (np.eye(2, dtype=complex), biqsolve.InputError, "real number"),
        (np.eye(2).astype("m8[s]"), biqsolve.InputError, "real number"),
        (np.ma.masked_equal(np.eye(2), 0), biqsolve.InputError, "masked"),
        (np.ones((2, 3)), biqsolve.InputError, r"square, not of shape \(2, 3\)"),
        (np.ones(4), biqsolve.InputError, "square"),
        ([[1, 2], [3]], biqsolve.InputError, "square"),
        (scipy.sparse.csr_array((2, 3)), biqsolve.InputError, "square"),
        (nx.Graph([(0, 1, {"weight": "far"})]), biqsolve.InputError, r"weight of \(0, 1\)"),
        ([(0, 1), (1, 2)], TypeError, "not this list"),
        (({}, 0.5), TypeError, "not this tuple"),
        (None, TypeError, "not this NoneType"),
    ],
    ids=itertools.count(),
)
def test_a_model_that_cannot_be_used_is_refused(model, error, message):
    with pytest.raises(error, match=message):
        biqsolve.solve(model)
