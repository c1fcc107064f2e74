"""/v1/thermal/degradation against plain least squares on all three parameters."""

import copy
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

ROUTE = "/v1/thermal/degradation"
BOLTZMANN = 8.617333262e-5
SCALES = {"log": np.log, "linear": np.asarray, "square_root": np.sqrt}
POWERS = {"square_root": 0.5, "linear": 1}


def coldness(celsius):
    return 1 / (BOLTZMANN * (np.asarray(celsius) + 273.15))


def ageing(seed=1, sigma=0.06, energy=0.9, ovens=(150, 165, 180), times=(0, 300, 1500, 5000), n=3):
    """The median halves from 100 after 20,000 h at 145 °C."""
    random = np.random.default_rng(seed)
    groups = []
    for oven in ovens:
        life = 20_000 * np.exp(energy * (coldness(oven) - coldness(145)))
        measurements = [
            {
                "time": time,
                "values": (
                    100 * 0.5 ** (time / life) ** 0.5 * random.lognormal(0, sigma, n)
                ).tolist(),
            }
            for time in times
        ]
        groups.append({"temperature": oven, "measurements": measurements})
    return {"groups": groups, "end_point": 50}


def with_values(request, change):
    changed = copy.deepcopy(request)
    for group in changed["groups"]:
        for one in group["measurements"]:
            one["values"] = [change(v, group["temperature"], one["time"]) for v in one["values"]]
    return changed


def specimens(request):
    return np.array(
        [
            (group["temperature"], one["time"], value)
            for group in request["groups"]
            for one in group["measurements"]
            for value in one["values"]
        ]
    ).T


class Plain:
    """Parameters: f(initial value), the energy, and the index."""

    def __init__(self, request):
        self.temperatures, self.times, values = specimens(request)
        scale = SCALES[request.get("value_scale", "log")]
        self.y, self.end = scale(values), scale(request["end_point"])
        self.power = POWERS[request.get("time_scale", "square_root")]
        self.squares, self.best = self.least(lambda free: free, [scale(100.0), 0.9, 145])

    def residuals(self, initial, energy, index):
        lives = 20_000 * np.exp(energy * (coldness(self.temperatures) - coldness(index)))
        return self.y - initial - (self.end - initial) * (self.times / lives) ** self.power

    def least(self, parameters, start):
        found = optimize.least_squares(
            lambda free: self.residuals(*parameters(free)), start, xtol=1e-14, ftol=1e-14, gtol=None
        )
        return 2 * found.cost, found.x

    def tail(self, parameters, start):
        """The profile t probability beyond a constrained fit."""
        freedom = len(self.y) - 3
        excess = self.least(parameters, start)[0] / self.squares - 1
        return stats.t.sf(math.sqrt(freedom * excess), freedom)


def codes(answer):
    return {warning["code"] for warning in answer["warnings"]}


@pytest.mark.parametrize("time_scale", POWERS)
@pytest.mark.parametrize("value_scale", SCALES)
def test_estimates_and_bounds_match_constrained_least_squares(answer, value_scale, time_scale):
    request = ageing() | {"value_scale": value_scale, "time_scale": time_scale}
    found, plain = answer(ROUTE, request | {"use_temperatures": [120]}), Plain(request)
    initial, energy, index = plain.best
    assert found["temperature_index"]["estimate"] == pytest.approx(index, abs=1e-4)
    assert found["activation_energy_ev"]["estimate"] == pytest.approx(energy, rel=1e-5)
    assert found["sigma"]["estimate"] == pytest.approx(math.sqrt(plain.squares / 36), rel=1e-8)

    def energy_of(index, halving):
        return math.log(2) / (coldness(index) - coldness(index + halving))

    def index_of(energy, life):
        return 1 / (BOLTZMANN * (coldness(120) + math.log(20_000 / life) / energy)) - 273.15

    scale = SCALES[value_scale]
    constraints = [
        (found["temperature_index"], lambda b, p: (*p, b), [initial, energy]),
        (found["activation_energy_ev"], lambda b, p: (p[0], b, p[1]), [initial, index]),
        (found["initial_value"], lambda b, p: (scale(b), *p), [energy, index]),
        (
            found["halving_interval"],
            lambda b, p: (p[0], energy_of(p[1], b), p[1]),
            [initial, index],
        ),
        (found["lives"][0], lambda b, p: (*p, index_of(p[1], b)), [initial, energy]),
    ]
    for figure, parameters, start in constraints:
        assert figure["lower"] < figure["estimate"] < figure["upper"]
        for bound in (figure["lower"], figure["upper"]):
            tail = plain.tail(lambda free, b=bound, at=parameters: at(b, free), start)
            assert tail == pytest.approx(0.05, abs=2e-6)
    limits = np.sqrt(plain.squares / stats.chi2.ppf([0.95, 0.05], 33))
    assert [found["sigma"]["lower"], found["sigma"]["upper"]] == pytest.approx(limits)


def test_the_stated_equation_gives_the_fitted_values_and_the_log_likelihood(answer):
    request = ageing()
    found = answer(ROUTE, request)

    def median(temperatures, times):
        cooler = coldness(temperatures) - coldness(found["reference_temperature"])
        hours = times * np.exp(-found["activation_energy_ev"]["estimate"] * cooler)
        return np.exp(found["intercept"] + found["slope"] * np.sqrt(hours))

    temperatures, times, values = specimens(request)
    densities = stats.lognorm.logpdf(
        values, found["sigma"]["estimate"], scale=median(temperatures, times)
    )
    assert found["log_likelihood"] == pytest.approx(densities.sum())
    assert median(found["temperature_index"]["estimate"], 20_000) == pytest.approx(50)
    unaged, *aged = found["cells"]
    assert (unaged["temperature"], unaged["specimens"]) == (None, 9)
    assert unaged["mean"] == pytest.approx(stats.gmean(values[times == 0]))
    for cell in aged:
        assert cell["fitted"] == pytest.approx(median(cell["temperature"], cell["time"]))


def test_square_root_log_likelihood_is_of_the_values(answer):
    request = ageing() | {"value_scale": "square_root"}
    found, plain = answer(ROUTE, request), Plain(request)
    densities = stats.norm.pdf(plain.residuals(*plain.best), scale=found["sigma"]["estimate"])
    assert found["log_likelihood"] == pytest.approx(np.log(densities / (2 * plain.y)).sum())


def test_lack_of_fit_is_the_analysis_of_variance_against_cell_means(answer):
    request = ageing() | {"time_scale": "linear"}
    found, plain = answer(ROUTE, request), Plain(request)
    keys = np.where(plain.times > 0, plain.temperatures + 1000 * plain.times, 0)
    pure = sum(plain.y[keys == key].var() * (keys == key).sum() for key in set(keys))
    f = (plain.squares - pure) / 7 / (pure / 26)
    assert found["lack_of_fit_test"] == pytest.approx(
        {
            "f": f,
            "p_value": stats.f.sf(f, 7, 26),
            "numerator_degrees_of_freedom": 7,
            "denominator_degrees_of_freedom": 26,
        }
    )
    assert "lack_of_fit" in codes(found)


def test_values_without_scatter_give_back_their_model(answer):
    found = answer(ROUTE, ageing(sigma=0))
    assert found["temperature_index"] == pytest.approx(
        {"estimate": 145, "lower": 145, "upper": 145}, abs=1e-4
    )
    assert found["lack_of_fit_test"] is found["log_likelihood"] is None
    assert "no_scatter" in codes(found)


@pytest.mark.parametrize(
    ("scale", "change"),
    [
        ("log", lambda value: 1e-90 * value),
        ("log", lambda value: 1 / value),
        ("linear", lambda value: 1e6 - value),
        ("linear", lambda value: 1e97 * value),
        ("linear", lambda value: 1e-250 * value),
    ],
)
def test_the_index_keeps_through_a_change_of_unit_or_direction(answer, scale, change):
    request = ageing() | {"value_scale": scale}
    changed = with_values(request, lambda value, *_: change(value)) | {"end_point": change(50)}
    expected = answer(ROUTE, request)["temperature_index"]
    assert answer(ROUTE, changed)["temperature_index"] == pytest.approx(expected, abs=1e-5)


def test_unaged_specimens_count_wherever_they_are_listed(answer):
    request = ageing()
    moved = copy.deepcopy(request)
    unaged = [v for group in moved["groups"] for v in group["measurements"].pop(0)["values"]]
    moved["groups"].append({"temperature": 23, "measurements": [{"time": 0, "values": unaged}]})
    one, other = answer(ROUTE, request), answer(ROUTE, moved)
    assert other["temperature_index"] == pytest.approx(one["temperature_index"])
    assert other["lack_of_fit_test"] == pytest.approx(one["lack_of_fit_test"])
    assert codes(one) == codes(other) == {"not_iec_60216"}


def test_one_sided_bounds(answer):
    both = answer(ROUTE, ageing())["temperature_index"]
    for options, lower, upper in (
        ({"sides": "lower", "confidence": 0.95}, both["lower"], None),
        ({"sides": "upper", "confidence": 0.95}, None, both["upper"]),
        ({"sides": "lower", "confidence": 0.05}, both["upper"], None),
        ({"sides": "lower", "confidence": 0.5}, both["estimate"], None),
    ):
        found = answer(ROUTE, ageing() | options)["temperature_index"]
        assert found == pytest.approx(both | {"lower": lower, "upper": upper}, abs=1e-4)


@given(seed=st.integers(0, 10**6), sigma=st.sampled_from([0.05, 0.15, 0.3]), unaged=st.booleans())
def test_no_energy_fits_better_than_the_one_given(client, seed, sigma, unaged):
    request = ageing(seed, sigma, times=(0, 800, 5000) if unaged else (800, 5000), n=2)
    response = client.post(ROUTE, json=request)
    if response.status_code != 200:
        assert response.json()["code"] == "no_estimate"
        return
    temperatures, times, values = specimens(request)
    energies = np.linspace(-10, 20, 3001)[:, None]
    doses = np.sqrt(times * np.exp(-energies * (coldness(temperatures) - coldness(165))))
    correlation = np.abs(stats.zscore(doses, axis=1) @ stats.zscore(np.log(values))).max()
    least = np.log(values).var() * (1 - (correlation / len(values)) ** 2)
    assert response.json()["sigma"]["estimate"] ** 2 <= least * (1 + 1e-9)


def test_an_energy_that_may_be_zero_leaves_lives_without_bounds(answer):
    request = ageing(seed=3, sigma=0.1, energy=0.15)
    found = answer(ROUTE, request)
    plain = Plain(request)
    line = stats.linregress(np.sqrt(plain.times), plain.y)
    without_temperature = plain.y.var() * 36 * (1 - line.rvalue**2)
    assert 33 * (without_temperature / plain.squares - 1) < stats.t.ppf(0.95, 33) ** 2
    assert found["activation_energy_ev"]["lower"] < 0
    for figure in (found["temperature_index"], found["halving_interval"], found["groups"][0]):
        assert figure["lower"] is figure["upper"] is None
    assert "no_bounds" in codes(found)


def test_an_energy_without_upper_limit_still_bounds_the_index_from_below(answer):
    request = ageing(seed=2, energy=0.9, ovens=(90, 180))
    found, plain = answer(ROUTE, request), Plain(request)
    index = found["temperature_index"]
    assert found["activation_energy_ev"]["upper"] is found["halving_interval"]["lower"] is None
    assert index["upper"] == pytest.approx(180)
    tail = plain.tail(lambda free: (*free, index["lower"]), plain.best[:2])
    assert tail == pytest.approx(0.05, abs=1e-5)


def _with_window(request):
    request["groups"][0]["window"] = {"start": 300, "end": 5000}
    return request


@pytest.mark.parametrize(
    ("request_", "code"),
    [
        (ageing() | {"index_time": 2e5}, "far_extrapolation"),
        (ageing() | {"use_temperatures": [60]}, "far_extrapolation"),
        (ageing(times=(0, 300, 1000)), "end_point_not_reached"),
        (ageing(ovens=(150, 180)), "two_temperatures"),
        (ageing(n=1, times=(300, 1500, 5000)), "fit_not_tested"),
        (_with_window(ageing()), "window_not_used"),
        (ageing() | {"use_temperatures": [393.15]}, "possible_kelvins"),
    ],
)
def test_warnings(answer, request_, code):
    assert code in codes(answer(ROUTE, request_))


def _only_hottest_ages(value, temperature, time):
    return value if temperature == 180 or not time else 105


@pytest.mark.parametrize(
    ("request_", "code", "pointer", "cause"),
    [
        (ageing() | {"end_point": 120}, "no_estimate", "/end_point", "moves away"),
        (ageing() | {"end_point": 0}, "invalid_data", "/end_point", "no log"),
        (ageing(energy=-0.5), "no_estimate", "/groups", "not change faster"),
        (ageing(energy=0, sigma=0), "no_estimate", "/groups", "not change faster"),
        (with_values(ageing(), _only_hottest_ages), "no_estimate", "/groups", "hottest"),
        (with_values(ageing(), lambda *_: 70.1), "no_estimate", "/groups", "equal"),
        (ageing(times=(0, 0.001, 0.002)), "no_estimate", "/groups", "scatter explains"),
        (ageing(times=(1000,)), "no_estimate", "/groups", "further ageing times"),
        (ageing(ovens=(150,)), "invalid_data", "/groups", "two temperatures"),
        (ageing(times=(0,)), "invalid_data", "/groups", "two or more temperatures"),
        (ageing() | {"index_time": 1e-9}, "no_estimate", "/index_time", "never comes down"),
        (ageing() | {"test_type": "proof"}, "unsupported_combination", "/test_type", "destructive"),
        (
            with_values(ageing(), lambda v, oven, time: 0 if (oven, time) == (165, 1500) else v),
            "invalid_data",
            "/groups/1/measurements/2/values/0",
            "value_scale",
        ),
    ],
)
def test_refusals_name_their_cause(refused, request_, code, pointer, cause):
    problem = refused(ROUTE, request_, code)
    assert problem["errors"][0]["pointer"] == pointer
    assert cause in problem["detail"]


def test_it_takes_what_the_thermal_file_reader_gives(client, answer):
    request = ageing()
    rows = [",".join(map(repr, row)) for row in specimens(request).T.tolist()]
    file = "\n".join(["Temperature,Hours,Strength", *rows])
    read = client.post("/v1/files/thermal?end_point=50", content=file).json()["request"]
    assert answer(ROUTE, read) == answer(ROUTE, request)


_EXTREMES = st.sampled_from([0, 1e-300, 1e-9, 1, 2, 50, 100, 1e12, 1e100])


@given(
    groups=st.dictionaries(
        st.sampled_from([-273, 20, 150, 150.000001, 180, 10_000]),
        st.dictionaries(
            st.sampled_from([0, 1e-9, 1, 1000, 1e12]),
            st.lists(_EXTREMES, min_size=1, max_size=2),
            min_size=2,
        ),
        min_size=2,
    ),
    end_point=_EXTREMES,
    scale=st.sampled_from(["linear", "square_root"]),
)
def test_extreme_requests_are_answered_or_refused(client, groups, end_point, scale):
    listed = [
        {"temperature": oven, "measurements": [{"time": t, "values": v} for t, v in cells.items()]}
        for oven, cells in groups.items()
    ]
    request = {"groups": listed, "end_point": end_point, "value_scale": scale}
    assert client.post(ROUTE, json=request).status_code in (200, 422)
