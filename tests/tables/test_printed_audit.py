"""Recompute every cell of the printed tables of TCVN 4554 and TCVN 4555.

Nothing here uses the service's arithmetic. The gross differences must be exactly the errata.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from scipy import stats

from app.tables import load_tables

TABLES = load_tables().printed
PLANS = TABLES["tcvn4555_table1_plans"]
LIMITING = TABLES["tcvn4555_table3_rejectable_hazard"]
# Listed in the errata as inaccurate, and left as printed.
UNCORRECTED = {
    "Table 1, n = 5, B": ("tcvn4554_table1_unbiasing", "5", "B"),
    "Table 3, n = 5, q = 0.02": ("tcvn4554_table3_z", "5", "q0.02"),
    "Table 4, n = 5, q = 0.98": ("tcvn4554_table4_l", "5", "q0.98"),
}


def heading(column):
    """The number in a heading such as q0.05, b10/3 or aql0.65."""
    return float(Fraction(column.lstrip("abql")))


@cache
def simulated(size):
    """The log-moment shape, and the maximum-likelihood b̂ and b̂·ln(â), where a = b = 1."""
    count = max(20_000, 1_000_000 // size)
    logs = np.log(np.random.default_rng(size).standard_exponential((count, size)))
    log_moment_shape = np.pi / (np.sqrt(6) * logs.std(axis=1, ddof=1))
    shifted = logs - logs.max(axis=1, keepdims=True)
    mean, squares = shifted.mean(axis=1), shifted**2
    shape, step = log_moment_shape, np.inf
    while np.max(np.abs(step / shape)) > 1e-2:  # Newton: the error left is about its square
        weights = np.exp(shape[:, None] * shifted)
        first, second = (np.vecdot(weights, x) / weights.sum(axis=1) for x in (shifted, squares))
        step = (1 / shape + mean - first) / (shape**-2 + second - first**2)
        shape = shape + step
    return log_moment_shape, shape, np.log(np.exp(shape[:, None] * logs).mean(axis=1))


def unbiasing_factor(size, column):
    return 1 / simulated(int(size))["MB".index(column)].mean()


def shape_pivot(size, column):
    return np.quantile(simulated(int(size))[1], heading(column))


def scale_pivot(size, column):
    return np.quantile(simulated(int(size))[2], heading(column))


def moment(shape, column):
    first, second, third = (math.gamma(1 + power / shape) for power in (1, 2, 3))
    deviation = math.sqrt(second - first**2)
    skewness = (third - 3 * first * second + 2 * first**3) / deviation**3
    return {"K": first, "g": deviation, "cv": deviation / first, "skewness": skewness}[column]


def chi_square(degrees, column):
    return stats.chi2.ppf(heading(column), degrees)


def hazard_index(percent, column):
    return -100 * heading(column) * math.log(1 - percent / 100)


def hazard_ratio(time_ratio, column):
    return time_ratio ** (heading(column) - 1)


def acceptance_numbers():
    return {
        (int(row[0]), heading(column)): int(cell)
        for row in PLANS.rows
        for column, cell in zip(PLANS.columns, row, strict=True)
        if column.startswith("aql") and cell.isdigit()
    }


@cache
def limiting_percent(size, aql):
    allowed = acceptance_numbers()[size, aql]
    if size <= 80:
        return 100 * stats.beta.ppf(0.9, allowed + 1, size - allowed)
    return 100 * stats.chi2.ppf(0.9, 2 * allowed + 2) / (2 * size)


def limiting_cell(size, aql, column):
    percent = limiting_percent(size, aql)
    return percent if column == "lq_percent" else hazard_index(percent, column)


@dataclass(frozen=True)
class Audit:
    """A difference is gross when it exceeds every one of the allowances."""

    name: str
    recompute: Callable[..., float]
    columns: str | tuple[str, ...] = ""
    last_digits: float = 1.5
    relative: float = 0.0
    absolute: float = 0.0
    figures: int = 99

    def is_gross(self, cell, value):
        printed = Decimal(cell)
        last_digit = 10.0 ** max(printed.as_tuple().exponent, printed.adjusted() + 1 - self.figures)
        allowed = max(self.last_digits * last_digit, self.relative * abs(value), self.absolute)
        return not abs(float(printed) - value) <= allowed

    def gross_cells(self, table, rows):
        """Keys are read as corrected, so that a misprinted key does not spoil its whole row."""
        keys = table.key_count
        return {
            (table.row_key(printed), column)
            for printed, fixed, row in zip(table.rows, table.corrected_rows(), rows, strict=True)
            for column, cell in zip(table.columns[keys:], row[keys:], strict=True)
            if column.startswith(self.columns)
            and self.is_gross(cell, self.recompute(*map(float, fixed[:keys]), column))
        }


AUDITS = [
    # The three simulated tables carry the error of their own small simulation, and of this one.
    Audit("tcvn4554_table1_unbiasing", unbiasing_factor, relative=0.015),
    Audit("tcvn4554_table3_z", scale_pivot, relative=0.06),
    Audit("tcvn4554_table4_l", shape_pivot, relative=0.025),
    Audit("tcvn4554_table2_moments", moment, ("K", "g", "cv"), last_digits=2),
    Audit("tcvn4554_table2_moments", moment, "skewness", last_digits=2, absolute=0.0008),
    Audit("tcvn4554_table6_chi2", chi_square),
    Audit("tcvn4555_table2_acceptable_hazard", hazard_index),
    Audit("tcvn4555_table3_rejectable_hazard", limiting_cell, "lq"),
    # These columns hold two figures, and many rows repeat those of a plan with a similar LQ.
    Audit("tcvn4555_table3_rejectable_hazard", limiting_cell, "b", relative=0.05, figures=2),
    Audit("tcvn4555_table4_hazard_ratio", hazard_ratio),
]
each_audit = pytest.mark.parametrize("audit", AUDITS, ids=lambda a: f"{a.name} {a.columns}")


def uncorrected_cells(name):
    return {(row, column) for table, row, column in UNCORRECTED.values() if table == name}


def printed_cell(name, row_key, column):
    table = TABLES[name]
    (row,) = (row for row in table.rows if table.row_key(row) == row_key)
    return row[table.columns.index(column)]


@each_audit
def test_gross_differences_from_recomputation_are_exactly_the_errata(audit):
    table = TABLES[audit.name]
    listed = {
        (erratum.row, erratum.column)
        for erratum in table.errata
        if erratum.column in table.columns[table.key_count :]
        and erratum.column.startswith(audit.columns)
    }
    assert audit.gross_cells(table, table.rows) == listed | uncorrected_cells(audit.name)


@each_audit
def test_corrected_cells_agree_with_recomputation(audit):
    table = TABLES[audit.name]
    assert audit.gross_cells(table, table.corrected_rows()) == uncorrected_cells(audit.name)


@each_audit
def test_audit_notices_a_planted_misprint(audit):
    table = TABLES[audit.name]
    place = max(i for i, column in enumerate(table.columns) if column.startswith(audit.columns))
    row = list(table.rows[2])
    row[place] = f"{float(row[place]) * 1.2:.4g}"
    spoilt = replace(table, rows=(tuple(row),))
    assert (table.row_key(row), table.columns[place]) in audit.gross_cells(spoilt, spoilt.rows)


def test_every_table_of_both_standards_is_audited():
    shipped = {name for name in TABLES if name.startswith(("tcvn4554", "tcvn4555"))}
    assert {audit.name for audit in AUDITS} | {PLANS.name} == shipped


def test_every_erratum_quotes_its_table_cell():
    in_cells = [erratum for erratum in load_tables().errata if erratum.column]
    places = [(erratum.table, erratum.row, erratum.column) for erratum in in_cells]
    assert len(set(places)) == len(places) > 0
    assert [printed_cell(*place) for place in places] == [erratum.printed for erratum in in_cells]


@pytest.mark.parametrize("where", UNCORRECTED)
def test_inaccurate_cells_are_listed_with_the_simulated_value(where):
    name, row, column = UNCORRECTED[where]
    (erratum,) = (erratum for erratum in load_tables().errata if erratum.where == where)
    (audit,) = (audit for audit in AUDITS if audit.name == name)
    assert erratum.printed == printed_cell(name, row, column)
    exact_audit = replace(audit, last_digits=1, relative=0)
    assert not exact_audit.is_gross(erratum.corrected, audit.recompute(float(row), column))


@pytest.mark.parametrize(
    ("name", "limit"),
    [("tcvn4554_table1_unbiasing", 1), ("tcvn4554_table3_z", 0), ("tcvn4554_table4_l", 1)],
)
def test_corrected_simulated_tables_approach_their_limit_steadily(name, limit):
    distances = np.abs(TABLES[name].corrected_numbers()[:, 1:] - limit)
    assert (np.diff(distances, axis=0) <= 0).all()


def test_table_3_holds_every_plan_of_the_reconstructed_table_1_but_the_listed_one():
    in_table_3 = [(int(row[0]), float(row[1])) for row in LIMITING.corrected_rows()]
    assert sorted([*in_table_3, (1250, 0.065)]) == sorted(acceptance_numbers())
    assert "1250 0.065" in {erratum.row for erratum in LIMITING.errata}
