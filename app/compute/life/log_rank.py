"""The log-rank test of whether lots have the same hazard, which assumes no distribution."""

import numpy as np

from app.compute.arrays import Floats, Ints
from app.compute.life.nonparametric.records import Records
from app.compute.life.together import as_one_lot
from app.compute.likelihood.hypotheses import ModelTest
from app.compute.samples.lots import Lots
from app.compute.samples.ragged import Ragged


def log_rank_test(lots: Lots) -> ModelTest | None:
    """None where the order of the events is unknown, or no two lots are at risk at a failure.

    Units found failed at one inspection count as tied. There is no deviance: it is NaN.
    """
    failures, suspensions, intervals = map(
        as_one_lot, (lots.failures, lots.suspensions, lots.intervals)
    )
    pooled = Lots(failures, suspensions, intervals, lots.interval_starts)
    if len(lots.interval_starts) and Records.of(pooled).overlap:
        return None
    failed = lots.failures.joined(lots.intervals)
    ages, places = np.unique(failed.values, return_inverse=True)
    tied = np.bincount(places, failed.counts)
    # A unit is at risk after its entry, up to and including its last age.
    at_risk = (lots.sample_size - lots.entries.units)[:, None] + _passed(lots.entries, ages)
    at_risk -= _passed(failed.joined(lots.suspensions), ages)
    total = at_risk.sum(axis=0)
    shares = at_risk / total
    excess = failed.units - shares @ tied
    # The hypergeometric covariance. Each row sums to 0, which gives the diagonal without loss.
    covariance = -(shares * (tied * (total - tied) / np.maximum(total - 1, 1))) @ shares.T
    np.fill_diagonal(covariance, 0)
    variances = -covariance.sum(axis=1)
    np.fill_diagonal(covariance, variances)
    used = variances > 0
    if not used.any():
        return None
    errors = np.sqrt(variances[used])
    values, vectors = np.linalg.eigh(covariance[np.ix_(used, used)] / np.outer(errors, errors))
    free = values > 1e-10
    statistic = ((excess[used] / errors) @ vectors[:, free]) ** 2 @ (1 / values[free])
    return ModelTest(float(statistic), np.nan, int(free.sum()))


def _passed(rows: Ragged, ages: Floats) -> Floats:
    """Lots by ages: the units whose value is below the age."""
    shape = len(rows.sizes), len(ages) + 1
    cells: Ints = rows.owners * shape[1] + ages.searchsorted(rows.values, "right")
    counts = np.bincount(cells, rows.counts, shape[0] * shape[1]).reshape(shape)
    return counts[:, :-1].cumsum(axis=1, dtype=float)
