"""The plots and reports of fits, rankings, comparisons and modes."""

import numpy as np
import pytest

from app.reports.charts.model import Points
from app.reports.documents.model import Headline, Table
from tests.reports.corpus import FIVE, REQUESTS, findings_of
from tests.reports.test_charts import series
from tests.reports.test_documents import numbers, rows_of

STOPPED = {"failures": FIVE, "sample_size": 8}
MODED = {"failures": [10, 25, 40, 90], "failure_modes": ["<a>$", "<a>$", "<a>$", "b" * 500]}
NONE_FAILED = {"sample_size": 10, "test_end": 1500}


def test_a_linear_report_leads_with_the_handbooks_figures_and_its_weights_give_them(answer):
    request = {"sample": STOPPED, "method": "blue"}
    fit, found = answer("/v1/weibull/fit", request), findings_of("weibull", request)
    assert found.result[0].text.startswith(f"Unbiased shape {fit['unbiased_shape']:.3f}; μ̂")
    (table,) = (block for block in found.method if isinstance(block, Table))
    _, times, *weights = np.array([numbers(row) for row in table.rows]).T
    assert weights @ np.log(times) == pytest.approx([fit["mu"], fit["sigma"]], abs=2e-5)


@pytest.mark.parametrize(
    ("request_body", "source"),
    [
        ({"sample": {"failures": FIVE}}, "TCVN 4554:2009"),
        ({"sample": {"failures": FIVE}, "method": "glue"}, "Tables for Reliability Testing (1979)"),
        ({"sample": {"failures": FIVE}, "method": "rank_regression_x"}, None),
        ({"sample": {"failures": FIVE, "failure_entries": [9] * 5}}, None),
        ({"sample": STOPPED}, None),
        (REQUESTS["weibull"]["inspections"], None),
    ],
)
def test_a_fit_names_the_source_that_it_applied(answer, request_body, source):
    provenance = answer("/v1/weibull/fit", request_body)["provenance"]
    assert provenance["standard"] == source
    assert bool(provenance["clauses"]) == bool(source)


def test_lives_given_an_age_are_not_marked_and_the_band_is_for_new_units():
    request = {"sample": {"failures": FIVE, "suspensions": [500]}}
    (new,), (aged,) = (findings_of("weibull", request | age).charts for age in ({}, {"age": 400}))
    assert series(new, "B10", Points)
    assert not series(aged, "B10", Points)
    assert series(aged, "Two-sided")[0].x == pytest.approx(series(new, "Two-sided")[0].x)


def test_late_entry_the_mean_life_and_the_correction_are_shown(answer):
    request = {"sample": {"failures": FIVE, "failure_entries": [0, 0, 0, 0, 700]}}
    found, mean = findings_of("weibull", request), answer("/v1/weibull/fit", request)["mean_life"]
    assert rows_of(found.data)["Failures"][0].endswith("1130\xa0(from 700)")
    assert numbers(rows_of(found.result)["Mean life"]) == pytest.approx([*mean.values()], rel=5e-4)
    assert rows_of(found.method)["Small-sample correction"][0].startswith("applied")
    # Four units are at risk at the first failure, and its point is half way up the step.
    assert -np.expm1(-np.exp(series(found.charts[0], "Fit", Points)[0].y[0])) == pytest.approx(
        1 / 8
    )


def test_a_poor_fit_stands_beside_the_result_and_in_the_plots_title(findings):
    found = findings("weibull", "two populations is no Weibull")
    assert isinstance(found.result[1], Headline)
    assert found.result[1].text.startswith("Poor fit")
    assert found.charts[0].title.startswith("POOR FIT")


@pytest.mark.parametrize(
    ("route", "request_body", "words"),
    [
        ("fit", {"sample": {"failures": [-4, 0, 3, 9]}, "distribution": "logistic"}, "Logistic: μ"),
        ("fit", {"sample": NONE_FAILED, "distribution": "exponential"}, "No unit failed"),
        ("ranking", {"sample": {"failures": [7]}, "age": 2}, "No fit exists for"),
        (
            "comparison",
            {"lots": [{"sample": one} for one in (NONE_FAILED, {}, STOPPED, {"failures": [9]})]},
            "invalid data: left out",
        ),
        ("modes", {"sample": MODED}, "no combined figures"),
        (
            "modes",
            {"sample": MODED, "without_modes": ["b" * 500], "age": 5},
            "Remaining modes: B10",
        ),
    ],
)
def test_awkward_results_have_reports(client, route, request_body, words):
    response = client.post(f"/v1/life/{route}/report", json={"request": request_body})
    assert response.status_code == 200, response.text
    assert words in response.text
    assert "<a>" not in response.text
