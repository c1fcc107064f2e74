"""Tests on repair histories: for a trend, of the power law, and for unlike systems."""

from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

import numpy as np
from scipy.special import chdtrc, ndtr

from app.compute.arrays import Floats
from app.compute.field.histories import Histories

_FEWEST_FOR_FIT_TEST = 3
_SIMULATIONS = 19_999
# The statistic's distribution hardly changes beyond this many repairs.
_LARGEST_SIMULATED = 60
_SEED = 1974


class RepairTrend(StrEnum):
    """`worsening`: repairs come ever more often. `none`: the data show no trend."""

    IMPROVING = "improving"
    NONE = "none"
    WORSENING = "worsening"


@dataclass(frozen=True)
class Verdict:
    statistic: float
    p_value: float


@dataclass(frozen=True)
class TrendVerdict(Verdict):
    trend: RepairTrend


def laplace_test(histories: Histories, significance: float) -> TrendVerdict | None:
    """At constant rates, alike or not, a repair's age is uniform up to its system's end."""
    repairs, latest = histories.free_repairs, histories.ends.max()
    ends = repairs.spread(histories.ends)
    if not ends.any():
        return None
    spread = np.sqrt(np.sum((ends / latest) ** 2) / 12)
    statistic = float(np.sum((repairs.values - ends / 2) / latest) / spread)
    p_value = float(2 * ndtr(-abs(statistic)))
    direction = RepairTrend.WORSENING if statistic > 0 else RepairTrend.IMPROVING
    return TrendVerdict(
        statistic, p_value, direction if p_value < significance else RepairTrend.NONE
    )


def cramer_von_mises_test(histories: Histories) -> Verdict | None:
    """Crow's test. Under a power law each ln(end/age) is exponential, with rate shape."""
    repairs = histories.free_repairs
    gaps = np.log(repairs.spread(histories.ends)) - np.log(repairs.values)
    if len(gaps) < _FEWEST_FOR_FIT_TEST or not gaps.any():
        return None
    statistic = float(_cramer_von_mises(gaps))
    simulated = _simulated_statistics(min(len(gaps), _LARGEST_SIMULATED))
    as_large = int(np.count_nonzero(simulated >= statistic))
    return Verdict(statistic, (1 + as_large) / (1 + _SIMULATIONS))


def _cramer_von_mises(gaps: Floats) -> Floats:
    """Along the last axis, with the unbiased shape (m − 1)/Σ gaps."""
    count = gaps.shape[-1]
    uniforms = np.sort(np.exp(-gaps * (count - 1) / gaps.sum(axis=-1, keepdims=True)))
    distances = uniforms - (np.arange(count) + 0.5) / count
    statistic: Floats = np.sum(distances**2, axis=-1) + 1 / (12 * count)
    return statistic


@lru_cache(maxsize=_LARGEST_SIMULATED)
def _simulated_statistics(count: int) -> Floats:
    return _cramer_von_mises(
        np.random.default_rng(_SEED).standard_exponential((_SIMULATIONS, count))
    )


def unlike_systems_test(histories: Histories, shape: float) -> Verdict | None:
    """Whether the systems' counts scatter more than one power law allows.

    Given their total, the counts are multinomial. Pearson's χ² would turn on a single repair of a
    young system, so the squares are summed unweighted, and referred to a χ² with the same first
    three cumulants as they have for Poisson counts.
    """
    timed = ~histories.ends_at_repair & (histories.ends > 0)
    counts, ends = histories.repairs.sizes[timed], histories.ends[timed]
    if len(counts) < 2 or counts.sum() < 2:
        return None
    exposures = (ends / ends.max()) ** shape
    means = counts.sum() * exposures / exposures.sum()
    excess = float(np.sum((counts - means) ** 2 - counts) + means @ means / counts.sum())
    variance = 2 * means @ means
    third_cumulant = np.sum(8 * means**3 + 4 * means**2)
    degrees = 8 * variance**3 / third_cumulant**2
    statistic = excess / np.sqrt(variance)
    chi_square = max(degrees + statistic * np.sqrt(2 * degrees), 0.0)
    return Verdict(float(statistic), float(chdtrc(degrees, chi_square)))
