"""Every error as an RFC 9457 problem document."""

from collections.abc import Mapping, Sequence
from http import HTTPStatus

from fastapi import Request, Response
from starlette.exceptions import HTTPException

from app.compute.errors import LifetestError
from app.schemas.common import FieldFault, Problem

MEDIA_TYPE = "application/problem+json"
MAX_FAULTS = 20
RETRY_AFTER_SECONDS = 2
STATUSES = {
    "malformed_body": 400,
    "unauthorized": 401,
    "not_found": 404,
    "method_not_allowed": 405,
    "too_large": 413,
    "internal_error": 500,
    "overloaded": 503,
}
# Python's own phrases change with its version.
TITLES = {
    400: "Bad Request",
    401: "Unauthorized",
    404: "Not Found",
    405: "Method Not Allowed",
    413: "Request Entity Too Large",
    422: "Unprocessable Entity",
    500: "Internal Server Error",
    503: "Service Unavailable",
}


class MalformedBodyError(LifetestError):
    code = "malformed_body"


class SchemaError(LifetestError):
    """A request that does not match its model; each fault has a message of its own."""

    code = "invalid_request"

    def __init__(self, message: str, faults: Sequence[FieldFault]) -> None:
        super().__init__(message)
        self.faults = faults


class OverloadedError(LifetestError):
    code = "overloaded"


def problem(
    code: str,
    detail: str,
    faults: Sequence[FieldFault] = (),
    headers: Mapping[str, str] | None = None,
) -> Response:
    status = STATUSES.get(code, 422)
    document = Problem(
        type="about:blank",
        title=TITLES[status],
        status=status,
        detail=detail,
        code=code,
        errors=list(faults[:MAX_FAULTS]),
    )
    return Response(document.model_dump_json(), status, headers, MEDIA_TYPE)


def refusal(error: LifetestError) -> Response:
    if isinstance(error, SchemaError):
        return problem(error.code, error.message, error.faults)
    if isinstance(error, OverloadedError):
        detail = f"{error.message} Send it again after the seconds given in Retry-After."
        return problem(error.code, detail, headers={"Retry-After": str(RETRY_AFTER_SECONDS)})
    pointers = error.pointers[:MAX_FAULTS]
    faults = [FieldFault(pointer=pointer, message=error.message) for pointer in pointers]
    return problem(error.code, error.message, faults)


async def routing_problem(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException) and error.status_code == HTTPStatus.METHOD_NOT_ALLOWED:
        detail = "This route does not take that method. The Allow header says what it takes."
        return problem("method_not_allowed", detail, headers=error.headers)
    return problem("not_found", "There is no such route. /docs lists them all.")
