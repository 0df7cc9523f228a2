"""Packs a message for the helper process. src/bridge/frames.ts describes the form."""

import enum
import json
import struct

import numpy as np

from ._errors import InputError

_HEADER = struct.Struct("<IIII")
_MOST_BYTES = 2**31


class FrameKind(enum.IntEnum):
    REQUEST = 0
    STOP = 1
    PROPOSAL = 2


def frame(call: int, kind: FrameKind, value: object = None) -> list[memoryview]:
    """The pieces of a frame. Arrays within the value go as raw doubles, and the rest as JSON."""
    arrays: list[memoryview] = []
    count = 0

    def place(array: object) -> dict[str, int]:
        nonlocal count
        doubles = np.ascontiguousarray(array, "<f8").reshape(-1)
        arrays.append(doubles.view(np.uint8).data)
        count += doubles.size
        return {"start": count - doubles.size, "length": doubles.size}

    text = json.dumps(value, default=place, allow_nan=False, separators=(",", ":")).encode()
    if 8 * count + len(text) >= _MOST_BYTES:
        raise InputError(f"the input is too large: it takes {8 * count + len(text)} bytes; the limit is {_MOST_BYTES}")
    return [memoryview(_HEADER.pack(call, kind, count, len(text))), *arrays, memoryview(text)]
