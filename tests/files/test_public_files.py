"""The classic data sets as CSV files, against the requests that were built from them elsewhere."""

import csv
import json
from collections import Counter

import pytest

from tests.public_data import public_file


def units(sample):
    """Each unit's span of time, however the sample groups its units."""
    found = Counter()
    for kind in "failure", "suspension":
        times = sample.get(f"{kind}s", [])
        for time, count in zip(times, sample.get(f"{kind}_counts", [1] * len(times)), strict=True):
            found[kind, time] += count
    for interval in sample.get("intervals", []):
        found[interval["start"], interval["end"]] += interval["count"]
    return found


def case(name):
    cases = json.loads(public_file("cases.json").read_text(encoding="utf-8"))
    return next(case["request"] for case in cases if case["name"].startswith(name))


def records(name):
    return list(csv.DictReader(public_file(name).read_text(encoding="utf-8").splitlines()))


@pytest.mark.parametrize(
    ("file", "name"),
    [
        ("ball_bearings.csv", "ball bearings"),
        ("bearing_cage.csv", "bearing cage"),
        ("shock_absorbers.csv", "shock absorbers"),
        ("heat_exchanger.csv", "heat exchanger"),
        ("alloy_t7987.csv", "alloy"),
    ],
)
def test_life_data_needs_no_option(sample_of, file, name):
    assert units(sample_of(public_file(file).read_bytes())) == units(case(name)["sample"])


def test_the_handbook_sample_against_the_csv_module(sample_of):
    kinds = {"failed": "failure", "suspended": "suspension"}
    rows = records("nist_handbook_weibull.csv")
    wanted = {(kinds[row["status"]], float(row["time"])): int(row["count"]) for row in rows}
    assert units(sample_of(public_file("nist_handbook_weibull.csv").read_bytes())) == wanted


@pytest.mark.parametrize(
    ("file", "name"), [("device_a.csv", "device A"), ("class_h_insulation.csv", "class H")]
)
def test_accelerated_data_needs_no_option(read, answer, file, name):
    def levels(request):
        return [(level["stresses"], units(level["sample"])) for level in request["levels"]]

    request = read("accelerated", public_file(file).read_bytes())["request"]
    assert levels(request) == levels(case(name))
    assert len(answer("/v1/accelerated/fit", request)["levels"]) == 4


def test_class_h_insulation_as_a_thermal_test(read, answer):
    request = read("thermal", public_file("class_h_insulation.csv").read_bytes())["request"]
    assert [(group["temperature"], group["times"]) for group in request["groups"]] == [
        (level["stresses"][0], level["sample"]["failures"]) for level in case("class H")["levels"]
    ]
    assert len(answer("/v1/thermal/endurance", request)["groups"]) == 4


def test_the_adhesive_needs_only_its_end_point(read):
    request = read("thermal", public_file("adhesive_bond_b.csv").read_bytes(), end_point=60)[
        "request"
    ]
    assert request["test_type"] == "destructive"
    assert [
        (measurement["time"], group["temperature"], value)
        for group in request["groups"]
        for measurement in group["measurements"]
        for value in measurement["values"]
    ] == [tuple(map(float, row.values())) for row in records("adhesive_bond_b.csv")]
