"""Sends a request and waits for its result. Callbacks run here, in the caller's thread, and so does Ctrl-C."""

import contextlib
import queue
import threading
from collections.abc import Callable
from typing import Any

from ._errors import SolverError, exception_for
from ._frames import FrameKind
from ._helper import Call, Reply, new_call

_POLL_SECONDS = 0.02

Listener = Callable[[Reply], object]
"""Is given each reply but the last. What it returns for a question is the proposal."""


def call(request: dict[str, Any], listener: Listener, signal: threading.Event | None) -> dict[str, Any]:
    """The result of a request.

    The first Ctrl-C stops the work, whose result then says so. The second gives up the wait. If the listener raises,
    the work is stopped, and the exception is raised once the work has ended and its files are closed.
    """
    waiter = _Waiter(listener, signal)
    outcome, was_accepted = waiter.exchange(request)
    if outcome["kind"] == "died" and not was_accepted and not waiter.interrupt:
        # The helper had died while it was idle.
        outcome, _ = waiter.exchange(request)
    if waiter.failure:
        raise waiter.failure
    result: dict[str, Any] = outcome.get("value", {})
    if waiter.interrupt and result.get("status") != "interrupted":
        raise waiter.interrupt
    if outcome["kind"] == "died":
        raise SolverError(outcome["message"])
    if outcome["kind"] == "failed":
        raise exception_for(outcome["error"])
    return result


class _Waiter:
    def __init__(self, listener: Listener, signal: threading.Event | None):
        self._listener = listener
        self._signal = signal
        self.interrupt: KeyboardInterrupt | None = None
        self.failure: Exception | None = None

    def exchange(self, request: dict[str, Any]) -> tuple[Reply, bool]:
        """The last reply, and whether the helper took the request at all."""
        with contextlib.closing(new_call()) as running:
            running.send(FrameKind.REQUEST, {**request, "stopped": self._should_stop()})
            while True:
                try:
                    return self._wait(running), running.accepted
                except KeyboardInterrupt as interrupt:
                    if self.interrupt:
                        raise
                    self.interrupt = interrupt

    def _should_stop(self) -> bool:
        return bool(self.interrupt or self.failure or (self._signal and self._signal.is_set()))

    def _wait(self, running: Call) -> Reply:
        is_stopping = False
        while running.outcome is None or not running.replies.empty():
            if not is_stopping and self._should_stop():
                running.send(FrameKind.STOP)
                is_stopping = True
            try:
                reply = running.replies.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                continue
            is_question = reply["kind"] == "question"
            if reply is running.outcome or self.failure or (is_question and is_stopping):
                continue
            try:
                answer = self._listener(reply)
                if is_question:
                    running.send(FrameKind.PROPOSAL, answer)
            except Exception as error:
                self.failure = error
        return running.outcome
