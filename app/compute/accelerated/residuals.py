"""The units of several levels as one lot, and whether they follow the distribution."""

from dataclasses import replace

import numpy as np

from app.compute.arrays import Ints
from app.compute.likelihood.adequacy import fits_poorly
from app.compute.likelihood.censored import Likelihood
from app.compute.likelihood.families import StandardDistribution
from app.compute.likelihood.observations import Observations
from app.compute.notices import Notice
from app.compute.samples.ragged import Ragged


def pooled(levels: Observations, group_of: Ints) -> Observations:
    """A lot for each group. Each level's own design has said which survivals go with a failure."""
    data, groups = levels.take(group_of.argsort(kind="stable")), np.sort(group_of)

    def regrouped(rows: Ragged) -> Ragged:
        return replace(rows, sizes=np.bincount(groups, rows.sizes).astype(np.int64))

    rows = data.failures, data.survivals, data.tied_survivals, data.interval_ends
    failures, survivals, tied, ends = map(regrouped, rows)
    return Observations(failures, survivals, tied, ends, data.interval_widths)


def fit_notices(
    residuals: Observations, standard: StandardDistribution, sigma: float, sigma_is_known: bool
) -> list[Notice]:
    """`poor_fit`, or nothing. `residuals` should be σ times a standard variate.

    The test takes the slopes as known, which only makes false alarms rarer.
    """
    lot = pooled(residuals, np.zeros(len(residuals), np.int64))
    fitted = Likelihood.of(lot, standard, np.zeros(1), np.array([sigma]))
    return [Notice.of("accelerated.poor_fit")] if fits_poorly(fitted, sigma_is_known)[0] else []
