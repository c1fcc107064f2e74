"""The plots and reports of the degradation analyses show their answers' figures."""

import json

import numpy as np
import pytest

from app.analyses.degradation import fitted_paths
from app.analyses.thermal_degradation import fitted_ageing
from app.reports.charts.degradation import paths_chart
from app.reports.charts.model import Curve, Points
from app.reports.charts.thermal_degradation import ageing_charts
from app.reports.wording import Wording
from app.schemas.degradation import DegradationPathsRequest
from app.schemas.reports import ReportDetails
from app.schemas.thermal_degradation import ThermalDegradationPlotOptions, ThermalDegradationRequest
from app.texts import ReportLanguage

AGEING = ThermalDegradationRequest.model_config["json_schema_extra"]["examples"][0]


def labelled(chart, label, kind):
    return [one for one in chart.series if one.label == label and isinstance(one, kind)]


def roots_of_time(rates):
    """Each unit meets 20 at (20/rate)²."""
    units = [{"times": [0, 1, 4, 9], "values": [0, rate, 2 * rate, 3 * rate]} for rate in rates]
    return {"units": units, "end_point": 20, "path": "power"}


def chart_of(request):
    fitted = fitted_paths(DegradationPathsRequest.model_validate_json(json.dumps(request)))
    return paths_chart(fitted, Wording("degradation", ReportLanguage.EN), ReportDetails())


def test_paths_run_to_their_crossings_and_remote_ones_are_noted():
    chart = chart_of(roots_of_time([5, 4, 1]))
    (crossings,) = labelled(chart, "Crossing time", Points)
    assert list(crossings.x) == pytest.approx([16, 25])
    for rate, curve in zip([5, 4, 1], labelled(chart, "Extrapolation", Curve), strict=True):
        assert curve.y == pytest.approx(rate * np.sqrt(curve.x))
    assert chart.notes == ["Crossing times beyond the graph: 1."]


def test_the_ageing_curves_pass_through_the_fitted_values():
    fitted = fitted_ageing(ThermalDegradationRequest.model_validate_json(json.dumps(AGEING)))
    say = Wording("thermal_degradation", ReportLanguage.EN)
    endurance, values = ageing_charts(fitted, say, ReportDetails(), ThermalDegradationPlotOptions())
    for cell in fitted.answer.cells[1:]:
        (curve,) = labelled(values, f"{cell.temperature:g} °C", Curve)
        assert np.interp(cell.time, curve.x, curve.y) == pytest.approx(cell.fitted, rel=1e-4)
    (line,) = labelled(endurance, "Median of the model", Curve)
    index = -1 / (fitted.answer.temperature_index.estimate + 273.15)
    assert 10 ** np.interp(index, line.x, line.y) == pytest.approx(20_000)
    assert endurance.notes == ["Not a TI of IEC 60216-3."]


def test_the_thermal_report_disowns_the_standard(client):
    page = client.post("/v1/thermal/degradation/report", json={"request": AGEING}).text
    assert "Index by likelihood: 141.1 °C" in page
    assert "Not a TI of IEC 60216-3." in page


def test_the_paths_report_lists_each_unit_and_keeps_its_name_as_text(client):
    request = roots_of_time(np.linspace(2, 5, 120).tolist())
    request["units"][0]["id"] = "<b>first</b>"
    request["units"][1]["values"] = [0, 3, 2, 1]
    page = client.post("/v1/degradation/paths/report", json={"request": request}).text
    assert "&lt;b&gt;first" in page
    assert "<b>first" not in page
    for text in ("100.0", "never", "power (used)", "Only 100 of 120 entries", "B10"):
        assert text in page
