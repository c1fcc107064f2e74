"""The faults of an accelerated request that show before any fit."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from app.compute.accelerated.linear import GivenEstimates
from app.compute.accelerated.options import AcceleratedMethod, AcceleratedOptions, LifeDistribution
from app.compute.accelerated.profiles import ProfileData, Profiles
from app.compute.accelerated.stresses import check_stresses
from app.compute.errors import InvalidDataError, UnsupportedCombinationError
from app.compute.samples.lots import Lots
from app.compute.samples.packing import pack
from app.compute.samples.sent import SampleData

MAX_STEP_CELLS = 50_000
"""Levels times the steps of the longest profile."""


class LevelData(ProfileData, Protocol):
    @property
    def sample(self) -> SampleData | None: ...
    @property
    def estimates(self) -> GivenEstimates | None: ...


def check_request(levels: Sequence[LevelData], options: AcceleratedOptions) -> None:
    _check_known(options)
    is_linear = options.method is AcceleratedMethod.LINEAR
    if is_linear:
        _check_linear(levels, options)
    for position, level in enumerate(levels):
        pointer = f"/levels/{position}"
        _check_profile(level, options, pointer)
        if (level.sample is None) == (level.estimates is None):
            found = (
                "neither sample nor estimates" if level.sample is None else "sample and estimates"
            )
            raise InvalidDataError(f"Level {position + 1} has {found}. Give one of them.", pointer)
        if level.estimates and not is_linear:
            raise UnsupportedCombinationError(
                f"Level {position + 1} gives estimates, and mle needs the data. Give its sample, "
                "or use the method linear.",
                f"{pointer}/estimates",
                "/method",
            )
    if len(levels) * max(len(level.steps or ()) for level in levels) > MAX_STEP_CELLS:
        raise InvalidDataError(
            f"The levels times the steps of the longest profile are over {MAX_STEP_CELLS:,}, which "
            "is the limit. Put the units that share a profile in one level.",
            "/levels",
        )
    if options.use_stresses:
        check_stresses(options.relationships, options.use_stresses, "/use_stresses")
    elif options.reliability_times:
        raise InvalidDataError(
            "reliability_times are for the life in use. Give use_stresses too.",
            "/use_stresses",
            "/reliability_times",
        )


def packed_samples(levels: Sequence[LevelData]) -> Lots:
    """Of the levels that have one, in order."""
    samples = {position: level.sample for position, level in enumerate(levels) if level.sample}
    lots, faults = pack(list(samples.values()))
    if faults:
        fault, position = faults[min(faults)], list(samples)[min(faults)]
        named = type(fault)(f"Level {position + 1}: {fault.message}", *fault.pointers)
        raise named.under(f"/levels/{position}/sample")
    return lots


def check_within_profiles(lots: Lots, profiles: Profiles) -> None:
    ends = profiles.ends.largest()
    for level in np.flatnonzero(lots.longest > ends).tolist():
        failed = max(lots.failures.largest()[level], lots.intervals.largest()[level])
        event = f"a failure at {failed:.15g}"
        if failed <= ends[level]:
            event = f"a unit still on test at {lots.longest[level]:.15g}"
        raise InvalidDataError(
            f"Level {level + 1} has {event}, after its last step ends at {ends[level]:.15g}, so "
            "the stress there is unknown. Lengthen the last step or add one. Each end is a time "
            "from the start of the test, not a duration.",
            f"/levels/{level}/sample",
            f"/levels/{level}/steps/{profiles.ends.sizes[level] - 1}/end",
        )


def _check_profile(level: LevelData, options: AcceleratedOptions, pointer: str) -> None:
    if bool(level.stresses) == bool(level.steps):
        found = "stresses and steps" if level.steps else "neither stresses nor steps"
        raise InvalidDataError(
            f"{pointer[1:]} has {found}. Give one of them.", f"{pointer}/stresses"
        )
    if level.stresses:
        check_stresses(options.relationships, level.stresses, f"{pointer}/stresses")
    start = 0.0
    for position, step in enumerate(level.steps or ()):
        place = f"{pointer}/steps/{position}"
        check_stresses(options.relationships, step.stresses, f"{place}/stresses")
        if step.end <= start:
            raise InvalidDataError(
                f"{place[1:]}/end is {step.end:.15g}, and the step before it ends at {start:.15g}. "
                "Give each end as a time from the start of the test, not as a duration.",
                f"{place}/end",
            )
        start = step.end


def _check_known(options: AcceleratedOptions) -> None:
    slopes, thermal = options.known_slopes, options.thermal_stresses
    if slopes and len(slopes) != len(options.relationships):
        raise InvalidDataError(
            f"known_slopes has {len(slopes)} values and relationships has "
            f"{len(options.relationships)}. Give one for each, with null for a slope to estimate.",
            "/known_slopes",
        )
    if options.known_activation_energy_ev is not None:
        if len(thermal) != 1:
            raise UnsupportedCombinationError(
                "known_activation_energy_ev needs exactly one arrhenius or eyring stress, and "
                f"there are {len(thermal)}. Use known_slopes.",
                "/known_activation_energy_ev",
                "/relationships",
            )
        if slopes and slopes[thermal[0]] is not None:
            raise UnsupportedCombinationError(
                f"known_activation_energy_ev and known_slopes/{thermal[0]} fix the same slope. "
                "Give one of them.",
                "/known_activation_energy_ev",
                f"/known_slopes/{thermal[0]}",
            )
    is_exponential = options.distribution is LifeDistribution.EXPONENTIAL
    if is_exponential and options.known_shape not in (None, 1):
        raise UnsupportedCombinationError(
            "The exponential distribution has no shape to choose. Leave known_shape out, or use "
            "weibull.",
            "/known_shape",
            "/distribution",
        )


def _check_linear(levels: Sequence[LevelData], options: AcceleratedOptions) -> None:
    stepped = [f"levels/{position}/steps" for position, level in enumerate(levels) if level.steps]
    beyond = {
        "distribution": options.distribution is not LifeDistribution.WEIBULL,
        "known_slopes": any(slope is not None for slope in options.known_slopes),
        "known_activation_energy_ev": options.known_activation_energy_ev is not None,
        "known_shape": options.known_shape is not None,
        "small_sample_correction": options.small_sample_correction,
    }
    for name in [*filter(beyond.get, beyond), *stepped]:
        raise UnsupportedCombinationError(
            "The method linear estimates every parameter of a Weibull life at constant stresses. "
            f"For {options.distribution if name == 'distribution' else name}, use mle.",
            "/method",
            f"/{name}",
        )
