"""The limits on a JSON body's structure, checked on its bytes before anything is built."""

import re

import numpy as np

from app.compute.errors import TooLargeError
from app.settings import Settings

MAX_FIELDS = 1000
"""In one object. No request has nearly so many, and each unknown one would be a fault to list."""

_NOT_PUNCTUATION = bytes(set(range(256)) - set(b'"[]{},:'))
_CONTAINER_START = re.compile(rb"\s*[\[{]")
_STRING = re.compile(rb'"[^"]*"?')
_DEPTH_STEP = bytes.maketrans(b"[{]}:", b"\x01\x01\xff\xff\x00")


def check_structure(body: bytes, settings: Settings) -> int:
    """Refuse too many values, objects, levels or fields, and give the number of fields in all.

    Faults of syntax are the parser's.
    """
    if not _CONTAINER_START.match(body):
        return 0  # one value, or no JSON at all
    punctuation = _punctuation(body)
    marks = punctuation.translate(None, b",")
    objects = marks.count(b"{")
    containers = objects + marks.count(b"[")
    # Each value follows a comma or opens a container; an empty container counts for two.
    if len(punctuation) - len(marks) + containers > settings.max_values:
        raise TooLargeError(
            f"The body holds more than {settings.max_values:,} values. Send fewer at a time, "
            "or give equal values once, with counts."
        )
    if objects > settings.max_objects:
        raise TooLargeError(
            f"The body holds more than {settings.max_objects:,} objects. Send fewer at a time."
        )
    if containers > settings.max_depth or len(marks) > MAX_FIELDS:
        # Valid JSON has at most three such marks for each value, which bounds the arrays.
        _check_nesting(marks[: 3 * settings.max_values], settings.max_depth)
    return marks.count(b":")


def _punctuation(body: bytes) -> bytes:
    """The brackets, commas and colons that stand outside strings."""
    if b"\\" in body:
        body = body.replace(b"\\\\", b"").replace(b'\\"', b"")
    # Dropping two adjacent quotes leaves every other mark inside or outside, as it was.
    marks = body.translate(None, _NOT_PUNCTUATION).replace(b'""', b"")
    return _STRING.sub(b"", marks)


def _check_nesting(marks: bytes, max_depth: int) -> None:
    steps = np.frombuffer(marks.translate(_DEPTH_STEP), np.int8)
    depths = steps.cumsum(dtype=np.int32)
    if depths.max(initial=0) > max_depth:
        raise TooLargeError(
            f"The body is nested more than {max_depth} levels deep. Compare it with the "
            "route's example in /docs."
        )
    # Level by level, the colons of one object stand together.
    kept = steps >= 0
    by_level = steps[kept][depths[kept].astype(np.int8).argsort(kind="stable")]
    if bytes(MAX_FIELDS + 1) in by_level.tobytes():
        raise TooLargeError(
            f"An object in the body has more than {MAX_FIELDS:,} fields. Send data as lists, "
            "as in the route's example in /docs."
        )
