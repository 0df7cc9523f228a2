"""The helper process, which serves every call of this Python process.

Two threads own its pipes, so that a KeyboardInterrupt in a caller can never leave half a message in one. The helper
ends when its input is closed, and so with this process, however that ends.
"""

import atexit
import contextlib
import fcntl
import io
import itertools
import json
import os
import queue
import signal
import subprocess
import threading
from typing import Any

from ._errors import SetupError
from ._frames import FrameKind, frame
from ._launcher import launcher

Reply = dict[str, Any]

_PIPE_BYTES = 1 << 16


class Call:
    """One request, and the replies to it."""

    def __init__(self, helper: "Helper", number: int):
        self._helper = helper
        self.number = number
        self.replies: queue.SimpleQueue[Reply] = queue.SimpleQueue()
        self.accepted = False
        self.outcome: Reply | None = None
        """The last reply. It is kept here too, as a KeyboardInterrupt can drop one that was taken from the queue."""

    def send(self, kind: FrameKind, value: object = None) -> None:
        if self.outcome is None:
            self._helper.outbox.put(frame(self.number, kind, value))

    def receive(self, reply: Reply) -> None:
        if reply["kind"] == "accepted":
            self.accepted = True
            return
        if reply["kind"] in ("done", "failed", "died"):
            self.outcome = reply
        self.replies.put(reply)

    def close(self) -> None:
        """Stop it if it still runs, and drop its further replies."""
        self.send(FrameKind.STOP)
        self._helper.calls.pop(self.number, None)


class Helper:
    def __init__(self) -> None:
        self.calls: dict[int, Call] = {}
        self.outbox: queue.SimpleQueue[list[memoryview] | None] = queue.SimpleQueue()
        self.death: Reply | None = None
        self._numbers = itertools.count()
        command, environment = launcher()
        its_input, self._requests = _pipe()
        self._replies, its_output = _pipe()
        with its_input, its_output:
            ends = [its_input.fileno(), its_output.fileno()]
            try:
                self._process = subprocess.Popen(
                    [*command, "--bridge", *map(str, ends)],
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    pass_fds=ends,
                    cwd="/",
                    env=environment,
                )
            except OSError as error:
                self._close_pipes()
                raise SetupError(f"the solver's process could not be started: {error}") from error
        for work in (self._read, self._write):
            threading.Thread(target=work, name=f"biqsolve{work.__name__}", daemon=True).start()

    def new_call(self) -> Call:
        call = Call(self, next(self._numbers) % 2**32)
        self.calls[call.number] = call
        if self.death:
            call.receive(self.death)
        return call

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def disown(self) -> None:
        """In the child of a fork, where the process is still the parent's, and the threads are gone."""
        self._close_pipes()
        self._process.returncode = 0
        self._end_calls("belongs to the parent of this fork")

    def _close_pipes(self) -> None:
        self._requests.close()
        self._replies.close()

    def _write(self) -> None:
        # The program may have given SIGPIPE its default action again, which is to end it.
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGPIPE])
        with self._requests, contextlib.suppress(BrokenPipeError):
            while self._write_frame(self.outbox.get()):
                pass

    def _write_frame(self, pieces: list[memoryview] | None) -> bool:
        if pieces is None:
            return False
        if sum(map(len, pieces)) < _PIPE_BYTES:
            pieces = [memoryview(b"".join(pieces))]
        for piece in pieces:
            written = 0
            while written < len(piece):
                written += self._requests.write(piece[written:])
        return True

    def _read(self) -> None:
        try:
            unfinished: list[bytes] = []
            while chunk := self._replies.read(_PIPE_BYTES):
                *ends, rest = chunk.split(b"\n")
                for end in ends:
                    self._deliver(b"".join([*unfinished, end]))
                    unfinished.clear()
                unfinished.append(rest)
        finally:
            self.kill()
            self._replies.close()
            self.outbox.put(None)
            self._end_calls(_fate(self._process.returncode))

    def _deliver(self, line: bytes) -> None:
        number, reply = json.loads(line)
        if call := self.calls.get(number):
            call.receive(reply)
            if call.outcome:
                self.calls.pop(number, None)

    def _end_calls(self, fate: str) -> None:
        self.death = {"kind": "died", "message": f"the solver's process {fate}"}
        for call in self.calls.copy().values():
            if call.outcome is None:
                call.receive(self.death)


def _pipe() -> tuple[io.FileIO, io.FileIO]:
    """Its ends are never 0, 1 or 2, which are free in a program that has closed its standard streams."""
    low = os.pipe()
    reading, writing = (fcntl.fcntl(end, fcntl.F_DUPFD_CLOEXEC, 3) for end in low)
    for end in low:
        os.close(end)
    return io.FileIO(reading, "r"), io.FileIO(writing, "w")


def _fate(status: int) -> str:
    if status >= 0:
        return f"ended with status {status}; any message of its own is on standard error"
    cause = ", as the system does when memory runs out" if status == -signal.SIGKILL else ""
    return f"was ended by signal {-status} ({signal.strsignal(-status)}){cause}"


class _Current:
    """The one helper. It is started on first use, and again after its death or a fork."""

    def __init__(self) -> None:
        self._helper: Helper | None = None
        self._lock = threading.RLock()
        atexit.register(self._at_exit)
        # A fork waits for a start in another thread, or the child would hold pipes that it does not know of.
        os.register_at_fork(
            before=lambda: self._lock.acquire(),
            after_in_parent=lambda: self._lock.release(),
            after_in_child=self._after_fork,
        )

    def new_call(self) -> Call:
        with self._lock:
            if self._helper is None or self._helper.death:
                self._helper = Helper()
            return self._helper.new_call()

    def _at_exit(self) -> None:
        if self._helper:
            self._helper.kill()

    def _after_fork(self) -> None:
        self._lock = threading.RLock()
        if self._helper:
            self._helper.disown()
        self._helper = None


new_call = _Current().new_call
