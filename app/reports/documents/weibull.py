"""The report of a Weibull fit."""

from app.compute.weibull.options import IntervalMethod
from app.reports.charts.parts import life_label
from app.reports.charts.weibull import FittedSample, weibull_charts
from app.reports.documents.frame import Findings
from app.reports.documents.listing import (
    MOST_VALUES,
    bounded,
    estimate_row,
    estimate_table,
    life_row,
    sample_rows,
)
from app.reports.documents.model import Block, Facts, Headline, Paragraph, Row
from app.reports.numerals import ABSENT
from app.reports.wording import Wording
from app.schemas.reports import ReportDetails
from app.schemas.weibull import Reliability, WeibullFit

_MOMENTS = ("unbiased_shape", "mean", "variance", "coefficient_of_variation", "skewness")


def weibull_findings(fitted: FittedSample, say: Wording, details: ReportDetails) -> Findings:
    """The result, warnings, plot, data, method and provenance, with places to sign."""
    fit = fitted.fit
    summary = [
        (say("sample_size"), say.number.whole(fit.sample_size)),
        (say("failure_count"), say.number.whole(fit.failure_count)),
        (say("design_name"), say(f"design.{fit.design}")),
    ]
    return Findings(
        result=_result(fitted, say, details),
        charts=weibull_charts(fitted, say, details),
        data=[Facts([*summary, *sample_rows(fitted.sample, MOST_VALUES // 3, say)])],
        method=_method(fitted, say),
        warnings=fit.warnings,
        provenance=fit.provenance,
    )


def _result(fitted: FittedSample, say: Wording, details: ReportDetails) -> list[Block]:
    fit, options, number = fitted.fit, fitted.options, say.number
    rows = [
        _parameter("shape", fit, options.known_shape, say),
        _parameter("scale", fit, None, say),
    ]
    if options.location != 0:
        rows.append(_parameter("location", fit, options.location, say))
    lives, lives_left_out = bounded(fit.lives, say)
    rows += [life_row(life, say) for life in lives]
    blocks: list[Block] = [
        Headline(_headline(fitted, say, details)),
        estimate_table(rows, options.asked.confidence, say),
        *lives_left_out,
    ]
    if fit.reliabilities:
        reliabilities, left_out = bounded(fit.reliabilities, say)
        rows = [_reliability(one, say) for one in reliabilities]
        blocks += [
            estimate_table(rows, options.asked.confidence, say, say("reliability")),
            *left_out,
        ]
    figures = [
        (say(name), number.rounded(value))
        for name in _MOMENTS
        if (value := getattr(fit, name)) is not None
    ]
    return blocks + [Facts(figures)] * bool(figures)


def _headline(fitted: FittedSample, say: Wording, details: ReportDetails) -> str:
    fit, life = fitted.fit, fitted.fit.lives[0]

    def time(value: float | None) -> str:
        text = fitted.time(value, say)
        return f"{text} {details.time_unit}" if details.time_unit and value is not None else text

    name = life_label(say, life.fraction)
    if not fit.failure_count:
        bounds = fitted.bounds_label(say)
        known = f" {name} ≥ {time(life.lower)}. {bounds}." if life.lower is not None else ""
        return say("none_failed") + known
    shape, scale = say.number.rounded(fit.shape.estimate), time(fit.scale.estimate)
    return say("headline", shape=shape, scale=scale, name=name, life=time(life.estimate))


def _parameter(name: str, fit: WeibullFit, known: float | None, say: Wording) -> Row:
    if known is None:
        return estimate_row(say(name), getattr(fit, name), say)
    return [say("known", name=say(name)), say.number.exact(known), ABSENT, ABSENT]


def _reliability(point: Reliability, say: Wording) -> Row:
    """With a digit more for each leading 9, so that 0.99996 does not pass for 1."""
    values = [point.estimate, point.lower, point.upper]
    nearest = min((1 - value for value in values if value is not None and value < 1), default=1)
    digits = next((digits for digits in range(4, 12) if nearest >= 10.0 ** (1 - digits)), 12)
    name = f"R({say.number.exact(point.time)})"
    return [name, *(say.number.rounded(value, digits) for value in values)]


def _method(fitted: FittedSample, say: Wording) -> list[Block]:
    fit = fitted.fit
    rows = [
        (say("method_name"), say(f"method.{fit.method}")),
        (say("bounds_name"), say(f"band_method.{fit.interval_method}")),
    ]
    if fit.interval_method is not IntervalMethod.NONE:
        rows.append((say("coverage"), say("exact" if fit.exact else "approximate")))
    if fit.log_likelihood is not None:
        rows.append((say("log_likelihood"), say.number.fixed(fit.log_likelihood, 3)))
    return [Paragraph(say("model")), Facts(rows)]
