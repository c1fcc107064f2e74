"""The conventions that every subject shares."""

import math
from collections.abc import Iterable, Sequence
from typing import Annotated, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from app import __version__
from app.compute.notices import Erratum, Notice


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


MaybeNumber = Annotated[float | None, BeforeValidator(_finite_or_none)]
Positive = Annotated[float, Field(gt=0)]
ConfidenceLevel = Annotated[
    float, Field(ge=0.01, le=0.999999, description="As a fraction: 0.95 for 95 %.")
]
LifeFraction = Annotated[float, Field(ge=1e-12, lt=1)]

DEFAULT_CONFIDENCE = 0.9
DEFAULT_LIFE_FRACTIONS = (0.1,)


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
    message: str


def warnings_of(notices: Iterable[Notice]) -> list[AnalysisWarning]:
    return [AnalysisWarning.model_validate(notice) for notice in notices]


class Correction(AnswerModel):
    """A misprint in a source, and what the service uses in its place."""

    source: str
    where: str
    printed: str
    corrected: str
    note: str


class Provenance(AnswerModel):
    """What an auditor needs to trace the answer."""

    service_version: str
    standard: str | None
    """The source followed, or null where the analysis lies outside the four sources."""
    clauses: list[str]
    methods: list[str]
    """Methods applied beyond the standard."""
    tables: list[str]
    corrections: list[Correction]
    """Corrected misprints that touched this result."""

    @classmethod
    def of(
        cls,
        standard: str | None,
        clauses: Sequence[str] = (),
        methods: Sequence[str] = (),
        tables: Sequence[str] = (),
        corrections: Sequence[Erratum] = (),
    ) -> Self:
        return cls(
            service_version=__version__,
            standard=standard,
            clauses=list(clauses),
            methods=list(methods),
            tables=list(tables),
            corrections=[Correction.model_validate(erratum) for erratum in corrections],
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
