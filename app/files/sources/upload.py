"""The file in a request's body, and the things that clients send in its place."""

import re

from app.compute.errors import UnreadableFileError

_MOST_FORM_PARTS = 100
_LONGEST_PATH = 1000
_FORM = re.compile(rb"(--[^\r\n]{1,70})\r\n(?=content-)", re.IGNORECASE)
_PATH = re.compile(
    rb'"?(?:(?:/\w|[a-z]:[\\/])[^\r\n]*|[^\r\n]*\.(?:csv|tsv|txt|xls[xm]?|ods|dat|dta|dst)"?)\s*',
    re.IGNORECASE,
)
# An object, a list of anything but numbers, or a table that was escaped into one string.
_JSON = re.compile(rb'\s*(?:\{\s*["}]|\[\s*[\[{"]|"[^"\r\n]*\\n[^\r\n]*"\s*\Z)')
_ADVICE = "Send the bytes of a CSV, xlsx, xls or ods file as the body: `curl --data-binary @FILE`."


def uploaded_file(body: bytes) -> bytes:
    if form := _FORM.match(body):
        return _only_part(body, form[1])
    if len(body) <= _LONGEST_PATH and _PATH.fullmatch(body):
        raise UnreadableFileError(f"The body is a file's name or path, not its content. {_ADVICE}")
    if _JSON.match(body, endpos=2**16):
        raise UnreadableFileError(
            f"The body is JSON, which the analysis routes take and this one does not. {_ADVICE}"
        )
    return body


def _only_part(body: bytes, boundary: bytes) -> bytes:
    """Of a multipart form (RFC 7578). A second field may be an option, so it is not passed over."""
    *parts, closing = body.split(b"\r\n" + boundary, _MOST_FORM_PARTS)
    contents = [content for part in parts if (content := part.partition(b"\r\n\r\n")[2])]
    if len(contents) != 1 or not closing.startswith(b"--"):
        raise UnreadableFileError(
            "The body is a multipart form, but not one whole file and nothing else. Options go in "
            f"the query. {_ADVICE}"
        )
    return contents[0]
