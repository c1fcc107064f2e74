"""The conventions that every subject shares."""

import math
from collections.abc import Iterable, Sequence
from typing import Annotated, Self

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetPydanticSchema,
    SerializationInfo,
)
from pydantic_core import core_schema

from app import __version__
from app.compute.notices import Erratum, Notice, Quotation, Text
from app.texts import ReportLanguage, render


class RequestModel(BaseModel):
    """A JSON body or a part of one: no unknown field, no coercion, no NaN or infinity."""

    model_config = ConfigDict(
        extra="forbid", strict=True, allow_inf_nan=False, use_attribute_docstrings=True
    )


class QueryModel(BaseModel):
    """Query options, which arrive as text."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, use_attribute_docstrings=True)


class AnswerModel(BaseModel):
    """An answer or a part of one. A number that may not be finite is a `MaybeNumber`."""

    model_config = ConfigDict(
        allow_inf_nan=False, from_attributes=True, use_attribute_docstrings=True
    )


def _finite_or_none(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None


def _in_language(text: Text, info: SerializationInfo[ReportLanguage | None]) -> str:
    return render(text, info.context or ReportLanguage.EN)


_WORDED = core_schema.json_or_python_schema(
    json_schema=core_schema.str_schema(),
    python_schema=core_schema.is_instance_schema(Text),
    serialization=core_schema.plain_serializer_function_ser_schema(
        _in_language, info_arg=True, return_schema=core_schema.str_schema()
    ),
)
Worded = Annotated[Text, GetPydanticSchema(lambda *_: dict(_WORDED))]
"""A string in JSON, in the language that is the serializer's `context`: English by default."""
MaybeNumber = Annotated[float | None, BeforeValidator(_finite_or_none)]
Positive = Annotated[float, Field(gt=0)]
ConfidenceLevel = Annotated[
    float, Field(ge=0.01, le=0.999999, description="As a fraction: 0.95 for 95 %.")
]
LifeFraction = Annotated[float, Field(ge=1e-12, lt=1)]

DEFAULT_CONFIDENCE = 0.9
DEFAULT_LIFE_FRACTIONS = (0.1,)


class AnswerOptions(QueryModel):
    language: ReportLanguage = ReportLanguage.EN
    """Of the warnings, steps and provenance. Codes and refusals stay in English."""


class Estimate(AnswerModel):
    """A point estimate and its confidence bounds. What does not exist is null."""

    estimate: MaybeNumber
    lower: MaybeNumber
    upper: MaybeNumber


class Life(AnswerModel):
    """The time by which a fraction of the units has failed: B10 at fraction 0.1."""

    fraction: float
    estimate: MaybeNumber
    lower: MaybeNumber
    upper: MaybeNumber


class AnalysisWarning(AnswerModel):
    """Something to know before acting on the answer."""

    code: str
    message: Worded


def warnings_of(notices: Iterable[Notice]) -> list[AnalysisWarning]:
    return [AnalysisWarning.model_validate(notice) for notice in notices]


class Correction(AnswerModel):
    """A misprint in a source, and what the service uses in its place."""

    source: str
    where: Worded
    printed: Worded
    corrected: Worded
    note: Worded

    @classmethod
    def of(cls, erratum: Erratum) -> Self:
        return cls(
            source=erratum.source,
            where=Quotation(erratum.where),
            printed=Quotation(erratum.printed),
            corrected=Quotation(erratum.corrected),
            note=Quotation(erratum.note),
        )


class Provenance(AnswerModel):
    """What an auditor needs to trace the answer."""

    service_version: str
    standard: Worded | None
    """The source followed, or null where the analysis lies outside the four sources."""
    clauses: list[Worded]
    methods: list[Worded]
    """Methods applied beyond the standard."""
    tables: list[Worded]
    corrections: list[Correction]
    """Corrected misprints that touched this result."""

    @classmethod
    def of(
        cls,
        standard: Text | None,
        clauses: Sequence[Text] = (),
        methods: Sequence[Text] = (),
        tables: Sequence[Text] = (),
        corrections: Sequence[Erratum] = (),
    ) -> Self:
        return cls(
            service_version=__version__,
            standard=standard,
            clauses=list(clauses),
            methods=list(methods),
            tables=list(tables),
            corrections=[Correction.of(erratum) for erratum in corrections],
        )


class FieldFault(AnswerModel):
    pointer: str
    """A JSON pointer into the request body; for a query option, `/` and its name."""
    message: str


class Problem(AnswerModel):
    """An RFC 9457 problem document."""

    type: str
    title: str
    status: int
    detail: str
    """The cause, and what to do."""
    code: str
    """What programs should branch on, such as `invalid_data` or `no_estimate`."""
    errors: list[FieldFault]
    """The fields at fault, if any."""
