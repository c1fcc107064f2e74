"""The analyses that an OpenAPI document offers, each with its file readers and its outputs."""

from dataclasses import dataclass
from typing import Any

Json = dict[str, Any]

JSON = "application/json"
PREFIX = "/v1/"
FILES = "/v1/files/"
PRESENTATIONS = ("plot", "report")


@dataclass(frozen=True)
class Route:
    path: str
    summary: str
    description: str
    query: dict[str, Json]
    """Each option's schema."""
    body: Json
    answers: dict[str, Json]
    """By media type."""

    @property
    def fields(self) -> dict[str, Json]:
        return dict(self.body.get("properties", {}))


@dataclass(frozen=True)
class Analysis:
    route: Route
    batch: Route | None
    """The same analysis for many lots, which may be the route itself."""
    readers: dict[str, Route]
    """By name; the usual one is first."""
    presentations: dict[str, Route]
    """By file format."""
    data_fields: frozenset[str]
    """What a file gives, and so needs no flag."""
    step_readers: tuple[Route, Route] | None
    """Of a sample and of its steps of stress, which are two tables."""

    @property
    def name(self) -> str:
        return self.route.path.removeprefix(PREFIX)

    @property
    def report(self) -> Route | None:
        return self.presentations.get("html")

    @property
    def formats(self) -> list[str]:
        has_csv = self.batch is not None and "text/csv" in self.batch.answers
        return ["txt", "json", *["csv"] * has_csv, *self.presentations]


class Contract:
    def __init__(self, document: Json) -> None:
        self._models: dict[str, Json] = document["components"]["schemas"]
        self._routes = {
            path: self._route(path, operations["post"])
            for path, operations in document["paths"].items()
            if "post" in operations
        }

    def analyses(self) -> list[Analysis]:
        return [
            self._analysis(route)
            for route in self._routes.values()
            if route.body and JSON in route.answers
        ]

    def find(self, name: str) -> Analysis | None:
        """A subject's name alone stands for its first analysis."""
        wanted = name.lower().replace("/", "-")
        for analysis in self.analyses():
            if wanted in (analysis.name.replace("/", "-"), analysis.name.partition("/")[0]):
                return analysis
        return None

    def _analysis(self, route: Route) -> Analysis:
        readers = self._readers(route)
        given = {name for reader in readers for name in _data_of(_request_read_by(reader))}
        shown = filter(None, (self._routes.get(f"{route.path}/{one}") for one in PRESENTATIONS))
        return Analysis(
            route,
            self._routes.get(route.path.removesuffix("-batch") + "-batch"),
            {reader.path.removeprefix(FILES): reader for reader in readers},
            {kind: one for one in shown for kind in one.query["format"]["enum"]},
            frozenset(given | {"sample"}),
            self._step_readers() if "levels" in route.fields else None,
        )

    def _step_readers(self) -> tuple[Route, Route] | None:
        sample, steps = (self._routes.get(FILES + name) for name in ("life-data", "step-profile"))
        return (sample, steps) if sample and steps else None

    def _readers(self, route: Route) -> list[Route]:
        """Those whose request the route can take. A lot's `sample` will do for a `sample`."""
        taken = {*route.fields, *["lots"] * ("sample" in route.fields)}
        readers = [
            reader
            for path, reader in self._routes.items()
            if path.startswith(FILES)
            and (needed := _request_read_by(reader).get("required"))
            and taken.issuperset(needed)
        ]
        return sorted(
            readers, key=lambda one: _request_read_by(one)["title"] != route.body["title"]
        )

    def _route(self, path: str, operation: Json) -> Route:
        body = operation.get("requestBody", {}).get("content", {}).get(JSON, {})
        answers = operation["responses"]["200"].get("content", {})
        return Route(
            path,
            operation.get("summary", ""),
            operation.get("description", ""),
            {one["name"]: self._plain(one["schema"]) for one in operation.get("parameters", [])},
            self._plain(body.get("schema", {})),
            {kind: self._plain(one.get("schema", {})) for kind, one in answers.items()},
        )

    def _plain(self, schema: Json, depth: int = 3) -> Json:
        """With references followed, as deep as flags reach, and without the choice of null."""
        schema = {**schema.get("anyOf", [{}])[0], **schema}
        if "$ref" in schema:
            schema = self._models[schema.pop("$ref").rpartition("/")[2]] | schema
        if "items" in schema:
            schema["items"] = self._plain(schema["items"], 0)
        if depth and "properties" in schema:
            fields = schema["properties"].items()
            schema["properties"] = {name: self._plain(one, depth - 1) for name, one in fields}
        return schema


def holds_objects(schema: Json) -> bool:
    return bool(schema.get("items", schema).get("type") == "object")


def _request_read_by(reader: Route) -> Json:
    request: Json = reader.answers[JSON]["properties"].get("request", {})
    return request


def _data_of(request: Json) -> list[str]:
    return [name for name in request["required"] if holds_objects(request["properties"][name])]
