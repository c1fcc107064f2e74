import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

from app.analyses.repairs import analysed_repairs
from app.schemas.repairs import RepairsRequest

ROUTE = "/v1/field/repairs"
SURVFIT = json.loads(Path(__file__).with_name("survfit.json").read_text())
AGES = np.array([12.0, 47, 71, 90, 133, 140, 168, 181])
FLEET = [
    {"repair_times": [410, 980, 1320, 1490], "end": 1600},
    {"repair_times": [760, 1150]},
    {"repair_times": [620, 1040, 1270, 1710, 1850], "end": 1900},
    {"end": 700},
]


def analysed(systems, **options):
    body = json.dumps({"systems": systems, **options})
    return analysed_repairs(RepairsRequest.model_validate_json(body)).answer


def codes(answer):
    return [warning.code for warning in answer.warnings]


@pytest.mark.parametrize("name", SURVFIT)
def test_the_mean_cumulative_function_and_its_variance_are_survfits(name):
    points = analysed(SURVFIT[name]["systems"]).mean_cumulative
    for figure in ("time", "systems_at_risk", "estimate", "standard_error"):
        found = [getattr(point, figure) for point in points]
        assert found == pytest.approx(SURVFIT[name][figure], rel=1e-10)


@given(st.lists(st.lists(st.integers(1, 9), min_size=2, max_size=6), min_size=2, max_size=8))
def test_the_running_sums_give_the_variance_by_its_definition_with_any_ties(histories):
    systems = [{"repair_times": sorted(ages)[:-1], "end": max(ages)} for ages in histories]
    days = np.arange(1, max(map(max, histories)) + 1)
    repairs = np.array([[one["repair_times"].count(day) for day in days] for one in systems])
    watched = np.array([days <= one["end"] for one in systems])
    rates = repairs.sum(0) / watched.sum(0)
    variances = ((watched * (repairs - rates) / watched.sum(0)).cumsum(1) ** 2).sum(0)
    points = analysed(systems, times=days.tolist()).mean_cumulative
    assert [point.estimate for point in points] == pytest.approx(rates.cumsum())
    assert [(point.standard_error or 0) ** 2 for point in points] == pytest.approx(variances)


def test_the_bounds_are_normal_on_the_log_scale_and_absent_without_data():
    answer = analysed(FLEET, times=[1200, 5, 2000], sides="upper", confidence=0.95)
    point, early, late = answer.mean_cumulative
    spread = 1.6448536269514722 * point.standard_error / point.estimate
    assert (point.lower, point.upper) == (None, pytest.approx(point.estimate * np.exp(spread)))
    assert (early.estimate, early.upper, late.estimate, late.upper) == (0, None, None, None)
    assert codes(answer) == ["ends_missing", "beyond_observation", "few_systems", "no_scatter"]


@pytest.mark.parametrize(("end", "degrees"), [(200, 16), (None, 14)])
def test_one_system_has_the_closed_forms_and_chi_square_bounds(end, degrees):
    answer = analysed([{"repair_times": AGES[::-1].tolist(), "end": end}])
    law, stop = answer.power_law, end or AGES[-1]
    shape = 8 / np.log(stop / AGES).sum()
    assert law.shape.estimate == pytest.approx(shape)
    assert law.scale.estimate == pytest.approx(stop / 8 ** (1 / shape))
    assert law.current_mtbf.estimate == pytest.approx(stop / (8 * shape))
    bounds = shape * stats.chi2.ppf([0.05, 0.95], degrees) / 16
    assert [law.shape.lower, law.shape.upper] == pytest.approx(bounds)
    assert law.exact
    assert codes(answer) == ["one_system"]
    assert answer.mean_cumulative[-1].upper is None


def test_a_failure_terminated_mtbf_has_the_bounds_of_a_product_of_gammas():
    mtbf = analysed([{"repair_times": AGES.tolist()}]).power_law.current_mtbf

    def below(ratio):
        """The true MTBF over its estimate is n²/(Gamma(n − 1)·Gamma(n))."""
        inner = lambda x: stats.gamma.pdf(x, 7) * stats.gamma.sf(64 / ratio / x, 8)  # noqa: E731
        return integrate.quad(inner, 0, 80)[0]

    ratios = np.array([mtbf.lower, mtbf.upper]) / mtbf.estimate
    assert list(map(below, ratios)) == pytest.approx([0.05, 0.95], abs=1e-7)


def test_a_fleets_power_law_is_the_maximum_that_scipy_finds():
    times = np.concatenate([one.get("repair_times", []) for one in FLEET])
    ends = np.array([1600, 1150, 1900, 700])

    def loss(logs):
        shape, scale = np.exp(logs)
        rates = shape / scale * (times / scale) ** (shape - 1)
        return ((ends / scale) ** shape).sum() - np.log(rates).sum()

    best = optimize.minimize(loss, [0, 6], method="Nelder-Mead", options={"xatol": 1e-9})
    law = analysed(FLEET).power_law
    assert [law.shape.estimate, law.scale.estimate] == pytest.approx(np.exp(best.x), rel=1e-6)
    assert not law.exact


def test_ends_that_barely_differ_give_the_chi_square_bounds_by_quadrature():
    def shape(second_end):
        systems = [{"repair_times": AGES.tolist(), "end": 200}, {"end": second_end}]
        return analysed(systems).power_law.shape.model_dump()

    assert shape(200 + 1e-7) == pytest.approx(shape(200), rel=1e-4)


@pytest.mark.parametrize("unit", [1e-60, 3600, 1e60])
def test_a_change_of_unit_scales_the_ages_only(unit):
    scaled = [{k: (np.array(v) * unit).tolist() for k, v in one.items()} for one in FLEET]
    before, after = analysed(FLEET), analysed(scaled)
    for name, factor in (("shape", 1), ("scale", unit), ("current_mtbf", unit)):
        old, new = (getattr(one.power_law, name).model_dump() for one in (before, after))
        assert {key: value / factor for key, value in new.items()} == pytest.approx(old)
    assert after.trend_test.statistic == pytest.approx(before.trend_test.statistic)


def test_laplaces_test_leaves_out_the_repair_that_stopped_a_system():
    test = analysed(FLEET).trend_test
    excess = 4200 - 4 * 800 + 760 - 575 + 6490 - 5 * 950
    statistic = excess / np.sqrt((4 * 1600**2 + 1150**2 + 5 * 1900**2) / 12)
    assert test.statistic == pytest.approx(statistic)
    assert test.p_value == pytest.approx(2 * stats.norm.sf(statistic))
    assert test.trend == "worsening"
    assert analysed(FLEET, confidence=0.99).trend_test.trend == "none"
    assert analysed([{"repair_times": [1, 2, 4, 9], "end": 99}]).trend_test.trend == "improving"


def test_the_test_of_fit_has_scipys_statistic_and_notices_a_bathtub():
    test = analysed([{"repair_times": AGES.tolist(), "end": 200}]).power_law.fit_test
    uniforms = (AGES / 200) ** (7 / np.log(200 / AGES).sum())
    assert test.statistic == pytest.approx(stats.cramervonmises(uniforms, "uniform").statistic)
    assert test.p_value > 0.2
    bathtub = [*range(1, 16), *range(985, 1000)]
    assert "poor_fit" in codes(analysed([{"repair_times": bathtub, "end": 1000}]))


def test_one_bad_system_among_good_ones_is_noticed():
    good = [{"repair_times": [40 + at], "end": 100} for at in range(9)]
    bad = {"repair_times": list(range(5, 100, 8)), "end": 100}
    assert "systems_differ" in codes(analysed([*good, bad]))
    assert "systems_differ" not in codes(analysed(good))


@pytest.mark.parametrize(
    "system",
    [{"repair_times": [5]}, {"repair_times": [0, 3], "end": 9}, {"repair_times": [0], "end": 0}],
)
def test_data_with_no_power_law_keep_their_curve(system):
    answer = analysed([system])
    assert answer.power_law is None
    assert "no_power_law" in codes(answer)
    assert answer.mean_cumulative[0].estimate == 1


def test_a_long_history_is_thinned_up_to_its_last_repair():
    answer = analysed([{"repair_times": list(range(1, 12_001))}])
    assert (len(answer.mean_cumulative), answer.mean_cumulative[-1].estimate) == (10_000, 12_000)
    assert "steps_left_out" in codes(answer)


@pytest.mark.parametrize(
    ("system", "code", "pointer"),
    [
        ({"repair_times": [3, 12], "end": 10}, "invalid_data", "/systems/1/repair_times/1"),
        ({"repair_times": []}, "invalid_data", "/systems/1/end"),
        ({"repair_times": [-1], "end": 10}, "invalid_request", "/systems/1/repair_times/0"),
        ({"end": 10}, "no_estimate", "/systems"),
    ],
)
def test_a_refusal_names_the_field(refused, system, code, pointer):
    problem = refused(ROUTE, {"systems": [{"end": 5}, system]}, code)
    assert problem["errors"][0]["pointer"] == pointer


@pytest.mark.parametrize(
    ("body", "code"),
    [
        ({"systems": [{"repair_times": [3], "end": 10}] * 40}, "no_scatter"),
        ({"systems": [{"repair_times": [3]}, {"repair_times": [8]}]}, "no_trend_test"),
        ({"systems": [{"repair_times": [1], "end": 9}], "confidence": 0.9999}, "out_of_range"),
        ({"systems": [{"id": "A", "repair_times": [1, 2]}, {"id": "A", "end": 9}]}, "repeated_id"),
    ],
)
def test_what_is_missing_or_doubtful_has_a_warning(answer, body, code):
    assert code in [one["code"] for one in answer("/v1/field/repairs", body)["warnings"]]
