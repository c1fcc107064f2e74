"""What an accelerated fit reports, with bounds, in the caller's units."""

from dataclasses import dataclass

import numpy as np

from app.compute.accelerated.model import Band, LifeStressModel
from app.compute.accelerated.options import AcceleratedOptions, LifeDistribution
from app.compute.accelerated.stresses import BOLTZMANN_EV
from app.compute.arrays import Floats

_LOG_DOUBLE_RANGE = np.log([np.finfo(float).tiny, np.finfo(float).max])


@dataclass(frozen=True)
class StandardErrors:
    """NaN for a quantity that the model does not have."""

    intercept: float
    slopes: list[float]
    sigma: float
    shape: float
    activation_energy_ev: float


@dataclass(frozen=True)
class Quantities:
    """A band is empty where the model, or a request without use stresses, has no such thing."""

    intercept: Band
    slopes: Band
    sigma: Band
    shape: Band
    activation_energy_ev: Band
    use_scale: Band
    use_lives: Band
    level_scales: Band
    acceleration_factors: Band
    standard_errors: StandardErrors
    is_unbounded: bool
    """Whether some bound that was asked for is infinite on the log scale, or was not found."""
    is_out_of_range: bool
    """Whether some life, scale or factor is finite on the log scale, yet beyond a double."""
    wald_in_use: bool
    """Whether the work limit left the parameters and the lives in use with Wald bounds."""
    wald_at_levels: bool


def quantities_of(
    model: LifeStressModel, stresses: Floats, options: AcceleratedOptions
) -> Quantities:
    scaling, confidence = model.scaling, options.confidence
    size = len(model.parameters)
    parameter_targets = np.eye(size)
    parameter_targets[0, :-1] = scaling.origin
    at_levels, level_offsets = model.life_targets(stresses, np.zeros(1)), scaling.offsets(stresses)
    in_use = factors = np.empty((0, size))
    use_offset = factor_offsets = np.empty(0)
    if options.use_stresses:
        use = np.array([options.use_stresses])
        quantiles = np.append(0, model.standard.quantile(np.array(options.life_fractions)))
        in_use, use_offset = model.life_targets(use, quantiles), scaling.offsets(use)
        factors, factor_offsets = in_use[0] - at_levels, use_offset - level_offsets

    main_targets = np.vstack([parameter_targets, in_use])
    level_targets = np.vstack([at_levels, factors])
    main, levels = model.band(main_targets, confidence), model.band(level_targets, confidence)
    sigma = main.at(slice(size - 1, size))
    is_weibull = options.distribution is LifeDistribution.WEIBULL
    shape = sigma.reciprocal().at(slice(int(is_weibull))).sided(confidence)
    limits = np.hstack([main, levels])[1:][[confidence.has_lower, confidence.has_upper]]
    main, levels = main.sided(confidence), levels.sided(confidence)
    slopes = main.at(slice(1, size - 1)).over(scaling.half_ranges)
    log_lives = main.at(slice(size, None))
    lives = log_lives.exp(use_offset)
    logs = np.hstack(
        [np.add(log_lives, use_offset), np.add(levels, np.append(level_offsets, factor_offsets))]
    )
    thermal = [i for i, kind in enumerate(options.relationships) if kind.is_thermal]
    energy = slice(thermal[0], thermal[0] + 1) if len(thermal) == 1 else slice(0)

    errors = model.standard_errors(parameter_targets)
    slope_errors = errors[1:-1] / scaling.half_ranges
    return Quantities(
        intercept=main.at(slice(1)),
        slopes=slopes,
        sigma=sigma.sided(confidence),
        shape=shape,
        activation_energy_ev=slopes.at(energy).over(1 / BOLTZMANN_EV),
        use_scale=lives.at(slice(1)),
        use_lives=lives.at(slice(1, None)),
        level_scales=levels.at(slice(len(stresses))).exp(level_offsets),
        acceleration_factors=levels.at(slice(len(stresses), None)).exp(factor_offsets),
        standard_errors=StandardErrors(
            intercept=errors[0],
            slopes=slope_errors.tolist(),
            sigma=errors[-1],
            shape=model.shape_error if is_weibull else np.nan,
            activation_energy_ev=next(iter(slope_errors[energy]), np.nan) * BOLTZMANN_EV,
        ),
        is_unbounded=not np.isfinite(limits).all() or bool((shape.lower == 0).any()),
        is_out_of_range=bool((np.isfinite(logs) & (logs != logs.clip(*_LOG_DOUBLE_RANGE))).any()),
        wald_in_use=model.exceeds_work_limit(len(main_targets)),
        wald_at_levels=model.exceeds_work_limit(len(level_targets)),
    )
