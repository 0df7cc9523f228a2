"""One call of a public function: its keywords become a request, and the replies reach its callbacks."""

import contextlib
import difflib
import logging
import math
import os
import time
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ._call import call
from ._display import Display, display_for
from ._helper import Reply
from ._models import wire_model
from ._numbers import number
from ._results import HeuristicQuestion, Progress, VerifyProgress, record

_LOGGER = logging.getLogger("biqsolve")


class Task:
    """`keywords` is the TypedDict of the function's options. The core checks the values of those that are its own."""

    def __init__(self, name: str, model: object, options: Mapping[str, Any], keywords: Any):
        self._called = time.monotonic()
        self._name = name
        check_keywords(name, options, keywords)
        self.model = wire_model(model, options.get("weight", "weight"))
        given = {key: value for key, value in options.items() if value is not None and key != "weight"}
        self._progress = given.pop("progress", None)
        self._on_progress = _callback(given, "on_progress")
        self._on_notice = _callback(given, "on_notice") or (lambda message: _LOGGER.warning("%s", message))
        self._heuristic = _callback(given, "user_heuristic")
        self._signal = given.pop("signal", None)
        if self._signal is not None and not hasattr(self._signal, "is_set"):
            raise TypeError(f"signal must be a threading.Event, not a {type(self._signal).__name__}")
        start = given.pop("start", None)
        self._options = {key: _option_value(key, value) for key, value in given.items()}
        if start is not None:
            self._options["start"] = self.model.variables.named(start, "the start")
        self._noticed: set[str] = set()

    def run(self, **more: object) -> dict[str, Any]:
        shown = display_for(self._progress, self._name, self._options.get("time_limit"))
        with contextlib.closing(shown or Display()) as display:
            request = {
                "task": self._name,
                "model": self.model.wire,
                "options": self._options,
                "folder": _working_folder(),
                "elapsed": time.monotonic() - self._called,
                "wantsProgress": shown is not None or self._on_progress is not None,
                "hasHeuristic": self._heuristic is not None,
                **more,
            }
            result = call(request, lambda reply: self._hear(reply, display), self._signal)
            display.finish(result["status"])
        for message in result.get("outputErrors", []):
            self._notice(message)
        return result

    def _notice(self, message: str) -> None:
        if message not in self._noticed:
            self._noticed.add(message)
            self._on_notice(message)

    def _hear(self, reply: Reply, display: Display) -> object:
        kind, variables = reply["kind"], self.model.variables
        if kind == "progress":
            state = reply["progress"]
            progress = record(VerifyProgress, state) if self._name == "verify" else record(Progress, state)
            display.show(progress)
            if self._on_progress:
                self._on_progress(progress)
        elif kind == "step":
            display.say(reply["message"])
        elif kind == "notice":
            self._notice(reply["message"])
        elif kind == "question" and self._heuristic:
            question = reply["question"]
            fractional = variables.labelled(question["fractional"])
            proposal = self._heuristic(record(HeuristicQuestion, question, fractional=fractional))
            return None if proposal is None else variables.named(proposal, "the heuristic's proposal")
        return None


def check_keywords(function: str, options: Mapping[str, Any], keywords: Any) -> None:
    known = keywords.__optional_keys__
    for key in options.keys() - known:
        near = difflib.get_close_matches(key, known, 1)
        advice = f"did you mean {near[0]!r}?" if near else f"the options are {', '.join(sorted(known))}"
        raise TypeError(f"{function}() got an unexpected keyword argument {key!r}; {advice}")


def _callback(options: dict[str, Any], key: str) -> Callable[[Any], object] | None:
    callback: object = options.pop(key, None)
    if callback is None or callable(callback):
        return callback
    raise TypeError(f"{key} must be callable, not a {type(callback).__name__}")


def _option_value(key: str, value: object) -> object:
    if isinstance(value, str):
        return value
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        return {str(inner): _option_value(f"{key}[{inner!r}]", item) for inner, item in value.items()}
    if isinstance(value, list | tuple):
        return [_option_value(key, item) for item in value]
    return "Infinity" if isinstance(value, float | np.floating) and value == math.inf else number(value, key)


def _working_folder() -> str:
    try:
        return os.getcwd()
    except FileNotFoundError:
        # It has been removed, so no relative path may lead anywhere.
        return os.devnull
