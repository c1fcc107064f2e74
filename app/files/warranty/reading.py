"""A Nevada chart, as a request for a forecast."""

import re
from dataclasses import replace

import numpy as np

from app.compute.arrays import Floats
from app.compute.errors import AmbiguousFileError, UnreadableFileError
from app.compute.notices import Notice
from app.files.layout.datasheet import read_grid
from app.files.sources.upload import uploaded_file
from app.files.vocabulary import any_of, fold, phrases
from app.files.warranty.chart import Chart, find_chart
from app.files.warranty.cohorts import Cohorts, find_cohorts
from app.files.warranty.counts import CountReader
from app.files.wording import counted, quoted
from app.schemas.common import warnings_of
from app.schemas.field_files import ReturnAge, WarrantyFileOptions, WarrantyReading
from app.schemas.forecast import ForecastRequest, FutureUnits
from app.schemas.sample import Interval, Sample

DEFAULT_HORIZONS = (1.0, 2.0, 3.0)
# Counts that are not running totals seldom go so many steps without a fall.
_MANY_RISES = 15
# Where so many returns were due, a chart has none by chance once in 150 times.
_MANY_DUE = 5.0
_RECENT_AGES = 3
_RUNNING_TOTAL = re.compile(any_of(phrases("cumulative, to date, lũy kế, cộng dồn, 累计, 累积")))


def read_warranty(body: bytes, options: WarrantyFileOptions) -> WarrantyReading:
    notes: list[str] = []
    chart = find_chart(read_grid(uploaded_file(body), options, notes), options, notes)
    warnings = [
        Notice.of("field_files.column_ignored", heading=quoted(spot.cell), cell=spot.address)
        for spot in chart.unread
    ]
    counts = CountReader(chart, options.decimal)
    shipped, returns = counts(chart.shipped), np.array([counts(line) for line in chart.returns])
    for row in np.flatnonzero(np.isnan(shipped) & (returns >= 0).any(axis=1))[:1]:
        raise chart.shipped[row].fault("the number shipped must stand here, or 0 for none.")
    shipped = np.nan_to_num(shipped)
    cohorts = find_cohorts(chart, returns, options, notes, warnings)
    if _is_cumulative(cohorts, options, warnings):
        cohorts = _as_increments(cohorts)
        notes.append("The returns were read as running totals.")
    else:
        _check_totals(chart, counts, notes)
    _check_shipments(cohorts, shipped)
    limit = _age_limit(cohorts, shipped, options, warnings)
    blanks = cohorts.observed & np.isnan(returns) & (cohorts.cell_ages <= (limit or np.inf))
    if blanks.any():
        notes.append(f"Read as no returns: {counted(int(blanks.sum()), 'empty cell')}.")
        if (returns[cohorts.observed] == 0).any():
            cell = cohorts.first(blanks).address
            warnings.append(Notice.of("field_files.blanks_as_zero", cell=cell))
    request = _request(cohorts, shipped, limit, options, notes)
    return WarrantyReading(request=request, notes=notes, warnings=warnings_of(warnings))


def _by_age(cohorts: Cohorts) -> Floats:
    """The returns, with their columns in order of time."""
    return cohorts.returns[:, cohorts.cell_ages[0].argsort()]


def _in_file_order(cohorts: Cohorts, by_age: Floats) -> Floats:
    return by_age[:, cohorts.cell_ages[0].argsort().argsort()]


def _is_cumulative(cohorts: Cohorts, options: WarrantyFileOptions, warnings: list[Notice]) -> bool:
    if options.cumulative is not None:
        return options.cumulative
    steps = np.diff(
        _by_age(replace(cohorts, returns=np.where(cohorts.observed, cohorts.returns, np.nan)))
    )
    if not (steps < 0).any():
        if any(_RUNNING_TOTAL.search(fold(title)) for title in cohorts.chart.titles):
            raise AmbiguousFileError(
                "By the chart's title, its cells may be running totals. Set `cumulative` to `true` "
                "or `false`.",
                "/cumulative",
            )
        if np.count_nonzero(steps > 0) >= _MANY_RISES:
            warnings.append(Notice.of("field_files.possibly_cumulative"))
    return False


def _as_increments(cohorts: Cohorts) -> Cohorts:
    totals = np.fmax.accumulate(np.nan_to_num(_by_age(cohorts)), axis=1)
    cohorts.refuse(
        cohorts.observed & (cohorts.returns < _in_file_order(cohorts, totals)),
        "a running total cannot fall.",
    )
    steps = _in_file_order(cohorts, np.diff(totals, prepend=0))
    return replace(cohorts, returns=np.where(np.isnan(cohorts.returns), np.nan, steps))


def _check_totals(chart: Chart, counts: CountReader, notes: list[str]) -> None:
    for total, parts in chart.totals:
        if (found := np.nansum(counts(parts))) != counts([total])[0]:
            raise total.fault(
                f"as a total it should be {found:,.0f}, the sum of {parts[0].address} to "
                f"{parts[-1].address}. Correct the cells or the total, or remove the totals."
            )
    if chart.totals:
        notes.append(f"Checked and left out: {counted(len(chart.totals), 'total')}.")


def _check_shipments(cohorts: Cohorts, shipped: Floats) -> None:
    so_far = _in_file_order(cohorts, np.nancumsum(_by_age(cohorts), axis=1))
    too_many = so_far > shipped[:, None]
    row = too_many.any(axis=1).argmax()
    cohorts.refuse(
        too_many,
        f"with it the row has more returns than the {shipped[row]:,.0f} units shipped in "
        f"{cohorts.chart.shipped[row].address}. Correct one of them.",
    )


def _age_limit(
    cohorts: Cohorts, shipped: Floats, options: WarrantyFileOptions, warnings: list[Notice]
) -> int | None:
    """Returns stop being recorded when the warranty ends. Older units are no proof of long life."""
    last_heading, oldest = int(cohorts.cell_ages.max()), int(cohorts.ages.max())
    if oldest > last_heading:
        if options.age_limit and options.age_limit <= last_heading:
            return options.age_limit
        if options.age_limit:
            raise UnreadableFileError(
                f"The chart follows no shipment past age {last_heading}, though some are older. "
                "Lower `age_limit` to that age, or add the later returns.",
                "/age_limit",
            )
        warnings.append(Notice.of("field_files.age_limit_assumed", age=last_heading))
        return last_heading
    if options.age_limit:
        return options.age_limit
    last = int(cohorts.cell_ages[cohorts.returns > 0].max(initial=0))
    later = cohorts.observed & (cohorts.cell_ages > last)
    recent = cohorts.observed & ~later & (cohorts.cell_ages > last - _RECENT_AGES)
    exposure = shipped @ recent.sum(axis=1)
    if (
        exposure
        and np.nansum(cohorts.returns[recent]) / exposure * (shipped @ later.sum(axis=1))
        > _MANY_DUE
    ):
        if np.isnan(cohorts.returns[later]).all():
            raise AmbiguousFileError(
                f"Every cell after age {last} is empty, from {cohorts.first(later).address} on. "
                f"Set `age_limit` to the warranty's length: {last} if it ends there.",
                "/age_limit",
            )
        warnings.append(Notice.of("field_files.returns_stop", age=last))
    return None


def _request(
    cohorts: Cohorts,
    shipped: Floats,
    limit: int | None,
    options: WarrantyFileOptions,
    notes: list[str],
) -> ForecastRequest:
    ages = np.minimum(cohorts.ages, limit) if limit else cohorts.ages
    counts = np.nan_to_num(cohorts.returns) * (cohorts.cell_ages <= ages[:, None])
    if late := int(np.nansum(cohorts.returns) - counts.sum()):
        notes.append(f"Counted as working at `age_limit`: {counted(late, 'later return')}.")
    failed = np.bincount(cohorts.cell_ages[counts > 0], counts[counts > 0]).astype(int)
    working = np.bincount(ages[ages > 0], (shipped - counts.sum(axis=1))[ages > 0]).astype(int)
    if not failed.any() and not working.any():
        raise UnreadableFileError("No shipment has had a period of returns yet. Check the chart.")
    failure_ages, present_ages = np.flatnonzero(failed).tolist(), np.flatnonzero(working).tolist()
    sample = Sample(suspensions=[*present_ages], suspension_counts=working[present_ages].tolist())
    if options.return_age is ReturnAge.END:
        sample.failures = list(map(float, failure_ages))
        sample.failure_counts = failed[failure_ages].tolist()
    else:
        sample.intervals = [
            Interval(start=age - 1, end=age, count=int(failed[age])) for age in failure_ages
        ]
    future = [
        FutureUnits(start=-int(ages[row]), count=int(shipped[row]))
        for row in (-ages).argsort()
        if ages[row] <= 0 < shipped[row]
    ]
    notes.append(
        f"{counted(len(ages), 'shipment')}: {failed.sum():,} returned, {working.sum():,} in "
        f"service, and {sum(one.count for one in future):,} not yet in service."
    )
    return ForecastRequest(
        sample=sample,
        horizons=options.horizons or list(DEFAULT_HORIZONS),
        age_limit=limit,
        future_units=future or None,
    )
