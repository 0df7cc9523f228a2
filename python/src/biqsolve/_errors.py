"""The exceptions, and the way from the core's errors to them."""

import errno
from collections.abc import Mapping
from typing import Any


class InputError(ValueError):
    """A file, model or option cannot be used. `reason` is the cause without its place, `file` and `line`."""

    __module__ = "biqsolve"

    def __init__(self, message: str, reason: str | None = None, file: str | None = None, line: int | None = None):
        super().__init__(message)
        self.reason = reason or message
        self.file = file
        self.line = line


class ProofError(Exception):
    """`verify` rejects a proof, for this `reason`. `node` is the number of the node at fault, if one is."""

    __module__ = "biqsolve"

    def __init__(self, message: str, reason: str | None = None, node: int | None = None):
        super().__init__(message)
        self.reason = reason or message
        self.node = node


class SetupError(RuntimeError):
    """The machine lacks something. The message says what to install."""

    __module__ = "biqsolve"


class SolverError(RuntimeError):
    """The solver's process has died, or has met a fault of its own. The next call is not affected."""

    __module__ = "biqsolve"


def exception_for(error: Mapping[str, Any]) -> Exception:
    """The exception for an error of the core."""
    name, message, code = error["name"], error["message"], str(error.get("code"))
    if name == "InputError":
        return InputError(message, error.get("reason"), error.get("file"), error.get("line"))
    if name == "ProofError":
        return ProofError(message, error.get("reason"), error.get("node"))
    if name == "SetupError":
        return SetupError(message)
    if name == "AbortError":
        return InterruptedError("the call was stopped before it had an answer")
    if code == "ERR_WORKER_OUT_OF_MEMORY":
        return MemoryError("the solver ran out of memory; NODE_OPTIONS=--max-old-space-size=MEGABYTES gives it more")
    if code in errno.errorcode.values():
        return OSError(getattr(errno, code), message)
    return SolverError(f"internal error: {error.get('stack') or message}")
