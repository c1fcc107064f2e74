import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

RATED = {"shape": 2, "rated_time": 1000}
GOOD, BAD = {"percent_failed": 1}, {"percent_failed": 6}
RULE = {"sample_size": 80, "acceptance_number": 2}
MEAN = {"reliability": None, "rated_time": None, "mean_life": 5000}
BASES = {
    "plan": RATED | {"lot_size": 700, "acceptable": GOOD},
    "design": RATED | {"acceptable": GOOD, "rejectable": BAD},
    "decision": RULE | {"test_time": 800},
    "operating-characteristic": RATED | RULE,
    "demonstration": RATED | {"reliability": 0.9},
}
REFUSALS = {
    "invalid_data": [
        ("plan", {"test_time": 1001}, "/test_time /rated_time"),
        ("plan", {"acceptable": BAD, "rejectable": GOOD}, "/acceptable /rejectable"),
        ("plan", {"location": 1000}, "/rated_time /location"),
        ("plan", {"location": 500, "test_time": 500}, "/test_time /location"),
        ("plan", {"location": -1e308, "rated_time": 1e308}, "/rated_time /location"),
        (
            "plan",
            {"location": 9, "acceptable": {"mean_life": 9}},
            "/acceptable/mean_life /location",
        ),
        ("plan", {"acceptable": {}}, "/acceptable"),
        ("plan", {"acceptable": {"life": 500}}, "/acceptable"),
        ("plan", {"rejectable": BAD | {"hazard_rate": 1}}, "/rejectable"),
        ("design", {"rejectable": GOOD}, "/acceptable /rejectable"),
        ("decision", {"failure_count": 81}, "/failure_count /sample_size"),
        ("decision", {"failure_times": [900] * 81}, "/failure_times /sample_size"),
        ("decision", {"failure_times": [1], "failure_count": 0}, "/failure_times /failure_count"),
        (
            "decision",
            {"failure_times": [1, 9], "elapsed_time": 5},
            "/failure_times/1 /elapsed_time",
        ),
        ("decision", {"acceptance_number": 80}, "/acceptance_number /sample_size"),
        ("operating-characteristic", {"lot_size": 79}, "/sample_size /lot_size"),
        ("operating-characteristic", {"qualities": [GOOD, {}]}, "/qualities/1"),
        ("demonstration", {}, "/test_time /sample_size"),
        ("demonstration", {"mean_life": 5000}, "/reliability /rated_time /mean_life"),
        ("demonstration", {"rated_time": None}, "/reliability /rated_time /mean_life"),
        ("demonstration", MEAN | {"location": 5000}, "/mean_life /location"),
        ("demonstration", {"test_time": 5, "sample_size": 5}, "/test_time /sample_size"),
        (
            "demonstration",
            {"sample_size": 2, "allowed_failures": 2},
            "/sample_size /allowed_failures",
        ),
    ],
    "unsupported_combination": [
        ("plan", {"lot_size": None}, "/lot_size /rejectable"),
        ("plan", {"acceptable": None}, "/acceptable /rejectable"),
    ],
    "no_plan": [
        ("plan", {"acceptable": {"percent_failed": 0.009}}, "/acceptable"),
        ("plan", {"acceptable": None, "rejectable": {"percent_failed": 0.17}}, "/rejectable"),
        (
            "plan",
            {"lot_size": None, "rejectable": {"percent_failed": 2}},
            "/acceptable /rejectable",
        ),
        ("demonstration", MEAN | {"test_time": 0.01}, "/test_time /mean_life"),
        ("demonstration", {"test_time": 0.01}, "/test_time /reliability"),
        ("demonstration", {"shape": 0.001, "sample_size": 1}, "/sample_size /shape"),
    ],
    "invalid_request": [
        ("plan", {"lot_size": 10**400}, "/lot_size"),
        ("plan", {"acceptable": {"percent_failed": 100}}, "/acceptable/percent_failed"),
        ("design", {"producer_risk": 0.95}, "/producer_risk"),
        ("decision", {"failure_times": [-1]}, "/failure_times/0"),
    ],
}


@pytest.mark.parametrize(
    ("code", "route", "change", "pointers"),
    [(code, *case) for code, cases in REFUSALS.items() for case in cases],
)
def test_refusal_names_the_fields(refused, code, route, change, pointers):
    problem = refused(f"/v1/sampling/{route}", BASES[route] | change, code)
    assert [fault["pointer"] for fault in problem["errors"]] == pointers.split()


TIMES = st.sampled_from([5e-324, 1e-300, 1e-9, 0.5, 1, 1000, 1001, 1e15, 1e300, 1.7e308])
FRACTIONS = st.sampled_from([1e-12, 0.01, 0.5, 1 - 1e-16])
REQUIREMENTS = st.one_of(
    st.fixed_dictionaries({"hazard_rate": TIMES}),
    st.fixed_dictionaries({"mean_life": TIMES}),
    st.fixed_dictionaries({"life": TIMES, "life_fraction": FRACTIONS}),
    st.fixed_dictionaries({"percent_failed": FRACTIONS.map(lambda share: 100 * share)}),
)
SIZES = st.sampled_from([2, 3, 1000, 10**7, 2 * 10**9])
RISKS = st.sampled_from([1e-9, 0.05, 0.5])
ALLOWED = st.sampled_from([0, 1, 999, 10**6])
BOTH = {"acceptable": REQUIREMENTS, "rejectable": REQUIREMENTS}
INSPECTION = {
    "inspection_level": st.sampled_from(["special_1", "general_3"]),
    "severity": st.just("tightened"),
}
EXTREMES = {
    "plan": ({}, BOTH | {"lot_size": SIZES} | INSPECTION),
    "design": (BOTH, {"lot_size": SIZES, "producer_risk": RISKS, "consumer_risk": RISKS}),
    "operating-characteristic": (
        {"sample_size": SIZES, "acceptance_number": ALLOWED},
        {"lot_size": SIZES, "qualities": st.lists(REQUIREMENTS, max_size=3)},
    ),
    "demonstration": (
        {"reliability": FRACTIONS | st.just(5e-324)},
        {"sample_size": SIZES, "allowed_failures": ALLOWED, "confidence": st.just(0.999999)},
    ),
}


@pytest.mark.parametrize("route", EXTREMES)
@settings(max_examples=150)
@given(data=st.data())
def test_extreme_numbers_get_an_answer_or_a_refusal(client, route, data):
    required, optional = EXTREMES[route]
    common = {"shape": st.sampled_from([1e-3, 0.5, 2, 1e6]), "rated_time": TIMES}
    times = {"test_time": TIMES, "location": TIMES | TIMES.map(lambda time: -time)}
    body = data.draw(st.fixed_dictionaries(common | required, optional=optional | times))
    assert client.post(f"/v1/sampling/{route}", json=body).status_code in (200, 422)


@pytest.mark.parametrize(
    ("route", "fields"),
    [
        ("plan", {"rated_time": 3_600_000, "test_time": 3_600_001}),
        ("plan", {"rated_time": 3_600_000, "location": 3_600_001}),
        ("decision", {"elapsed_time": 3_600_000, "failure_times": [3_600_001]}),
    ],
)
def test_times_a_second_apart_are_told_apart(refused, route, fields):
    detail = refused(f"/v1/sampling/{route}", BASES[route] | fields, "invalid_data")["detail"]
    assert "3600000" in detail
    assert "3600001" in detail
