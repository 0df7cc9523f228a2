"""Seeded dimod models that its exact solvers can enumerate."""

import itertools
import random

import dimod

LABELS = [0, 1, "1", "a b", ("x", 2), (("y",), 0), frozenset([3, 4]), -7, 2.5, "é", 10**15]


def bias(rng):
    return rng.choice([rng.randint(-9, 9), rng.randint(-99, 99) / 10, rng.gauss(0, 3)])


def random_bqm(seed, vartype):
    rng = random.Random(seed)
    labels = rng.sample(LABELS, rng.randint(1, len(LABELS)))
    quadratic = {pair: bias(rng) for pair in itertools.combinations(labels, 2) if rng.random() < 0.6}
    return dimod.BQM({label: bias(rng) for label in labels}, quadratic, bias(rng), vartype)


def random_cqm(seed):
    """It has bits, spins and integers, and linear, quadratic and discrete constraints. Some are infeasible."""
    rng = random.Random(seed)
    labels = rng.sample(LABELS, 6)
    cqm = dimod.CQM()
    for label in labels:
        vartype = rng.choice(["BINARY", "SPIN", "INTEGER"])
        bounds = {"lower_bound": rng.randint(-2, 0), "upper_bound": rng.randint(1, 2)} if vartype == "INTEGER" else {}
        cqm.add_variable(vartype, label, **bounds)
    if rng.random() < 0.5:
        cqm.add_discrete(["p", "q", "r"], label=("one", "hot"))
        labels += ["p", "q", "r"]

    def terms(draw, products):
        linear = [(label, draw()) for label in rng.sample(labels, 4)]
        squares = [(label, label, draw()) for label in labels if products and cqm.vartype(label) is dimod.INTEGER]
        return [*linear, *squares, *((*rng.sample(labels, 2), draw()) for _ in range(products)), (draw(),)]

    cqm.set_objective(terms(lambda: bias(rng), 8))
    for label in rng.sample([0, "0", ("row", 1)], rng.randint(1, 3)):
        body = terms(lambda: rng.randint(-6, 6) / 2, rng.choice([0, 2]))
        cqm.add_constraint(body, rng.choice(["<=", ">=", "=="]), rng.randint(-3, 3), label=label)
    return cqm
