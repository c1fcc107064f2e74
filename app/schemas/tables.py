"""Options and answers of the computed tables under /v1/tables."""

from enum import StrEnum
from typing import Annotated

from pydantic import Field

from app.compute.numerics.quantiles import QuantileDistribution
from app.compute.samples.packing import MAX_UNITS
from app.schemas.common import AnalysisWarning, AnswerModel, MaybeNumber, Provenance, QueryModel

MAX_RANKS = 100_000

# Within these limits and those of the probability, every quantile is a finite, accurate double.
DegreesOfFreedom = Annotated[float, Field(ge=0.1, le=1e6)]


class LinearEstimator(StrEnum):
    """`blue` and `blie` go up to 100 units, `glue` up to 200."""

    BLUE = "blue"
    BLIE = "blie"
    GLUE = "glue"


class LinearWeightsQuery(QueryModel):
    method: LinearEstimator = LinearEstimator.BLUE
    sample_size: int = Field(ge=2, le=MAX_UNITS, examples=[12])
    failure_count: int | None = Field(None, ge=2, le=MAX_UNITS, examples=[8])
    """The failure at which the test stops; the last by default."""


class LinearWeights(AnswerModel):
    """Weights of the ordered log times, for μ = ln(scale) and σ = 1/shape."""

    method: LinearEstimator
    sample_size: int
    failure_count: int
    mu_weights: list[float]
    sigma_weights: list[float]
    mu_variance: float
    """Over σ², as are the other variances, the covariance and the mean squared errors."""
    sigma_variance: float
    covariance: float
    mu_mean_squared_error: float
    """Equal to the variance, except for `blie`."""
    sigma_mean_squared_error: float
    unbiasing_factor: MaybeNumber
    """Over the estimate of σ, it gives the unbiased shape. Null with 2 failures."""
    pivot_rank: int | None = None
    """GLUE's s: the failure, counted from 1, from which the others' distances are measured."""
    divisor: float | None = None
    """GLUE's nk, which divides the sum of those distances to give σ."""
    order_statistic_means: list[float]
    """Of the standard smallest extreme value distribution; one for each failure."""
    warnings: list[AnalysisWarning]
    provenance: Provenance


class MedianRanksQuery(QueryModel):
    sample_size: int = Field(ge=1, le=MAX_RANKS, examples=[15])


class MedianRanks(AnswerModel):
    ranks: list[float]
    """The median fraction failed at each failure, in order."""
    warnings: list[AnalysisWarning]
    provenance: Provenance


class QuantileQuery(QueryModel):
    distribution: QuantileDistribution = Field(examples=["f"])
    probability: float = Field(ge=1e-12, le=1 - 1e-12, examples=[0.95])
    """The probability below the quantile."""
    df1: DegreesOfFreedom | None = Field(None, examples=[4])
    """Degrees of freedom: of the numerator for `f`. The first parameter of `beta`."""
    df2: DegreesOfFreedom | None = Field(None, examples=[20])
    """Degrees of freedom of the denominator of `f`. The second parameter of `beta`."""


class DistributionQuantile(AnswerModel):
    value: MaybeNumber
    warnings: list[AnalysisWarning]
    provenance: Provenance


class KolmogorovQuery(QueryModel):
    alpha: float = Field(0.05, ge=1e-12, le=0.999)
    """The significance level of the two-sided test."""
    sample_size: int | None = Field(None, ge=1, le=MAX_UNITS, examples=[20])
    """Leave it out for the limit of √n·D."""
    failure_count: int | None = Field(None, ge=1, le=MAX_UNITS, examples=[8])
    """For a test stopped at this failure."""
    truncation: float | None = Field(None, ge=1e-9, le=1, examples=[None])
    """For a test stopped at a set time: the fraction that should have failed by then."""


class KolmogorovCriticalValue(AnswerModel):
    """For a distribution that is given in advance, not fitted to the sample."""

    critical_value: float
    """Reject above it. Of D; of √n·D when there is no sample size."""
    significance: float
    """How often a true hypothesis is rejected: alpha, or less where a truncated D has an atom."""
    exact: bool
    """False where the value comes from the limiting distribution."""
    warnings: list[AnalysisWarning]
    provenance: Provenance
