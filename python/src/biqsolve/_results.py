"""What the functions return, and what their callbacks are given. Values are in the model's own sense."""

import dataclasses
import functools
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal, TypeVar

from ._labels import Labels

Status = Literal["optimal", "infeasible", "feasible", "cutoff", "gap-limit", "time-limit", "node-limit", "interrupted"]


@dataclass(frozen=True, kw_only=True)
class _Figures:
    status: Status
    sense: Literal["min", "max"]
    objective: float | None
    """The value of `solution`, or None when none is known."""
    bound: float | None
    """No solution is better than this, whatever the status. None for an infeasible model."""
    gap: float | None
    """`abs(bound - objective) / abs(objective)`, or None where that is not a finite number."""
    solution: dict[Any, float] | None
    """The value of each variable, by its label. Whole numbers are ints."""
    nodes: int
    exact_objective: Decimal | None = field(repr=False)
    """Every digit of the objective."""
    exact_bound: Decimal | None = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Result(_Figures):
    """What a solve has found and proven."""

    seconds: float
    root_bound: float | None = field(default=None, repr=False)
    """The bound before any branching."""
    tolerance: float | None = None
    """Set when the data has too many digits for an exact proof: the relative gap that counts as optimal."""
    tolerance_is_absolute: bool = field(default=False, repr=False)
    """Set in place of a relative tolerance where the objective is 0."""
    output_errors: list[str] = field(default_factory=list, repr=False)
    """A message for the proof or the last checkpoint, if it could not be written."""
    penalties: dict[str, int] | None = field(default=None, repr=False)
    """Set when constraints were found squared into the objective: the counts `rows`, `conflicts` and `violated`."""
    answer: dict[str, Any] | None = field(default=None, repr=False)
    """The solution in the terms of a named problem, such as `{"kind": "max-cut", "vertices": [...]}`."""


@dataclass(frozen=True, kw_only=True)
class HeuristicResult(Result):
    """What a heuristic has found. Its bound is rigorous too."""

    moves: int


@dataclass(frozen=True, kw_only=True)
class Verification(_Figures):
    """What a proof establishes."""

    leaves: int
    reading: dict[str, Any]
    """The reading of the model that is proven, as the options `exact` and `feasibility_tolerance`."""
    message: str
    """The claim as a sentence."""


@dataclass(frozen=True, kw_only=True)
class Grade:
    """How one sample compares with the optimum."""

    verdict: Literal["optimal", "suboptimal", "infeasible", "better", "unknown"]
    feasible: bool
    objective: float
    exact_objective: Decimal = field(repr=False)
    difference: float | None
    """How much worse than the optimum it is. None if it is infeasible, or the optimum is not known."""
    gap: float | None
    violations: int
    violated: list[Any]
    """The labels of the first ten constraints that it breaks."""
    count: int
    weight: float | None = None
    """Its probability, if it came with one."""
    file: str | None = field(default=None, repr=False)
    line: int | None = field(default=None, repr=False)


@dataclass(frozen=True, kw_only=True)
class Summary:
    """All samples together, each as often as it was drawn. `best` and `mean` are over the feasible ones."""

    samples: int
    feasible: int
    optimal: int | None
    """None if any verdict is `unknown`."""
    optimal_share: float | None
    best: float | None
    mean: float | None


@dataclass(frozen=True, kw_only=True)
class Evaluation:
    """The grades of some samples."""

    status: Status | Literal["given", "skipped"]
    """How the solve for the optimum ended; or that the optimum was given, or the solve skipped."""
    sense: Literal["min", "max"]
    optimum: float | None
    bound: float | None
    exact_optimum: Decimal | None = field(repr=False)
    exact_bound: Decimal | None = field(repr=False)
    tolerance: float | None = None
    tolerance_is_absolute: bool = field(default=False, repr=False)
    summary: Summary
    samples: list[Grade] = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Progress:
    """The state of a search."""

    seconds: float
    nodes: int
    open: int
    objective: float | None
    bound: float | None
    gap: float | None


@dataclass(frozen=True, kw_only=True)
class VerifyProgress:
    """The leaves of a proof that have been checked, and roughly their share of it."""

    leaves: int
    fraction: float


@dataclass(frozen=True, kw_only=True)
class HeuristicQuestion:
    """What a user's heuristic is given."""

    stage: Literal["root", "bounding", "node"]
    fractional: dict[Any, float]
    """The relaxation's value of each variable, by its label."""


Record = TypeVar("Record")
Solved = TypeVar("Solved", bound=_Figures)


def record(kind: type[Record], given: Mapping[str, Any], **ready: object) -> Record:
    """From the core's fields of the same names, where `ready` has none. The core's other fields are passed over."""
    for name, key, is_float in _fields_of(kind):
        if name not in ready and key in given:
            ready[name] = float(given[key]) if is_float and given[key] is not None else given[key]
    return kind(**ready)


def result_of(kind: type[Solved], given: Mapping[str, Any], variables: Labels) -> Solved:
    exact, solution = given.get("exact", given), given["solution"]
    ready: dict[str, object] = {
        "solution": None if solution is None else variables.labelled(solution),
        "exact_objective": _digits(exact["objective"]),
        "exact_bound": _digits(exact["bound"]),
    }
    if "vertices" in given.get("answer", {}):
        ready["answer"] = {**given["answer"], "vertices": list(map(variables.label_of, given["answer"]["vertices"]))}
    if "reading" in given:
        ready["reading"] = {_snake_case(key): value for key, value in given["reading"].items()}
    return record(kind, given, **{name: ready[name] for name, _, _ in _fields_of(kind) if name in ready})


def evaluation_of(given: Mapping[str, Any], constraints: Labels) -> Evaluation:
    samples = [
        record(
            Grade,
            grade,
            exact_objective=_digits(grade.get("exact", grade["objective"])),
            violated=list(map(constraints.label_of, grade["violated"])),
        )
        for grade in given["samples"]
    ]
    exact = given.get("exact", given)
    digits = {"exact_optimum": _digits(exact["optimum"]), "exact_bound": _digits(exact["bound"])}
    return record(Evaluation, given, samples=samples, summary=record(Summary, given["summary"]), **digits)


def _list_fields(kind: Any) -> list[tuple[str, str, bool]]:
    """Each field's name here and in the core, and whether it is a float, which JSON does not tell."""
    return [
        (own.name, re.sub("_(.)", lambda part: part[1].upper(), own.name), own.type in (float, float | None))
        for own in dataclasses.fields(kind)
    ]


_fields_of: Callable[[Any], list[tuple[str, str, bool]]] = functools.cache(_list_fields)


def _snake_case(key: str) -> str:
    return re.sub("([A-Z])", r"_\1", key).lower()


def _digits(value: float | str | None) -> Decimal | None:
    return None if value is None else Decimal(str(value))
