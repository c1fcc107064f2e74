"""How much a mixture gains on a sample of one population, by chance alone.

χ² does not apply, since one population is many mixtures at once. The 95 % point of the deviance is
instead a quantile regression on simulated samples, which scripts/mixture_chance.py repeats.
"""

from dataclasses import replace

import numpy as np

from app.compute.arrays import Floats
from app.compute.life.mixture.model import Mixture, MixtureModel
from app.compute.life.mixture.rows import Rows
from app.compute.life.mixture.search import OnePopulation
from app.compute.likelihood.families import FAMILIES, Distribution, fraction_failed

FEWEST_SIMULATED, MOST_SIMULATED = 6, 3000
"""Failures. A sample outside this range is judged as one at its end."""

SIMULATED = (
    Distribution.WEIBULL,
    Distribution.LOGNORMAL,
    Distribution.LOGLOGISTIC,
    Distribution.EXPONENTIAL,
)
"""A family of time has the same chances as its family of log time."""

# Of the root of the deviance: by the traits of `traits_of`.
_COEFFICIENTS = {
    MixtureModel.TWO_POPULATIONS: (3.36, 3.25, 3.22, 2.52, 0.0, -0.77, -0.09, 0.21, -2.27, 0.01),
    MixtureModel.DEFECTIVE_FRACTION: (1.48, 1.34, 1.43, 1.18, 0.02, 1.5, 0.21, -0.18, -0.94, 0.58),
}
_LEAST_ROOT = 1.0
# The mean share of the failures that one interval holds. Hardly any sample was coarser.
_COARSEST_SIMULATED = 0.45


def critical_deviance(mixture: Mixture, rows: Rows, single: OnePopulation) -> float:
    """The deviance that 5 % of the single populations like this one exceed."""
    root = traits_of(mixture, rows, single) @ _COEFFICIENTS[mixture.model]
    return max(float(root), _LEAST_ROOT) ** 2


def traits_of(mixture: Mixture, rows: Rows, single: OnePopulation) -> Floats:
    """What chance depends on: the family, the failures, how far the test saw, how coarsely."""
    rows, standard = rows.condensed, mixture.family.standard

    def failed_by(positions: Floats) -> Floats:
        return fraction_failed(standard, (positions - single.mu) / single.sigma)

    failures = rows.failure_counts.sum()
    ends = failed_by(rows.interval_ends)
    seen = failed_by(np.concatenate([rows.failures, rows.survivals, rows.interval_ends])).max()
    chances = ends - failed_by(rows.interval_ends - rows.interval_widths)
    coarseness = rows.counts[rows.survival_columns.stop :] @ chances / (failures * seen)
    coarseness = min(coarseness, _COARSEST_SIMULATED)
    share_failed = failures / (failures + rows.counts[rows.survival_columns].clip(0).sum())
    count = np.clip(failures, FEWEST_SIMULATED, MOST_SIMULATED)
    families = [FAMILIES[one] == replace(mixture.family, is_logarithmic=True) for one in SIMULATED]
    return np.array(
        [*families, np.log(count), count**-0.5, seen, share_failed, coarseness, coarseness**0.5]
    )
