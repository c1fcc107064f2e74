"""The limits and the faults of a body and of a query."""

import json
from codecs import BOM_UTF8
from typing import get_type_hints

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.compute.errors import TooLargeError
from app.main import create_app
from app.schemas.common import QueryModel
from app.schemas.weibull import WeibullBatchRequest, WeibullFitRequest
from app.serving.hasty import hasty
from app.serving.jobs.job import ENDPOINTS
from app.serving.json_limits import check_structure
from app.serving.parsing import NoOptions, parse_body, parse_query
from app.serving.problems import MalformedBodyError, SchemaError
from app.settings import Settings

TEXT = st.text('"\\[]{},:aé', max_size=6)
DOCUMENTS = st.recursive(
    st.integers() | TEXT,
    lambda inner: st.lists(inner, min_size=1) | st.dictionaries(TEXT, inner, min_size=1),
    max_leaves=30,
)


class Options(QueryModel):
    decimal: str = "."
    columns: list[str] | None = None


def measure(node):
    """Depth, values and objects, by walking the parsed document."""
    if not isinstance(node, dict | list):
        return 0, 0, 0
    parts = [measure(child) for child in (node.values() if isinstance(node, dict) else node)]
    depths, values, objects = zip(*parts, strict=True)
    return 1 + max(depths), len(node) + sum(values), isinstance(node, dict) + sum(objects)


def schema_error(body, model=WeibullFitRequest):
    with pytest.raises(SchemaError) as caught:
        parse_body(body if isinstance(body, bytes) else json.dumps(body).encode(), model)
    return caught.value


@given(DOCUMENTS)
def test_limits_fall_exactly_where_a_walk_of_the_document_puts_them(inner):
    document = {"a": {"b": inner}}
    body = json.dumps(document).encode()
    limits = dict(zip(("max_depth", "max_values", "max_objects"), measure(document), strict=True))
    check_structure(body, Settings(**limits))
    for name, limit in limits.items():
        with pytest.raises(TooLargeError):
            check_structure(body, Settings(**limits | {name: limit - 1}))


def test_the_default_limits_admit_real_use():
    lot = {"id": "A", "sample": {"failures": [1.5] * 20, "failure_counts": [1] * 20}}
    interval = {"start": 1, "end": 2, "count": 1}
    for part, count in ((lot, 100_000), (interval, 1_000_000)):
        check_structure(b"[%s]" % b",".join([json.dumps(part).encode()] * count), Settings())


@pytest.mark.parametrize("opening", [b"[", b'{"a":'])
def test_deep_nesting_is_too_large(opening):
    with pytest.raises(TooLargeError, match="nested"):
        parse_body(opening * 100_000, WeibullFitRequest)


def test_fields_are_counted_for_each_object_alone():
    full = {str(number): {"a": [1]} for number in range(1000)}
    check_structure(json.dumps([full, full]).encode(), Settings())
    with pytest.raises(TooLargeError, match="1,000 fields"):
        check_structure(json.dumps([full | {"more": 1}]).encode(), Settings())


def test_a_million_faults_are_not_collected():
    error = schema_error({"sample": {"failures": ["1"] * 1_000_000}})
    assert [fault.pointer for fault in error.faults] == ["/sample/failures/0"]
    lots = [{"sample": {"failures": [True] * 10}}] * 100_000
    error = schema_error({"lots": lots}, WeibullBatchRequest)
    assert [fault.pointer for fault in error.faults] == ["/lots/0/sample/failures/0"]


def test_a_short_body_has_its_faults_counted_and_the_first_twenty_listed():
    error = schema_error({"sample": {"failures": ["1"] * 50}})
    assert len(error.faults) == 20
    assert "50 faults" in error.message
    assert "without quotes" in error.message


def test_a_long_body_gives_the_model_that_pydantic_gives_and_is_as_strict():
    request = {"lots": [{"sample": {"failures": [1, 2.5]}}] * 2000, "sides": "lower"}
    body = json.dumps(request).encode()
    parsed = parse_body(body, WeibullBatchRequest)
    assert isinstance(parsed, WeibullBatchRequest)
    assert parsed.model_dump() == WeibullBatchRequest.model_validate_json(body).model_dump()
    for fault in ({"confidence": "0.9"}, {"location": float("nan")}, {"colour": 1}):
        assert len(schema_error(request | fault, WeibullBatchRequest).faults) == 1


def test_every_routes_hasty_model_has_the_same_fields_limits_and_defaults():
    def rules(node):
        if isinstance(node, dict):
            return {key: rules(part) for key, part in node.items() if key != "description"}
        return [rules(part) for part in node] if isinstance(node, list) else node

    create_app()
    models = {get_type_hints(endpoint).get("request") for endpoint in ENDPOINTS.values()} - {None}
    assert WeibullBatchRequest in models
    for model in models:
        assert rules(hasty(model).model_json_schema()) == rules(model.model_json_schema()), model


@pytest.mark.parametrize("number", ["NaN", "Infinity", "-Infinity", "1e999", "1" + "0" * 400])
def test_a_number_that_is_not_finite_is_pointed_at(number):
    (fault,) = schema_error(b'{"sample": {"failures": [1, %s]}}' % number.encode()).faults
    assert fault.pointer == "/sample/failures/1"
    assert "finite" in fault.message


@pytest.mark.parametrize(
    "body",
    [
        b"",
        b'{"sample": {}} {}',
        b'{"sample": {}, "method": "\\ud800"}',
        b'{"sample": {}, "method": "\xff"}',
        '{"sample": {}}'.encode("utf-16"),
        b'{"sample": {"failures": [1], "failures": [2]}}',
        b'{"sample": {}, "s\\u0061mple": {}}',
        b'{"%s": 1, "%s": 1}' % (b"a" * 10_000, b"a" * 10_000),
        b"[" + b"]" * 5000,
        b"PK" + b"{" * 5000,
    ],
    ids=lambda body: repr(body[:40]),
)
def test_what_is_not_one_unambiguous_json_text_is_malformed(body):
    with pytest.raises(MalformedBodyError) as caught:
        parse_body(body, WeibullFitRequest)
    assert len(caught.value.message.encode()) < 400


@pytest.mark.parametrize("lots", [1, 1000])
@pytest.mark.parametrize(
    "twice",
    [
        b'{"id": "a:b", "id": null, "sample": {}}',
        b'{"sample": {"test_end": 1}, "sample": {}}',
        b'{"sample": {"intervals": [{"start": 0, "end": 1}, {"start": 0, "end": 1, "end": 2}]}}',
    ],
)
def test_a_field_given_twice_is_found_at_any_level(lots, twice):
    body = b'{"lots": [%s]}' % b",".join([b'{"sample": {"failures": [1]}}'] * lots + [twice])
    with pytest.raises(MalformedBodyError, match="duplicate"):
        parse_body(body, WeibullBatchRequest)


def test_a_sound_body_is_parsed_once(monkeypatch):
    monkeypatch.delattr("jiter.from_json")
    lots = [
        {"id": 'a":b', "sample": {"intervals": []}},
        {"id": None, "sample": {"intervals": [{"start": 0, "end": 1}]}},
    ]
    assert len(parse_body(json.dumps({"lots": lots}).encode(), WeibullBatchRequest).lots) == 2


def test_a_byte_order_mark_is_ignored():
    body = BOM_UTF8 + b'{"sample": {"failures": [3]}}'
    assert parse_body(body, WeibullFitRequest).sample.failures == [3]


def test_an_unknown_field_is_told_the_near_name_at_its_own_level():
    error = schema_error({"lots": [{"sample": {"Failure": [1]}}]}, WeibullBatchRequest)
    assert error.message == "/lots/0/sample/Failure: Unknown name. Did you mean `failures`?"
    assert schema_error({"smaple": {}}).message.startswith("/smaple: Unknown name. Did you mean")


def test_a_long_name_is_escaped_and_not_echoed_whole():
    (fault,) = schema_error({"sample": {}, "a/~" + "x" * 1_000_000: 1}).faults
    assert fault.pointer.startswith("/a~1~0x")
    assert len(fault.pointer) < 100


def test_a_list_option_may_be_repeated_and_no_other():
    assert parse_query([("columns", "a"), ("columns", "b")], Options).columns == ["a", "b"]
    with pytest.raises(SchemaError, match="/decimal: It is repeated"):
        parse_query([("decimal", "."), ("decimal", ",")], Options)


def test_unknown_options_are_refused():
    with pytest.raises(SchemaError, match="Did you mean `columns`"):
        parse_query([("column", "a")], Options)
    with pytest.raises(SchemaError, match="Query option /confidence"):
        parse_query([("confidence", "0.95")], NoOptions)
