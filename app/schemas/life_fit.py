"""Requests and answers of /v1/life/fit and /v1/life/fit-batch."""

from pydantic import ConfigDict

from app.compute.life.fit import LifeIntervalChoice, LifeIntervalMethod
from app.compute.likelihood.families import Distribution
from app.compute.weibull.options import FitMethod
from app.schemas.common import AnalysisWarning, AnswerModel, Estimate, MaybeNumber, Provenance
from app.schemas.fits import FitFigures, FitQuestions, Lot, LotError, Shape
from app.schemas.one_sample import OneSample


class LifeFitOptions(FitQuestions):
    distribution: Distribution = Distribution.WEIBULL
    known_shape: Shape | None = None
    """1/σ of a Weibull, lognormal or loglogistic distribution, if it is known in advance."""
    interval_method: LifeIntervalChoice = LifeIntervalChoice.AUTO


class LifeFitRequest(LifeFitOptions, OneSample):
    """One sample, and the family to fit to it."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "sample": {"failures": [310, 455, 720, 880, 1130], "suspensions": [640, 1200]},
                    "distribution": "lognormal",
                    "reliability_times": [200],
                }
            ]
        }
    )


class LifeLotFit(FitFigures):
    """The fit of one lot: y = mu + sigma·z, where y is the time or its logarithm."""

    distribution: Distribution
    mu: Estimate
    sigma: Estimate
    scale: Estimate | None
    """exp(mu), where y is the logarithm."""
    shape: Estimate | None
    """1/sigma, where y is the logarithm."""
    aicc: MaybeNumber
    """Akaike's criterion, corrected for the number of all units. Lower is better."""
    method: FitMethod
    interval_method: LifeIntervalMethod


class LifeFit(LifeLotFit):
    """The fit of one sample."""

    provenance: Provenance


class LifeBatchRequest(LifeFitOptions):
    """Many lots of any size and design, fitted with the same options."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "lots": [
                        {"id": "A-1", "sample": {"failures": [310, 455, 720, 880, 1130]}},
                        {"id": "A-2", "sample": {"failures": [280, 510, 640], "sample_size": 8}},
                    ],
                    "distribution": "lognormal",
                }
            ]
        }
    )

    lots: list[Lot]


class LifeLotResult(AnswerModel):
    """One of `fit` and `error` is null."""

    id: str | None
    fit: LifeLotFit | None
    error: LotError | None


class LifeBatch(AnswerModel):
    results: list[LifeLotResult]
    """In the order of the lots."""
    warnings: list[AnalysisWarning]
    """About the batch as a whole; each fit has its own."""
    provenance: Provenance
