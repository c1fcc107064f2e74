"""Seeded lives, as a test or the field would record them, for the studies of error rates.

Most designs here are set by the failures expected. A `Plan` is set by its units and its clock.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy import stats

from app.compute.arrays import Flags, Floats, Ints
from app.compute.life.fit import LifeOptions, fit_life
from app.compute.likelihood.batch import Fits
from app.compute.likelihood.families import FAMILIES, Distribution, quantile
from app.compute.samples.lots import Lots
from app.compute.samples.ragged import Ragged
from app.tables import load_tables

LifeAt = Callable[[Floats], Floats]
"""A population's lives at fractions failed."""
Design = Callable[[LifeAt, Generator, int], Lots]
"""(population, generator, trials) to a lot for each trial."""


@dataclass(frozen=True)
class Truth:
    law: Any
    """A frozen distribution of scipy."""
    sigma: float


TRUTHS = {
    "weibull": Truth(stats.weibull_min(2), 0.5),
    "lognormal": Truth(stats.lognorm(0.5), 0.5),
    "loglogistic": Truth(stats.fisk(4), 0.25),
    "exponential": Truth(stats.expon(), 1.0),
    "normal": Truth(stats.norm(10, 1), 1.0),
    "logistic": Truth(stats.logistic(20, 1), 1.0),
    "smallest_extreme_value": Truth(stats.gumbel_l(20, 1), 1.0),
}


def population(distribution: Distribution, mu: float, sigma: float) -> LifeAt:
    family = FAMILIES[distribution]

    def life_at(fractions: Floats) -> Floats:
        y = mu + (family.fixed_sigma or sigma) * quantile(family.standard, np.asarray(fractions))
        return np.exp(y) if family.is_logarithmic else y

    return life_at


def fitted(lots: Lots, options: LifeOptions) -> list[Fits]:
    """By the code of /v1/life/fit-batch, which for the Weibull is that of /v1/weibull/fit-batch."""
    return fit_life(lots, {}, options, load_tables().weibull).parts


class Scheme(StrEnum):
    STOPPED = "stopped"
    RANDOM = "random suspensions"
    LATE = "late entry"
    INSPECTED = "inspected"
    STAGGERED = "own inspections"


@dataclass(frozen=True)
class Plan:
    """The study lasts until `end`, which may be inf. Random suspensions spread over twice that."""

    size: int
    scheme: Scheme
    end: float
    inspections: int = 8

    def record(self, life_at: LifeAt, random: Generator, trials: int = 1) -> Lots:
        """A `Design`. Failures keep the order of their units."""
        draw = partial(random.random, (trials, self.size))
        lives = life_at(draw())
        if self.scheme is Scheme.STOPPED:
            return _timed(lives, self.end)
        if self.scheme in (Scheme.RANDOM, Scheme.LATE):
            stops = 2 * self.end * draw()
            is_late = self.scheme is Scheme.LATE
            return _timed(lives, stops, stops * draw() * (draw() < 0.5) if is_late else None)
        period = self.end / self.inspections
        shifts = period * draw() * (self.scheme is Scheme.STAGGERED)
        visits, stops = np.ceil((lives + shifts) / period), self.inspections * period - shifts
        failed = visits <= self.inspections
        ends, starts = visits * period - shifts, (visits - 1) * period - shifts
        survivors = _survivors(stops, ~failed)
        return Lots(Ragged.empty(trials), survivors, _rows(ends, failed), starts[failed].clip(0))


def stopped_at_failure(size: int, count: int) -> Design:
    def record(life_at: LifeAt, random: Generator, trials: int) -> Lots:
        lives = np.sort(life_at(random.random((trials, size))))
        return _timed(lives, lives[:, count - 1, None])

    return record


def stopped_at_time(failures: int, fraction: float) -> Design:
    size = round(failures / fraction)

    def record(life_at: LifeAt, random: Generator, trials: int) -> Lots:
        # Only the failures are drawn: there may be a hundred survivors for each.
        counts = random.binomial(size, fraction, trials)
        lives = life_at(random.uniform(0, fraction, counts.sum()))
        survivors = _counted(life_at(fraction), size - counts[:, None])
        return Lots.without_intervals(Ragged(lives, np.ones(len(lives)), counts), survivors)

    return record


def censored_at_random(failures: int) -> Design:
    """The times of suspension have the distribution of the lives."""

    def record(life_at: LifeAt, random: Generator, trials: int) -> Lots:
        return _timed(*life_at(random.random((2, trials, 2 * failures))))

    return record


def staggered(failures: int) -> Design:
    """The units began at different dates, so that a quarter of them are expected to fail."""
    fractions = np.linspace(0.01, 0.49, 4 * failures)

    def record(life_at: LifeAt, random: Generator, trials: int) -> Lots:
        return _timed(life_at(random.random((trials, len(fractions)))), life_at(fractions))

    return record


def entered_late(failures: int, new: float) -> Design:
    """A share is `new`; the others enter between B1 and B50. Each is followed until half of its
    like would have failed."""
    size = 2 * failures

    def record(life_at: LifeAt, random: Generator, trials: int) -> Lots:
        before = random.uniform(0.01, 0.5, (trials, size)) * (np.arange(size) >= new * size)
        lives = life_at(before + (1 - before) * random.random(before.shape))
        return _timed(lives, life_at((1 + before) / 2), np.where(before > 0, life_at(before), 0))

    return record


def inspected(failures: int, count: int, fraction: float = 0.5) -> Design:
    """At `count` times, by the last of which `fraction` is expected to have failed."""
    shares = [fraction / count] * count + [1 - fraction]

    def record(life_at: LifeAt, random: Generator, trials: int) -> Lots:
        ends = life_at(np.linspace(0, fraction, count + 1)[1:])
        found = random.multinomial(round(failures / fraction), shares, trials)
        survivors, intervals = _counted(ends[-1], found[:, -1:]), _counted(ends, found[:, :-1])
        starts = _counted(np.append(0, ends[:-1]), found[:, :-1]).values
        return Lots(Ragged.empty(trials), survivors, intervals, starts)

    return record


def _timed(lives: Floats, stops: Floats | float, entries: Floats | None = None) -> Lots:
    """Of trials by units. A unit that fails before its entry is never seen; 0 is from new."""
    stops = np.broadcast_to(stops, lives.shape)
    failed, survived = lives <= stops, lives > stops
    if entries is None:
        return Lots.without_intervals(_rows(lives, failed), _survivors(stops, survived))
    entries = np.where(entries > 0, entries, -np.inf)
    failures = _rows(lives, failed & (entries < lives), entries)
    return Lots.without_intervals(failures, _rows(stops, survived, entries))


def _survivors(stops: Floats, survived: Flags) -> Ragged:
    """Where all units stop together, they share a row."""
    if (stops == stops[:, :1]).all():
        return _counted(stops[:, :1], survived.sum(axis=1, keepdims=True))
    return _rows(stops, survived)


def _rows(values: Floats, kept: Flags, entries: Floats | None = None) -> Ragged:
    late = None if entries is None else entries[kept]
    return Ragged(values[kept], np.ones(kept.sum()), kept.sum(axis=1), late)


def _counted(values: Floats | float, counts: Ints) -> Ragged:
    kept = counts > 0
    values = np.broadcast_to(values, kept.shape)[kept]
    return Ragged(values, counts[kept].astype(float), kept.sum(axis=1))
