"""All that is worked out from a fleet's repair histories, and what to be wary of in it."""

from collections.abc import Iterator
from dataclasses import astuple, dataclass

import numpy as np

from app.compute.arrays import Floats
from app.compute.confidence import Confidence
from app.compute.field.histories import Histories
from app.compute.field.mean_cumulative import MeanCumulative, mean_cumulative
from app.compute.field.power_law import PowerLaw, fit_power_law
from app.compute.field.repair_tests import (
    TrendVerdict,
    Verdict,
    cramer_von_mises_test,
    laplace_test,
    unlike_systems_test,
)
from app.compute.notices import Notice

MOST_STEPS = 10_000
ENOUGH_SYSTEMS = 30
WARNING_SIGNIFICANCE = 0.01


@dataclass(frozen=True)
class RepairsResult:
    histories: Histories
    confidence: Confidence
    mean_cumulative: MeanCumulative
    power_law: PowerLaw | None
    fit_test: Verdict | None
    trend_test: TrendVerdict | None
    notices: list[Notice]


def analyse_repairs(
    histories: Histories, times: Floats | None, confidence: Confidence
) -> RepairsResult:
    notices = []
    if times is None:
        times = repair_ages(histories, MOST_STEPS)
        if len(times) < len(np.unique(histories.repairs.values)):
            notices.append(Notice.of("repairs.steps_left_out", count=MOST_STEPS))
    curve = mean_cumulative(histories, times, confidence)
    power_law = fit_power_law(histories, confidence)
    fit_test = cramer_von_mises_test(histories) if power_law else None
    notices += _about_curve(histories, curve)
    notices += _about_power_law(histories, power_law, fit_test, confidence)
    trend_test = laplace_test(histories, 1 - confidence.level)
    if not trend_test:
        notices.append(Notice.of("repairs.no_trend_test"))
    return RepairsResult(histories, confidence, curve, power_law, fit_test, trend_test, notices)


def repair_ages(histories: Histories, most: int) -> Floats:
    """The different ages at repair; of too many, some at even steps of rank up to the last."""
    ages = np.unique(histories.repairs.values)
    return ages.take(np.linspace(0, len(ages) - 1, min(most, len(ages))).round().astype(np.int64))


def _about_curve(histories: Histories, curve: MeanCumulative) -> Iterator[Notice]:
    size, without_end = len(histories.ends), np.count_nonzero(histories.ends_at_repair)
    if size > 1 and without_end:
        yield Notice.of("repairs.ends_missing", count=without_end)
    if not curve.systems_at_risk.all():
        yield Notice.of("repairs.beyond_observation", age=float(histories.ends.max()))
    thin = (curve.systems_at_risk < ENOUGH_SYSTEMS) & (curve.systems_at_risk > 0)
    if size == 1:
        yield Notice.of("repairs.one_system")
    elif size < ENOUGH_SYSTEMS:
        yield Notice.of("repairs.few_systems", count=size)
    elif thin.any():
        age = float(curve.times[thin].min())
        yield Notice.of("repairs.few_systems.late", count=ENOUGH_SYSTEMS, age=age)
    alike = np.isnan(curve.standard_error) & (curve.systems_at_risk > 0)
    if size > 1 and alike.any():
        yield Notice.of("repairs.no_scatter", age=float(curve.times[alike].min()))


def _about_power_law(
    histories: Histories,
    power_law: PowerLaw | None,
    fit_test: Verdict | None,
    confidence: Confidence,
) -> Iterator[Notice]:
    if not power_law:
        at_zero = histories.repairs.values.min() == 0
        yield Notice.of("repairs.no_power_law.at_zero" if at_zero else "repairs.no_power_law")
        return
    if _is_out_of_range(power_law, confidence):
        yield Notice.of("fit.out_of_range")
    if fit_test and fit_test.p_value < WARNING_SIGNIFICANCE:
        yield Notice.of("repairs.poor_fit", p=fit_test.p_value)
    scatter = unlike_systems_test(histories, power_law.shape.estimate)
    if scatter and scatter.p_value < WARNING_SIGNIFICANCE:
        yield Notice.of("repairs.systems_differ")


def _is_out_of_range(law: PowerLaw, confidence: Confidence) -> bool:
    figures = np.array([astuple(one) for one in (law.shape, law.scale, law.current_mtbf)])
    return not np.isfinite(figures[:, [True, confidence.has_lower, confidence.has_upper]]).all()
