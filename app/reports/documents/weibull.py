"""What the report of /v1/weibull/fit adds to that of any fit: moments, and linear estimates."""

import numpy as np

from app.compute.weibull.linear import MAX_SAMPLE_SIZE, linear_weights
from app.reports.charts.fit import FittedSample, fitted_time
from app.reports.documents.frame import Findings
from app.reports.documents.life_fit import fit_findings, parameter_row
from app.reports.documents.model import Block, Facts, Headline, Paragraph, Table
from app.reports.wording import Wording
from app.schemas.reports import ReportDetails
from app.schemas.weibull import WeibullFit
from app.tables import load_tables

_MOMENTS = ("unbiased_shape", "variance", "coefficient_of_variation", "skewness")


def weibull_findings(
    fitted: FittedSample[WeibullFit], say: Wording, details: ReportDetails
) -> Findings:
    """The result, warnings, plot, data, method and provenance, with places to sign."""
    fit, options = fitted.fit, fitted.options
    is_linear = fit.method in MAX_SAMPLE_SIZE
    rows = [
        parameter_row(
            "inverse_sigma" if is_linear else "shape", fit.shape, options.known_shape, say
        ),
        parameter_row("scale", fit.scale, None, say),
    ]
    if options.location != 0:
        rows.append(parameter_row("location", fit.location, options.location, say))
    moments = [
        (say(name), say.number.rounded(value))
        for name in _MOMENTS
        if (value := getattr(fit, name)) is not None
    ]
    method: list[Block] = [Paragraph(say("model"))]
    lead: list[Block] = []
    if is_linear:
        lead = _linear_estimates(fit, say)
        method.append(_weights(fitted, say))
    figures = [Facts(moments)] * bool(moments)
    return fit_findings(fitted, rows, figures, method, say, details, lead=lead)


def _linear_estimates(fit: WeibullFit, say: Wording) -> list[Block]:
    """The handbook's answer is the unbiased shape. Two failures have none."""
    number, semicolon = say.number, say("semicolon")
    figures = f"μ̂ = {fitted_time(fit, fit.mu, say)}{semicolon}σ̂ = {number.rounded(fit.sigma)}"
    if fit.unbiased_shape is not None:
        figures = (
            f"{say('unbiased_shape')} {number.rounded(fit.unbiased_shape)}{semicolon}{figures}"
        )
    return [Headline(figures), Paragraph(say("shape_of_lives"))]


def _weights(fitted: FittedSample[WeibullFit], say: Wording) -> Table:
    fit, failures, number = fitted.fit, fitted.lot.failures.sorted(), say.number
    times = failures.values.repeat(failures.counts.astype(np.int64))
    sizes, counts = (np.full(len(times), count) for count in (fit.sample_size, fit.failure_count))
    ranks = np.arange(len(times))
    weights = linear_weights(sizes, counts, ranks, fit.method, load_tables().weibull.linear)
    rows = [
        [str(rank), number.exact(time), number.fixed(of_mu, 6), number.fixed(of_sigma, 6)]
        for rank, (time, of_mu, of_sigma) in enumerate(
            np.column_stack([times, *weights]).tolist(), 1
        )
    ]
    header = ["i", say("time"), say("weight_in", symbol="μ̂"), say("weight_in", symbol="σ̂")]
    return Table(header, rows, say("weights"))
