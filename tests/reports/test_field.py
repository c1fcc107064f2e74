import json

import numpy as np
import pytest

from app.analyses.forecast import analysed_forecast
from app.analyses.repairs import analysed_repairs
from app.reports.charts.forecast import forecast_charts
from app.reports.charts.model import Points
from app.reports.charts.repairs import repairs_charts
from app.reports.wording import Wording
from app.schemas.forecast import ForecastRequest
from app.schemas.repairs import RepairsRequest
from app.schemas.reports import ReportDetails
from app.texts import ReportLanguage

(FORECAST,) = ForecastRequest.model_json_schema()["examples"]
(REPAIRS,) = RepairsRequest.model_json_schema()["examples"]
# As much service to come as so far: more than y failures have the chance 1/2^(y + 1).
NO_FAILURE = {
    "lots": [{"sample": {"suspensions": [12], "suspension_counts": [5000]}}],
    "distribution": "exponential",
    "horizons": [12],
}


def test_the_forecasts_plot_shows_the_answers_figures():
    found = analysed_forecast(ForecastRequest.model_validate_json(json.dumps(FORECAST)))
    chart, _ = forecast_charts(found, Wording("forecast", ReportLanguage.EN), ReportDetails())
    (points,) = [series for series in chart.series if isinstance(series, Points)]
    failures = [one.failures for one in found.answer.forecasts]
    assert points.y == pytest.approx([one.estimate for one in failures])
    assert np.max(chart.series[0].y) == failures[-1].upper


def test_the_plot_of_repairs_steps_up_to_the_mean_at_the_latest_end():
    found = analysed_repairs(RepairsRequest(**REPAIRS))
    (chart,) = repairs_charts(found, Wording("repairs", ReportLanguage.EN), ReportDetails())
    steps = chart.series[0]
    assert (steps.x[-1], steps.y[0], steps.y[-1]) == pytest.approx((1900, 0, 8 / 3 + 1 / 2 + 2))


@pytest.mark.parametrize(
    ("route", "body", "expected"),
    [
        ("forecast", FORECAST | {"sides": "upper", "distribution": "normal"}, "(at most "),
        ("forecast", FORECAST | {"age_limit": 1, "future_units": []}, "No unit is at risk"),
        ("forecast", NO_FAILURE, "Failures within 12: from 0 to 4"),
        ("forecast", NO_FAILURE | {"sides": "upper"}, "Failures within 12: at most 3"),
        ("repairs", REPAIRS, "Repairs come ever more often"),
        ("repairs", {"systems": [{"id": "<b>&", "repair_times": [5]}]}, "&lt;b&gt;&amp;"),
    ],
)
def test_a_report_holds_its_finding(client, route, body, expected):
    response = client.post(f"/v1/field/{route}/report?format=html", json={"request": body})
    assert expected in response.text


def test_the_fits_warning_does_not_deny_the_forecasts_upper_bound(client):
    page = client.post("/v1/field/forecast/report?format=html", json={"request": NO_FAILURE}).text
    assert "No unit has failed" in page
    assert "no upper bound" not in page
