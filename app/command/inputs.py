"""From the user's file to a request."""

import json
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from app.command.contract import Analysis, Json, Route
from app.command.terminal import CommandError, Status

NAMES_SHOWN = 8
# What may come before a JSON object's brace: byte order marks, the zeros of UTF-16, and space.
_LEAD = b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n"


def content_of(file: str | None) -> bytes:
    """With no file, the flags alone make the request."""
    if file is None:
        return b"{}"
    try:
        content = sys.stdin.buffer.read() if file == "-" else Path(file).read_bytes()
    except OSError as error:
        raise CommandError(Status.MISUSED, f"Cannot read {file}: {error.strerror}.") from None
    if not content:
        raise CommandError(Status.REFUSED, f"{'Standard input' if file == '-' else file} is empty.")
    return content


def is_json(file: str | None, content: bytes) -> bool:
    return content.lstrip(_LEAD).startswith(b"{") or (file or "").lower().endswith(".json")


def json_request(content: bytes) -> tuple[Json, Json]:
    """The analysis's request; and the rest, if the file is a report's request."""
    try:
        document = json.loads(content, object_pairs_hook=_each_field_once)
    except (ValueError, RecursionError) as error:
        raise CommandError(Status.REFUSED, f"The file is not valid JSON: {error}.") from None
    if not isinstance(document, dict):
        raise CommandError(Status.REFUSED, "A JSON request must be one object, in braces.")
    if isinstance(document.get("request"), dict) and document.keys() <= {"request", "details"}:
        return document.pop("request"), document
    return document, {}


def with_only_lot(request: Json, name: str) -> Json:
    lots = _lots_of(request)
    chosen = [lot for lot in lots if lot.get("id") == name]
    if len(chosen) != 1:
        message = f"--lot must name one lot, and {name!r} names {len(chosen)}."
        raise CommandError(Status.MISUSED, f"{message} The lots are: {_names(lots)}.")
    return request | {"lots": chosen}


def routed(request: Json, analysis: Analysis, output_format: str) -> tuple[Route, Json]:
    """Lots go to the batch route where there is one; an only lot may stand for a sample."""
    lots, route, batch = _lots_of(request), analysis.route, analysis.batch
    rest = {name: value for name, value in request.items() if name not in ("lots", "sample")}
    takes_one = "sample" in route.fields
    if batch and output_format not in analysis.presentations:
        if len(lots) > 1:
            return batch, request
        if output_format == "csv" or not takes_one:
            is_alone = "sample" in request and "lots" not in request
            return batch, rest | {"lots": [{"sample": request["sample"]}]} if is_alone else request
    if not (takes_one and lots) or "sample" in request:
        return route, request
    return route, rest | {"sample": only_sample(lots)}


def only_sample(lots: list[Json]) -> Any:
    if len(lots) > 1:
        raise CommandError(
            Status.REFUSED,
            f"The file has {len(lots):,} lots ({_names(lots)}), and this takes one.",
            "Choose one with --lot NAME, or pool a spreadsheet's rows with --lot-column none.",
        )
    return lots[0].get("sample")


def _lots_of(request: Json) -> list[Json]:
    """What is not a list of lots is left for the service to refuse."""
    lots = request.get("lots")
    return lots if isinstance(lots, list) and all(isinstance(lot, dict) for lot in lots) else []


def _names(lots: list[Json]) -> str:
    names = [str(lot.get("id") or "unnamed") for lot in lots[:NAMES_SHOWN]]
    return ", ".join(names + ["..."] * (len(lots) > NAMES_SHOWN)) or "none"


def _each_field_once(pairs: list[tuple[str, Any]]) -> Json:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        ((name, _),) = Counter(name for name, _ in pairs).most_common(1)
        raise ValueError(f"the field {name!r} is repeated")
    return fields
