"""Every error as an RFC 9457 problem document."""

from collections.abc import Mapping, Sequence
from http import HTTPStatus

from fastapi import FastAPI, Request, Response
from pydantic import ValidationError
from starlette.exceptions import HTTPException

from app.compute.errors import LifetestError
from app.schemas.common import FieldFault, Problem

MEDIA_TYPE = "application/problem+json"
MAX_FAULTS = 20
STATUSES = {
    "malformed_body": 400,
    "unauthorized": 401,
    "not_found": 404,
    "method_not_allowed": 405,
    "too_large": 413,
    "internal_error": 500,
    "overloaded": 503,
}


def problem(
    code: str,
    detail: str,
    faults: Sequence[FieldFault] = (),
    headers: Mapping[str, str] | None = None,
) -> Response:
    status = STATUSES.get(code, 422)
    document = Problem(
        type="about:blank",
        title=HTTPStatus(status).phrase,
        status=status,
        detail=detail,
        code=code,
        errors=list(faults[:MAX_FAULTS]),
    )
    return Response(document.model_dump_json(), status, headers, MEDIA_TYPE)


def refusal(error: LifetestError) -> Response:
    faults = [FieldFault(pointer=pointer, message=error.message) for pointer in error.pointers]
    return problem(error.code, error.message, faults)


def schema_refusal(error: ValidationError) -> Response:
    found = error.errors(include_url=False, include_input=False, include_context=False)
    if found[0]["type"] == "json_invalid":
        return problem("malformed_body", f"{found[0]['msg']}. Send one JSON object in UTF-8.")
    faults = [
        FieldFault(pointer=_pointer(fault["loc"]), message=fault["msg"])
        for fault in found[:MAX_FAULTS]
    ]
    detail = f"{faults[0].pointer or 'The body'}: {faults[0].message}."
    if len(found) > 1:
        detail += f" The request has {len(found)} faults in all."
    return problem("invalid_request", detail, faults)


def _pointer(location: Sequence[int | str]) -> str:
    return "".join("/" + str(part).replace("~", "~0").replace("/", "~1") for part in location)


async def _routing_problem(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException) and error.status_code == HTTPStatus.METHOD_NOT_ALLOWED:
        detail = f"This route does not take {request.method}. The Allow header says what it takes."
        return problem("method_not_allowed", detail, headers=error.headers)
    return problem("not_found", "There is no such route. /docs lists them all.")


async def _internal_problem(request: Request, error: Exception) -> Response:
    return problem("internal_error", "The service failed. Report the request that caused this.")


def install_problem_handlers(app: FastAPI) -> None:
    app.add_exception_handler(HTTPException, _routing_problem)
    app.add_exception_handler(Exception, _internal_problem)
