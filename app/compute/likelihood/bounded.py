"""From lots' estimates to their whole fits, alike in every family: bounds, figures, warnings."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from app.compute.arrays import Flags, Ints
from app.compute.likelihood.adequacy import fits_poorly
from app.compute.likelihood.batch import FEW_FAILURES, Fits
from app.compute.likelihood.censored import Likelihood
from app.compute.likelihood.figures import Frame
from app.compute.likelihood.lots import LotFits, likelihood_limits, wald_lot_limits
from app.compute.likelihood.observations import Observations
from app.compute.likelihood.targets import LOG_SHAPE, Limits, Targets
from app.compute.samples.lots import Lots
from app.compute.samples.ties import has_heavy_ties

# The interval methods that every family has, by their names in an answer.
_LIKELIHOOD_RATIO, _WALD, _NONE = "likelihood_ratio", "wald", "none"


@dataclass(frozen=True)
class Bounding:
    """Lots that are not `profiled`, by likelihood ratio, take `method`."""

    method: str
    profiled: Flags
    exact: Flags
    corrects: bool
    """Whether profiled lots get r*."""
    sigma_is_known: bool
    own_limits: Callable[[Observations, Targets, Flags], Limits]
    """By a `method` that only this family has: of standardised lots, and whether it is exact."""

    def take(self, lots: Ints) -> "Bounding":
        """`lots` rise."""
        if len(lots) == len(self.exact):
            return self
        return replace(self, profiled=self.profiled[lots], exact=self.exact[lots])

    def limits(self, fitted: Likelihood, targets: Targets) -> Limits:
        profiled = np.count_nonzero(self.profiled)
        if profiled == len(self.profiled):
            return likelihood_limits(fitted, targets, self.sigma_is_known, self.corrects)
        if profiled:
            limits = targets.no_limits()
            for lots in (np.flatnonzero(self.profiled), np.flatnonzero(~self.profiled)):
                limits.put(lots, self.take(lots).limits(fitted.take(lots), targets.take(lots)))
            return limits
        if self.method == _NONE:
            return targets.no_limits()
        if self.method == _WALD:
            return wald_lot_limits(fitted, targets, self.sigma_is_known)
        return self.own_limits(fitted.data, targets, self.exact)


def bounded_fits(
    numbers: Ints, lots: Lots, data: Observations, frame: Frame, bounding: Bounding, line: LotFits
) -> Fits:
    """The figures are those of `line`, and their bounds those of the frame's likeliest fits."""
    targets, count = frame.targets, lots.failure_count
    fitted = Likelihood.of(data, targets.family.standard, frame.fits.mu, frame.fits.sigma)
    theta = frame.theta(line)
    points = targets.at(theta[0], theta[1])
    log_likelihood = fitted.value(theta) + frame.axis.log_jacobian(data)
    # A lot with no failure was given a line only to carry its lower bound.
    if np.count_nonzero(none_failed := count == 0):
        points[none_failed, LOG_SHAPE + 1 :] = log_likelihood[none_failed] = np.nan
    figures, cautions = frame.figures(points, bounding.limits(fitted, targets), lots.sample_size)
    corrected = bounding.profiled & bounding.corrects
    methods = bounding.method, _LIKELIHOOD_RATIO
    return Fits(
        numbers,
        lots,
        figures,
        log_likelihood,
        interval_methods=[methods[profiled] for profiled in bounding.profiled.tolist()],
        exact=bounding.exact,
        corrected=corrected,
        cautions={
            "fit.poor_fit": fits_poorly(fitted, bounding.sigma_is_known),
            "fit.no_failures": none_failed,
            "fit.few_failures": (count < FEW_FAILURES) & ~none_failed,
            "fit.approximate_bounds": ~(bounding.exact | corrected) & (bounding.method != _NONE),
            "fit.approximate_bounds.corrected": corrected,
            "fit.heavy_ties": has_heavy_ties(lots.failures),
            **cautions,
        },
        own={},
    )
