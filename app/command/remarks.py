"""The warnings and the refused lots of an answer, each said once."""

import csv
import io
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from app.command.contract import Json

OWNERS_SHOWN = 5
LINES_SHOWN = 30
NAMING_FIELDS = ("id", "mode", "distribution")


class Remark(NamedTuple):
    kind: str
    code: str
    message: str
    owner: str
    """The lot, mode or family that it is about, if not the whole answer."""


def remarks_in(node: Any, owner: str = "") -> Iterator[Remark]:
    if isinstance(node, list) and node and isinstance(node[0], dict):
        for number, item in enumerate(node, 1):
            yield from remarks_in(item, owner or _name_of(item, number))
    elif isinstance(node, dict):
        for warning in node.get("warnings", ()):
            yield Remark("warning", warning["code"], warning["message"], owner)
        if error := node.get("error"):
            yield Remark("not fitted", error["code"], error["message"], owner)
        for inner in node.values():
            yield from remarks_in(inner, owner)


def remarks_in_csv(content: bytes) -> Iterator[Remark]:
    text = content.decode("utf-8-sig")
    separator = text[len("id")]
    rows = csv.DictReader(io.StringIO(text, newline=""), delimiter=separator)
    for number, row in enumerate(rows, 1):
        for code in row["warnings"].split():
            yield Remark("warning", code, "See the column warning_messages.", _name_of(row, number))
        if row["error"]:
            yield Remark("not fitted", row["error"], row["error_message"], _name_of(row, number))


def remark_lines(remarks: Iterable[Remark]) -> list[str]:
    owners: dict[tuple[str, str, str], dict[str, None]] = defaultdict(dict)
    for kind, code, message, owner in remarks:
        owners[kind, code, message][owner] = None
    lines = [
        f"{kind}: {code}{_listed([*filter(None, names)])}: {message}"
        for (kind, code, message), names in owners.items()
    ]
    if len(lines) > LINES_SHOWN:
        lines[LINES_SHOWN:] = [f"And {len(lines) - LINES_SHOWN:,} more; JSON or CSV has them all."]
    return lines


def _name_of(item: Json, number: int) -> str:
    return next(filter(None, map(item.get, NAMING_FIELDS)), f"no. {number}")


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - OWNERS_SHOWN:,} more" if len(names) > OWNERS_SHOWN else ""
    return f" ({', '.join(names[:OWNERS_SHOWN])}{more})" if names else ""
