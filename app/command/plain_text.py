"""A summary's blocks, which are those of a report, as text in columns."""

import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from app.command.contract import Json
from app.command.terminal import printable

WIDTH = 120
CELL_WIDTH = 64

_PLAIN_SPACES = str.maketrans("\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}", "  ")


def plain_text(blocks: Iterable[Json]) -> str:
    """A block has a `text`, or `points`, or `rows` with perhaps a `caption` and a `header`."""
    paragraphs = ("\n".join(_lines(block)) for block in blocks)
    return "\n\n".join(filter(None, paragraphs)).translate(_PLAIN_SPACES) + "\n"


def _lines(block: Json) -> Iterator[str]:
    for text in filter(None, [block.get("text"), block.get("caption"), *block.get("points", ())]):
        yield from _wrapped(text, WIDTH)
    if not block.get("rows"):
        return
    rows = [block["header"], *block["rows"]] if block.get("header") else block["rows"]
    # Too wide a table goes on below, with its first column again.
    while True:
        count = len(rows[0])
        while count > 2 and max(map(_width, _aligned([row[:count] for row in rows]))) > WIDTH:
            count -= 1
        yield from _aligned([row[:count] for row in rows])
        if count == len(rows[0]):
            return
        yield ""
        rows = [[row[0], *row[count:]] for row in rows]


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    lines = [
        line
        for row in rows
        for line in zip_longest(*(_wrapped(cell, CELL_WIDTH) for cell in row), fillvalue="")
    ]
    widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        gaps = (" " * (width - _width(cell)) for cell, width in zip(line, widths, strict=True))
        yield "  ".join(cell + gap for cell, gap in zip(line, gaps, strict=True)).rstrip()


def _wrapped(text: str, width: int) -> list[str]:
    # A report sets bounds in brackets below their estimate. Here there is room beside it.
    text = printable(text.replace("\n[", " ["))
    if _width(text) <= width:
        return [text]
    return textwrap.wrap(text, width * len(text) // _width(text), break_on_hyphens=False)


def _width(text: str) -> int:
    """In a terminal a Chinese character takes two places, and a combining accent none."""
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(one) in "WF" for one in text)
    return len(text) + wide - sum(unicodedata.combining(one) > 0 for one in text)
