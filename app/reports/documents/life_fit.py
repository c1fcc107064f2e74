"""The report of one sample's fit, in any family."""

from collections.abc import Sequence
from typing import Any

from app.compute.likelihood.families import Distribution
from app.reports.charts.fit import FittedSample, fit_charts, fitted_time, parameters_text
from app.reports.charts.parts import life_label
from app.reports.documents.frame import Findings
from app.reports.documents.listing import estimate_row
from app.reports.documents.model import Block, Facts, Headline, Paragraph, Row
from app.reports.documents.one_sample import age_note, figure_tables, sample_facts
from app.reports.numerals import ABSENT
from app.reports.wording import Wording
from app.schemas.common import Estimate
from app.schemas.life_fit import LifeFit
from app.schemas.reports import ReportDetails


def life_findings(fitted: FittedSample[LifeFit], say: Wording, details: ReportDetails) -> Findings:
    """The result, warnings, plot, data, method and provenance, with places to sign."""
    fit, known, rows = fitted.fit, fitted.options.known_shape, []
    if fit.shape and fit.scale and fit.distribution is not Distribution.EXPONENTIAL:
        is_lognormal = fit.distribution is Distribution.LOGNORMAL
        names = ("life.shape", "life.median") if is_lognormal else ("shape", "scale")
        rows += [parameter_row(names[0], fit.shape, known, say)]
        rows += [parameter_row(names[1], fit.scale, None, say)]
    if fit.distribution not in (Distribution.WEIBULL, Distribution.EXPONENTIAL):
        rows += [estimate_row("μ", fit.mu, say), estimate_row("σ", fit.sigma, say)]
    method: list[Block] = [model_paragraph(fit.distribution, say)]
    criterion = [("AICc", say.number.fixed(fit.aicc, 3))] * (fit.aicc is not None)
    return fit_findings(fitted, rows, [], method, say, details, facts=criterion)


def model_paragraph(distribution: Distribution, say: Wording) -> Paragraph:
    family, formula = say(f"family.{distribution}"), say(f"life.formula.{distribution}")
    return Paragraph(say("life.model", family=family, formula=formula))


def parameter_row(key: str, figure: Estimate, known: float | None, say: Wording) -> Row:
    if known is None:
        return estimate_row(say(key), figure, say)
    return [say("known", name=say(key)), say.number.exact(known), ABSENT, ABSENT]


def fit_findings(
    fitted: FittedSample[Any],
    parameters: Sequence[Row],
    figures: Sequence[Block],
    method: Sequence[Block],
    say: Wording,
    details: ReportDetails,
    *,
    lead: Sequence[Block] = (),
    facts: Sequence[Row] = (),
) -> Findings:
    """`figures` follow the estimates, and `facts` the method's. `lead` comes before all else."""
    fit, asked = fitted.fit, fitted.options.asked
    mean = estimate_row(say("life.mean_of_new" if asked.age else "life.mean"), fit.mean_life, say)
    return Findings(
        result=[
            *lead,
            (Paragraph if lead else Headline)(_summary(fitted, say, details)),
            *[Headline(say("life.poor_fit"))] * fit.fits_poorly,
            *age_note(asked.age, say),
            *figure_tables([*parameters, mean], fit, asked.confidence, say),
            *figures,
        ],
        charts=fit_charts(fitted, say, details),
        data=[sample_facts(fitted.sample, fit, say)],
        method=[*method, Facts([*_method_rows(fitted, say), *facts])],
        warnings=fit.warnings,
        provenance=fit.provenance,
    )


def _summary(fitted: FittedSample[Any], say: Wording, details: ReportDetails) -> str:
    fit, life, age = fitted.fit, fitted.fit.lives[0], fitted.options.asked.age

    def time(value: float | None) -> str:
        return fitted_time(fit, value, say, details.time_unit)

    name = life_label(say, life.fraction)
    if age:
        name = say("life.life_given_age", name=name, age=say.number.exact(age))
    if not fit.failure_count:
        bounds = fitted.bounds_label(say)
        known = f" {name} ≥ {time(life.lower)}. {bounds}." if life.lower is not None else ""
        return say("weibull.none_failed") + known
    parameters = parameters_text(fit, say, details.time_unit)
    if isinstance(fit, LifeFit):
        parameters = say(
            "life.named_line", name=say(f"family.{fit.distribution}"), parameters=parameters
        )
    return sentence(f"{parameters}{say('semicolon')}{name} = {time(life.estimate)}")


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def _method_rows(fitted: FittedSample[Any], say: Wording) -> list[Row]:
    fit = fitted.fit
    rows: list[Row] = [
        (say("method_name"), say(f"weibull.method.{fit.method}")),
        (say("weibull.bounds_name"), say(f"weibull.band_method.{fit.interval_method}")),
    ]
    if fit.interval_method == "likelihood_ratio":
        rows.append(correction_row(fit.small_sample_correction, say))
    if fit.interval_method != "none":
        coverage = say("weibull.exact" if fit.exact else "weibull.approximate")
        rows.append((say("weibull.coverage"), coverage))
    if fit.log_likelihood is not None:
        rows.append((say("log_likelihood"), say.number.fixed(fit.log_likelihood, 3)))
    return rows


def correction_row(is_corrected: bool, say: Wording) -> Row:
    return say("life.correction"), say("life.corrected" if is_corrected else "life.uncorrected")
