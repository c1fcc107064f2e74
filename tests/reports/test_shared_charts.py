"""The probability paper and the step curves that several analyses draw on."""

from xml.etree import ElementTree

import numpy as np
import pytest
from scipy import stats

from app.reports.charts.model import Curve
from app.reports.charts.paper import Paper, Trace, paper_chart
from app.reports.charts.steps import MOST_STEPS, StepCurve, step_chart
from app.reports.output.drawing import figure_of
from app.reports.output.fonts import printable
from app.reports.publishing import plot_file
from app.reports.wording import Wording
from app.schemas.reports import PlotFormat, ReportDetails
from app.texts import ReportLanguage

REST = Wording("weibull", ReportLanguage.EN), ReportDetails()


@pytest.mark.parametrize(
    ("name", "standard", "life", "intercept", "slope"),
    [
        ("weibull", stats.gumbel_l, stats.weibull_min(2, scale=100), 2, 0.5 / np.log(10)),
        ("lognormal", stats.norm, stats.lognorm(0.5, scale=100), 2, 0.5 / np.log(10)),
        ("logistic", stats.logistic, stats.logistic(-5, 3), -5, 3),
    ],
)
def test_a_family_is_straight_on_its_own_paper(name, standard, life, intercept, slope):
    traces = [Trace("by life", life_at=life.ppf), Trace("by time", fraction_at=life.cdf)]
    chart = paper_chart("", Paper.of(name), traces, *REST)
    assert len(chart.series) == 2
    for line in chart.series:
        assert line.x == pytest.approx(intercept + slope * line.y)
    assert {label: at for at, label in chart.y.ticks.items()}["10"] == pytest.approx(
        standard.ppf(0.1)
    )


def test_bands_lie_at_their_bounds_and_too_many_lots_are_admitted():
    def bounds(fractions):
        return stats.norm.ppf(fractions) - 1, stats.norm.ppf(fractions) + 2

    traces = [Trace(str(lot), life_at=stats.norm.ppf, life_bounds_at=bounds) for lot in range(9)]
    chart = paper_chart("", Paper(stats.norm.ppf, False), traces, *REST, bounds_label="90 %")
    lower, upper, *_ = (one for one in chart.series if one.label == "90 %" and type(one) is Curve)
    assert lower.x == pytest.approx(lower.y - 1)
    assert upper.x == pytest.approx(upper.y + 2)
    assert chart.notes == ["The first 8 of 9 curves are drawn."]


def test_a_value_holds_until_the_next_step_or_the_start_of_its_interval():
    times, values = np.array([0.0, 2, 5]), np.array([1, 0.5, 0.25])
    curves = [StepCurve("", times, values), StepCurve("", times, values, starts=times - [0, 0, 1])]
    exact, inspected = step_chart("", "", curves, *REST).series
    assert exact.x.tolist() == [0, 2, 2, 5, 5]
    assert inspected.x.tolist() == [0, 2, 2, 4, 5]
    assert exact.y.tolist() == inspected.y.tolist() == [1, 1, 0.5, 0.5, 0.25]


def test_a_million_steps_are_thinned_by_less_than_can_be_seen():
    times = np.linspace(0, 9, 10**6)
    values = np.exp(-times) * np.where(times > 1, 0.5, 1)
    (line,) = step_chart("", "", [StepCurve("", times, values)], *REST).series
    assert len(line.x) < 10 * MOST_STEPS
    held = line.y[line.x.searchsorted(times, "right") - 1]
    assert np.abs(held - values).max() < 2 / MOST_STEPS


def test_a_lots_name_stays_text_and_a_chinese_note_is_wrapped_whole():
    name, note = "_$x^$ ก\x00", "各水平的时间已折算（见第 3 节），然后描点。" * 8
    curve = StepCurve(name, np.arange(2.0), np.arange(2.0))
    chart = step_chart(name, "", [curve], *REST, notes=[note])
    ElementTree.XML(plot_file([chart], PlotFormat.SVG))
    figure = figure_of(printable([chart])[0])
    assert figure.legends[0].get_texts()[0].get_text() == "_$x^$ [U+0E01][U+0000]"
    lines = [text.get_text() for text in figure.texts]
    assert len(lines) > 1
    assert "".join(lines).replace(" ", "") == note.replace(" ", "")
    assert not [line for line in lines if line[0] in "，。）" or line[-1] == "（"]
