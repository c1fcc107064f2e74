"""An analysis's options as flags, and the flags' texts as the values that a route takes.

A flag is named by the path to its field: `acceptable/percent_failed` is
`--acceptable-percent-failed`.
"""

import argparse
import json
import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from app.command.contract import Analysis, Json, holds_objects
from app.command.terminal import CommandError, Status

Options = dict[str, Json]
"""Schemas, by the path to their field."""

_OWN = ("format", "language")
_METAVARS = {"number": "X", "integer": "N", "string": "TEXT"}


def flag_of(path: str) -> str:
    return "--" + re.sub("[/_]", "-", path)


def leaves(fields: Mapping[str, Json], prefix: str = "") -> Iterator[tuple[str, Json]]:
    for name, schema in fields.items():
        if "properties" in schema:
            yield from leaves(schema["properties"], f"{prefix}{name}/")
        else:
            yield prefix + name, schema


def request_options(analysis: Analysis) -> Options:
    fields = analysis.route.fields.items()
    return dict(leaves({name: one for name, one in fields if name not in analysis.data_fields}))


def detail_options(fields: Mapping[str, Json]) -> Options:
    return dict(leaves({name: one for name, one in fields.items() if name == "details"}))


def step_options(analysis: Analysis) -> Options:
    query = analysis.step_readers[1].query if analysis.step_readers else {}
    return {f"steps/{name}": schema for name, schema in query.items() if name not in _OWN}


def declare(parser: argparse.ArgumentParser, analysis: Analysis) -> Options:
    """An option that several of the routes have gets one flag."""
    shown = analysis.presentations.values()
    groups = {
        "options of the analysis": [request_options(analysis)],
        "how to read a spreadsheet": [one.query for one in analysis.readers.values()],
        "with --steps": [
            *(reader.query for reader in (analysis.step_readers or ())[:1]),
            step_options(analysis),
        ],
        "plots and reports": [one.query | detail_options(one.fields) for one in shown],
    }
    declared: Options = {}
    for title, sources in groups.items():
        group = parser.add_argument_group(title)
        for path, schema in (option for options in sources for option in options.items()):
            if path not in declared and path not in _OWN:
                declared[path] = schema
                group.add_argument(flag_of(path), dest=f"/{path}", **_declaration(schema))
    if len(analysis.readers) > 1:
        declared["reader"] = {"enum": list(analysis.readers)}
    return declared


def description_of(schema: Json) -> str:
    return " ".join(schema.get("description", "").replace("`", "").split())


def usage_of(path: str, schema: Json) -> str:
    return f"{flag_of(path)} {_declaration(schema).get('metavar', '')}".strip()


def with_flags(text: str, declared: Options) -> str:
    """The service's words, with the options that they name written as flags."""

    def rewritten(name: re.Match[str]) -> str:
        word = name[0].strip("`")
        return flag_of(word) if word in declared else name[0]

    return re.sub(r"`[\w/]+`|(?<= )[a-z]+(?:_[a-z]+)+(?=[ ,.])", rewritten, text)


class Given:
    """The flags that were given. Each must be taken by some route, so that none is lost."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self._texts = {
            name[1:]: text
            for name, text in vars(arguments).items()
            if name.startswith("/") and text is not None
        }
        self._taken: set[str] = set()

    def take(self, options: Options) -> Json:
        paths = [path for path in self._texts if path in options]
        self._taken.update(paths)
        return {path: _value(path, self._texts[path], options[path]) for path in paths}

    def check_all_taken(self) -> None:
        if left := [flag_of(path) for path in self._texts if path not in self._taken]:
            message = f"{', '.join(left)} would have no effect with this input and output."
            raise CommandError(Status.MISUSED, message)


def overlay(document: Json, values: Json) -> Json:
    """A copy of the document, with each value at its path."""
    merged = dict(document)
    for path, value in values.items():
        name, _, rest = path.partition("/")
        inner = merged.get(name)
        merged[name] = (
            overlay(inner if isinstance(inner, dict) else {}, {rest: value}) if rest else value
        )
    return merged


def _declaration(schema: Json) -> Json:
    words = description_of(schema)
    if (default := schema.get("default")) not in (None, []):
        words += f" Default: {default}."
    declaration: Json = {"help": words.replace("%", "%%")}
    if schema.get("type") == "boolean":
        return declaration | {"action": argparse.BooleanOptionalAction}
    if holds_objects(schema):
        names = ", ".join(schema["items"]["properties"])
        return {"help": f"{declaration['help']} A list of objects: {names}.", "metavar": "JSON"}
    item = schema.get("items", schema)
    metavar = f"{{{','.join(item['enum'])}}}" if "enum" in item else _METAVARS[item["type"]]
    if "items" in schema:
        return declaration | {"metavar": f"{metavar},...", "action": "append"}
    return declaration | {"metavar": metavar}


def _value(path: str, text: Any, schema: Json) -> Any:
    """Only the type is found here. The service checks the value."""
    try:
        if holds_objects(schema):
            return json.loads(text)
        if "items" not in schema:
            return _scalar(text, schema)
        items, parts = schema["items"], (part for one in text for part in _parts(one))
        takes_null = {"type": "null"} in items.get("anyOf", ())
        return [None if takes_null and one == "null" else _scalar(one, items) for one in parts]
    except ValueError:
        kind = schema.get("items", schema)["type"]
        wanted = {"object": "JSON", "integer": "a whole number"}.get(kind, "a number such as 0.5")
        shown = ",".join(text) if isinstance(text, list) else text
        message = f"{flag_of(path)} takes {wanted}, with no mark for thousands, not {shown!r}."
        raise CommandError(Status.MISUSED, message) from None


def _parts(text: str) -> list[str]:
    """A comma within a name is written twice."""
    if re.search(r"\d,0\d", text):
        raise ValueError("1,000 is not 1 and 0")
    return [part.strip().replace(",,", ",") for part in re.split("(?<!,),(?!,)", text)]


def _scalar(text: Any, schema: Json) -> Any:
    if schema["type"] == "integer":
        return int(text)
    if schema["type"] == "number":
        if not math.isfinite(number := float(text)):
            raise ValueError(text)
        return number
    return text.replace("-", "_") if text not in schema.get("enum", [text]) else text
