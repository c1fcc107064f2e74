"""Requests for the thermal tests."""

import json
import math
from pathlib import Path

ROUTE = "/v1/thermal/endurance"
CASES = Path(__file__).parents[2] / "cases"
TEMPERATURES = (180, 200, 220)


def example(number):
    """A fresh copy of the request of the standard's example 1, 2 or 3."""
    return json.loads((CASES / "thermal.json").read_text(encoding="utf-8"))[number - 1]["request"]


def without_windows(request):
    for group in request["groups"]:
        del group["window"]
    return request


def life_at(temperature, index=163, halving_interval=11):
    """The hours on an Arrhenius line with this TI and HIC."""
    x, index_x, half_x = (1 / (t + 273.15) for t in (temperature, index, index + halving_interval))
    return 20_000 * 2 ** ((x - index_x) / (index_x - half_x))


def times_test(scatter=0.05, bend=0.0, **line):
    """Five times about each point of the line; `bend` moves the middle group's log times."""
    groups = [
        {
            "temperature": temperature,
            "times": [
                life_at(temperature, **line) * math.exp(scatter * step + shift)
                for step in range(-2, 3)
            ],
        }
        for temperature, shift in zip(TEMPERATURES, (0, bend, 0), strict=True)
    ]
    return {"groups": groups}


def proof_test(coolest=(0, 0, 3, 8, 7, 3), specimens=21):
    """Cycles of 2,000, 600 and 200 h; the arguments are those of the coolest group."""
    usual = (0, 0, 3, 8, 7, 3)
    groups = [
        {
            "temperature": temperature,
            "specimens": count,
            "cycles": [
                {"end_time": length * (cycle + 1), "failures": failed}
                for cycle, failed in enumerate(failures)
            ],
        }
        for temperature, length, failures, count in zip(
            TEMPERATURES,
            (2000, 600, 200),
            (coolest, usual, usual),
            (specimens, 21, 21),
            strict=True,
        )
    ]
    return {"test_type": "proof", "groups": groups}


def non_destructive_test():
    """Each specimen falls in a straight line from 100, and meets 50 at its time of example 2."""
    groups = []
    for group in example(2)["groups"]:
        times = [max(group["times"]) * step / 5 for step in range(7)]
        readings = [
            {"times": list(times), "values": [100 - 50 * time / life for time in times]}
            for life in group["times"]
        ]
        groups.append({"temperature": group["temperature"], "readings": readings})
    return {"test_type": "non_destructive", "end_point": 50, "groups": groups}


def measurements(temperature, shares=(0.5, 0.8, 1.25, 2), scatter=1.0, bumps=None):
    """The property is 50 − 20·ln(time/life), plus `bumps`; `shares` are times over life."""
    return [
        {
            "time": share * life_at(temperature),
            "values": [50 - 20 * math.log(share) + bump + scatter * step for step in range(-2, 3)],
        }
        for share, bump in zip(shares, bumps or [0] * len(shares), strict=True)
    ]


def destructive_test(scatter=1.0, **coolest):
    groups = [
        {
            "temperature": temperature,
            "measurements": measurements(temperature, scatter=scatter, **own),
        }
        for temperature, own in zip(TEMPERATURES, (coolest, {}, {}), strict=True)
    ]
    return {"test_type": "destructive", "end_point": 50, "groups": groups}


def codes(result):
    return [warning["code"] for warning in result["warnings"]]


def pointers(problem):
    return [error["pointer"] for error in problem["errors"]]
