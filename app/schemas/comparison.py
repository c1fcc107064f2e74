"""The request and answer of /v1/life/comparison."""

from pydantic import ConfigDict

from app.schemas.common import AnalysisWarning, AnswerModel, Estimate, MaybeNumber, Provenance
from app.schemas.fits import Lot
from app.schemas.life_fit import LifeFitOptions, LifeLotResult


class ComparisonRequest(LifeFitOptions):
    """Two or more lots, of any design."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "lots": [
                        {"id": "A", "sample": {"failures": [310, 455, 590, 720, 880, 1130]}},
                        {
                            "id": "B",
                            "sample": {
                                "failures": [640, 1010, 1280, 1540, 1860],
                                "sample_size": 8,
                                "test_end": 2000,
                            },
                        },
                    ]
                }
            ]
        }
    )

    lots: list[Lot]
    """The first is the one that the others are measured against."""


class ComparisonTest(AnswerModel):
    """A small p-value says that the lots differ."""

    statistic: MaybeNumber
    """It is referred to χ²."""
    deviance: MaybeNumber
    """The likelihood-ratio statistic without the small-sample correction; null for log-rank."""
    degrees_of_freedom: int
    p_value: MaybeNumber


class LotContrast(Estimate):
    """One lot's life against the first lot's. Under one shape it holds at every fraction failed.

    Where one of the two has no failure, there is no estimate and only one bound.
    """

    lot: int
    """Its position among the lots, from 0."""
    id: str | None


class LotComparison(AnswerModel):
    lots: list[LifeLotResult]
    """Each lot on its own, in the order sent."""
    common_shape_test: ComparisonTest | None
    """Of one shape for all lots. A test is null where the data or a known shape leave none."""
    common_scale_test: ComparisonTest | None
    """Of one scale, given one shape."""
    identical_test: ComparisonTest | None
    """Of both together."""
    log_rank_test: ComparisonTest | None
    """Of one hazard, with no distribution assumed."""
    small_sample_correction: bool
    """Whether the first three tests are corrected by the modified signed root r*."""
    common_sigma: MaybeNumber
    """The σ of the model with one shape: 1/shape where y is the logarithm of the time."""
    life_ratios: list[LotContrast]
    """For each lot after the first. Above 1, it lasts longer than the first."""
    life_differences: list[LotContrast]
    """In place of the ratios for the normal, logistic and smallest extreme value families."""
    warnings: list[AnalysisWarning]
    provenance: Provenance
