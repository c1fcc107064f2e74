"""One sample's rows on a family's axis, and a condensed copy that is quick to search."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.compute.arrays import Floats
from app.compute.life.nonparametric.positions import spread
from app.compute.likelihood.censored import Likelihood
from app.compute.likelihood.families import StandardDistribution
from app.compute.likelihood.observations import Observations
from app.compute.samples.ragged import Ragged

MOST_ROWS = 160
"""Of each kind, before they are condensed."""

_CLASSES_OF_WIDE_INTERVALS = 60
# Below this width, an interval may need the care that `Likelihood.of` gives it.
_NARROW = 1e-3


@dataclass(frozen=True)
class Rows:
    """Values of y. Their last axis runs over the rows; axes before it, over the trial points."""

    failures: Floats
    survivals: Floats
    interval_ends: Floats
    interval_widths: Floats
    counts: Floats
    """Of the failures, survivals and intervals in turn. An entry is a negative survival."""

    @classmethod
    def of(cls, lot: Observations) -> "Rows":
        """Of a batch of one. Equal rows are merged and all are sorted, so order cannot matter."""
        survivals, ends = lot.all_survivals, lot.interval_ends
        parts = [
            _merged(lot.failures.values, lot.failures.counts),
            _merged(survivals.values, survivals.counts),
            _merged(_paired(ends.values, lot.interval_widths), ends.counts),
        ]
        (failures, survived, spans), counts = zip(*parts, strict=True)
        return cls(failures, survived, spans.real, spans.imag, np.concatenate(counts))

    def __len__(self) -> int:
        return len(self.counts)

    @cached_property
    def survival_columns(self) -> slice:
        first = self.failures.shape[-1]
        return slice(first, first + self.survivals.shape[-1])

    @cached_property
    def failure_counts(self) -> Floats:
        """`counts`, with 0 for the survivals."""
        counts = self.counts.copy()
        counts[self.survival_columns] = 0
        return counts

    def pieces(self, size: int) -> Iterator["Rows"]:
        """Runs of at most so many rows, which stay in the processor's cache."""
        survivals = self.survival_columns
        for start in range(0, len(self), size):
            every, of_survivals, of_intervals = (
                slice(max(start - before, 0), max(start + size - before, 0))
                for before in (0, survivals.start, survivals.stop)
            )
            yield Rows(
                self.failures[every],
                self.survivals[of_survivals],
                self.interval_ends[of_intervals],
                self.interval_widths[of_intervals],
                self.counts[every],
            )

    def terms(self, standard: StandardDistribution, mu: Floats, sigma: Floats) -> Floats:
        """[term, point, population, row], for [point, population, 1] of μ and σ.

        The terms are a row's log-probability, its slopes in γ and τ, and its negated curvatures
        in γγ, γτ and ττ, at the (γ, τ) = (0, 1) that stands for this μ and σ.
        """
        parts = []
        for values, function in (
            (self.failures, standard.log_density),
            (self.survivals, standard.log_survival),
        ):
            if values.shape[-1]:
                z = (values - mu) / sigma
                value, slope, curvature = function(z)
                mixed = curvature * z
                parts.append(np.array([value, -slope, slope * z, -curvature, mixed, -mixed * z]))
        if self.failures.shape[-1]:
            # A density has the factor τ/σ.
            parts[0][0] -= np.log(sigma)
            parts[0][2::3] += 1
        if self.interval_ends.shape[-1]:
            z = (self.interval_ends - mu) / sigma
            parts.append(_interval_terms(standard, z, self.interval_widths / sigma))
        return np.concatenate(parts, axis=-1)

    @cached_property
    def condensed(self) -> "Rows":
        """With near rows pooled at their mean, which keeps the likelihood to the first order."""
        columns = self.survival_columns
        of_failures, of_survivals, of_intervals = np.split(
            self.counts, [columns.start, columns.stop]
        )
        left = of_survivals > 0
        parts = [
            _pooled(of_failures, self.failures),
            _pooled(of_survivals[left], self.survivals[left]),
            _pooled(of_survivals[~left], self.survivals[~left]),
            _pooled(of_intervals, self.interval_ends, self.interval_widths),
        ]
        failures, suspensions, entries, intervals = parts
        counts = np.concatenate([part[0] for part in parts])
        if len(counts) == len(self):
            return self
        survivals = np.append(suspensions[1], entries[1])
        return Rows(failures[1], survivals, intervals[1], intervals[2], counts)


class _Singles(Ragged):
    """Lots of one row each, for which there is nothing to repeat or to sum."""

    def spread(self, per_lot: np.ndarray) -> np.ndarray:
        return per_lot.copy()

    def sum(self, per_row: Floats) -> Floats:
        return per_row

    sums = sum


def _interval_terms(standard: StandardDistribution, z: Floats, widths: Floats) -> Floats:
    """The likelihood of one population sums over a lot, so every row is made a lot."""
    theta = zeros, ones = np.array([[0.0], [1.0]]).repeat(z.size, axis=1)
    nothing, rows = Ragged.empty(z.size), _Singles(z.ravel(), ones, np.ones(z.size, np.int64))
    data = Observations(nothing, nothing, nothing, rows, widths.ravel())
    likelihood = Likelihood(data, standard, zeros)
    if widths.min() < _NARROW:
        likelihood = Likelihood.of(data, standard, zeros, ones)
    found = likelihood.expand(theta)
    (by_gammas, mixed), (_, by_taus) = found.information
    terms = np.array(
        [found.value + likelihood.constant, *found.gradient, by_gammas, mixed, by_taus]
    )
    return terms.reshape(-1, *z.shape)


def _paired(first: Floats, second: Floats) -> np.ndarray:
    pairs = first.astype(complex)
    pairs.imag = second
    return pairs


def _merged(values: np.ndarray, counts: Floats) -> tuple[np.ndarray, Floats]:
    distinct, places = np.unique(values, return_inverse=True)
    totals = np.bincount(places, counts).astype(float)
    return distinct[totals != 0], totals[totals != 0]


def _pooled(counts: Floats, values: Floats, widths: Floats | None = None) -> list[Floats]:
    """The counts, the mean values and the mean widths of classes."""
    columns = [values] if widths is None else [values, widths]
    if len(values) <= MOST_ROWS:
        return [counts, *columns]
    if widths is None:
        classes = _classes(values, MOST_ROWS)
    else:
        # Narrow intervals need fine classes of their place, and wide ones only coarse classes.
        span = np.ptp(values) or 1.0
        octaves = np.floor(2 * np.log2((widths / span).clip(2.0**-8, 2.0**8)))
        octaves[np.isinf(widths)] = np.inf
        coarse = _classes(values, _CLASSES_OF_WIDE_INTERVALS)
        places = np.where(octaves > -16, coarse, _classes(values, MOST_ROWS))
        classes = _paired(places, octaves)
    members = np.unique(classes, return_inverse=True)[1]
    totals = np.bincount(members, counts).astype(float)
    return [totals, *(np.bincount(members, counts * column) / totals for column in columns)]


def _classes(values: Floats, most: int) -> np.ndarray:
    """Narrow where the rising values crowd, and never across a wide gap between them."""
    even = np.linspace(values[0], values[-1], most // 2)
    return np.union1d(spread(values, most // 2), even).searchsorted(values)
