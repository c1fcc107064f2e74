"""Regenerate the computed tables of TCVN 4554: python -m scripts.pivots (about ten minutes).

Simulates complete standard samples of each size, fits them, and smooths the pivots' quantiles and
the estimators' means in the forms that `app.compute.weibull.pivots` reads.
"""

import json
from pathlib import Path

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from scipy.special import ndtr

from app.compute.arrays import Floats
from app.compute.likelihood.observations import on_log_axis
from app.compute.samples.lots import Lots
from app.compute.samples.ragged import Ragged
from app.compute.weibull.mle import maximum_likelihood
from app.compute.weibull.pivots import (
    SCALE_VARIANCE,
    SHAPE_VARIANCE,
    WIDEST_SCORE,
    size_basis,
    smoothing_variable,
)

TARGET = Path(__file__).parents[1] / "app" / "tables" / "data" / "pivots.json"
SEED = 4554
SIZES = np.array([*range(3, 17), 18, 20, 23, 26, 30, 35, 42, 50, 65, 85, 120, 200, 400])
SCORES = np.linspace(-WIDEST_SCORE, WIDEST_SCORE, 63)
SIZE_TERMS, SCORE_TERMS, BIAS_TERMS = 7, 15, 5


def replicates(size: int) -> int:
    return max(120_000_000 // size, 1_000_000)


def simulate(size: int) -> tuple[Floats, Floats, float, float]:
    """Quantiles of ln ℓ and asinh z, and the mean shapes by likelihood and by log moments."""
    random = np.random.default_rng([SEED, size])
    shapes, scale_pivots, moment_means = [], [], []
    block = 100_000 // size
    for _ in range(-(-replicates(size) // block)):
        times = random.standard_exponential((block, size))
        failures = Ragged(times.ravel(), np.ones(times.size), np.full(block, size))
        logs, axis = on_log_axis(Lots.without_intervals(failures), np.zeros(block))
        shape, log_scale = maximum_likelihood(logs)
        shapes.append(shape)
        scale_pivots.append(shape * (log_scale + np.log(axis.unit)))
        moment_means.append(np.mean(np.pi / np.sqrt(6) / np.log(times).std(axis=1, ddof=1)))
    return (
        np.log(np.quantile(np.concatenate(shapes), ndtr(SCORES))),
        np.arcsinh(np.quantile(np.concatenate(scale_pivots), ndtr(SCORES))),
        float(np.mean(shapes)),
        float(np.mean(moment_means)),
    )


def least_squares(name: str, basis: Floats, values: Floats, errors: Floats) -> Floats:
    coefficients = np.linalg.lstsq(basis / errors[:, None], values / errors)[0]
    misfit = (basis @ coefficients - values) / errors
    print(
        f"{name}: misfit in standard errors, rms {misfit.std():.2f}, most {abs(misfit).max():.1f}"
    )
    return coefficients


def smooth_quantiles(name: str, quantiles: Floats, variance: float) -> Floats:
    step = smoothing_variable(SIZES)[:, None]
    counts = np.array([replicates(size) for size in SIZES])[:, None]
    density = np.exp(-(SCORES**2) / 2) / np.sqrt(2 * np.pi) / np.gradient(quantiles, SCORES, axis=1)
    errors = np.sqrt(ndtr(SCORES) * ndtr(-SCORES) / counts) / density
    excess = (quantiles / step - np.sqrt(variance) * SCORES) / step
    basis = np.kron(
        size_basis(SIZES, SIZE_TERMS), chebvander(SCORES / WIDEST_SCORE, SCORE_TERMS - 1)
    )
    coefficients = least_squares(name, basis, excess.ravel(), (errors / step**2).ravel())
    return coefficients.reshape(SIZE_TERMS, SCORE_TERMS)


def smooth_bias(name: str, means: Floats) -> Floats:
    # The estimate's standard deviation is about 1/√(n − 2.9); it is barely finite at n = 3.
    errors = means / np.sqrt((SIZES - 2.9) * [replicates(size) for size in SIZES])
    basis = size_basis(SIZES, BIAS_TERMS)
    return least_squares(name, basis, (means - 1) * (SIZES - 2), errors * (SIZES - 2))


def main() -> None:
    with np.errstate(all="ignore"):
        results = [simulate(size) for size in SIZES.tolist()]
    shape, scale, likelihood, log_moments = map(np.array, zip(*results, strict=True))
    tables = {
        "shape_pivot": smooth_quantiles("ℓ", shape, SHAPE_VARIANCE),
        "scale_pivot": smooth_quantiles("z", scale, SCALE_VARIANCE),
        "likelihood_bias": smooth_bias("B", likelihood),
        "log_moments_bias": smooth_bias("M", log_moments),
    }
    rounded = {name: table.round(8).tolist() for name, table in tables.items()}
    TARGET.write_text(json.dumps(rounded) + "\n")


if __name__ == "__main__":
    main()
