"""The contract against its released copies, and the comparison itself against known breaks."""

import json

import pytest

from tests.api.contract.compatibility import breaks
from tests.tools import FIRST_CONTRACT, OPENAPI

REMOVE = object()
FIT = "paths", "/v1/weibull/fit", "post"
MODELS = "components", "schemas"
REQUEST = *MODELS, "WeibullFitRequest"
ANSWER = *MODELS, "WeibullFit"


def released():
    return json.loads(FIRST_CONTRACT.read_bytes())


def changed(place, value):
    node = document = released()
    for step in place[:-1]:
        node = node[step]
    if value is REMOVE:
        del node[place[-1]]
    else:
        node[place[-1]] = value
    return document


@pytest.mark.parametrize("contract", [FIRST_CONTRACT, OPENAPI.with_name("released.json")])
def test_nothing_released_is_broken(client, contract):
    assert breaks(json.loads(contract.read_bytes()), client.get("/openapi.json").json()) == []


@pytest.mark.parametrize(
    ("place", "value", "fault"),
    [
        (FIT, REMOVE, "removed"),
        ((*FIT, "operationId"), "fit", "operationId changed"),
        ((*FIT, "parameters"), [{"name": "format", "schema": {}}], "first parameter"),
        ((*REQUEST, "properties", "sides"), REMOVE, "removed"),
        ((*REQUEST, "required"), ["sample", "sides"], "newly required"),
        ((*REQUEST, "properties", "confidence", "maximum"), 0.99, "narrowed"),
        ((*REQUEST, "properties", "confidence", "default"), 0.95, "default changed"),
        ((*ANSWER, "properties", "exact", "type"), "string", "retyped"),
        ((*ANSWER, "properties", "shape", "$ref"), "#/components/schemas/Life", "retyped"),
        (
            (*ANSWER, "properties", "exact", "anyOf"),
            [{"type": "boolean"}, {"type": "null"}],
            "null",
        ),
        ((*ANSWER, "required"), [], "no longer given"),
        ((*MODELS, "Sides", "enum"), ["lower"], "enum value removed"),
        (("paths", "/v1/tables/kolmogorov", "get", "parameters", 0), REMOVE, "removed"),
    ],
)
def test_a_break_is_found(place, value, fault):
    assert fault in breaks(released(), changed(place, value))[0]


@pytest.mark.parametrize("model", [REQUEST, ANSWER])
def test_an_added_field_is_no_break(model):
    assert breaks(released(), changed((*model, "properties", "more"), {"type": "string"})) == []
