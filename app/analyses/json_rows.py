"""Many JSON documents of one shape, written a column at a time.

A dictionary for each of thousands of lots would cost more than fitting it.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import repeat
from typing import Any

import orjson

from app.compute.arrays import Floats

Document = dict[str, Any]
"""JSON data in which a `Column`, or an array of floats, stands for a value of each row."""

_ROWS_AT_A_TIME = 512
# JSON has no bare NUL, so this cannot be mistaken for anyone's text.
_GAP = b"\0"


class Column:
    """Each row's value is its key, or else `value(key)`, which is found once for equal keys."""

    def __init__(
        self, keys: Sequence[Hashable], value: Callable[[Any], object] | None = None
    ) -> None:
        self.keys, self.value = keys, value


def json_rows(document: Document, count: int) -> Iterator[bytes]:
    """NaN and infinity become null."""
    varying: list[Column | Floats] = []

    def shared_value(column: Column | Floats) -> object:
        if isinstance(column, Column):
            first = column.keys[0]
            if column.keys[-1] == first and column.keys.count(first) == count:
                return column.value(first) if column.value else first
        elif count == 1 or column.tobytes() == column[:1].tobytes() * count:
            return column.item(0)
        varying.append(column)
        return orjson.Fragment(_GAP)

    text = orjson.dumps(document, default=shared_value)
    if not varying:
        yield from repeat(text, count)
        return
    opening, *after_gaps = text.split(_GAP)
    for first in range(0, count, _ROWS_AT_A_TIME):
        rows = slice(first, first + _ROWS_AT_A_TIME)
        parts: list[Iterable[bytes]] = [repeat(opening)]
        for column, after in zip(varying, after_gaps, strict=True):
            parts += _cells(column, rows), repeat(after)
        yield from map(b"".join, zip(*parts, strict=False))


def _cells(column: Column | Floats, rows: slice) -> Iterable[bytes]:
    if isinstance(column, Column):
        keys = column.keys[rows]
        if not column.value:
            return map(orjson.dumps, keys)
        written = {key: orjson.dumps(column.value(key)) for key in set(keys)}
        return map(written.__getitem__, keys)
    numbers = orjson.dumps(column[rows].copy(), option=orjson.OPT_SERIALIZE_NUMPY)
    return numbers[1:-1].split(b",")
