"""The cost of calling the solver from Python. It times the package that is installed, and prints a Markdown table.

python bench/python.py
"""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from typing import Any

import dimod
import numpy as np

import biqsolve

FIRST_CALL = "import biqsolve; assert biqsolve.solve([[-1]]).objective == -1"
SMALL = 10
LARGE = 1000
rng = np.random.default_rng(1)


def row(name: str, call: Callable[[Any], object], inputs: Iterable[Any], pause: float = 0) -> None:
    times = []
    for given in inputs:
        time.sleep(pause)
        started = time.perf_counter()
        call(given)
        times.append(1000 * (time.perf_counter() - started))
    cells = [statistics.median(times), np.quantile(times, 0.95), max(times)]
    shown = " | ".join(f"{cell:.0f}" if cell >= 10 else f"{cell:.1f}" for cell in cells)
    print(f"| {name} | {len(times)} | {shown} |", flush=True)


def prove(model: object) -> None:
    assert biqsolve.solve(model).status == "optimal"


def hand_over(model: Any) -> None:
    """The core holds every coefficient exactly, and has evaluated the objective, by the time that this returns."""
    graded = biqsolve.evaluate(model, np.ones(LARGE), solve=False)
    assert graded.summary.feasible == 1


def small(count: int) -> list[Any]:
    return [rng.normal(size=(SMALL, SMALL)) for _ in range(count)]


def large(dtype: str = "f8") -> Iterable[Any]:
    return (rng.normal(size=(LARGE, LARGE)).astype(dtype) for _ in range(5))


def main() -> None:
    print("| Call | Calls | Median (ms) | 95% (ms) | Most (ms) |\n|---|--:|--:|--:|--:|")
    row("A whole script with one call", subprocess.check_call, [[sys.executable, "-c", FIRST_CALL]] * 5)
    prove(small(1)[0])
    row("10 variables, the calls just after the first", prove, small(20))
    row("10 variables, a matrix of floats", prove, small(500))
    row(
        "10 variables, a dictionary of integers", prove, (dict(np.ndenumerate((9 * q).astype(int))) for q in small(500))
    )
    row("10 variables, a BQM", prove, (dimod.BQM(q, "SPIN") for q in small(500)))
    row("10 variables, each after a pause of 2 s", prove, small(5), pause=2)
    row("Handing over 1,000 x 1,000 floats", hand_over, large())
    row("The same as float32", hand_over, large("f4"))
    row("The same as a BQM", hand_over, (dimod.BQM(q, "BINARY") for q in large()))
    row("`solve` of that matrix with `time_limit=0`", lambda q: biqsolve.solve(q, time_limit=0), large())


if __name__ == "__main__":
    main()
