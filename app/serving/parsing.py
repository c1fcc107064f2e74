"""From a request's bytes and query to its models, with no guess and a bounded list of faults."""

from codecs import BOM_UTF8
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import accumulate, chain
from operator import attrgetter
from typing import Any, get_origin

import jiter
from pydantic import BaseModel, ValidationError

from app.schemas.common import FieldFault, QueryModel
from app.serving.faults import field_fault, pointer_to, shortened, types_within
from app.serving.hasty import ModelT, hasty
from app.serving.json_limits import check_structure
from app.serving.problems import MAX_FAULTS, MalformedBodyError, SchemaError
from app.settings import current_settings

ALL_FAULTS_BYTES = 16_384
"""A longer body is checked only up to the first fault in each list."""


class NoOptions(QueryModel):
    """The query of a route that takes none."""


def parse_body(body: bytes, model: type[ModelT]) -> ModelT:
    body = body.removeprefix(BOM_UTF8)
    fields_sent = check_structure(body, current_settings())
    complete = len(body) <= ALL_FAULTS_BYTES
    try:
        parsed = (model if complete else hasty(model)).model_validate_json(body)
    except ValidationError as error:
        _check_syntax(body)
        raise _schema_error(error, model, "The body", complete) from None
    # pydantic silently takes the last of two fields with one name, which leaves it a field short.
    if fields_sent not in accumulate(_field_counts([parsed])):
        _check_syntax(body)
    return parsed


def _check_syntax(body: bytes) -> None:
    try:
        jiter.from_json(body, catch_duplicate_keys=True, cache_mode="keys")
    except ValueError as error:
        raise MalformedBodyError(
            f"Invalid JSON: {shortened(str(error), 200)}. Send one JSON object in UTF-8, "
            "with each field once."
        ) from None


def _field_counts(given: Iterable[Any]) -> Iterator[int]:
    """The fields that are set in these values of one type, and then in the models within them."""
    values = list(filter(None, given))
    if values and isinstance(values[0], list):
        yield from _field_counts(chain.from_iterable(values))
    elif values and isinstance(values[0], BaseModel):
        yield sum(map(len, map(attrgetter("__pydantic_fields_set__"), values)))
        for name in _nesting_fields(type(values[0])):
            yield from _field_counts(map(attrgetter(name), values))


@cache
def _nesting_fields(model: type[BaseModel]) -> list[str]:
    return [
        name
        for name, field in model.model_fields.items()
        if any(
            isinstance(inner, type) and issubclass(inner, BaseModel)
            for inner in types_within(field.annotation)
        )
    ]


def parse_query(query: Sequence[tuple[str, str]], model: type[ModelT]) -> ModelT:
    lists = _list_options(model)
    values: dict[str, Any] = {}
    for name, value in query:
        if name in lists:
            values.setdefault(name, []).append(value)
        elif name in values and name in model.model_fields:
            fault = FieldFault(pointer=pointer_to(name), message="It is repeated. Give it once.")
            raise SchemaError(f"Query option {fault.pointer}: {fault.message}", [fault])
        else:
            values[name] = value
    try:
        return model.model_validate(values)
    except ValidationError as error:
        raise _schema_error(error, model, "The query", True, "Query option ") from None


def _schema_error(
    error: ValidationError, model: type[BaseModel], whole: str, complete: bool, label: str = ""
) -> SchemaError:
    found = error.errors(include_url=False, include_input=False, include_context=False)
    # A misspelt name comes first, since it explains the required field that is missing.
    found.sort(key=lambda fault: fault["type"] != "extra_forbidden")
    faults = [field_fault(fault, model) for fault in found[:MAX_FAULTS]]
    first = faults[0]
    detail = f"{label + first.pointer if first.pointer else whole}: {first.message}"
    if not complete:
        detail += " Each list was checked only up to its first fault."
    elif len(found) > 1:
        detail += f" The request has {len(found)} faults in all."
    return SchemaError(detail, faults)


@cache
def _list_options(model: type[BaseModel]) -> frozenset[str]:
    return frozenset(
        name
        for name, field in model.model_fields.items()
        if any(get_origin(inner) is list for inner in types_within(field.annotation))
    )
