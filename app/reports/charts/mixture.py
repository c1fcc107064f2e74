"""A mixture on its family's probability paper."""

from dataclasses import dataclass, replace
from functools import partial

from app.compute.life.mixture.fit import MixtureFit
from app.compute.weibull.paper import plotting_positions
from app.reports.charts.model import Chart
from app.reports.charts.paper import Paper, Trace, paper_chart
from app.reports.charts.parts import bounds_label
from app.reports.wording import Wording
from app.schemas.mixture import MixtureEstimate, MixtureRequest
from app.schemas.reports import ReportDetails
from app.schemas.sample import Sample


@dataclass(frozen=True)
class FittedMixture:
    request: MixtureRequest
    sample: Sample
    fit: MixtureFit
    answer: MixtureEstimate

    def population_name(self, index: int, say: Wording) -> str:
        alone = len(self.answer.populations) == 1
        return say("defective_units") if alone else say("population", number=index + 1)


def mixture_charts(fitted: FittedMixture, say: Wording, details: ReportDetails) -> list[Chart]:
    """Probability paper: the points, the mixture with its bounds, and each population alone."""
    fit, answer = fitted.fit, fitted.answer
    points = plotting_positions(fit.lot)
    whole = Trace(
        say("all_units"),
        replace(points, fractions=fit.of_new_units(points.fractions)),
        fraction_at=fit.fraction_failed,
        fraction_bounds_at=fit.fraction_failed_bounds,
    )
    alone = [
        Trace(
            say(
                "alone",
                name=fitted.population_name(index, say),
                percent=say.number.rounded_percent(100 * (population.fraction.estimate or 0)),
            ),
            fraction_at=partial(fit.fraction_failed, population=index),
        )
        for index, population in enumerate(answer.populations)
    ]
    title = say("paper.title", family=say(f"family.{answer.distribution}"))
    return [
        paper_chart(
            say("chart_title", paper=title, model=say(f"model.{answer.model}")),
            Paper.of(answer.distribution),
            [whole, *alone],
            say,
            details,
            bounds_label=bounds_label(say, fit.confidence),
            notes=[say("from_new")] * bool(fitted.request.age),
        )
    ]
