"""How often TC lies at or below the true TI, in seeded simulations. The nominal share is 95 %.

The true line has TI 160 °C and HIC 11 K. Log times scatter normally, with deviation 0.3 unless
the design says otherwise. A trial with no lower limit counts as covered: it claims nothing.
"""

import argparse
import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from app.compute.errors import LifetestError
from app.compute.thermal.destructive import equivalent_lives
from app.compute.thermal.endurance import analyse
from app.compute.thermal.lives import Lives, given_lives, proof_lives
from app.compute.thermal.measurements import Measurements
from app.compute.thermal.options import STANDARD_INDEX_TIME
from app.compute.thermal.ovens import Oven, ovens_at
from app.tables import load_tables

TRUE_INDEX = 160.0
DEVIATION = 0.3
INDEX_X = Oven(0, TRUE_INDEX).reciprocal_temperature
SLOPE = math.log(2) / (INDEX_X - Oven(0, TRUE_INDEX + 11).reciprocal_temperature)
OVENS = ovens_at([180, 200, 220])

Design = Callable[[np.random.Generator], Sequence[Lives]]


def median_life(oven: Oven) -> float:
    return STANDARD_INDEX_TIME * math.exp(SLOPE * (oven.reciprocal_temperature - INDEX_X))


def lifetimes(
    random: np.random.Generator, oven: Oven, count: int, deviation: float = DEVIATION
) -> np.ndarray:
    return np.sort(median_life(oven) * random.lognormal(0, deviation, count))


def first_failures(
    specimens: int,
    known: Sequence[int],
    random: np.random.Generator,
    deviations: Sequence[float] = (DEVIATION,) * 3,
) -> list[Lives]:
    return [
        given_lives(oven, lifetimes(random, oven, specimens, deviation)[:count], specimens)
        for oven, count, deviation in zip(OVENS, known, deviations, strict=True)
    ]


def proof_test(random: np.random.Generator) -> list[Lives]:
    """Each group stops after the cycle of its 11th failure; the median life is about 10 cycles."""
    lives = []
    for oven in OVENS:
        cycle = median_life(oven) / random.uniform(9, 11)
        failed_in = (lifetimes(random, oven, 21) // cycle).astype(int)
        failures = np.bincount(failed_in)[: failed_in[10] + 1]
        end_times = cycle * np.arange(1, len(failures) + 1)
        lives.append(proof_lives(oven, end_times, failures.tolist(), 21))
    return lives


def destructive_test(random: np.random.Generator) -> Sequence[Lives]:
    """The property is linear in log time, over ageing times from 0.4 to 1.6 of the median life."""
    groups = []
    for oven in OVENS:
        shares = np.geomspace(0.4, 1.6, 6)
        scatter = random.normal(0, DEVIATION, 30)
        values = 50 - 20 * (np.repeat(np.log(shares), 5) - scatter)
        groups.append(Measurements(oven, median_life(oven) * shares, values, np.full(6, 5), None))
    return equivalent_lives(groups, 50)


DESIGNS: dict[str, Design] = {
    "complete, 5 specimens": partial(first_failures, 5, (5, 5, 5)),
    "complete, 21 specimens": partial(first_failures, 21, (21, 21, 21)),
    "3 of 5 known": partial(first_failures, 5, (3, 3, 3)),
    "6 of 11 known": partial(first_failures, 11, (6, 6, 6)),
    "11 of 21 known": partial(first_failures, 21, (11, 11, 11)),
    "11, 18 and 20 of 21 known": partial(first_failures, 21, (11, 18, 20)),
    "11 of 21 known at 180 °C, the others complete": partial(first_failures, 21, (11, 21, 21)),
    "31 of 60 known (computed coefficients)": partial(first_failures, 60, (31, 31, 31)),
    "proof test of 21, stopped at the median": proof_test,
    "destructive, 6 times of 5 specimens, automatic windows": destructive_test,
    "complete, 21 specimens, twice the scatter at 180 °C": partial(
        first_failures, 21, (21, 21, 21), deviations=(2 * DEVIATION, DEVIATION, DEVIATION)
    ),
}


def coverage(design: Design, trials: int, seed: int = 60216) -> tuple[float, int]:
    """The share covered among the trials that gave an answer, and how many were refused."""
    random, table = np.random.default_rng(seed), load_tables().saw
    missed = refused = 0
    for _ in range(trials):
        try:
            result = analyse(design(random), STANDARD_INDEX_TIME, table)
        except LifetestError:
            refused += 1
        else:
            missed += result.index.lower_limit > TRUE_INDEX
    return 1 - missed / (trials - refused), refused


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=20_000)
    trials = parser.parse_args().trials
    print(
        f"{trials} trials each; standard error {100 * math.sqrt(0.05 * 0.95 / trials):.2f} points"
    )
    print("| design | coverage, % | refused |\n| --- | --- | --- |")
    for name, design in DESIGNS.items():
        share, refused = coverage(design, trials)
        print(f"| {name} | {100 * share:.1f} | {refused} |", flush=True)


if __name__ == "__main__":
    main()
