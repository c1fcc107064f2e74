"""An accelerated test from end to end: check the levels, fit, and work out what is reported."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from app.compute.accelerated.cautions import bound_cautions, fit_cautions
from app.compute.accelerated.checks import (
    LevelData,
    check_request,
    check_within_profiles,
    packed_samples,
)
from app.compute.accelerated.existence import NO_FAILURE
from app.compute.accelerated.exposure import Moments
from app.compute.accelerated.known import ChiSquareModel, CountedModel, SurvivalModel
from app.compute.accelerated.linear import fit_line, summarise_levels
from app.compute.accelerated.mle import fit_constant_stresses
from app.compute.accelerated.model import ModelFit, SeparateFits
from app.compute.accelerated.options import AcceleratedMethod, AcceleratedOptions
from app.compute.accelerated.profiles import Profiles
from app.compute.accelerated.quantities import Quantities, quantities_of
from app.compute.accelerated.stepped import fit_steps
from app.compute.accelerated.stresses import StressScaling
from app.compute.arrays import Ints
from app.compute.errors import NoEstimateError
from app.compute.likelihood.censored import Likelihood
from app.compute.likelihood.families import EXTREME_VALUE
from app.compute.likelihood.observations import Observations, on_log_axis
from app.compute.notices import Notice
from app.compute.samples.lots import Design, Lots
from app.compute.weibull.linear import LinearTables


@dataclass(frozen=True)
class AcceleratedAnalysis:
    options: AcceleratedOptions
    profiles: Profiles
    """With the steps that some unit reached."""
    sample_sizes: Ints
    step_failures: Ints
    """For each step of `profiles`."""
    lots: Lots
    """The samples of the levels that have one, in order."""
    fit: ModelFit
    quantities: Quantities
    notices: list[Notice]


def analyse(
    levels: Sequence[LevelData], options: AcceleratedOptions, tables: LinearTables
) -> AcceleratedAnalysis:
    check_request(levels, options)
    lots, profiles = packed_samples(levels), Profiles.of(levels)
    if options.method is AcceleratedMethod.MLE:
        check_within_profiles(lots, profiles)
        profiles = profiles.reached_by(lots)
    scaling = StressScaling.of(options, profiles.stresses)
    if options.use_stresses:
        scaling.check_reach(np.array(options.use_stresses))
    if options.method is AcceleratedMethod.LINEAR:
        summaries = summarise_levels(lots, [level.estimates for level in levels], tables)
        sample_sizes, step_failures = summaries.sample_sizes, summaries.failure_counts
        fit = fit_line(summaries, profiles.stresses, scaling)
    else:
        sample_sizes = lots.sample_size.astype(np.int64)
        step_failures = profiles.failure_counts(lots)
        fit = _fit_by_likelihood(lots, profiles, step_failures, scaling, options)
    quantities = quantities_of(fit.model, profiles.stresses, options)
    notices = [
        *fit_cautions(fit, profiles, step_failures, options),
        *bound_cautions(quantities, options),
    ]
    return AcceleratedAnalysis(
        options, profiles, sample_sizes, step_failures, lots, fit, quantities, notices
    )


def _fit_by_likelihood(
    lots: Lots,
    profiles: Profiles,
    step_failures: Ints,
    scaling: StressScaling,
    options: AcceleratedOptions,
) -> ModelFit:
    standard, sigma, stresses = (
        options.distribution.standard,
        options.known_sigma,
        profiles.stresses,
    )
    unit, zeros = float(lots.longest.max()) or 1.0, np.zeros(len(lots))
    data, axis = on_log_axis(lots, zeros, unit=zeros + unit)

    def moments(data: Observations) -> Moments:
        levels = Likelihood.of(data, standard, zeros, zeros + 1)
        regressors, offsets = scaling.regressors(stresses), scaling.offsets(stresses)
        return Moments.of(levels, unit, profiles, regressors, offsets)

    only_scale_is_free = sigma is not None and not scaling.is_free.any()
    if not step_failures.any():
        if sigma is None or not only_scale_is_free:
            raise NoEstimateError(NO_FAILURE, "/levels")
        survivals = moments(data).observations(np.zeros(1)).all_survivals
        bound = SurvivalModel.of(survivals, scaling, standard, sigma, options.confidence)
        return ModelFit(bound, SeparateFits.by_likelihood(zeros + np.nan, zeros + np.nan))
    if profiles.has_steps:
        fit = fit_steps(moments(data), stresses[step_failures > 0], scaling, options)
    else:
        fit = fit_constant_stresses(data, np.log(unit), stresses, scaling, options)
    of_times = fit.model.log_likelihood + float(axis.log_jacobian(data).sum())
    model = replace(fit.model, log_likelihood=of_times)
    if only_scale_is_free:
        count = float(step_failures.sum())
        ends_at_failures = bool(lots.has_design(Design.COMPLETE, Design.FAILURE_TERMINATED).all())
        if standard is EXTREME_VALUE and not data.has_intervals:
            model = ChiSquareModel.of(model, count, ends_at_failures)
        elif not ends_at_failures and options.small_sample_correction is not False:
            model = CountedModel.of(model, count)
    return replace(fit, model=model)
