"""The report of a forecast of failures."""

from app.reports.charts.forecast import AnalysedForecast, forecast_charts, prediction_label
from app.reports.documents.frame import Findings
from app.reports.documents.listing import MOST_ROWS, bounded, estimate_row, listed
from app.reports.documents.model import Block, Facts, Headline, Paragraph, Row, Table
from app.reports.documents.one_sample import figure_tables, sample_facts
from app.reports.wording import Wording
from app.schemas.forecast import ForecastRequest
from app.schemas.reports import ReportDetails


def forecast_findings(found: AnalysedForecast, say: Wording, details: ReportDetails) -> Findings:
    """The failures expected by each horizon, the fit, plots, data and provenance."""
    answer, fit = found.answer, found.answer.fit
    if fit.shape and fit.scale and fit.distribution != "lognormal":
        parameters = [
            estimate_row(say("shape"), fit.shape, say),
            estimate_row(say("scale"), fit.scale, say),
        ]
    else:
        parameters = [estimate_row("μ", fit.mu, say), estimate_row("σ", fit.sigma, say)]
    said = {one.code for one in answer.warnings}
    return Findings(
        result=[
            *_forecasts(found, say, details),
            Paragraph(say("fitted", family=say(f"family.{fit.distribution}"))),
            *figure_tables(parameters, fit, found.fit_confidence, say),
        ],
        charts=forecast_charts(found, say, details),
        data=[sample_facts(found.sample, fit, say), *_plans(found.request, say)],
        method=[Paragraph(say("model"))],
        warnings=answer.warnings + [one for one in fit.warnings if one.code not in said],
        provenance=answer.provenance,
    )


def _forecasts(found: AnalysedForecast, say: Wording, details: ReportDetails) -> list[Block]:
    number, confidence = say.number, found.confidence
    sides = ["lower"] * confidence.has_lower + ["upper"] * confidence.has_upper
    shown, left_out = bounded(found.answer.forecasts, say)
    rows = [
        [
            number.exact(one.horizon),
            number.whole(one.units_at_risk),
            number.rounded(one.failures.estimate, 3),
            *(number.exact(getattr(one.failures, side)) for side in sides),
        ]
        for one in shown
    ]
    last = max(found.answer.forecasts, key=lambda one: one.horizon)
    headline = say(
        f"{'headline' if found.life.has_failures else 'bounds_alone'}.{confidence.sides}",
        horizon=f"{number.exact(last.horizon)} {details.time_unit or ''}".strip(),
        count=number.rounded(last.failures.estimate, 3),
        **{side: number.exact(getattr(last.failures, side)) for side in sides},
    )
    header = [say(key) for key in ("time_ahead", "units_at_risk", "expected")]
    header += [say(f"{side}_count") for side in sides]
    return [Headline(headline), Table(header, rows, prediction_label(say, confidence)), *left_out]


def _plans(request: ForecastRequest, say: Wording) -> list[Block]:
    number = say.number
    rows: list[Row] = []
    if request.age_limit:
        rows.append((say("age_limit"), number.exact(request.age_limit)))
    if future := request.future_units:
        texts = (f"{number.exact(one.start)} (×{number.whole(one.count)})" for one in future)
        rows.append((say("future_units"), listed(texts, len(future), MOST_ROWS, say)))
    return [Facts(rows)] if rows else []
