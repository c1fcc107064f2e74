"""Nonparametric estimates and mixtures of classic data sets."""

import csv
import json

import pytest

from tests.api.test_cases import at, holds
from tests.public_data import public_file

ROUTES = ("/v1/life/nonparametric", "/v1/life/mixture")


def test_the_published_cases(client):
    cases = json.loads(public_file("models.json").read_text(encoding="utf-8"))
    cases = [case for case in cases if case["route"] in ROUTES]
    assert cases
    for case in cases:
        answer = client.post(case["route"], json=case["request"]).json()
        for pointer, wanted in case["expect"].items():
            assert holds(at(answer, pointer), wanted), (case["name"], pointer)


def test_field_data_do_not_collapse_to_one_population(client):
    """reliability's Weibull mixture reaches −991.77, and a single Weibull −995.26."""
    rows = list(csv.DictReader(public_file("mixture_field.csv").read_text().splitlines()))
    sample = {}
    for kind, failed in (("failure", True), ("suspension", False)):
        own = [row for row in rows if (row["status"] == "failed") is failed]
        sample[f"{kind}s"] = [float(row["time"]) for row in own]
        sample[f"{kind}_counts"] = [int(row["count"]) for row in own]
    answer = client.post(ROUTES[1], json={"sample": sample}).json()
    assert answer["single_population"]["log_likelihood"] == pytest.approx(-995.26, abs=0.005)
    assert answer["log_likelihood"] > -991.775
