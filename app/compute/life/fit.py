"""Fit many lots by maximum likelihood in any family, each with the best bounds for its design."""

from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from app.compute.arrays import Flags, Floats
from app.compute.errors import NoEstimateError, UnsupportedCombinationError
from app.compute.life.normal import NormalPivots
from app.compute.likelihood.batch import (
    CHUNK_ROWS,
    BatchFit,
    check_profile_work,
    screened,
    unrefused,
)
from app.compute.likelihood.bounded import Bounding, bounded_fits
from app.compute.likelihood.conditional import conditional_limits
from app.compute.likelihood.existence import (
    NOT_REPRESENTABLE,
    ONLY_THE_TAIL,
    Refusals,
    without_maximum,
)
from app.compute.likelihood.families import EXTREME_VALUE, FAMILIES, NORMAL, Distribution, Family
from app.compute.likelihood.figures import Asked, Frame
from app.compute.likelihood.lots import LotFits, fit_lots
from app.compute.likelihood.observations import Observations, observe
from app.compute.likelihood.targets import Limits, Targets
from app.compute.numerics.chunks import chunks
from app.compute.samples.lots import ENDING_AT_A_FAILURE, Design, Lots
from app.compute.samples.sent import Faults
from app.compute.weibull.conditional import ExtremeValuePivots
from app.compute.weibull.estimation import WeibullTables
from app.compute.weibull.fit import fit_weibull
from app.compute.weibull.options import FitOptions, IntervalMethod


class LifeIntervalChoice(StrEnum):
    """`auto` takes an exact method where the design has one, and otherwise likelihood ratio."""

    AUTO = "auto"
    LIKELIHOOD_RATIO = "likelihood_ratio"
    WALD = "wald"
    NONE = "none"


class LifeIntervalMethod(StrEnum):
    """How the bounds were found."""

    CONDITIONAL = "conditional"
    CHI_SQUARE = "chi_square"
    NONCENTRAL_T = "noncentral_t"
    LIKELIHOOD_RATIO = "likelihood_ratio"
    WALD = "wald"
    NONE = "none"


@dataclass(frozen=True)
class LifeOptions:
    distribution: Distribution
    asked: Asked = Asked()  # noqa: RUF009 (immutable)
    known_shape: float | None = None
    interval_method: LifeIntervalChoice = LifeIntervalChoice.AUTO
    small_sample_correction: bool | None = None

    def __post_init__(self) -> None:
        family = self.family
        if self.known_shape is not None and (family.fixed_sigma or not family.is_logarithmic):
            raise UnsupportedCombinationError(
                f"Distribution {self.distribution} has no shape to fix. Leave known_shape out, or "
                "use weibull, lognormal or loglogistic.",
                "/known_shape",
                "/distribution",
            )

    @property
    def family(self) -> Family:
        return FAMILIES[self.distribution]

    @property
    def location(self) -> float | None:
        """What `pack` needs: the lower end of the family's times, if it has one."""
        return 0.0 if self.family.is_logarithmic else None

    @property
    def known_sigma(self) -> float | None:
        return 1 / self.known_shape if self.known_shape else self.family.fixed_sigma

    @property
    def as_weibull(self) -> FitOptions:
        return FitOptions(
            known_shape=self.known_shape or self.family.fixed_sigma,
            interval_method=IntervalMethod(self.interval_method),
            asked=self.asked,
            small_sample_correction=self.small_sample_correction,
        )


@np.errstate(all="ignore")
def fit_life(lots: Lots, faulty: Faults, options: LifeOptions, tables: WeibullTables) -> BatchFit:
    """Fit every lot but those already known to be `faulty`. A fit's own figure is its `aicc`."""
    family = options.family
    if family.standard is EXTREME_VALUE and family.is_logarithmic:
        batch = fit_weibull(lots, faulty, options.as_weibull, tables)
    else:
        batch = _fit_batch(lots, faulty, options)
    parameters = 1 if options.known_sigma else 2
    parts = [
        replace(fits, own={"aicc": aicc(fits.log_likelihood, parameters, fits.lots.sample_size)})
        for fits in batch.parts
    ]
    return BatchFit(parts, batch.faults)


def aicc(log_likelihood: Floats, parameters: int, sample_size: Floats) -> Floats:
    """Hurvich and Tsai's; NaN where the units are too few for it."""
    spare = np.where(sample_size > parameters + 1, sample_size - parameters - 1, np.nan)
    return -2 * log_likelihood + 2 * parameters * (1 + (parameters + 1) / spare)


def refusals(lots: Lots, options: LifeOptions) -> Refusals:
    message = (
        "The sample has no failure, so nothing can be estimated. For lower bounds on the life and "
        "the reliability, use distribution exponential, or weibull with known_shape."
    )
    yield lots.failure_count == 0, NoEstimateError(message, "/sample/failures")
    advice = (
        "Give known_shape." if options.family.is_logarithmic else "Use distribution exponential."
    )
    yield from without_maximum(lots, options.location, options.known_sigma is not None, advice)


def _fit_batch(lots: Lots, faulty: Faults, options: LifeOptions) -> BatchFit:
    faults, family = dict(faulty), options.family
    lots, numbers = screened(lots, faults, lambda sound: refusals(sound, options))
    bounding = _choose_bounding(lots, options)
    check_profile_work(lots, bounding.profiled, options.asked)
    parts = []
    for chunk in chunks(
        np.arange(len(lots)), lots.row_count + options.asked.figure_count, CHUNK_ROWS
    ):
        part = lots.take(chunk)
        data, axis = observe(part, family.is_logarithmic)
        fits = fit_lots(data, family.standard, options.known_sigma)
        reasons = (~fits.found & part.has_entries, ONLY_THE_TAIL), (~fits.found, NOT_REPRESENTABLE)
        kept = unrefused(faults, numbers[chunk], reasons)
        if len(kept) < len(chunk):
            part, data, axis = part.take(kept), data.take(kept), axis.take(kept)
            fits = LotFits(fits.mu[kept], fits.sigma[kept])
        if len(some := chunk[kept]):
            frame = Frame.of(options.asked, family, axis, fits)
            parts.append(bounded_fits(numbers[some], part, data, frame, bounding.take(some), fits))
    return BatchFit(parts, faults)


def _choose_bounding(lots: Lots, options: LifeOptions) -> Bounding:
    choice, standard = options.interval_method, options.family.standard
    sigma_is_known = options.known_sigma is not None
    designs: tuple[Design, ...] = ()
    method = LifeIntervalMethod.LIKELIHOOD_RATIO
    if choice is not LifeIntervalChoice.AUTO:
        method = LifeIntervalMethod(choice)
    elif not sigma_is_known and options.asked.age is None:
        if standard is EXTREME_VALUE:
            method, designs = LifeIntervalMethod.CONDITIONAL, ENDING_AT_A_FAILURE
        elif standard is NORMAL:
            method, designs = LifeIntervalMethod.NONCENTRAL_T, (Design.COMPLETE,)
    exact = lots.has_design(*designs) & ~lots.has_entries
    profiled = ~exact & (method not in (LifeIntervalMethod.WALD, LifeIntervalMethod.NONE))

    def own_limits(data: Observations, targets: Targets, _: Flags) -> Limits:
        if standard is NORMAL:
            return conditional_limits(NormalPivots(data.failure_count), targets)
        return conditional_limits(ExtremeValuePivots.of(data), targets)

    corrects = options.as_weibull.corrects
    return Bounding(method.value, profiled, exact, corrects, sigma_is_known, own_limits)
