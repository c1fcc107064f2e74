"""An accelerated test from end to end: check the levels, fit, and work out what is reported."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from app.compute.accelerated.cautions import bound_cautions, fit_cautions
from app.compute.accelerated.distributions import STANDARD
from app.compute.accelerated.linear import GivenEstimates, fit_line, summarise_levels
from app.compute.accelerated.mle import fit_by_likelihood
from app.compute.accelerated.model import ModelFit
from app.compute.accelerated.options import AcceleratedMethod, AcceleratedOptions, LifeDistribution
from app.compute.accelerated.quantities import Quantities, quantities_of
from app.compute.accelerated.stresses import StressScaling, check_stresses
from app.compute.arrays import Floats, Ints
from app.compute.errors import InvalidDataError, UnsupportedCombinationError
from app.compute.notices import Notice
from app.compute.samples.lots import Lots
from app.compute.samples.packing import SampleData, pack
from app.compute.weibull.linear import LinearTables


class LevelData(Protocol):
    @property
    def stresses(self) -> Sequence[float]: ...
    @property
    def sample(self) -> SampleData | None: ...
    @property
    def estimates(self) -> GivenEstimates | None: ...


@dataclass(frozen=True)
class AcceleratedAnalysis:
    options: AcceleratedOptions
    stresses: Floats
    """A row for each level."""
    sample_sizes: Ints
    failure_counts: Ints
    lots: Lots
    """The samples of the levels that have one, in order."""
    fit: ModelFit
    quantities: Quantities
    notices: list[Notice]


def analyse(
    levels: Sequence[LevelData], options: AcceleratedOptions, tables: LinearTables
) -> AcceleratedAnalysis:
    _check_request(levels, options)
    lots = _packed_samples(levels)
    stresses = np.array([level.stresses for level in levels], dtype=float)
    scaling = StressScaling.of(options.relationships, stresses)
    if options.use_stresses:
        scaling.check_reach(np.array(options.use_stresses))
    if options.method is AcceleratedMethod.LINEAR:
        summaries = summarise_levels(lots, [level.estimates for level in levels], tables)
        sample_sizes, failure_counts = summaries.sample_sizes, summaries.failure_counts
        fit = fit_line(summaries, stresses, scaling)
    else:
        sample_sizes = lots.sample_size.astype(np.int64)
        failure_counts = lots.failure_count.astype(np.int64)
        fit = fit_by_likelihood(lots, stresses, scaling, STANDARD[options.distribution])
    quantities = quantities_of(fit.model, stresses, options)
    notices = [
        *fit_cautions(fit, stresses, failure_counts, options),
        *bound_cautions(quantities, options),
    ]
    return AcceleratedAnalysis(
        options, stresses, sample_sizes, failure_counts, lots, fit, quantities, notices
    )


def _check_request(levels: Sequence[LevelData], options: AcceleratedOptions) -> None:
    is_linear = options.method is AcceleratedMethod.LINEAR
    if is_linear and options.distribution is not LifeDistribution.WEIBULL:
        raise UnsupportedCombinationError(
            f"The method linear is for the Weibull distribution. For {options.distribution}, "
            "use mle.",
            "/method",
            "/distribution",
        )
    for position, level in enumerate(levels):
        pointer = f"/levels/{position}"
        check_stresses(options.relationships, level.stresses, f"{pointer}/stresses")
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
    if options.use_stresses:
        check_stresses(options.relationships, options.use_stresses, "/use_stresses")


def _packed_samples(levels: Sequence[LevelData]) -> Lots:
    samples = {position: level.sample for position, level in enumerate(levels) if level.sample}
    lots, faults = pack(list(samples.values()))
    if faults:
        fault, position = faults[min(faults)], list(samples)[min(faults)]
        named = type(fault)(f"Level {position + 1}: {fault.message}", *fault.pointers)
        raise named.under(f"/levels/{position}/sample")
    return lots
