"""What the graphs show, against the JSON answers and closed forms, and how it is laid out."""

from itertools import combinations

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from scipy import stats

from app.reports.charts.model import Curve, Points, Stroke
from app.reports.output.drawing import MOST_MARKERS, figure_of
from tests.reports.corpus import (
    AWKWARD,
    EXAMPLES,
    FIVE,
    REQUESTS,
    ROUTES,
    findings_of,
    lives,
    timed,
)


def series(chart, label, kind=Curve):
    return [one for one in chart.series if one.label.startswith(label) and type(one) is kind]


def fractions_at(heights):
    return -np.expm1(-np.exp(heights))


@pytest.mark.parametrize(
    ("options", "sample"),
    [
        ({}, {}),
        ({"method": "rank_regression_x", "location": 100, "confidence": 0.95}, {}),
        ({"known_shape": 2}, {}),
        ({}, {"suspensions": [500]}),
        ({"interval_method": "wald"}, {"suspensions": [500]}),
    ],
)
def test_the_line_and_band_are_the_json_answers_lives(answer, options, sample):
    request = {"sample": {"failures": FIVE, **sample}, **options}
    (chart,) = findings_of("weibull", request).charts
    (line,), (lower, upper) = series(chart, "Fit"), series(chart, "Two-sided")
    fit = answer(ROUTES["weibull"], request | {"life_fractions": fractions_at(lower.y).tolist()})
    assert fit["interval_method"].replace("_", " ") in lower.label.lower().replace("-", " ")
    slope = np.polyfit(line.y, line.x, 1)
    assert np.polyval(slope, line.y) == pytest.approx(line.x, abs=1e-10)
    drawn = {"estimate": np.polyval(slope, lower.y), "lower": lower.x, "upper": upper.x}
    for name, positions in drawn.items():
        expected = [life[name] for life in fit["lives"]]
        assert 10**positions + options.get("location", 0) == pytest.approx(expected, rel=1e-8)


def test_a_band_by_another_method_or_none_is_explained(findings):
    (pivotal,) = findings("weibull", "pivotal").charts
    assert series(pivotal, "Two-sided 90\xa0% bounds (conditional)")
    assert "pivotal" in pivotal.notes[0]
    (located,) = findings("weibull", "estimated location").charts
    assert not series(located, "Two-sided")
    assert "location is estimated" in located.notes[0]


def test_a_band_has_fewer_points_where_it_would_pass_the_limit_of_work(monkeypatch):
    monkeypatch.setattr("app.compute.life.band.MAX_PROFILE_WORK", 36)
    (chart,) = findings_of("weibull", {"sample": {"failures": FIVE, "suspensions": [500]}}).charts
    assert len(series(chart, "Two-sided 90\xa0% bounds (likelihood ratio)")[0].x) == 4


def test_no_failure_draws_the_weibayes_bound_alone(findings):
    (chart,) = findings("weibull", "no failure").charts
    lower, upper = series(chart, "Lower end")
    scale = 500 * (20 / -np.log(0.05)) ** (1 / 2)
    assert 10**lower.x == pytest.approx(scale * np.exp(lower.y / 2))
    assert np.isnan(upper.x).all()
    assert not series(chart, "Fit")


def test_times_are_moved_to_the_held_stress_by_the_answers_slope(answer, findings):
    request = AWKWARD["accelerated"]["two stresses"]
    slope = answer(ROUTES["accelerated"], request)["slopes"][1]["estimate"]
    (points,) = series(findings("accelerated", "two stresses").charts[0], "Failures", Points)
    expected = [
        time * (48 / level["stresses"][1]) ** slope
        for level in request["levels"]
        for time in level["sample"]["failures"]
    ]
    assert 10**points.y == pytest.approx(expected)


def test_the_line_in_use_passes_through_the_answers_lognormal_life(answer, findings):
    use = answer(ROUTES["accelerated"], AWKWARD["accelerated"]["two stresses"])["use"]
    (line,) = series(findings("accelerated", "two stresses").charts[-1], "In use")
    drawn = 10 ** np.interp(stats.norm.ppf(0.1), line.y, line.x)
    assert drawn == pytest.approx(use["lives"][0]["estimate"])


def test_levels_with_the_same_stress_are_ranked_together():
    request = EXAMPLES["accelerated"]
    chart = findings_of("accelerated", request | {"levels": request["levels"] * 2}).charts[-1]
    (points,) = series(chart, "175", Points)
    ranks = np.arange(1, 13)
    assert fractions_at(points.y) == pytest.approx(stats.beta.median(ranks, 13 - ranks))


@pytest.mark.parametrize(
    ("name", "percents"),
    [("scheme 1", lambda x: x), ("a remote consumer's point", lambda x: 10**x)],
)
def test_the_characteristic_is_scipys_binomial_with_both_risks_in_view(
    answer, findings, name, percents
):
    plan = answer(ROUTES["sampling"], REQUESTS["sampling"][name])["plans"][0]
    (chart,) = findings("sampling", name).charts
    (curve,) = series(chart, "Probability")
    expected = stats.binom.cdf(
        plan["acceptance_number"], plan["sample_size"], percents(curve.x) / 100
    )
    assert curve.y == pytest.approx(100 * expected, abs=1e-9)
    (producer,), (consumer,) = series(chart, "Producer", Points), series(chart, "Consumer", Points)
    assert producer.y == pytest.approx([100 - 100 * plan["producer_risk"]])
    assert consumer.y == pytest.approx([100 * plan["consumer_risk"]])
    assert chart.x.low < producer.x[0] < consumer.x[0] < chart.x.high


def test_the_endurance_graph_is_reciprocal_with_celsius_rising_to_the_right():
    request = EXAMPLES["thermal"]
    (chart,) = findings_of("thermal", request).charts
    celsius = np.array([float(label) for label in chart.x.ticks.values()])
    assert (np.diff(celsius) > 0).all()
    assert list(chart.x.ticks) == pytest.approx(-1 / (celsius + 273.15))
    times = [group["times"] for group in request["groups"]]
    assert 10 ** series(chart, "Times", Points)[0].y == pytest.approx(np.sort(times).ravel())
    assert 10 ** series(chart, "Group", Points)[0].y == pytest.approx(stats.gmean(times, axis=1))
    # TI and TC are where the line and its limit cross 20,000 h.
    for curve, mark in (("Regression", "TI"), ("Lower", "TC")):
        (line,), (point,) = series(chart, curve), series(chart, mark, Points)
        assert 10 ** np.interp(point.x[0], line.x, line.y) == pytest.approx(20_000, rel=1e-3)


def test_each_property_line_meets_the_end_point_at_its_mark(findings):
    charts = findings("thermal", "destructive test").charts
    assert len(charts) == 5
    for chart in charts[1:]:
        (line,), (mark,) = series(chart, "Line"), series(chart, "Reached", Points)
        assert line.stroke is Stroke.SOLID
        assert np.polyval(np.polyfit(line.x, line.y, 1), mark.x) == pytest.approx([30])


def test_very_many_points_are_thinned_without_losing_the_extremes():
    groups = [(180 + 20 * step, lives(20_000, 5, 8000 / 3**step)) for step in range(3)]
    (axes,) = figure_of(findings_of("thermal", timed(*groups)).charts).axes
    drawn = 10 ** axes.lines[0].get_ydata()
    assert len(drawn) <= MOST_MARKERS
    assert [drawn.min(), drawn.max()] == pytest.approx(
        [min(groups[2][1]), max(groups[0][1])], rel=0.03
    )


@pytest.mark.parametrize(
    ("subject", "name"), [(subject, name) for subject in AWKWARD for name in AWKWARD[subject]]
)
def test_no_label_overlaps_another_or_leaves_the_image(findings, subject, name):
    with np.errstate(all="ignore"):
        figure = figure_of(findings(subject, name, "vi").charts[-2:])
    renderer = FigureCanvasAgg(figure).get_renderer()
    labels = [*figure.texts, *figure.legends]
    for axes in figure.axes:
        assert min(len(axes.get_xticks()), len(axes.get_yticks())) >= 3
        axes.get_tightbbox(renderer)  # places the axes' labels
        labels += [axes.title, axes.xaxis.label, axes.yaxis.label]
        labels += [*axes.get_xticklabels(), *axes.get_yticklabels()]
    boxes = {label: label.get_window_extent(renderer) for label in labels}
    for label, box in boxes.items():
        assert figure.bbox.contains(*box.min), label
        assert figure.bbox.contains(*box.max), label
    for one, other in combinations(boxes, 2):
        assert not boxes[one].overlaps(boxes[other]), (one, other)
