"""The age of each cell of a chart, and how old each shipment is now."""

from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Flags, Floats, Ints
from app.compute.errors import AmbiguousFileError
from app.compute.notices import Notice
from app.files.warranty.chart import Chart
from app.files.warranty.periods import PeriodUnit, period_in
from app.files.warranty.spots import Spot
from app.files.warranty.timeline import timeline
from app.schemas.field_files import ReturnHeadings, WarrantyFileOptions
from app.schemas.files import DateOrder


@dataclass(frozen=True)
class Cohorts:
    """Arrays of cells are shipments by headings, in the file's order. Ages count periods."""

    chart: Chart
    returns: Floats
    """NaN for an empty cell."""
    cell_ages: Ints
    ages: Ints
    """Of each shipment now; 0 or less before its first period of returns."""

    @property
    def observed(self) -> Flags:
        return (self.cell_ages >= 1) & (self.cell_ages <= self.ages[:, None])

    def first(self, cells: Flags) -> Spot:
        """In the first row that has one, the youngest."""
        row = int(cells.any(axis=1).argmax())
        return self.chart.returns[row][np.where(cells[row], self.cell_ages[row], np.inf).argmin()]

    def refuse(self, wrong: Flags, problem: str) -> None:
        if wrong.any():
            raise self.first(wrong).fault(problem)


def find_cohorts(
    chart: Chart,
    returns: Floats,
    options: WarrantyFileOptions,
    notes: list[str],
    warnings: list[Notice],
) -> Cohorts:
    written = ~np.isnan(returns)
    if _headings(chart, returns, options) is ReturnHeadings.AGES:
        shipping = timeline(options.date_order, chart.shipping_periods)
        (starts,), (steps,) = shipping.steps, timeline(None, chart.return_periods).steps
        cell_ages = np.broadcast_to(steps + 1, returns.shape)
        notes.append(f"The returns are headed by age, in {shipping.step_name}.")
        beyond = cell_ages + starts[:, None] > starts.max() + 1
        if written.all() and beyond.any() and not returns[beyond].any() and not options.oldest_age:
            written = ~beyond
            warnings.append(Notice.of("field_files.periods_left_out.zeros"))
    else:
        both = timeline(options.date_order, chart.shipping_periods, chart.return_periods)
        starts, steps = both.steps
        delays = steps - starts[:, None]
        lag = _lag(delays, returns, int(steps.min()))
        cell_ages = delays - lag + 1
        notes.append(
            f"The unit of time is the chart's period: {both.step_name}. A shipment's age 1 is "
            + ("the period in which it was shipped." if lag == 0 else f"period {lag} after it.")
        )
    reached = (cell_ages + starts[:, None])[written & (cell_ages >= 1)]
    oldest = options.oldest_age or int(reached.max(initial=0))
    cohorts = Cohorts(chart, returns, cell_ages, oldest - starts)
    cohorts.refuse(
        (returns > 0) & (cell_ages < 1),
        "that is before this shipment's first period of returns. Move the row's returns under "
        "their periods, and check that the headings begin with the first shipment's first.",
    )
    cohorts.refuse((returns > 0) & ~cohorts.observed, "that is later than `oldest_age` allows.")
    if not options.oldest_age and oldest < cell_ages.max():
        if (cohorts.observed & ~written).any():
            raise AmbiguousFileError(
                "The last columns are empty, and so are cells that stand for no returns. Set "
                f"`oldest_age` to {oldest} if those periods are still to come, or up to "
                f"{cell_ages.max()} if they had no returns.",
                "/oldest_age",
            )
        warnings.append(Notice.of("field_files.periods_left_out", age=oldest))
    return cohorts


def _headings(chart: Chart, returns: Floats, options: WarrantyFileOptions) -> ReturnHeadings:
    """Headings that count from 0 or 1 may be either. The triangle's empty corner tells which."""
    periods = [period_in(spot.cell, DateOrder.DAY_FIRST) for spot in chart.return_periods]
    numbers = [one.index for one in periods if one and one.unit is PeriodUnit.NUMBER]
    could_be_ages = len(numbers) == len(periods) and min(numbers) <= 1
    if options.return_headings is ReturnHeadings.AGES and not could_be_ages:
        raise chart.return_periods[0].fault("ages must be numbers that begin with 0 or 1.")
    if (
        options.return_headings
        or not could_be_ages
        or max(numbers) - min(numbers) > len(numbers) + 1
    ):
        return options.return_headings or ReturnHeadings.PERIODS
    (starts,) = timeline(options.date_order, chart.shipping_periods).steps
    ordered = returns[starts.argsort()][:, np.argsort(numbers)]
    rows, columns = np.indices(ordered.shape)
    early, late = ordered[columns < rows], ordered[columns >= len(numbers) - rows]
    early_cells, late_cells = (np.count_nonzero(~np.isnan(part)) for part in (early, late))
    if 2 * early_cells < late_cells or ((late > 0).any() and not (early > 0).any()):
        return ReturnHeadings.PERIODS
    if (early > 0).any() or early_cells > late_cells or len(starts) == 1:
        return ReturnHeadings.AGES
    raise AmbiguousFileError(
        "The numbers above the returns may be calendar periods or ages in service. Set "
        "`return_headings` to `periods` or `ages`.",
        "/return_headings",
    )


def _lag(delays: Ints, returns: Floats, first_heading: int) -> int:
    """The periods from a shipment to its first period of returns."""
    if first_heading >= 1:
        return first_heading
    same_period, earlier = returns[delays == 0], returns[delays < 0]
    # Zeros on the diagonal are counts, unless they also fill the cells below it.
    is_counted = (same_period > 0).any() or ((same_period == 0).any() and not (earlier == 0).any())
    return 0 if is_counted else 1
