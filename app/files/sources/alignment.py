"""Text that is lined up for the eye, with runs of spaces or of tabs."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from app.files.calendar import is_datum
from app.files.numerals import Cell
from app.files.sources.grid import Row
from app.files.vocabulary import RULE, STATUS_WORDS, fold
from app.files.wording import shown

_SAMPLE_ROWS = 200
_SAMPLE_CELLS = 50
_ITEM = re.compile(r"\d\d?[.)]")
_WIDE_GAP = re.compile(r"\s{2,}")

Shape = tuple[bool, ...]
"""Which cells of a row hold data."""


def lined_up_by_spaces(rows: Iterable[Row], lines: Iterable[str], width: int) -> Iterator[Row]:
    """`width` is the usual number of words in a line."""
    joined = _with_words_joined(rows, lines, width)
    top = list(islice(joined, _SAMPLE_ROWS))
    described = _description_length(top)
    sentences = ((number, [" ".join(map(shown, cells))]) for number, cells in top[:described])
    return chain(sentences, top[described:], joined)  # type: ignore[arg-type]


def _with_words_joined(rows: Iterable[Row], lines: Iterable[str], width: int) -> Iterator[Row]:
    """Where the columns are padded with spaces, single ones may stand within a cell of words."""
    for (number, cells), line in zip(rows, lines, strict=True):
        padded = _WIDE_GAP.split(line.strip()) if len(cells) > width else []
        joins_numbers = any(cell[:1].isdigit() and cell not in cells for cell in padded)
        yield number, [*padded] if len(padded) == width > 1 and not joins_numbers else cells


def _shape(cells: list[Cell]) -> Shape:
    return tuple(map(is_datum, cells[:_SAMPLE_CELLS]))


def looks_like_data(cells: list[Cell]) -> bool:
    """Not a sentence with a number in it, such as "1. Hours on test"."""
    shape = _shape(cells)
    statuses = [fold(shown(cell)) in STATUS_WORDS for cell in cells[:_SAMPLE_CELLS]]
    is_item = len(cells) > 1 and _ITEM.fullmatch(shown(cells[0])) and not (shape[1] or statuses[1])
    return any(shape) and 2 * (sum(shape) + sum(statuses)) >= len(shape) and not is_item


def _description_length(rows: list[Row]) -> int:
    """How many rows stand above the headings as running text, which may hold numbers."""
    shapes = Counter(_shape(cells) for _, cells in rows if looks_like_data(cells))
    if not shapes:
        return 0
    usual = shapes.most_common(1)[0][0]
    first = next(at for at, (_, c) in enumerate(rows) if _shape(c) == usual and looks_like_data(c))
    if any(looks_like_data(cells) and _shape(cells)[0] for _, cells in rows[:first]):
        return 0
    above = [at for at in range(first) if rows[at][1]]
    is_ruled = False
    length = first
    for at in reversed(above):
        cells = rows[at][1]
        if RULE.fullmatch("".join(map(shown, cells))):
            is_ruled = True
        elif len(cells) != len(rows[first][1]) or (length < first and any(_shape(cells))):
            break
        else:
            length = at
    if length < first:
        return length
    # With no row as wide as the data, the last one may still be meant as the headings.
    texts = [at for at in above if not RULE.fullmatch("".join(map(shown, rows[at][1])))]
    return first if is_ruled and texts and any(_shape(rows[texts[-1]][1])) else 0


def lined_up_by_tabs(rows: Iterator[Row]) -> Iterator[Row]:
    """Where short cells are followed by more tabs than long ones, a run of tabs is one."""
    top = list(islice(rows, _SAMPLE_ROWS))
    body = [cells for _, cells in top if len(cells) - cells.count("") > 1]
    widths = {len(cells) - cells.count("") for cells in body}
    places = {tuple(cell == "" for cell in _trimmed(cells)) for cells in body}
    is_ragged = len(widths) == 1 and len(places) > 1 and len({*map(len, body)}) > 1
    if not is_ragged:
        return chain(top, rows)
    (width,) = widths
    return (
        (number, [c for c in cells if c != ""] if len(cells) - cells.count("") == width else cells)
        for number, cells in chain(top, rows)
    )


def _trimmed(cells: list[Cell]) -> list[Cell]:
    return cells[: max(at for at, cell in enumerate(cells) if cell != "") + 1]
