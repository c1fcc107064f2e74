"""Plans of TCVN 4555 against its printed tables, scipy and identities."""

import json
import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from app.analyses.sampling import sampling_plans
from app.compute.sampling import table
from app.schemas.sampling import SamplingPlanRequest
from app.tables import load_tables
from app.texts import render

TABLE_1 = load_tables().printed["tcvn4555_table1_plans"]
TABLE_3 = load_tables().printed["tcvn4555_table3_rejectable_hazard"]
SMALLEST_LOTS = {int(row[0]): int(row[1]) for row in TABLE_1.rows}


def select(**request):
    body = json.dumps({"shape": 2, "rated_time": 1000} | request)
    return sampling_plans(SamplingPlanRequest.model_validate_json(body))


def percent(value):
    return {"percent_failed": value}


def rules(found):
    return [(plan.sample_size, plan.acceptance_number) for plan in found.plans]


def codes(items):
    return [item.code for item in items]


def test_all_90_plans_of_printed_table_3_are_reproduced_from_aql_and_from_lq():
    rows = TABLE_3.corrected_numbers()
    assert len(rows) == 90
    for size, aql, lq, *indices in rows.tolist():
        lot_size = SMALLEST_LOTS[size] + 1
        for given_one in ({"acceptable": percent(aql)}, {"rejectable": percent(lq)}):
            (plan,) = select(lot_size=lot_size, **given_one).plans
            assert (plan.sample_size, plan.aql_percent) == (size, aql)
            assert plan.lq_percent == pytest.approx(lq, rel=0.006)
        for column, printed in zip(TABLE_3.columns[3:], indices, strict=True):
            shape = float(Fraction(column[1:]))
            (plan,) = select(shape=shape, lot_size=lot_size, acceptable=percent(aql)).plans
            second_figure = 10.0 ** (math.floor(math.log10(printed)) - 1)
            index = 100 * 1000 * plan.rejectable_hazard_rate
            assert printed == pytest.approx(index, rel=0.05, abs=1.5 * second_figure)


def printed_cells(name):
    """Each cell with its row's key and its shape, the errata applied."""
    printed = load_tables().printed[name]
    for row in printed.corrected_numbers().tolist():
        for column, cell in zip(printed.columns, row, strict=True):
            if column.startswith("b"):
                yield row[: printed.key_count], float(Fraction(column[1:])), cell


def forms_of(index, shape):
    """A requirement of this H at 1,000 h, as a hazard rate and as a percentage."""
    return {"hazard_rate": index / 1e5}, percent(-100 * math.expm1(-index / 100 / shape))


def test_every_cell_of_table_2_selects_its_own_aql():
    cells = list(printed_cells("tcvn4555_table2_acceptable_hazard"))
    assert len(cells) == 160
    for (aql,), shape, cell in cells:
        for form in forms_of(cell, shape):
            assert select(shape=shape, lot_size=2000, acceptable=form).plans[0].aql_percent == aql


def test_every_cell_of_table_3_selects_its_own_plan_in_each_scheme():
    cells = list(printed_cells("tcvn4555_table3_rejectable_hazard"))
    assert len(cells) == 900
    for (size, aql), shape, cell in cells:
        rate, share = forms_of(cell, shape)
        lot = {"lot_size": SMALLEST_LOTS[size] + 1}
        halved = {"test_time": 500, "rejectable": {"hazard_rate": cell / 1e5 * 2**shape}}
        for given_ones in (lot | {"rejectable": rate}, lot | {"rejectable": share}, lot | halved):
            (plan,) = select(shape=shape, **given_ones).plans
            assert (plan.sample_size, plan.aql_percent) == (size, aql), (shape, given_ones)
        (plan,) = select(shape=shape, acceptable=percent(aql), rejectable=rate).plans
        # Two figures cannot part every pair of plans at one AQL, and the smaller then serves.
        first = min(n for (n, at), b, other in cells if (at, b) == (aql, shape) and other <= cell)
        assert (plan.sample_size, plan.aql_percent) == (first, aql), (shape, cell)


@pytest.mark.parametrize(
    ("shape", "index", "rule"),
    [
        (1, 10, (50, 2)),
        (1, 9.99, (50, 1)),
        (1.02, 10.2, (50, 1)),
        (0.33, 3.5, (50, 2)),
    ],
)
def test_a_printed_cell_counts_from_its_own_value_and_at_its_own_shape(shape, index, rule):
    """The plan 50/2 has H = 10.87·b, which is printed as 10 at b = 1 and 3.5 at b = 1/3."""
    found = select(shape=shape, lot_size=400, rejectable={"hazard_rate": index / 1e5})
    assert rules(found) == [rule]


def test_a_plan_chosen_by_its_printed_cell_says_so_and_keeps_its_true_risk():
    found = select(shape=1, lot_size=400, rejectable={"hazard_rate": 1e-4})
    assert "10 as printed (10.87 as computed)" in render(found.steps[2].message)
    assert found.plans[0].consumer_risk == pytest.approx(stats.binom.cdf(2, 50, -math.expm1(-0.1)))
    assert "consumer_risk_exceeded" in codes(found.warnings)


@pytest.mark.parametrize(
    ("size", "aql", "shape", "printed", "read"),
    [(2, 6.5, 0.5, 54, True), (500, 0.025, 5 / 3, 0.70, True), (13, 4, 4, 100, False)],
)
def test_a_misprint_counts_only_if_it_passes_for_rounding(size, aql, shape, printed, read):
    lot_size = SMALLEST_LOTS[size] + 1
    (plan,) = select(shape=shape, lot_size=lot_size, rejectable=forms_of(printed, shape)[0]).plans
    assert ((plan.sample_size, plan.aql_percent) == (size, aql)) is read


def test_served_table_1_is_the_one_that_selects_plans():
    for size, smallest, largest, *cells in TABLE_1.rows:
        assert [str(table.cell(int(size), aql)) for aql in table.AQL_PERCENTS] == cells
        assert table.lot_sizes_for(int(size)) == (int(smallest), int(largest) if largest else None)
        for lot_size in (smallest, largest or 10**9):
            assert table.sample_size_for(int(lot_size)) == int(size)


@pytest.mark.parametrize(
    ("lot_size", "aql", "rule", "warning"),
    [
        (700, 0.065, (200, 0), None),
        (700, 0.25, (50, 0), None),
        (700, 0.40, (125, 1), None),
        (600_000, 10, (125, 21), None),
        (600_000, 0.015, (800, 0), None),
        (8, 10, (5, 1), None),
        (600_000, 0.025, (2000, 1), "outside_table"),
        (40, 0.10, (40, 0), "whole_lot"),
        (125, 0.10, (125, 0), "whole_lot"),
        (2, 10, (2, 1), "whole_lot"),
    ],
)
def test_arrows_lead_where_iso_2859_does(lot_size, aql, rule, warning):
    found = select(lot_size=lot_size, acceptable=percent(aql))
    assert rules(found) == [rule]
    assert "arrow" in codes(found.steps)
    assert {"outside_table", "whole_lot"} & set(codes(found.warnings)) == {warning} - {None}


def test_whole_lot_lq_and_risks_follow_the_closed_form_for_the_units_tested():
    (plan,) = select(lot_size=40, acceptable=percent(0.1)).plans
    assert plan.lq_percent == pytest.approx(100 * (1 - 0.1 ** (1 / 40)))
    assert plan.producer_risk == pytest.approx(1 - 0.999**40)


@pytest.mark.parametrize(("required", "aql"), [(0.972, 1.0), (0.970, 0.65), (1.4, 1.0), (60, 10)])
def test_tabulated_value_may_exceed_the_requirement_by_three_percent(required, aql):
    assert select(lot_size=2000, acceptable=percent(required)).plans[0].aql_percent == aql


def test_sample_grows_until_a_plan_is_strict_enough():
    found = select(lot_size=700, rejectable=percent(1.2))
    assert rules(found) == [(200, 0)]
    assert "larger_sample" in codes(found.warnings)


@pytest.mark.parametrize(
    ("given_ones", "full", "shortened"),
    [
        ({"lot_size": 700, "acceptable": {"mean_life": 9000}}, 1, 6),
        ({"lot_size": 700, "rejectable": {"life": 1000, "life_fraction": 0.1}}, 2, 7),
        ({"acceptable": percent(1), "rejectable": {"hazard_rate": 2e-4}}, 3, 3),
        ({"lot_size": 700, "acceptable": percent(1)}, 4, 4),
        ({"lot_size": 700, "acceptable": percent(1), "rejectable": {"mean_life": 900}}, 4, 4),
        ({"lot_size": 700, "rejectable": percent(10)}, 5, 5),
        ({"rejectable": percent(10)}, 8, 8),
    ],
)
def test_scheme_follows_from_what_is_given(given_ones, full, shortened):
    assert select(**given_ones).scheme == full
    assert select(**given_ones, test_time=600).scheme == shortened


def test_scheme_3_reports_the_lot_sizes_of_its_row():
    (plan,) = select(acceptable=percent(1), rejectable=percent(4.7)).plans
    assert (plan.sample_size, plan.lot_size_min, plan.lot_size_max) == (200, 3201, 10_000)


def test_scheme_8_has_one_candidate_for_each_size_closest_first():
    plans = select(rejectable=percent(12)).plans
    assert sorted(plan.sample_size for plan in plans) == list(SMALLEST_LOTS)[5:]
    distances = [abs(math.log((100 - plan.lq_percent) / 88)) for plan in plans]
    assert distances == sorted(distances)


def test_risks_are_scipys_binomial_at_the_users_requirements():
    found = select(lot_size=700, test_time=500, acceptable=percent(5), rejectable=percent(12))
    (plan,) = found.plans
    good, bad = 1 - 0.95**0.25, 1 - 0.88**0.25
    assert rules(found) == [(80, 2)]
    assert plan.producer_risk == pytest.approx(stats.binom.sf(2, 80, good), rel=1e-12)
    assert plan.consumer_risk == pytest.approx(stats.binom.cdf(2, 80, bad), rel=1e-12)
    assert plan.consumer_point.test_percent_failed == pytest.approx(100 * bad)
    assert plan.producer_point.acceptance_probability == pytest.approx(1 - plan.producer_risk)
    assert codes(found.warnings) == ["producer_risk_exceeded", "consumer_risk_exceeded"]


def test_no_warning_for_a_consumers_risk_of_exactly_one_in_ten():
    found = select(lot_size=700, acceptable=percent(1))
    assert found.plans[0].consumer_risk == pytest.approx(0.1)
    assert found.warnings == []


@pytest.mark.parametrize("location", [0, 150, -300])
@pytest.mark.parametrize("shape", [0.4, 1, 3.7])
def test_every_form_of_a_requirement_matches_scipys_weibull(shape, location):
    scale = (1000 - location) / 0.04 ** (1 / shape)
    life = stats.weibull_min(shape, location, scale)
    rate, test_rate = (life.pdf(time) / life.sf(time) for time in (1000, 700))
    expected = {
        "percent_failed": 100 * life.cdf(1000),
        "hazard_rate": rate,
        "hazard_index": 100 * (1000 - location) * rate,
        "test_percent_failed": 100 * life.cdf(700),
        "test_hazard_rate": test_rate,
        "test_hazard_index": 100 * (700 - location) * test_rate,
        "scale": scale,
        "mean_life": life.mean(),
    }
    forms = [{name: expected[name]} for name in ("percent_failed", "hazard_rate", "mean_life")]
    forms.append({"life": life.ppf(0.1), "life_fraction": 0.1})
    common = {"shape": shape, "location": location, "test_time": 700, "lot_size": 5000}
    answers = [select(**common, acceptable=form) for form in forms]
    for found in answers:
        assert found.acceptable.model_dump() == pytest.approx(expected, rel=1e-10)
        assert found.hazard_ratio == pytest.approx(rate / test_rate)
        assert rules(found) == rules(answers[0])


@given(
    shape=st.floats(0.3, 4),
    share=st.floats(0.6, 1),
    index=st.floats(20, 100),
    unit=st.sampled_from([1e-200, 1 / 3600, 24.0, 1e200]),
    lot_size=st.none() | st.integers(2, 10**6),
)
def test_change_of_time_unit_changes_no_plan(shape, share, index, unit, lot_size):
    def plans(factor):
        found = select(
            shape=shape,
            rated_time=1000 * factor,
            test_time=1000 * share * factor,
            location=100 * factor,
            lot_size=lot_size,
            rejectable={"hazard_rate": index / 1e5 / factor},
        )
        return rules(found), [(plan.aql_percent, plan.rated_aql_percent) for plan in found.plans]

    assert plans(unit) == plans(1)


def test_steps_retrace_example_a6_in_the_printed_tables():
    found = select(shape=2.5, test_time=500, lot_size=12000, acceptable={"hazard_rate": 2.5e-5})
    assert [(step.code, step.table, step.value) for step in found.steps] == [
        ("hazard_ratio", 4, pytest.approx(2.83, abs=0.005)),
        ("acceptable_index", None, 2.5),
        ("acceptable_test_index", None, pytest.approx(0.442, abs=0.0005)),
        ("sample_size", 1, 315),
        ("aql", 2, 0.15),
        ("acceptance_number", 1, 1),
        ("lq", 3, pytest.approx(1.23, abs=0.005)),
        ("rated_aql", 3, 2.5),
    ]


@pytest.mark.parametrize(
    ("request_fields", "misprints"),
    [
        ({"lot_size": 700, "acceptable": percent(1)}, []),
        ({"lot_size": 700, "acceptable": percent(1), "shape": 3.333}, ["3.85"]),
        ({"lot_size": 100, "acceptable": percent(0.65), "shape": 1 / 3}, ["0.55", "3.0"]),
        ({"lot_size": 60, "acceptable": percent(4)}, ["15"]),
        ({"lot_size": 600_000, "acceptable": percent(0.065)}, ["no plan"]),
        ({"lot_size": 700, "acceptable": percent(6), "shape": 2.5, "test_time": 500}, ["2.88"]),
    ],
)
def test_provenance_lists_the_misprints_on_the_way(request_fields, misprints):
    assert [
        render(fix.printed) for fix in select(**request_fields).provenance.corrections
    ] == misprints
