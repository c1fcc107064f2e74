"""Requests and answers of /v1/weibull."""

from pydantic import ConfigDict, Field

from app.compute.samples.lots import Design
from app.compute.weibull.goodness_of_fit.assessment import PValueMethod
from app.compute.weibull.options import FitMethod, IntervalMethod, TableSource
from app.schemas.common import (
    AnalysisWarning,
    AnswerModel,
    Estimate,
    Life,
    LifeFraction,
    MaybeNumber,
    Positive,
    Provenance,
    RequestModel,
)
from app.schemas.fits import (
    FitFigures,
    FitQuestions,
    Lot,
    LotError,
    Shape,
)
from app.schemas.sample import Sample


class WeibullOptions(FitQuestions):
    method: FitMethod = FitMethod.MLE
    known_shape: Shape | None = None
    """The shape, if it is known in advance."""
    location: float | None = None
    """The known location (failure-free time); 0 by default."""
    estimate_location: bool = False
    interval_method: IntervalMethod = IntervalMethod.AUTO
    tables: TableSource = TableSource.COMPUTED


class WeibullFitRequest(WeibullOptions):
    """One sample, and how to fit it."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {"sample": {"failures": [310, 455, 720, 880, 1130]}, "reliability_times": [200]}
            ]
        }
    )

    sample: Sample


class WeibullLotFit(FitFigures):
    """The fit of one lot."""

    shape: Estimate
    scale: Estimate
    location: Estimate
    unbiased_shape: MaybeNumber
    """Null unless an unbiasing factor holds for this method and design."""
    mean: MaybeNumber
    variance: MaybeNumber
    coefficient_of_variation: MaybeNumber
    skewness: MaybeNumber
    mu: MaybeNumber
    sigma: MaybeNumber
    """ln(scale) and 1/shape: the handbook's μ and σ."""
    method: FitMethod
    interval_method: IntervalMethod
    """The one used: never `auto`."""


class WeibullFit(WeibullLotFit):
    """The fit of one sample."""

    provenance: Provenance


class WeibullBatchRequest(WeibullOptions):
    """Many lots of any size and design, fitted with the same options."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "lots": [
                        {"id": "A-1", "sample": {"failures": [310, 455, 720, 880, 1130]}},
                        {"id": "A-2", "sample": {"failures": [280, 510, 640], "sample_size": 8}},
                    ]
                }
            ]
        }
    )

    lots: list[Lot]


class LotResult(AnswerModel):
    """One of `fit` and `error` is null."""

    id: str | None
    fit: WeibullLotFit | None
    error: LotError | None


class WeibullBatch(AnswerModel):
    results: list[LotResult]
    """In the order of the lots."""
    warnings: list[AnalysisWarning]
    """About the batch as a whole; each fit has its own."""
    provenance: Provenance


class CharacteristicsRequest(RequestModel):
    """A Weibull distribution with known parameters."""

    model_config = ConfigDict(
        json_schema_extra={"examples": [{"shape": 2, "scale": 1000, "times": [100, 500]}]}
    )

    shape: Shape
    scale: Positive
    location: float = 0.0
    life_fractions: list[LifeFraction] | None = Field(None, max_length=100_000)
    """0.1 (B10) by default."""
    times: list[float] | None = Field(None, max_length=100_000)


class DistributionPoint(AnswerModel):
    time: float
    density: MaybeNumber
    reliability: MaybeNumber
    fraction_failed: MaybeNumber
    hazard: MaybeNumber


class Characteristics(AnswerModel):
    mean: MaybeNumber
    variance: MaybeNumber
    coefficient_of_variation: MaybeNumber
    skewness: MaybeNumber
    lives: list[Life]
    """The parameters are given, so the bounds are null."""
    points: list[DistributionPoint]
    """One for each of `times`."""
    warnings: list[AnalysisWarning]
    provenance: Provenance


class GoodnessOfFitRequest(RequestModel):
    """A sample to test: complete, censored, or grouped by inspections that all units share."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {"sample": {"failures": [2.5, 7.5, 17.5, 44, 63, 83, 425, 1250], "sample_size": 12}}
            ]
        }
    )

    sample: Sample
    location: float = 0.0
    shape: Shape | None = None
    """With `scale`, only if both were fixed before the data were seen."""
    scale: Positive | None = None
    estimate_location: bool = False


class FitTestResult(AnswerModel):
    statistic: MaybeNumber
    p_value: MaybeNumber
    """Small values speak against the Weibull distribution."""
    p_value_method: PValueMethod
    replicates: int | None
    """Simulated samples. The least p-value is 1/(replicates + 1)."""
    simulated_sample_size: int | None
    """Below `sample_size` where a large sample is simulated to scale."""


class WeibullGoodnessOfFit(AnswerModel):
    kolmogorov: FitTestResult
    anderson_darling: FitTestResult
    shape: MaybeNumber
    scale: MaybeNumber
    location: MaybeNumber
    parameters_estimated: bool
    """Whether `shape` and `scale` are this sample's maximum-likelihood estimates."""
    sample_size: int
    failure_count: int
    design: Design
    warnings: list[AnalysisWarning]
    provenance: Provenance
