"""What an accelerated fit reports, with bounds, in the caller's units."""

from dataclasses import dataclass

import numpy as np

from app.compute.accelerated.model import Kind, LifeStressModel, Targets
from app.compute.accelerated.options import AcceleratedOptions, LifeDistribution
from app.compute.accelerated.stresses import BOLTZMANN_EV
from app.compute.arrays import Flags, Floats
from app.compute.bands import Band
from app.compute.likelihood.families import quantile

_LOG_DOUBLE_RANGE = np.log([np.finfo(float).tiny, np.finfo(float).max])
_OF_STEPS = "step_scales", "factors"


@dataclass(frozen=True)
class StandardErrors:
    """NaN for a quantity that the model does not have, or that is known."""

    intercept: float
    slopes: list[float]
    sigma: float
    shape: float
    activation_energy_ev: float


@dataclass(frozen=True)
class Quantities:
    """A band is empty where the model, or a request without use stresses, has no such thing.

    A known parameter has no bounds.
    """

    intercept: Band
    slopes: Band
    sigma: Band
    shape: Band
    activation_energy_ev: Band
    use_scale: Band
    use_lives: Band
    use_mean: Band
    use_reliabilities: Band
    use_failure_rate: Band
    step_scales: Band
    acceleration_factors: Band
    """These two have an entry for each step of the profiles."""
    standard_errors: StandardErrors
    is_unbounded: bool
    """Whether some bound that was asked for is infinite on the log scale, or was not found."""
    is_out_of_range: bool
    """Whether some life, scale or factor is finite on the log scale, yet beyond a double."""
    has_infinite_mean: bool
    wald_in_use: bool
    """Whether the work limit left the parameters and the lives in use with Wald bounds."""
    wald_at_levels: bool


def quantities_of(
    model: LifeStressModel, stresses: Floats, options: AcceleratedOptions
) -> Quantities:
    confidence, scaling = options.confidence, model.scaling
    targets, offsets = _targets(model, stresses, options)
    is_of_steps = np.repeat([name in _OF_STEPS for name in targets], [*map(len, targets.values())])
    wald_in_use = model.exceeds_work_limit(int((~is_of_steps).sum()))
    wald_at_levels = model.exceeds_work_limit(int(is_of_steps.sum()))
    bands = _bands(model, targets, options, np.where(is_of_steps, wald_at_levels, wald_in_use))
    sided = {
        name: Band(*np.add(bands[name].sided(confidence), offset))
        for name, offset in offsets.items()
    }
    times = {name: band.rising(np.exp) for name, band in sided.items()}

    slopes = np.full((3, len(scaling.known_slopes)), np.nan)
    slopes[0] = scaling.known_slopes
    slopes[:, scaling.is_free] = np.divide(bands["slopes"].sided(confidence), scaling.half_ranges)
    sigma = bands["sigma"]
    if options.known_sigma is not None:
        sigma = Band(sigma.estimate, *np.full((2, 1), np.nan))
    shape = sigma.falling(np.reciprocal).sided(confidence)
    thermal = options.thermal_stresses if len(options.thermal_stresses) == 1 else []
    reliabilities = np.ones((3, len(options.reliability_times)))
    reliabilities[:, np.greater(options.reliability_times, 0)] = bands["z"].falling(
        lambda z: np.exp(model.standard.log_survival(z).value)
    )
    # A lower bound on life is an upper one on the rate.
    rates = sided["scale"].falling(lambda log_scale: np.exp(-log_scale))

    estimates, *limits = np.hstack([band for name, band in bands.items() if name != "z"])
    asked = np.array(limits)[[confidence.has_lower, confidence.has_upper]]
    every_log = np.hstack(list(sided.values()))
    return Quantities(
        intercept=bands["intercept"].sided(confidence),
        slopes=Band(*slopes),
        sigma=sigma.sided(confidence),
        shape=shape.at(slice(int(options.distribution.has_shape))),
        activation_energy_ev=Band(*slopes[:, thermal] * BOLTZMANN_EV),
        use_scale=times["scale"],
        use_lives=times["lives"],
        use_mean=times["mean"],
        use_reliabilities=Band(*reliabilities).sided(confidence),
        use_failure_rate=rates.at(slice(options.distribution is LifeDistribution.EXPONENTIAL)),
        step_scales=times["step_scales"],
        acceleration_factors=times["factors"],
        standard_errors=_standard_errors(model, thermal, options),
        is_unbounded=bool(
            (np.isfinite(model.sigma) and (np.isfinite(estimates) & ~np.isfinite(asked)).any())
            or (shape.lower == 0).any()
        ),
        is_out_of_range=bool(
            (np.isfinite(every_log) & (every_log != every_log.clip(*_LOG_DOUBLE_RANGE))).any()
        ),
        has_infinite_mean=bool(np.isinf(bands["mean"].estimate).any()),
        wald_in_use=wald_in_use,
        wald_at_levels=wald_at_levels,
    )


def _targets(
    model: LifeStressModel, stresses: Floats, options: AcceleratedOptions
) -> tuple[dict[str, Targets], dict[str, Floats]]:
    """By name; and for those that are logarithms of times or factors, their offsets."""
    scaling, size = model.scaling, len(model.coefficients)
    use = np.array([options.use_stresses]) if options.use_stresses else stresses[:0]
    in_use, use_offset = scaling.regressors(use), scaling.offsets(use)
    at_steps, step_offsets = scaling.regressors(stresses), scaling.offsets(stresses)
    compared = slice(None if len(use) else 0)
    quantiles = quantile(model.standard, np.array(options.life_fractions))[compared]
    log_times = np.log([time for time in options.reliability_times if time > 0]) - use_offset
    targets = {
        "intercept": Targets.of(Kind.POSITION, scaling.origin[None]),
        "slopes": Targets.of(Kind.POSITION, np.eye(size)[1:]),
        "sigma": Targets.of(Kind.SIGMA, np.zeros((1, size))),
        "scale": Targets.of(Kind.POSITION, in_use),
        "lives": Targets.of(Kind.POSITION, in_use, quantiles),
        "mean": Targets.of(Kind.MEAN, in_use),
        "z": Targets.of(Kind.Z, in_use, log_times),
        "step_scales": Targets.of(Kind.POSITION, at_steps),
        "factors": Targets.of(Kind.POSITION, in_use - at_steps[compared]),
    }
    offsets = dict.fromkeys(("scale", "lives", "mean"), use_offset)
    offsets |= {"step_scales": step_offsets, "factors": use_offset - step_offsets[compared]}
    return targets, offsets


def _bands(
    model: LifeStressModel, targets: dict[str, Targets], options: AcceleratedOptions, by_wald: Flags
) -> dict[str, Band]:
    """One search finds them all."""
    band = model.band(Targets.joined(targets.values()), options.confidence, by_wald)
    edges = np.cumsum([0, *map(len, targets.values())]).tolist()
    return dict(zip(targets, map(band.at, map(slice, edges, edges[1:])), strict=True))


def _standard_errors(
    model: LifeStressModel, thermal: list[int], options: AcceleratedOptions
) -> StandardErrors:
    scaling = model.scaling
    gradients = np.eye(len(model.covariance))
    gradients[0, :-1] = scaling.origin
    errors = model.standard_errors(gradients)
    slopes = np.full(len(scaling.known_slopes), np.nan)
    slopes[scaling.is_free] = errors[1:-1] / scaling.half_ranges
    is_estimated = options.known_sigma is None
    return StandardErrors(
        intercept=errors[0],
        slopes=slopes.tolist(),
        sigma=errors[-1] if is_estimated else np.nan,
        shape=model.shape_error if is_estimated and options.distribution.has_shape else np.nan,
        activation_energy_ev=next(iter(slopes[thermal]), np.nan) * BOLTZMANN_EV,
    )
