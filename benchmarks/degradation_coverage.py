"""The real error rates of the degradation analyses' bounds, tests and warnings, by simulation.

python -m benchmarks.degradation_coverage [thermal|paths] [SAMPLES]
"""

import sys
from collections import Counter
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from app.analyses.degradation import fitted_paths
from app.compute.confidence import Confidence, Sides
from app.compute.degradation.ageing import AgeingFit, AgeingModel
from app.compute.degradation.scales import AgeingTimeScale, DegradationScale
from app.compute.errors import LifetestError, NoEstimateError
from app.compute.thermal.measurements import Measurements
from app.compute.thermal.ovens import Oven
from app.schemas.degradation import DegradationPathsRequest

BOLTZMANN = 8.617333262e-5
ENERGY, INITIAL, END_POINT, INDEX_TIME = 0.9, 100.0, 50.0, 20_000.0
# Each of the two bounds is then a one-sided 95 % bound.
CONFIDENCE = Confidence(0.9, Sides.TWO_SIDED)


@dataclass(frozen=True)
class Ageing:
    """ln(value) falls with the root of time."""

    name: str
    temperatures: tuple[float, ...]
    times: tuple[float, ...]
    specimens: int
    unaged: int
    sigma: float
    index: float = 145.0
    scatter_growth: float = 0.0
    """How much σ has grown, as a share, when the property reaches the end point."""

    def life(self, temperature: float) -> float:
        cooler = 1 / (temperature + 273.15) - 1 / (self.index + 273.15)
        return INDEX_TIME * np.exp(ENERGY / BOLTZMANN * cooler)

    def draw(self, random: np.random.Generator) -> list[Measurements]:
        groups = []
        for position, temperature in enumerate(self.temperatures):
            times, counts = list(self.times), [self.specimens] * len(self.times)
            if self.unaged and not position:
                times, counts = [0, *times], [self.unaged, *counts]
            spent = np.sqrt(np.repeat(times, counts) / self.life(temperature))
            noise = random.normal(0, self.sigma * (1 + self.scatter_growth * spent))
            values = INITIAL * (END_POINT / INITIAL) ** spent * np.exp(noise)
            oven = Oven(position, temperature)
            groups.append(
                Measurements(oven, np.array(times, float), values, np.array(counts), None)
            )
        return groups

    def truths(self) -> dict[str, float]:
        halved = 1 / (1 / (self.index + 273.15) - np.log(2) * BOLTZMANN / ENERGY) - 273.15
        return {
            "index": self.index,
            "halving interval": halved - self.index,
            "energy": ENERGY,
            "life at 120 °C": self.life(120),
            "initial value": INITIAL,
            "σ": self.sigma,
        }


OVENS, TIMES = (150, 165, 180), (250, 1000, 2500, 5000)
AGEINGS = [
    Ageing("3 ovens × 4 times × 5, 10 unaged", OVENS, TIMES, 5, 10, 0.07),
    Ageing("the same, σ = 0.2", OVENS, TIMES, 5, 10, 0.2),
    Ageing(
        "the same, index 35 K below the ovens", (180, 195, 210), (50, 200, 500, 1000), 5, 10, 0.1
    ),
    Ageing("the same, end point never reached", OVENS, (50, 200, 500, 1000), 5, 10, 0.07),
    Ageing("3 × 3 × 2, none unaged", OVENS, (250, 1500, 5000), 2, 0, 0.07),
    Ageing("3 × 2 × 1, 2 unaged", OVENS, (1000, 5000), 1, 2, 0.05),
    Ageing("2 × 2 × 2, 2 unaged", (160, 180), (1000, 5000), 2, 2, 0.07),
    Ageing("3 × 3 × 2, 2 unaged, σ = 0.15", OVENS, (250, 1500, 5000), 2, 2, 0.15),
    Ageing("the first, σ doubled at the end point", OVENS, TIMES, 5, 10, 0.07, scatter_growth=1),
]


def count_misses(misses: Counter, name: str, bounds, truth: float) -> None:
    """A bound that is not given excludes nothing."""
    misses[name, "lower"] += bounds.lower is not None and bounds.lower > truth
    misses[name, "upper"] += bounds.upper is not None and bounds.upper < truth


def coverages(misses: Counter, names, answered: int) -> list[str]:
    return [
        " / ".join(
            f"{100 - 100 * misses[name, side] / answered:.1f}" for side in ("lower", "upper")
        )
        for name in names
    ]


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def thermal(samples: int) -> None:
    model = AgeingModel(END_POINT, INDEX_TIME, DegradationScale.LOG, AgeingTimeScale.SQUARE_ROOT)
    row("design", *AGEINGS[0].truths(), "lack of fit, %", "refused, %", "no bounds, %")
    for design in AGEINGS:
        random, misses, truths = np.random.default_rng(2003), Counter(), design.truths()
        answered = tested = rejected = unbounded = 0
        for _ in range(samples):
            try:
                fit = AgeingFit(design.draw(random), model, CONFIDENCE)
            except NoEstimateError:
                continue
            answered += 1
            unbounded += not fit.shows_acceleration
            figures = (
                fit.temperature_index(),
                fit.halving_interval(),
                fit.activation_energy(),
                fit.median_lives(np.array([120.0]))[0],
                fit.initial_value(),
                fit.sigma(),
            )
            for (name, truth), figure in zip(truths.items(), figures, strict=True):
                count_misses(misses, name, figure, truth)
            if test := fit.lack_of_fit():
                tested += 1
                rejected += test.p_value < 0.05
        shares = rejected / tested, 1 - answered / samples, unbounded / answered
        row(design.name, *coverages(misses, truths, answered), *(f"{100 * s:.1f}" for s in shares))


@dataclass(frozen=True)
class Wear:
    """Ten readings of a value that falls from 100 to 70 in a lognormal life of median 1."""

    name: str
    units: int
    length: float
    noise: float
    spread: float = 0.3
    is_curved: bool = False
    """Exponential, while the line that is fitted stays straight."""

    def draw(self, random: np.random.Generator) -> DegradationPathsRequest:
        times = np.linspace(0, self.length, 10)
        spent = times / random.lognormal(0, self.spread, (self.units, 1))
        values = random.normal(100 * 0.7**spent if self.is_curved else 100 - 30 * spent, self.noise)
        units = [{"times": times.tolist(), "values": own} for own in values.tolist()]
        return DegradationPathsRequest(units=units, end_point=70, life_fractions=[0.1, 0.5])

    def truths(self) -> dict[str, float]:
        return {"B10": np.exp(self.spread * ndtri(0.1)), "median": 1.0}


WEARS = [
    Wear("15 units to the median life, noise 0.5", 15, 1, 0.5),
    Wear("5 units to half of it", 5, 0.5, 0.5),
    Wear("15 units to half of it, noise 2", 15, 0.5, 2),
    Wear("15 units to a fifth of it, noise 1", 15, 0.2, 1),
    Wear("the same, but the path is exponential", 15, 0.2, 1, is_curved=True),
    Wear("the same, noise 0.1", 15, 0.2, 0.1, is_curved=True),
]


def paths(samples: int) -> None:
    warnings = ("far_extrapolation", "path_decides")
    row("design", *WEARS[0].truths(), *(f"{code}, %" for code in warnings), "refused, %")
    for design in WEARS:
        random, misses, truths = np.random.default_rng(1993), Counter(), design.truths()
        answered, warned = 0, Counter()
        for _ in range(samples):
            try:
                answer = fitted_paths(design.draw(random)).answer
            except LifetestError:
                continue
            answered += 1
            warned.update({warning.code for warning in answer.warnings})
            for (name, truth), life in zip(truths.items(), answer.fit.lives, strict=True):
                count_misses(misses, name, life, truth)
        shares = *(warned[code] / answered for code in warnings), 1 - answered / samples
        row(design.name, *coverages(misses, truths, answered), *(f"{100 * s:.1f}" for s in shares))


if __name__ == "__main__":
    for study, samples in ((thermal, 5000), (paths, 2000)):
        if sys.argv[1:2] in ([], [study.__name__]):
            study(int(sys.argv[2]) if sys.argv[2:] else samples)
