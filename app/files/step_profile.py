"""A table with a row for each step of a stress profile."""

from decimal import Decimal
from itertools import accumulate

import numpy as np

from app.compute.arrays import Floats
from app.compute.errors import AmbiguousFileError, UnreadableFileError
from app.files.account import account_for_rest
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet, names, read_datasheet
from app.files.layout.numbers import read_celsius, read_exact
from app.files.roles import Role
from app.files.sources.upload import uploaded_file
from app.files.units import TEMPERATURE_UNITS
from app.files.vocabulary import fold, phrases
from app.files.wording import counted
from app.schemas.accelerated import MAX_STEPS, MAX_STRESSES, StressStep
from app.schemas.common import warnings_of
from app.schemas.step_files import StepProfileFileOptions, StepProfileReading

_DURATIONS = phrases("""
    duration, dwell, hold, holding, soak, length, time in step, time at step, time per step,
    thời lượng, thời gian giữ, thời gian duy trì, 持续, 保持, 时长""")
_TOTALS = phrases("cumulative, total, elapsed, tích lũy, lũy kế, cộng dồn, 累计, 累积")
_STEP_NUMBERS = phrases("step, step no, step number, stage, level, bước, bậc, 步, 步骤, 阶段, 级")
_STRESS_ROLES = Role.TEMPERATURE, Role.STRESS


def read_step_profile(body: bytes, options: StepProfileFileOptions) -> StepProfileReading:
    sheet = read_datasheet(uploaded_file(body), options)
    if (count := len(sheet.columns[0].cells)) > MAX_STEPS:
        raise UnreadableFileError(
            f"The table has {count:,} rows, and a profile may have {MAX_STEPS:,} steps. Give a "
            "row for each step, not for each reading of a logger."
        )
    for column in sheet.free:
        if fold(column.heading) in _STEP_NUMBERS and _counts_rows(column):
            sheet.take(column, "the numbers of the steps")
    ends = _ends(sheet)
    stresses = np.column_stack([_stress(sheet, one) for one in _stress_columns(sheet, options)])
    account_for_rest(sheet)
    sheet.notes.append(f"{counted(len(ends), 'step')}, ending at {ends[-1]:.15g}.")
    steps = [
        StressStep(end=end, stresses=row)
        for end, row in zip(ends.tolist(), stresses.tolist(), strict=True)
    ]
    return StepProfileReading(steps=steps, notes=sheet.notes, warnings=warnings_of(sheet.warnings))


def _counts_rows(column: Column) -> bool:
    return not column.is_numeric or bool((np.diff(column.rough_values) == 1).all())


def _ends(sheet: Datasheet) -> Floats:
    """From a column of ends or of durations. Further columns of times must agree with it."""
    if sheet.names_a_column("end_column") and sheet.names_a_column("duration_column"):
        raise UnreadableFileError(
            "Set only one of `end_column` and `duration_column`.", "/end_column", "/duration_column"
        )
    column, are_durations = _time_column(sheet)
    numbers = read_exact(sheet, column)
    ends = numbers.values
    if are_durations:
        column.refuse(ends <= 0, "a step must last some time. Correct or remove the row.")
        # As decimals, so that a failure at 0.3 is not after steps of 0.1 and 0.2.
        ends = np.array([*map(float, accumulate(map(Decimal, map(repr, ends.tolist()))))])
    starts = np.append(0, ends[:-1])
    column.refuse(
        ~((starts < ends) & (ends < np.inf)),
        "each step must end after the one before it, and after 0. Give one profile in a file, "
        "and set `duration_column` if these are durations.",
    )
    for meaning, given, expected in (
        ("starts", sheet.with_role(Role.START), starts),
        ("durations", _headed(sheet, _DURATIONS), ends - starts),
    ):
        for other in given[:1]:
            sheet.take(other, f"the steps' {meaning}")
            other.refuse(
                ~np.isclose(read_exact(sheet, other).values, expected, rtol=1e-9, atol=0),
                f"that does not agree with {column.name}. The first step must start at 0, and "
                "each other where the one before it ends. Add a row for any time between them.",
            )
    if numbers.unit:
        sheet.notes.append(f"The times are in {numbers.unit}, as the level's sample must be.")
    return ends


def _time_column(sheet: Datasheet) -> tuple[Column, bool]:
    """With whether it holds durations."""
    if not sheet.names_a_column("duration_column"):
        candidates = sheet.with_role(Role.END) or _headed(sheet, _TOTALS)
        if ends := sheet.choose("end_column", "the steps' ends", candidates):
            return ends, False
    lengths = _headed(sheet, _DURATIONS)
    if not lengths and len(times := sheet.with_role(Role.TIME)) == 1:
        # Other times may be ends, starts or durations, in any order of rows.
        values = np.array(times[0].rough_values)
        lengths = times if values.all() and len(set(values)) == 1 else []
    if durations := sheet.choose("duration_column", "the steps' durations", lengths):
        return durations, True
    raise AmbiguousFileError(
        f"It is unclear which of {names(sheet.columns)} says when the steps end. Set `end_column` "
        "to times from the start of the test, or `duration_column` to the steps' lengths.",
        "/end_column",
        "/duration_column",
    )


def _headed(sheet: Datasheet, words: frozenset[str]) -> list[Column]:
    """`Hold temperature` and `Total load` are no times."""
    return [column for column in sheet.headed(words) if column.role not in _STRESS_ROLES]


def _stress_columns(sheet: Datasheet, options: StepProfileFileOptions) -> list[Column]:
    columns = [sheet.named("stress_columns", name) for name in options.stress_columns]
    if not columns:
        known = sheet.with_role(*_STRESS_ROLES)
        others = [one for one in sheet.with_role(None, Role.COVARIATE) if one.is_numeric]
        columns = known or others
        is_unclear = any(one.levels > 1 for one in others) if known else len(others) > 1
        if is_unclear or not 0 < len(columns) <= MAX_STRESSES:
            raise AmbiguousFileError(
                f"It is unclear which of {names(sheet.columns)} hold the stresses. Set "
                "`stress_columns` to all that do.",
                "/stress_columns",
            )
    return [sheet.take(column, f"stress {number}") for number, column in enumerate(columns, 1)]


def _stress(sheet: Datasheet, column: Column) -> Floats:
    column = column.filled_down(sheet.notes)
    numbers = read_exact(sheet, column)
    is_temperature = column.role is Role.TEMPERATURE or numbers.unit in TEMPERATURE_UNITS
    return read_celsius(sheet, column) if is_temperature else numbers.values
