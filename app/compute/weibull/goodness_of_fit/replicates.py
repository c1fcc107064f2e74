"""Samples of the observed design from the hypothesis. Their times are cumulative hazards."""

from dataclasses import dataclass

import numpy as np

from app.compute.arrays import Floats, Ints
from app.compute.likelihood.observations import Observations
from app.compute.samples.lots import Design, Lots
from app.compute.samples.ragged import Ragged
from app.compute.weibull.goodness_of_fit.statistics import Exits

# A sample with more failures is simulated at this size, where both statistics are near their limit.
MOST_SIMULATED_FAILURES = 1000
_MOST_STOPS = 100
_STOPS_AFTER_THE_LAST_FAILURE = 20


def _to_scale(size: int, failures: float) -> tuple[int, float]:
    if failures <= MOST_SIMULATED_FAILURES:
        return size, failures
    return round(size * MOST_SIMULATED_FAILURES / failures), MOST_SIMULATED_FAILURES


@dataclass(frozen=True)
class OneStop:
    """Complete, or with all survivors stopped at the end.

    A refitted time-terminated sample keeps the observed failure count, which makes the statistics
    all but independent of the unknown fraction failed at the end.
    """

    design: Design
    size: int
    rows: int
    """The failures in each replicate, or the most that there can be."""
    end_fraction: float
    refit: bool

    @classmethod
    def of(
        cls, design: Design, size: int, count: int, end_fraction: float, refit: bool
    ) -> "OneStop":
        count_varies = design is Design.TIME_TERMINATED and not refit
        size, expected = _to_scale(size, size * end_fraction if count_varies else count)
        if count_varies:
            expected = min(size, expected + 8 * np.sqrt(expected) + 10)
        return cls(design, size, int(expected), end_fraction, refit)

    def draw(self, random: np.random.Generator, lots: int) -> Lots:
        """Sorted failure times by Rényi's sums of spacings."""
        fixed_end = self.design is Design.TIME_TERMINATED
        at_risk = self.rows if fixed_end and self.refit else self.size
        spacings = random.standard_exponential((lots, self.rows))
        times = (spacings / (at_risk - np.arange(self.rows))).cumsum(axis=1)
        if fixed_end and self.refit:
            times = -np.log1p(self.end_fraction * np.expm1(-times))
        ends = np.full(lots, -np.log1p(-self.end_fraction)) if fixed_end else times[:, -1]
        rows = Ragged(times.ravel(), np.ones(times.size), np.full(lots, self.rows))
        rows = rows.where(rows.values <= rows.spread(ends))
        survivors = Ragged(ends, self.size - rows.units, np.ones(lots, np.int64))
        return Lots.without_intervals(rows, survivors.where(survivors.counts > 0))


@dataclass(frozen=True)
class ManyStops:
    """Multiply censored, with the observed order of failures and suspensions.

    Under any independent censoring the failures are a Poisson process in the total hazard on test.
    So each gap between failures draws its exposure, and its suspensions keep their places in it.
    """

    size: int
    count: int
    at_risk: Floats
    """On average in each gap; the last is that after the last failure."""
    gaps: Ints
    places: Floats
    units: Floats
    """Of the suspensions: their gap, how far into it they lie, and how many they are."""

    @classmethod
    def of(cls, data: Observations) -> "ManyStops":
        """Of one standardised lot."""
        rows, failed, at_risk = Exits.of(data)
        hazards, observed = np.exp(rows.values), data.failure_count[0]
        exposures = np.cumsum(at_risk * np.diff(hazards, prepend=0))
        size, count = _to_scale(int(data.sample_size[0]), observed)
        ranks = np.round(np.linspace(0, observed, int(count) + 1)[1:])
        ends = np.append((rows.counts * failed).cumsum().searchsorted(ranks), len(hazards) - 1)
        edges = np.append(0, hazards[ends])
        lengths, scale = np.diff(edges), count / observed if observed else 1
        # Tied failures leave one after another.
        tied = (
            np.append(ranks - (rows.counts * failed).cumsum()[ends[:-1]], 0) + rows.counts[ends] - 1
        )
        mean = np.where(
            lengths > 0, np.diff(exposures[ends], prepend=0) / lengths, at_risk[ends] - tied
        )
        mean[-1] = mean[-1] if lengths[-1] > 0 else np.inf
        stops = np.flatnonzero(~failed)
        gaps = ends.searchsorted(stops)
        places = np.nan_to_num((hazards[stops] - edges[gaps]) / lengths[gaps])
        # Merged at their mean place, the suspensions of a gap keep their exposure.
        parts = (gaps == count) * np.ceil(places * _STOPS_AFTER_THE_LAST_FAILURE)
        _, firsts, classes = np.unique(gaps + parts, return_index=True, return_inverse=True)
        units = np.bincount(classes, rows.counts[stops]).astype(float)
        places = np.bincount(classes, rows.counts[stops] * places) / units
        return cls(size, int(count), mean * scale, gaps[firsts], places, units * scale)

    @property
    def rows(self) -> int:
        return self.count + len(self.gaps)

    def draw(self, random: np.random.Generator, lots: int) -> Lots:
        lengths = random.standard_exponential((lots, self.count + 1)) / self.at_risk
        edges = lengths.cumsum(axis=1)
        stops = edges[:, self.gaps] - (1 - self.places) * lengths[:, self.gaps]
        return Lots.without_intervals(
            Ragged(edges[:, :-1].ravel(), np.ones(lots * self.count), np.full(lots, self.count)),
            Ragged(stops.ravel(), np.tile(self.units, lots), np.full(lots, len(self.gaps))),
        )


@dataclass(frozen=True)
class Inspected:
    """Each unit draws its stop from the product-limit estimate of the suspensions (Efron, 1981).

    A failure within one of the cells is known only by that cell.
    """

    size: int
    rows: int
    stops: Floats
    shares: Floats
    cell_starts: Floats
    cell_ends: Floats

    @classmethod
    def of(cls, data: Observations, inspections: Floats) -> "Inspected":
        """Of one standardised lot. `inspections` may add times at which no failure was found."""
        exits = Exits.of(data)
        rows, _, left = exits.product_limit(~exits.failed)
        ends = np.sort(data.interval_ends.values)
        starts = np.sort(data.interval_ends.values - data.interval_widths)
        last = np.inf
        if not len(data.failures.values):
            edges = np.unique(np.concatenate([[-np.inf], starts, ends, rows.values, inspections]))
            # A start that was found by subtraction may miss the end that it equals.
            edges = edges[np.append(np.diff(edges) > 1e-12 * (1 + np.abs(edges[1:])), True)]
            starts, ends, last = edges[:-1], edges[1:], edges[-1]
        stops, left = np.append(rows.values, last), np.append(left, 1)
        chosen = np.flatnonzero(np.append(stops[1:] > stops[:-1], True))
        if len(chosen) > _MOST_STOPS:
            levels = np.linspace(0, 1, _MOST_STOPS + 1)[1:] - 1e-12
            chosen = chosen[np.unique(left[chosen].searchsorted(levels))]
        size, failures = _to_scale(int(data.sample_size[0]), data.failure_count[0])
        shares = np.maximum(np.diff(left[chosen], prepend=0), 0)
        rows_drawn = int(failures) + len(chosen)
        return cls(
            size,
            rows_drawn,
            np.exp(stops[chosen]),
            shares / shares.sum(),
            np.exp(starts),
            np.exp(ends),
        )

    def draw(self, random: np.random.Generator, lots: int) -> Lots:
        units = random.multinomial(self.size, self.shares, lots)
        chances = np.broadcast_to(-np.expm1(-self.stops), units.shape)
        failed = random.binomial(units, chances)
        times = -np.log1p(
            -chances.ravel().repeat(failed.ravel()) * random.uniform(size=failed.sum())
        )
        failures = Ragged(times, np.ones(len(times)), failed.sum(axis=1))
        survivors = Ragged(
            np.tile(self.stops, lots),
            1.0 * (units - failed).ravel(),
            np.full(lots, len(self.stops)),
        )
        survivors = survivors.where(survivors.counts > 0)
        cells = self.cell_ends.searchsorted(times)
        is_grouped = np.append(self.cell_starts, np.inf)[cells] < times
        found, counts = np.unique((cells * lots + failures.owners)[is_grouped], return_counts=True)
        order = np.argsort(found % lots, kind="stable")
        cells, sizes = (found // lots)[order], np.bincount(found % lots, minlength=lots)
        intervals = Ragged(self.cell_ends[cells], counts[order].astype(float), sizes)
        return Lots(failures.where(~is_grouped), survivors, intervals, self.cell_starts[cells])


Replicates = OneStop | ManyStops | Inspected
