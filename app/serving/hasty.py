"""Request models that stop at the first fault in each list: a million would take a gigabyte."""

from copy import copy
from functools import cache, reduce
from operator import or_
from types import UnionType
from typing import Annotated, Any, TypeVar, Union, cast, get_args, get_origin

from pydantic import BaseModel, Field, create_model

ModelT = TypeVar("ModelT", bound=BaseModel)


def hasty(model: type[ModelT]) -> type[ModelT]:
    """A subclass that accepts exactly what the model does."""
    return cast(type[ModelT], _hasty_model(model))


@cache
def _hasty_model(model: type[BaseModel]) -> type[BaseModel]:
    fields: dict[str, Any] = {
        name: (annotation, copy(field))
        for name, field in model.model_fields.items()
        if (annotation := _failing_fast(field.annotation)) != field.annotation
    }
    return create_model(model.__name__, __base__=model, **fields) if fields else model


def _failing_fast(annotation: Any) -> Any:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin in (list, dict):
        return Annotated[origin[tuple(map(_failing_fast, arguments))], Field(fail_fast=True)]
    if origin in (Union, UnionType):
        return reduce(or_, map(_failing_fast, arguments))
    if origin is Annotated:
        return Annotated[_failing_fast(arguments[0]), *arguments[1:]]
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return _hasty_model(annotation)
    return annotation
