"""The progress bar and the log. Both go to standard error, or to the cell of a notebook."""

import math
import sys
import time
import warnings
from typing import Any

from ._errors import InputError
from ._results import Progress, VerifyProgress

_LOG_SECONDS = 1.0


class Display:
    """Shows nothing."""

    def show(self, progress: Progress | VerifyProgress) -> None:
        pass

    def say(self, step: str) -> None:
        pass

    def finish(self, status: str) -> None:
        pass

    def close(self) -> None:
        pass


def display_for(choice: object, task: str, time_limit: object) -> Display | None:
    if choice is None or choice is False:
        return None
    if choice is True or choice == "bar":
        return _Bar(task, time_limit if isinstance(time_limit, int | float) and time_limit > 0 else math.inf)
    if choice == "log":
        return _Log()
    raise InputError(f'progress must be True, False, "bar" or "log", not {choice!r}')


class _Bar(Display):
    """It is as full as the greater of two shares: of the first gap that is closed, and of the time that is used."""

    def __init__(self, task: str, time_limit: float):
        with warnings.catch_warnings():
            # In a notebook without widgets, tqdm warns, and then draws the bar as text.
            warnings.simplefilter("ignore")
            from tqdm.auto import tqdm

        form = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}{postfix}"
        self._bar: Any = tqdm(desc=task, total=1.0, bar_format=form, miniters=0, dynamic_ncols=True)
        self._time_limit = time_limit
        self._first_distance = 0.0

    def show(self, progress: Progress | VerifyProgress) -> None:
        share = progress.fraction if isinstance(progress, VerifyProgress) else self._share(progress)
        figures = (f"{name} {text}" for name, text in _figures(progress).items() if name not in ("seconds", "open"))
        self._bar.set_postfix_str(", ".join(figures), refresh=False)
        self._bar.update(max(0, min(share, 1) - self._bar.n))

    def _share(self, progress: Progress) -> float:
        closed = 0.0
        if progress.objective is not None and progress.bound is not None:
            distance = abs(progress.bound - progress.objective)
            # The bounds before the root's are far too weak to measure by.
            if progress.nodes > 0 and not self._first_distance:
                self._first_distance = distance
            closed = 1 - distance / self._first_distance if self._first_distance else 0
        return max(closed, progress.seconds / self._time_limit)

    def finish(self, status: str) -> None:
        self._bar.set_description_str(status, refresh=False)
        if status != "interrupted":
            self._bar.n = 1.0

    def close(self) -> None:
        self._bar.close()


class _Log(Display):
    """A line for each better solution, one a second between them, and one at the end."""

    def __init__(self) -> None:
        self._printed_at = -math.inf
        self._objective: str | None = None
        self._unprinted: dict[str, str] | None = None

    def show(self, progress: Progress | VerifyProgress) -> None:
        self._unprinted = figures = _figures(progress)
        if self._printed_at == -math.inf:
            self.say("".join(f"{name:>15}" for name in figures))
        if figures.get("objective") != self._objective or time.monotonic() > self._printed_at + _LOG_SECONDS:
            self._print_row()

    def _print_row(self) -> None:
        if self._unprinted:
            self.say("".join(f" {text:>14}" for text in self._unprinted.values()))
            self._objective, self._printed_at = self._unprinted.get("objective"), time.monotonic()
        self._unprinted = None

    def say(self, step: str) -> None:
        print(step, file=sys.stderr, flush=True)

    def finish(self, status: str) -> None:
        self._print_row()
        self.say(f"Status: {status}")


def _figures(progress: Progress | VerifyProgress) -> dict[str, str]:
    if isinstance(progress, VerifyProgress):
        return {"leaves": str(progress.leaves), "checked": f"{progress.fraction:.0%}"}
    return {
        "seconds": f"{progress.seconds:.2f}",
        "objective": _shown(progress.objective, ".10g"),
        "bound": _shown(progress.bound, ".10g"),
        "gap": _shown(progress.gap, ".2%"),
        "nodes": str(progress.nodes),
        "open": str(progress.open),
    }


def _shown(value: float | None, form: str) -> str:
    return "-" if value is None else format(value, form)
