"""The report of a mixture."""

from collections.abc import Iterator

from app.reports.charts.mixture import FittedMixture, mixture_charts
from app.reports.documents.frame import Findings
from app.reports.documents.listing import estimate_row
from app.reports.documents.model import Block, Facts, Headline, Paragraph, Row, Table
from app.reports.documents.one_sample import figure_tables, sample_facts
from app.reports.wording import Wording
from app.schemas.mixture import MixtureEstimate
from app.schemas.reports import ReportDetails


def mixture_findings(fitted: FittedMixture, say: Wording, details: ReportDetails) -> Findings:
    """The populations, the lives and reliabilities, the case for the mixture, and the plot."""
    request, answer = fitted.request, fitted.answer
    result: list[Block] = [Headline(_headline(fitted, say))]
    if request.age:
        result.append(Paragraph(say("given_age", age=say.number.exact(request.age))))
    result += figure_tables(list(_parameters(fitted, say)), answer, fitted.fit.confidence, say)
    return Findings(
        result=[*result, *_against_one_population(answer, say)],
        charts=mixture_charts(fitted, say, details),
        data=[sample_facts(fitted.sample, answer, say)],
        method=[
            Paragraph(say(f"formula.{answer.model}", family=say(f"family.{answer.distribution}"))),
            Paragraph(say("formula.parameters")),
        ],
        warnings=answer.warnings,
        provenance=answer.provenance,
    )


def _headline(fitted: FittedMixture, say: Wording) -> str:
    if fitted.fit.one_population_suffices:
        return say("headline.one_population")
    percent = 100 * (fitted.answer.populations[0].fraction.estimate or 0)
    return say(f"headline.{fitted.answer.model}", percent=say.number.rounded_percent(percent))


def _parameters(fitted: FittedMixture, say: Wording) -> Iterator[Row]:
    family = fitted.fit.mixture.family
    names = ("scale", "shape", "mu", "sigma") if family.is_logarithmic else ("mu", "sigma")
    for index, population in enumerate(fitted.answer.populations):
        for name in ("fraction", *(names[::2] if family.fixed_sigma else names)):
            label = say(f"parameter.{name}", name=fitted.population_name(index, say))
            yield estimate_row(label, getattr(population, name), say)


def _against_one_population(answer: MixtureEstimate, say: Wording) -> list[Block]:
    number = say.number
    single = answer.single_population
    rows = [
        [say(f"model.{name}"), number.fixed(log_likelihood, 3), number.fixed(aicc, 2)]
        for name, log_likelihood, aicc in (
            ("one_population", single.log_likelihood, single.aicc),
            (answer.model, answer.log_likelihood, answer.aicc),
        )
    ]
    gain = [
        (say("deviance"), number.fixed(answer.deviance, 2)),
        (say("critical_deviance"), number.fixed(answer.critical_deviance, 2)),
    ]
    header = [say("model.name"), say("log_likelihood"), "AICc"]
    return [Table(header, rows, say("comparison"), (0,), (0,)), Facts(gain)]
