"""Every fitted family on the best one's probability paper."""

from dataclasses import dataclass

from app.compute.life.ranking import Ranking
from app.compute.weibull.paper import plotting_positions
from app.reports.charts.fit import paper_title
from app.reports.charts.model import Chart
from app.reports.charts.paper import Paper, Trace, fractions_near, paper_chart
from app.reports.wording import Wording
from app.schemas.ranking import FamilyRanking
from app.schemas.reports import ReportDetails
from app.schemas.sample import Sample


@dataclass(frozen=True)
class RankedSample:
    sample: Sample
    ranking: Ranking
    answer: FamilyRanking


def ranking_charts(ranked: RankedSample, say: Wording, details: ReportDetails) -> list[Chart]:
    """The best family's paper, with the points and the curve of every family that was fitted."""
    best, *others = ranked.ranking.candidates
    asked, positions = best.options.asked, plotting_positions(best.fits.lots)
    first, *labels = [
        say(
            "curve",
            family=say(f"family.{one.distribution}"),
            weight=say.number.fixed(one.weight, 2),
        )
        for one in ranked.answer.candidates
    ]
    traces = [Trace(first, positions, best.line.lives)]
    traces += [
        Trace(label, fraction_at=one.line.fractions_failed)
        for label, one in zip(labels, others, strict=True)
    ]
    distribution, fits_poorly = best.options.distribution, ranked.answer.candidates[0].fits_poorly
    wanted = [0.01, 0.9, *asked.life_fractions]
    chart = paper_chart(
        paper_title(distribution, say, fits_poorly),
        Paper.of(distribution),
        traces,
        say,
        details,
        notes=[say("none_fits")] * fits_poorly + [say("life.from_new")] * bool(asked.age),
        reach=fractions_near(positions.fractions, wanted) if len(positions.times) else None,
    )
    return [chart]
