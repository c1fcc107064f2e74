"""pydantic's findings, as pointers and messages that say what to do."""

from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from typing import Any, get_args

from pydantic import BaseModel
from pydantic_core import ErrorDetails

from app.schemas.common import FieldFault

MAX_NAME_LENGTH = 80
MAX_MESSAGE_LENGTH = 500
ADVICE = {
    "missing": "Add it",
    "finite_number": "NaN, Infinity and numbers beyond 1.8e308 cannot be used",
    "float_type": "Send a JSON number, without quotes",
    "float_parsing": "Write it with a decimal point, as in 0.95",
    "int_type": "Send a whole number, without quotes or a decimal point",
    "bool_type": "Send true or false, without quotes",
    "string_type": "Put it in double quotes",
    "list_type": "Put the values in square brackets, even if there is only one",
    "model_type": "Send its fields in braces, as in the route's example in /docs",
}


def field_fault(found: ErrorDetails, model: type[BaseModel]) -> FieldFault:
    location = found["loc"]
    if found["type"] == "extra_forbidden":
        message = _unknown_name(str(location[-1]), _field_names(model, location[:-1]))
    else:
        cause = shortened(found["msg"].removeprefix("Value error, "), MAX_MESSAGE_LENGTH)
        advice = ADVICE.get(found["type"])
        message = f"{cause}. {advice}." if advice else f"{cause.rstrip('.')}."
    return FieldFault(pointer=pointer_to(*location), message=message)


def pointer_to(*location: int | str) -> str:
    parts = (shortened(str(part), MAX_NAME_LENGTH) for part in location)
    return "".join("/" + part.replace("~", "~0").replace("/", "~1") for part in parts)


def shortened(text: str, length: int) -> str:
    """The start and the end of a text that is too long to echo."""
    return text if len(text) <= length else f"{text[: length // 2]}…{text[-length // 2 :]}"


def types_within(annotation: Any) -> Iterator[Any]:
    """The annotation and all that it is made of: for `list[X] | None`, `list[X]` and `X` too."""
    yield annotation
    for argument in get_args(annotation):
        yield from types_within(argument)


def _unknown_name(name: str, known: list[str]) -> str:
    near = get_close_matches(name[:MAX_NAME_LENGTH].lower(), known, n=1)
    if near:
        return f"Unknown name. Did you mean `{near[0]}`?"
    if known:
        return f"Unknown name. Remove it, or use one of: {', '.join(known)}."
    return "Unknown name. Remove it; /docs shows what the route takes, and where."


def _field_names(model: type[BaseModel], location: Sequence[int | str]) -> list[str]:
    """The fields of the object at `location` in a request of this model."""
    if not location:
        return list(model.model_fields)
    step, *rest = location
    if isinstance(step, int):
        return _field_names(model, rest)
    for inner in types_within(getattr(model.model_fields.get(step), "annotation", None)):
        if isinstance(inner, type) and issubclass(inner, BaseModel):
            return _field_names(inner, rest)
    return []
