"""The computed tables under /v1/tables."""

from typing import Annotated

from fastapi import Query

from app.analyses.tables import (
    kolmogorov_answer,
    linear_weights_answer,
    median_ranks_answer,
    quantile_answer,
)
from app.schemas.tables import (
    DistributionQuantile,
    KolmogorovCriticalValue,
    KolmogorovQuery,
    LinearWeights,
    LinearWeightsQuery,
    MedianRanks,
    MedianRanksQuery,
    QuantileQuery,
)
from app.serving.route import heavy, subject_router

router = subject_router("tables")


@router.get("/linear-weights", operation_id="getLinearWeights", summary="Linear estimator weights")
def get_linear_weights(options: Annotated[LinearWeightsQuery, Query()]) -> LinearWeights:
    """The weights and variances of BLUE, BLIE or GLUE for a test stopped at a failure."""
    return linear_weights_answer(options)


@router.get("/median-ranks", operation_id="getMedianRanks", summary="Median ranks")
@heavy
def get_median_ranks(options: Annotated[MedianRanksQuery, Query()]) -> MedianRanks:
    """The exact plotting position of each failure of a sample."""
    return median_ranks_answer(options)


@router.get("/quantile", operation_id="getQuantile", summary="Quantile of a distribution")
def get_quantile(options: Annotated[QuantileQuery, Query()]) -> DistributionQuantile:
    """A quantile of the χ², beta, F, t or standard normal distribution, by its lower tail."""
    return quantile_answer(options)


@router.get(
    "/kolmogorov", operation_id="getKolmogorovCriticalValue", summary="Kolmogorov critical value"
)
@heavy
def get_kolmogorov(options: Annotated[KolmogorovQuery, Query()]) -> KolmogorovCriticalValue:
    """For complete, failure-terminated and time-terminated tests, and in the limit.

    The values hold for a distribution that is given in advance. For one fitted to the same
    sample, use /v1/weibull/goodness-of-fit.
    """
    return kolmogorov_answer(options)
