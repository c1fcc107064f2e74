"""Any answer as text to read: its fields, then its lists as tables. JSON has what is left out."""

import math
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any

from app.command.contract import Json, Route
from app.command.remarks import NAMING_FIELDS
from app.command.terminal import printable

DIGITS = 4
WIDTH = 120
ROWS_SHOWN = 60
VALUES_SHOWN = 12
_BAND = ("estimate", "lower", "upper")
_LEFT_OUT = {"warnings", "provenance", "sample", "errors", "standard_errors", "curve"}
_LEFT_OUT_OF_FITS = {"mean", "variance", "coefficient_of_variation", "skewness", "unbiased_shape"}
_LEFT_OUT_OF_LISTED_FITS = {
    *("mean_life", "location", "log_likelihood", "design", "method", "interval_method"),
    *("exact", "small_sample_correction"),
}


def summary(answer: Json, route: Route, request: Json) -> str:
    lines = [route.summary + _bounds(route, request), "", *_section(answer)]
    return "\n".join(lines).rstrip() + "\n"


def figure(value: Any) -> str:
    match value:
        case None:
            return "-"
        case bool():
            return "yes" if value else "no"
        case float():
            return _rounded(value)
        case list():
            more = [f"... ({len(value):,} in all)"] * (len(value) > VALUES_SHOWN)
            return ", ".join([*map(figure, value[:VALUES_SHOWN]), *more])
    return printable(str(value))


def _rounded(value: float) -> str:
    if 0.99 < value < 1:
        # A reliability is read by its distance from 1, and must not be rounded up to it.
        return f"{value:.{1 - math.floor(math.log10(1 - value))}f}"
    return f"{value:.0f}" if 1000 <= abs(value) < 1e9 else f"{value:.{DIGITS}g}"


def _bounds(route: Route, request: Json) -> str:
    if "sides" not in route.fields:
        return ""
    level, sides = (
        request.get(name) or route.fields[name].get("default") for name in ("confidence", "sides")
    )
    age = f", for survivors to age {request['age']:g}" if request.get("age") else ""
    return f": {100 * level:g} % {sides.replace('_', '-')} bounds{age}" if level and sides else age


def _shown(node: Json) -> Iterator[tuple[str, Any]]:
    """Each field that says something, with lives and reliabilities as fields of their own."""
    left_out = set(_LEFT_OUT)
    if "lives" in node and "sample_size" in node:
        left_out |= _LEFT_OUT_OF_FITS
    if node.get("shape") and node.get("sigma"):
        left_out |= {"shape"} if node.get("distribution") == "lognormal" else {"mu", "sigma"}
    if node.get("location") == {"estimate": 0, "lower": None, "upper": None}:
        left_out.add("location")
    for name, value in node.items():
        if name in left_out or value is None or value == []:
            continue
        if _is_table(value) and value[0].keys() == {"fraction", *_BAND} and name == "lives":
            yield from ((f"B{100 * one['fraction']:.12g}", _band_of(one)) for one in value)
        elif name == "reliabilities" and _is_table(value) and value[0].keys() == {"time", *_BAND}:
            yield from ((f"R({one['time']:.12g})", _band_of(one)) for one in value)
        else:
            yield printable(name.replace("_", " ")), value


def _section(node: Json) -> Iterator[str]:
    fields = list(_shown(node))
    bands = [
        [name, *(figure(one[part]) for part in _BAND)] for name, one in fields if _is_band(one)
    ]
    plain = [(name, one) for name, one in fields if not (isinstance(one, dict) or _is_table(one))]
    if bands:
        yield from (*_aligned([["", *_BAND], *bands]), "")
    if plain:
        width = max(len(name) for name, _ in plain)
        yield from (*(f"{name:{width}}  {figure(one)}" for name, one in plain), "")
    for name, value in fields:
        if _is_table(value) or (isinstance(value, dict) and not _is_band(value)):
            inner = _table(value) if isinstance(value, list) else _section(value)
            yield from (f"{name}:", *(f"  {line}".rstrip() for line in inner))


def _table(items: list[Json]) -> Iterator[str]:
    records = [dict(_cells(item)) for item in items[:ROWS_SHOWN]]
    names = list(dict.fromkeys(name for record in records for name in record))
    naming = [name for name in NAMING_FIELDS if name in names][:1]
    names.sort(key=lambda name: (name == "error", name not in naming))
    rows = [names, *([record.get(name, "-") for name in names] for record in records)]
    # Too wide a table goes on below, with its first column again.
    while len(rows[0]) > 1:
        count = len(rows[0])
        while count > 2 and max(map(_width, _aligned([row[:count] for row in rows]))) > WIDTH:
            count -= 1
        yield from (*_aligned([row[:count] for row in rows]), "")
        rows = [row[:1] + row[count:] for row in rows]
    if len(names) == 1:
        yield from (*_aligned(rows), "")
    if len(items) > ROWS_SHOWN:
        yield from (f"And {len(items) - ROWS_SHOWN:,} more; --output gives them all.", "")


def _cells(item: Json, prefix: str = "") -> Iterator[tuple[str, str]]:
    if "lives" in item and "design" in item:
        item = {name: one for name, one in item.items() if name not in _LEFT_OUT_OF_LISTED_FITS}
    for name, value in _shown(item):
        if _is_band(value):
            estimate, *bounds = (figure(value[part]) for part in _BAND)
            yield prefix + name, estimate + f" [{', '.join(bounds)}]" * (bounds != ["-", "-"])
        elif name == "error":
            yield name, figure(value["code"])
        elif name == "fit":
            yield from (cell for cell in _cells(value, prefix) if cell[0] != "distribution")
        elif isinstance(value, dict):
            yield from _cells(value, f"{prefix}{name} ")
        elif not _is_table(value):
            yield prefix + name, figure(value)
        elif len(value) <= VALUES_SHOWN:
            for number, inner in enumerate(value, 1):
                yield from _cells(inner, f"{prefix}{name} {number} ")


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        gaps = (" " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True))
        yield "  ".join(cell + gap for cell, gap in zip(row, gaps, strict=True)).rstrip()


def _width(text: str) -> int:
    """In a terminal a Chinese character takes two places, and a combining accent none."""
    wide = sum(unicodedata.east_asian_width(one) in "WF" for one in text)
    return len(text) + wide - sum(unicodedata.combining(one) > 0 for one in text)


def _band_of(node: Json) -> Json:
    return {part: node[part] for part in _BAND}


def _is_band(value: Any) -> bool:
    return isinstance(value, dict) and value.keys() == set(_BAND)


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)
