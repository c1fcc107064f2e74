"""For `lifetest run`: an analysis's answer with its file or its summary, from one computation."""

from base64 import b64encode
from typing import Annotated, Any, Literal

import orjson
from fastapi import Depends, Query, Response
from pydantic import create_model

from app.compute.errors import LifetestError
from app.reports.documents.frame import Findings
from app.reports.documents.model import Facts, Table
from app.schemas.common import AnswerModel
from app.texts import ReportLanguage


def with_bundle_option(query: Any, *, has_summary: bool) -> Any:
    """The annotation of an endpoint's `options`: this query's, and `bundle`.

    The contract omits `bundle`, since a generated method that returns a file could not return one.
    """

    def declared(options: Annotated[query, Query()]) -> None: ...

    kinds: Any = Literal["file", "summary"] if has_summary else Literal["file"]
    taken = create_model(query.__name__, __base__=query, bundle=(kinds | None, None))
    return Annotated[taken, Depends(declared)]


def file_bundle(result: object, content: bytes, language: ReportLanguage) -> Response:
    return _bundle(result, language, file=b64encode(content).decode())


def summary_bundle(result: object, findings: Findings, language: ReportLanguage) -> Response:
    """The report's result, and the figures of its method without their prose."""
    figures = [block for block in findings.method if isinstance(block, Facts | Table)]
    return _bundle(result, language, summary=[*findings.result, *figures])


def _bundle(result: object, language: ReportLanguage, **parts: object) -> Response:
    try:
        parts["answer"] = orjson.Fragment(_answer_of(result).model_dump_json(context=language))
    except LifetestError as error:
        # A property's graphs are drawn even where the data give no temperature index.
        parts["answer"] = {"warnings": [{"code": error.code, "message": error.message}]}
    return Response(orjson.dumps(parts, default=list), media_type="application/json")


def _answer_of(result: object) -> AnswerModel:
    held = (getattr(result, name, None) for name in ("answer", "fit", "result"))
    return next(one for one in held if isinstance(one, AnswerModel))
