"""The property graph of data that give no index, and the endurance graph's fixed scale."""

import json

import numpy as np
import pytest

from app.analyses.thermal import aged_groups
from app.reports.charts.thermal import thermal_charts
from app.reports.wording import Wording
from app.schemas.reports import ReportDetails
from app.schemas.thermal import ThermalRequest
from app.schemas.thermal_graphs import ThermalPlotOptions
from app.texts import ReportLanguage
from tests.compute.thermal.designs import (
    ROUTE,
    destructive_test,
    example,
    non_destructive_test,
    times_test,
)
from tests.reports.corpus import document_for, findings_of, texts_of


def charts_of(body, **options):
    aged = aged_groups(ThermalRequest.model_validate_json(json.dumps(body)))
    say = Wording("thermal", ReportLanguage.EN)
    return thermal_charts(aged, say, ReportDetails(), ThermalPlotOptions(**options))


def first_group(body, **fields):
    return body | {"groups": [body["groups"][0] | fields]}


def labels(chart):
    return [series.label for series in chart.series if series.label]


@pytest.mark.parametrize("options", [{}, {"graph": "property"}, {"temperature": 180}])
def test_one_temperature_alone_shows_the_windows_that_the_analysis_would_offer(answer, options):
    (chart,) = charts_of(first_group(example(3)), **options)
    others = answer(ROUTE, example(3))["groups"][0]["other_windows"][:4]
    offered = [label.partition(" h: ")[0] for label in labels(chart) if "F₁" in label]
    assert offered == [f"{one['start']:g}–{one['end']:g}" for one in others] != []
    assert "Window: 432–840 h" in labels(chart)


def test_without_an_admissible_window_the_nearest_misses_are_drawn():
    """The means are 50 − 20·ln(share): the last misses by ln 5, and the range is ln 4."""
    coolest, *others = charts_of(destructive_test(shares=(0.05, 0.1, 0.15, 0.2)))
    first = next(label for label in labels(coolest) if "F₁" in label)
    assert "not admissible" in first
    assert f"extrapolation {np.log(5) / np.log(4):.3g}" in first
    assert "No window is admissible" in coolest.notes[0]
    assert "no thermal endurance graph" in coolest.notes[1]
    assert len(others) == 2


def test_a_given_window_is_drawn_with_the_reason_against_it():
    (chart,) = charts_of(first_group(example(3), window={"start": 312, "end": 576}))
    assert "312–576 h: not admissible" in chart.notes[0]


def test_one_temperatures_readings_cross_at_their_true_times():
    (chart,) = charts_of(first_group(non_destructive_test()))
    assert 10 ** chart.series[-1].x == pytest.approx(example(2)["groups"][0]["times"])


@pytest.mark.parametrize(
    "measurements",
    [
        [(0, [100, 101])],
        [(10, [90])],
        [(10, [90]), (20, [70]), (40, [40])],
        [(10, [90, 90]), (20, [90, 90]), (40, [90, 90])],
        [(1e-9, [1e100, -1e100]), (1, [0, 5e-324]), (1e12, [1e100, 1e100])],
    ],
)
def test_scant_data_are_drawn(client, measurements):
    listed = [{"time": time, "values": values} for time, values in measurements]
    body = first_group(destructive_test(), measurements=listed, window={"start": 0, "end": 20})
    response = client.post(f"{ROUTE}/plot", json=body)
    assert response.status_code == 200, response.text


def test_only_the_property_graph_does_without_an_index(refused):
    body = first_group(example(3))
    refused(f"{ROUTE}/plot?graph=endurance", body, "invalid_data")
    refused(f"{ROUTE}/report", {"request": body}, "invalid_data")
    problem = refused(f"{ROUTE}/plot", body | {"end_point": None}, "invalid_data")
    assert problem["errors"][0]["pointer"] == "/end_point"


def test_fixed_scale_is_the_same_for_every_example_and_holds_its_data():
    for number in (1, 2, 3):
        (chart,) = charts_of(example(number), graph="endurance", fixed_scale=True)
        assert chart.x.high - chart.x.low == pytest.approx(0.0006)
        assert (chart.y.low, chart.y.high) == (1, 5)
        assert chart.notes[0].startswith("Fixed scales")
        assert chart.x.low < min(chart.series[2].x) < max(chart.series[2].x) < chart.x.high


def test_fixed_scale_widens_and_says_so_rather_than_lose_data():
    body = times_test()
    body["groups"][2]["temperature"] = 400
    (chart,) = charts_of(body, fixed_scale=True)
    assert chart.x.low < -1 / (180 + 273.15) < -1 / (400 + 273.15) < chart.x.high
    assert "widened" in chart.notes[0]


@pytest.mark.parametrize(("number", "adjusted"), [(1, False), (2, True)])
def test_report_uses_the_standards_symbols(number, adjusted):
    text = " ".join(texts_of(document_for(findings_of("thermal", example(number)), "thermal")))
    assert ("TCa" in text) is adjusted
    assert "TI₁₀" in text
    assert "Table B.1" in text
