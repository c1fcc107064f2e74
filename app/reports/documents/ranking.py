"""The report of a ranking of families."""

from app.compute.life.ranking import PLAUSIBLE_DIFFERENCE
from app.reports.charts.fit import parameters_text
from app.reports.charts.ranking import RankedSample, ranking_charts
from app.reports.documents.frame import Findings
from app.reports.documents.life_fit import sentence
from app.reports.documents.model import Block, Headline, Paragraph, Table
from app.reports.documents.one_sample import age_note, sample_facts
from app.reports.documents.side_by_side import figures_side_by_side
from app.reports.wording import Wording
from app.schemas.reports import ReportDetails


def ranking_findings(ranked: RankedSample, say: Wording, details: ReportDetails) -> Findings:
    """The families in order, with each one's figures, and whether the data can choose."""
    answer, number, asked = ranked.answer, say.number, ranked.ranking.candidates[0].options.asked
    best = answer.candidates[0]
    names = [say(f"family.{one.distribution}") for one in answer.candidates]
    rivals = [name for name, one in zip(names, answer.candidates, strict=True) if one.plausible][1:]
    headline = say("best", family=names[0], rivals=say("comma").join(rivals))
    if not rivals:
        headline = say("best_alone", family=names[0])
    rows = [
        [
            sentence(name),
            parameters_text(one, say),
            *(
                number.fixed(figure, 2)
                for figure in (one.log_likelihood, one.aicc, one.aicc_difference)
            ),
            number.fixed(one.weight, 3),
        ]
        for name, one in zip(names, answer.candidates, strict=True)
    ]
    header = [
        say("family_name"),
        say("life.parameters_name"),
        say("log_likelihood"),
        "AICc",
        "Δ",
        say("weight"),
    ]
    unfitted = say("comma").join(say(f"family.{one.distribution}") for one in answer.not_fitted)
    result: list[Block] = [
        Headline(headline),
        *[Headline(say("none_fits"))] * best.fits_poorly,
        Table(header, rows, "", (0, 1), (1,)),
        *[Paragraph(say("not_fitted", families=unfitted))] * bool(unfitted),
        *age_note(asked.age, say),
        *figures_side_by_side(
            list(zip(map(sentence, names), answer.candidates, strict=True)), asked.confidence, say
        ),
    ]
    # The best fit's cautions about the data hold for every family.
    own = [one for one in best.warnings if one.code != "poor_fit"]
    return Findings(
        result=result,
        charts=ranking_charts(ranked, say, details),
        data=[sample_facts(ranked.sample, best, say)],
        method=[Paragraph(say("method", most=number.exact(PLAUSIBLE_DIFFERENCE)))],
        warnings=[*answer.warnings, *own],
        provenance=answer.provenance,
    )
