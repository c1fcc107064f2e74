"""Bounds for a known shape (TCVN 4554, clause 10), with suspensions too (Weibayes)."""

import numpy as np
from scipy.special import gammainccinv, gammaincinv

from app.compute.arrays import Flags, Floats
from app.compute.likelihood.targets import Limits, Targets


def chi_square_limits(failure_count: Floats, ends_at_failure: Flags, targets: Targets) -> Limits:
    """2Σ(time/scale)^shape is χ² with 2r degrees of freedom, that is, twice a gamma(r) variate.

    A test that did not end at a failure takes 2r + 2 for the lower bound. A lot with no failure
    is standardised as if it had one, and has no upper bound.
    """
    largest = gammainccinv(failure_count + ~ends_at_failure, targets.tail)
    smallest = np.where(failure_count > 0, gammaincinv(failure_count, targets.tail), np.nan)
    total = np.maximum(failure_count, 1)
    return targets.at_known_shape(np.log(total / largest), np.log(total / smallest))
