"""Simulated accelerated tests, whose true model is known."""

from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import special

from app.compute.arrays import Floats

SHAPE, SLOPE, POWER, USE = 2.0, 8000.0, -2.0, (70.0, 10.0)
Stresses = tuple[float, ...]
Json = dict[str, Any]


def true_scale(stresses: Stresses) -> float:
    """At a temperature and, if given, a voltage."""
    voltage = stresses[1] if len(stresses) > 1 else USE[1]
    return float(np.exp(SLOPE / (stresses[0] + 273.15) - 12) * (voltage / USE[1]) ** POWER)


@dataclass(frozen=True)
class Design:
    profiles: tuple[tuple[Stresses, ...], ...]
    """The steps of each level, which are equally long."""
    units: int
    """At each level."""
    end: float = 1e9
    failures: int = 0
    """If given, each level stops at this failure."""
    inspections: int = 0
    late_share: float = 0.0
    """Of the units. They enter at up to half the first step's scale."""
    options: Json = field(default_factory=dict)

    @property
    def use(self) -> Stresses:
        return USE[: len(self.profiles[0][0])]

    def truth(self) -> dict[str, float]:
        scale, sigma = true_scale(self.use), 1 / SHAPE
        tenth, mean = {
            "weibull": (-np.log(0.9), special.gamma(1 + sigma)),
            "lognormal": (np.exp(special.ndtri(0.1)), np.exp(sigma**2 / 2)),
            "loglogistic": (1 / 9, 1 / np.sinc(sigma)),
        }[self.options.get("distribution", "weibull")]
        return {"B10": scale * tenth**sigma, "slope": SLOPE, "sigma": sigma, "mean": scale * mean}

    def request(self, random: np.random.Generator) -> Json:
        return {
            "relationships": ["arrhenius", "inverse_power"][: len(self.use)],
            "levels": [self._level(random, profile) for profile in self.profiles],
            "use_stresses": self.use,
            **self.options,
        }

    def _level(self, random: np.random.Generator, profile: tuple[Stresses, ...]) -> Json:
        scales = np.array(list(map(true_scale, profile)))
        edges = np.linspace(0, self.end, len(profile) + 1)
        used = np.append(0, np.cumsum(np.diff(edges) / scales))
        is_late = np.arange(self.units) < self.late_share * self.units
        entries = is_late * random.uniform(0, min(scales[0], self.end) / 2, self.units)
        # Only Weibull units enter late, and each has lived until then.
        hazards = np.interp(entries, edges, used) ** SHAPE + random.exponential(size=self.units)
        standard = {
            "weibull": hazards,
            "lognormal": np.exp(-special.ndtri_exp(-hazards)),
            "loglogistic": np.expm1(hazards),
        }[self.options.get("distribution", "weibull")]
        sample = self._sample(np.interp(standard ** (1 / SHAPE), used, edges), entries)
        if len(profile) == 1:
            return {"stresses": profile[0], "sample": sample}
        steps = [{"end": end, "stresses": one} for end, one in zip(edges[1:], profile, strict=True)]
        return {"steps": steps, "sample": sample}

    def _sample(self, lives: Floats, entries: Floats) -> Json:
        failed = lives < self.end
        if self.failures:
            return {"failures": np.sort(lives)[: self.failures].tolist(), "sample_size": self.units}
        sample: Json = {"suspensions": lives[~failed].tolist()}
        if self.inspections:
            looks = np.linspace(0, self.end, self.inspections + 1)
            rows = zip(pairwise(looks), np.histogram(lives[failed], looks)[0].tolist(), strict=True)
            intervals = [{"start": start, "end": end, "count": n} for (start, end), n in rows]
            return sample | {"intervals": intervals}
        return sample | {
            "failures": lives[failed].tolist(),
            "failure_entries": entries[failed].tolist(),
            "suspension_entries": entries[~failed].tolist(),
        }


def constant(*stresses: float | Stresses) -> tuple[tuple[Stresses, ...], ...]:
    return tuple((one if isinstance(one, tuple) else (one,),) for one in stresses)


THREE, FOUR = constant(130, 150, 170), constant(110, 130, 150, 170)
RISING = (110.0,), (130.0,), (150.0,), (170.0,)
STOPPED = Design(FOUR, 6, failures=4)
KNOWN_SLOPE = {"known_slopes": [SLOPE]}

# Each name ends with about the number of failures that the design expects.
DESIGNS = {
    "time-terminated, 14": Design(THREE, 7, end=1300),
    "time-terminated, 70": Design(THREE, 33, end=1500),
    "failure-terminated, 16": STOPPED,
    "the same, lognormal": replace(STOPPED, options={"distribution": "lognormal"}),
    "the same, loglogistic": replace(STOPPED, options={"distribution": "loglogistic"}),
    "the same, uncorrected": replace(STOPPED, options={"small_sample_correction": False}),
    "the same, linear": replace(STOPPED, options={"method": "linear"}),
    "8 inspections, 32": Design(THREE, 15, end=1500, inspections=8),
    "two stresses, 24": Design(constant((130, 20), (130, 30), (160, 10), (160, 20)), 7, end=900),
    "late entry, 23": Design(THREE, 10, end=1800, late_share=0.7),
    "known slope, 10": Design(constant(150), 25, end=720, options=KNOWN_SLOPE),
    "known shape, 14": Design(THREE, 7, end=1300, options={"known_shape": SHAPE}),
    "known slope and shape, 5": Design(
        constant(150), 77, end=260, options=KNOWN_SLOPE | {"known_shape": SHAPE}
    ),
    "steps, one profile, 40": Design(((*RISING[1:], (190.0,)),), 40, end=1000),
    "steps, one profile, 20": Design((RISING[1:],), 20, end=1800),
    "steps, two profiles, 20": Design((RISING, RISING[2:]), 10, end=1600),
    "steps, known shape, 15": Design((RISING[1:],), 15, end=1800, options={"known_shape": SHAPE}),
}
