"""The library's options, by their names in Python.

Do not edit: `npx vitest run test/bridge -u` writes this file from the tables of options.
"""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from os import PathLike
from typing import Any, Literal, TypedDict


class ModelTable(TypedDict, total=False):
    format: Literal["rudy", "edge-list", "adjacency", "biqmac", "orlib", "qbsolv", "dimod", "ising", "qubist", "bqpjson", "dict", "matrix", "numpy", "mtx", "lp", "mps", "qplib", "opb", "bc", "biqbin", "biqbin-json", "biqbin-ew", "k-cluster", "dimacs-mis", "dimacs-clique", "qaplib", "qkp", "jobshop", "json"] | None
    problem: int | None
    sense: Literal["min", "max"] | None
    exact: bool | None
    feasibility_tolerance: float | None


class SolveTable(TypedDict, total=False):
    time_limit: float | None
    node_limit: int | None
    gap: float | None
    cutoff: float | Decimal | Fraction | str | None
    seed: int | None
    threads: int | None
    bound: Literal["auto", "low-rank", "bundle", "quasi-newton", "linear"] | None
    branching: Literal["pair", "most-fractional", "least-fractional", "closest-to-one"] | None
    heuristics: bool | None
    presolve: bool | None
    recovery: bool | None
    cuts: bool | None
    enumeration: bool | None
    tuning: Mapping[str, float] | None
    proof: str | PathLike[str] | None
    checkpoint: str | PathLike[str] | None
    checkpoint_interval: float | None
    resume: str | PathLike[str] | None
    start: Mapping[Any, float] | None


class HeuristicTable(TypedDict, total=False):
    method: Literal["auto", "annealing", "renormalisation", "greedy", "one-opt", "k-opt", "greedy-k-opt", "genetic", "beasley-tabu", "beasley-annealing", "hybrid", "grasp", "grasp-pool", "path-relinking", "random-relinking", "diversified-tabu", "iterated-tabu", "scatter", "islands", "oscillation", "r-flip", "variable-neighbourhood", "integer-tabu", "alternating-ascent", "frequency-tabu"] | None
    time_limit: float | None
    move_limit: int | None
    target: float | Decimal | Fraction | str | None
    recovery: bool | None
    seed: int | None
    threads: int | None
    start: Mapping[Any, float] | None


class VerifyTable(TypedDict, total=False):
    pass


class EvaluateTable(TypedDict, total=False):
    optimum: float | Decimal | Fraction | str | None
    solve: bool | None
    layout: Literal["vector", "rows", "table", "names", "list", "lists", "permutation"] | None
    index_base: int | None
    order: Literal["model", "natural"] | None
    reverse_bits: bool | None
    time_limit: float | None
    node_limit: int | None
    threads: int | None
    seed: int | None
    bound: Literal["auto", "low-rank", "bundle", "quasi-newton", "linear"] | None
