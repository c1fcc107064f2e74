"""Bounds for a known shape (TCVN 4554, clause 10), with suspensions too (Weibayes)."""

import numpy as np
from scipy.special import gammainccinv, gammaincinv

from app.compute.arrays import Flags, Floats
from app.compute.weibull.targets import Bounds, Targets


def chi_square_bounds(failure_count: Floats, ends_at_failure: Flags, targets: Targets) -> Bounds:
    """2Σ(time/scale)^shape is χ² with 2r degrees of freedom, that is, twice a gamma(r) variate.

    A test that did not end at a failure takes 2r + 2 for the lower bound. A lot with no failure
    is standardised as if it had one, and has no upper bound.
    """
    largest = gammainccinv(failure_count + ~ends_at_failure, targets.tail)
    smallest = np.where(failure_count > 0, gammaincinv(failure_count, targets.tail), np.nan)
    total = np.maximum(failure_count, 1)[:, None]
    return Bounds.of_known_shape(np.log(total / np.column_stack([largest, smallest])), targets)
