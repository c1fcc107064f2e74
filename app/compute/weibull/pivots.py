"""Unbiasing factors M(n), B(n) and the pivots z, ℓ of complete samples (TCVN 4554, 6 and 11).

ℓ is a quantile of b̂/b and z one of b̂·ln(â/a), where b is the shape and a the scale.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from scipy.special import ndtri

from app.compute.arrays import Floats, Ints
from app.compute.confidence import Confidence
from app.compute.likelihood.targets import LOG_SHAPE, SCALE, Limits, Targets
from app.compute.notices import Erratum
from app.compute.weibull.options import FitMethod

STANDARD = "TCVN 4554:2009"
LEAST_COMPUTED_SIZE, LEAST_COMPUTED_TAIL, WIDEST_SCORE = 3, 0.001, 3.1
LEAST_PRINTED_SIZE, GREATEST_PRINTED_SIZE = 5, 120
PRINTED_PROBABILITIES = (0.02, 0.05, 0.10, 0.90, 0.95, 0.98)

# n times the large-sample variances of ℓ and z. The standard prints them as 0.608 and 1.108.
SHAPE_VARIANCE = 6 / np.pi**2
SCALE_VARIANCE = 1 + SHAPE_VARIANCE * (1 - np.euler_gamma) ** 2


def smoothing_variable(sizes: Floats | Ints) -> Floats:
    return np.asarray(1 / np.sqrt(sizes - 1.0))


def size_basis(sizes: Floats | Ints, terms: int) -> Floats:
    """Chebyshev polynomials over all sample sizes, from 3 (at 1) to infinity (at −1)."""
    return chebvander(np.minimum(np.sqrt(8) * smoothing_variable(sizes) - 1, 1), terms - 1)


@dataclass(frozen=True)
class ComputedPivots:
    """Smoothed simulations (scripts/pivots.py), which meet the normal limit as n grows.

    With h = 1/√(n − 1) and u the normal quantile, ln ℓ and asinh z are h·(σu + h·P(h, u)), and an
    estimator's mean is 1 + P(h)/(n − 2). The fields are the polynomials' Chebyshev coefficients.
    """

    shape_pivot: Floats
    scale_pivot: Floats
    likelihood_bias: Floats
    log_moments_bias: Floats

    def unbiasing_factor(self, method: FitMethod, sizes: Floats) -> Floats:
        bias = self.likelihood_bias if method is FitMethod.MLE else self.log_moments_bias
        mean = 1 + np.vecdot(size_basis(sizes, len(bias)), bias) / (sizes - 2)
        return np.where(sizes >= LEAST_COMPUTED_SIZE, 1 / mean, np.nan)

    def quantiles(self, sizes: Floats, probabilities: Floats) -> tuple[Floats, Floats]:
        """ℓ and z: sizes by probabilities."""
        scores, step = ndtri(probabilities), smoothing_variable(sizes)[:, None]
        size_terms, score_terms = self.shape_pivot.shape
        by_size = size_basis(sizes, size_terms)
        by_score = chebvander(scores / WIDEST_SCORE, score_terms - 1).T

        def smoothed(coefficients: Floats, variance: float) -> Floats:
            excess = by_size @ (coefficients @ by_score)
            return np.asarray(step * (np.sqrt(variance) * scores + step * excess))

        return (
            np.exp(smoothed(self.shape_pivot, SHAPE_VARIANCE)),
            np.sinh(smoothed(self.scale_pivot, SCALE_VARIANCE)),
        )


@dataclass(frozen=True)
class PrintedCell:
    """A corrected cell of Table 3 or 4."""

    size: int
    probability: float
    is_shape_pivot: bool
    erratum: Erratum


@dataclass(frozen=True)
class PrintedPivots:
    """Tables 1, 3 and 4, corrected. Column 0 is n; values between rows are linear in n."""

    factors: Floats
    scale_pivot: Floats
    shape_pivot: Floats
    corrected_cells: tuple[PrintedCell, ...]

    def unbiasing_factor(self, method: FitMethod, sizes: Floats) -> Floats:
        column = self.factors[:, 2 if method is FitMethod.MLE else 1]
        return np.asarray(np.interp(sizes, self.factors[:, 0], column, left=np.nan, right=1.0))

    def quantiles(self, sizes: Floats, probabilities: Floats) -> tuple[Floats, Floats]:
        """ℓ and z: sizes by probabilities. NaN where the tables have no such column."""
        deviates = ndtri(probabilities) / np.sqrt(sizes)[:, None]
        shape, scale = 1 + np.sqrt(0.608) * deviates, np.sqrt(1.108) * deviates
        listed = sizes <= GREATEST_PRINTED_SIZE
        for side, probability in enumerate(probabilities):
            column = printed_column(probability)
            for found, table in ((shape, self.shape_pivot), (scale, self.scale_pivot)):
                found[listed, side] = (
                    np.interp(sizes[listed], table[:, 0], table[:, column]) if column else np.nan
                )
        return shape, scale

    def corrections(self, sizes: Floats, confidence: Confidence) -> list[Erratum]:
        """The misprints that these bounds would have read. A lower bound reads the upper tail."""
        columns = {
            confidence.has_lower and printed_column(1 - confidence.tail),
            confidence.has_upper and printed_column(confidence.tail),
        }
        touched = []
        for cell in self.corrected_cells:
            rows = (self.shape_pivot if cell.is_shape_pivot else self.scale_pivot)[:, 0]
            weights = np.interp(sizes, rows, rows == cell.size, left=0, right=0)
            if printed_column(cell.probability) in columns and weights.any():
                touched.append(cell.erratum)
        return touched


def printed_column(probability: float) -> int | None:
    for column, printed in enumerate(PRINTED_PROBABILITIES, start=1):
        if abs(probability - printed) < 1e-9:
            return column
    return None


def pivotal_limits(
    sizes: Floats, targets: Targets, pivots: ComputedPivots | PrintedPivots
) -> Limits:
    """Clause 11: the shape between estimate/ℓ, the scale between estimate·exp(−z/shape)."""
    shape, scale = pivots.quantiles(sizes, np.array([1 - targets.tail, targets.tail]))
    limits = targets.no_limits()
    limits.lower[:, LOG_SHAPE], limits.upper[:, LOG_SHAPE] = -np.log(shape.T)
    limits.lower[:, SCALE], limits.upper[:, SCALE] = -scale.T
    return limits
