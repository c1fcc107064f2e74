"""The OpenAPI document: current, in the house style, and with examples that run."""

import json

import pytest

from tests.tools import OPENAPI, run

DOCUMENT = json.loads(OPENAPI.read_bytes())
MODELS = DOCUMENT["components"]["schemas"]
OPERATIONS = [
    pytest.param(method, path, operation, id=operation["operationId"])
    for path, operations in DOCUMENT["paths"].items()
    for method, operation in operations.items()
]


def nodes(node):
    if isinstance(node, dict):
        yield node
    if isinstance(node, dict | list):
        for child in node.values() if isinstance(node, dict) else node:
            yield from nodes(child)


def example_of(described):
    """What the API page fills in."""
    schema = described["schema"]
    model = MODELS.get(schema.get("$ref", "").rpartition("/")[2], {})
    examples = [each["value"] for each in described.get("examples", {}).values()]
    examples += [*schema.get("examples", []), *model.get("examples", [])]
    return examples[0] if examples else schema.get("default")


def test_the_committed_file_is_current(client):
    assert client.get("/openapi.json").json() == DOCUMENT, "run python -m scripts.write_openapi"


def test_numbers_are_doubles_and_there_are_no_unions_or_tuples():
    for node in nodes(DOCUMENT):
        assert node.get("type") != "number" or node["format"] == "double"
        assert not {"oneOf", "prefixItems"} & node.keys()
        assert node.get("anyOf", [{}, {"type": "null"}])[1:] == [{"type": "null"}]
        assert "enum" not in node or node["title"] in MODELS


@pytest.mark.parametrize(("method", "path", "operation"), OPERATIONS)
def test_the_example_runs_and_repeats_byte_for_byte(client, method, path, operation):
    values = {each["name"]: example_of(each) for each in operation.get("parameters", [])}
    query = {k: v for k, v in values.items() if v is not None and f"{{{k}}}" not in path}
    body = None
    for media_type, described in operation.get("requestBody", {}).get("content", {}).items():
        example = example_of(described)
        body = json.dumps(example) if media_type == "application/json" else example
    first, second = (
        client.request(method, path.format(**values), params=query, content=body) for _ in range(2)
    )
    assert first.status_code == 200, first.text
    assert first.content == second.content or not path.startswith("/v1/")


def test_schemathesis_finds_no_server_error_and_no_answer_off_the_schema(base_url, tmp_path):
    checks = (
        "not_a_server_error,status_code_conformance,content_type_conformance,"
        "response_schema_conformance"
    )
    printed = run(
        "schemathesis",
        *("run", OPENAPI, f"--url={base_url}", f"--checks={checks}", "--seed=4554"),
        *("--phases=examples,coverage,fuzzing", "--max-examples=25", "--request-timeout=120"),
        *("--generation-database=none", "--suppress-health-check=all", "--no-color"),
        cwd=tmp_path,
    )
    assert f"Tested: {len(OPERATIONS)}" in printed
