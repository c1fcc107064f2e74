"""Simulated lives as a test or the field would record them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from app.compute.arrays import Floats
from app.compute.likelihood.families import FAMILIES, Distribution, quantile
from app.compute.samples.lots import Lots
from app.compute.samples.ragged import Ragged

LifeAt = Callable[[Floats], Floats]
"""A population's lives at fractions failed."""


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

    def record(self, life_at: LifeAt, random: np.random.Generator) -> Lots:
        lives, stops = life_at(random.random(self.size)), np.full(self.size, float(self.end))
        entries, nothing = np.zeros(self.size), np.empty(0)
        if self.scheme in (Scheme.RANDOM, Scheme.LATE):
            stops *= 2 * random.random(self.size)
        if self.scheme is Scheme.LATE:
            entries = stops * random.random(self.size) * (random.random(self.size) < 0.5)
        if self.scheme in (Scheme.INSPECTED, Scheme.STAGGERED):
            period = self.end / self.inspections
            shifts = period * random.random(self.size) * (self.scheme is Scheme.STAGGERED)
            visits, stops = np.ceil((lives + shifts) / period), self.inspections * period - shifts
            failed = visits <= self.inspections
            ends, starts = visits * period - shifts, (visits - 1) * period - shifts
            rows = _rows(nothing), _merged(stops[~failed]), _rows(ends[failed])
            return Lots(*rows, starts[failed].clip(0))
        failed, survived = (entries < lives) & (lives <= stops), lives > stops
        if self.scheme is not Scheme.LATE:
            return Lots.without_intervals(_rows(lives[failed]), _merged(stops[survived]))
        entries = np.where(entries > 0, entries, -np.inf)
        return Lots.without_intervals(
            replace(_rows(lives[failed]), entries=entries[failed]),
            replace(_rows(stops[survived]), entries=entries[survived]),
        )


def population(distribution: Distribution, mu: float, sigma: float) -> LifeAt:
    family = FAMILIES[distribution]

    def life_at(fractions: Floats) -> Floats:
        y = mu + (family.fixed_sigma or sigma) * quantile(family.standard, np.asarray(fractions))
        return np.exp(y) if family.is_logarithmic else y

    return life_at


def _rows(values: Floats) -> Ragged:
    return Ragged(values, np.ones(len(values)), np.array([len(values)]))


def _merged(values: Floats) -> Ragged:
    distinct, counts = np.unique(values, return_counts=True)
    return Ragged(distinct, counts.astype(float), np.array([len(distinct)]))
