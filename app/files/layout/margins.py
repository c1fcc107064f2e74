"""Fitted parameters and other calculations that stand beside or below the data."""

import re
from dataclasses import replace
from itertools import islice, pairwise

from app.files.calendar import is_datum
from app.files.numerals import Cell, is_number
from app.files.roles import Role, role_of
from app.files.sources.grid import Grid
from app.files.vocabulary import (
    CLOSING_SUMMARY_LABEL,
    STATUS_WORDS,
    SUMMARY_LABEL,
    any_of,
    fold,
    phrases,
    without_brackets,
)
from app.files.wording import column_letter, listed, shown

_MOST_ROWS = 40
_MOST_COLUMNS = 200
_PARAMETER = re.compile(any_of(phrases("""
    shape, scale, eta, β, η, weibull, slope, intercept, characteristic life, mttf, mtbf, rho,
    r squared, log likelihood, loglik, fit, fitted, parameter, parameters, estimate, estimates,
    tham số, hình dạng, tỷ lệ, 形状参数, 尺度参数, 参数, 特征寿命""")))  # fmt: skip
_SURE_PARAMETER = re.compile(r"(?:shape|scale|eta|β|η|weibull)(?: parameter| fit| slope)?")
_SYMBOL = re.compile(r"alpha|beta|gamma|lambda|theta|mu|sigma|[αγλθμσ]|[bl] \d+(?: life)?|r 2")
"""These could as well name a unit or a lot."""


def _label(cell: Cell) -> str:
    """The label of "Beta = 1.8" shares its cell with the number."""
    return fold(without_brackets(re.split("[:=：]", cell)[0])) if isinstance(cell, str) else ""


def _is_parameter(cell: Cell) -> bool:
    return bool(_PARAMETER.search(_label(cell)))


def _is_result(cell: Cell) -> bool:
    patterns = _SYMBOL, SUMMARY_LABEL, CLOSING_SUMMARY_LABEL
    return _is_parameter(cell) or any(pattern.fullmatch(_label(cell)) for pattern in patterns)


def without_side_calculations(grid: Grid, notes: list[str]) -> Grid:
    """Drop each block of labelled results that stands beside the data."""
    indices = list(grid.columns)[:_MOST_COLUMNS]
    starts = [0] + [
        position
        for position, (left, index) in enumerate(pairwise(indices), 1)
        if index > left + 1 or _adjoins_as_results(grid, index)
    ]
    blocks = [indices[start:end] for start, end in pairwise([*starts, len(indices)])]
    aside = [index for block in blocks if _holds_results(grid, block) for index in block]
    columns = {index: cells for index, cells in grid.columns.items() if index not in aside}
    if not aside or not any(is_datum(c) for cells in columns.values() for c in cells[:_MOST_ROWS]):
        return grid
    letters = listed([*map(column_letter, aside)])
    notes.append(f"Left out as a calculation beside the data: column {letters}.")
    kept = [row for row, cells in enumerate(zip(*columns.values(), strict=True)) if _filled(cells)]
    return replace(
        grid,
        row_numbers=[grid.row_numbers[row] for row in kept],
        columns={index: [cells[row] for row in kept] for index, cells in columns.items()},
    )


def _filled(cells: list[Cell] | tuple[Cell, ...]) -> list[Cell]:
    return list(islice((cell for cell in cells if cell != ""), _MOST_ROWS + 1))


def _are_labels(cells: list[Cell]) -> bool:
    """Each of them once, and most of them results."""
    is_short = len(set(cells)) == len(cells) <= _MOST_ROWS and not any(map(is_number, cells))
    return is_short and 0 < len(cells) <= 2 * sum(map(_is_result, cells))


def _adjoins_as_results(grid: Grid, index: int) -> bool:
    """With no empty column between, only "Shape" and its like, each with its number, will do."""
    labels, values = _filled(grid.columns[index]), _filled(grid.columns.get(index + 1, []))
    is_labelled = len(labels) > 1 and _are_labels(labels) and any(map(_is_parameter, labels))
    return is_labelled and bool(values) and all(map(is_number, values))


def _holds_results(grid: Grid, block: list[int]) -> bool:
    columns = [_filled(grid.columns[index]) for index in block]
    if len(columns) == 1 and len(columns[0]) > 2:
        return _are_labels(columns[0]) and any(map(_is_parameter, columns[0]))
    if any(len(cells) > _MOST_ROWS or STATUS_WORDS & {*map(_label, cells)} for cells in columns):
        return False
    across = [cells[0] for cells in columns]
    if max(map(len, columns)) == 2 and _are_labels(across) and all(map(_is_result, across)):
        return True
    # Units named Alpha and Beta have a heading above their numbers, and a first place in the row.
    is_headed = len(columns) > 1 and not is_number(columns[1][0])
    is_first = block[0] == next(iter(grid.columns))
    is_sure = any(map(_is_parameter, columns[0])) or not (is_headed or is_first)
    return is_sure and _are_labels(columns[0])


def closing_fit(grid: Grid, first: int, headings: dict[int, str]) -> range:
    """The last rows, from the first that names a fitted parameter."""
    start = end = len(grid.row_numbers)
    if len(grid.columns) > _MOST_COLUMNS:
        return range(0)
    rows = {row: grid.filled(row) for row in range(max(first, end - _MOST_ROWS), end)}
    results: list[str] = []
    for row in reversed(list(rows)[1:]):
        cells = rows[row]
        if not cells or STATUS_WORDS & {*map(_label, cells.values())}:
            break
        index, lead = next(iter(cells.items()))
        if is_datum(lead) and not _are_labels([*rows[row - 1].values()]):
            break
        if _is_result(lead) and grid.columns[index].count(lead) == 1:
            results.append(_label(lead))
            # Among lots, "B 2" may follow "7".
            among_numbers = is_number(grid.columns[index][first]) and (
                _is_parameter(lead) or role_of(headings.get(index, "")) is not Role.LOT
            )
            if _begins_fit(grid, row, index, results, among_numbers):
                start = row
    return range(start, end)


def _begins_fit(grid: Grid, row: int, index: int, results: list[str], among_numbers: bool) -> bool:
    """`results` label this row and those below. One "Beta" may as well be a unit or a lot."""
    lead, rows_left = grid.columns[index][row], len(grid.row_numbers) - row
    if not (_is_parameter(lead) or _SYMBOL.fullmatch(results[-1])):
        return False
    if among_numbers or "=" in shown(lead):
        return True
    is_sure = any(map(_SURE_PARAMETER.fullmatch, results))
    if grid.row_numbers[row] > grid.row_numbers[row - 1] + 1:
        return is_sure or len({label[:2] for label in results}) > 1
    may_begin = _is_parameter(lead) or results[-1] in ("alpha", "beta")
    return is_sure and may_begin and len(results) == rows_left
