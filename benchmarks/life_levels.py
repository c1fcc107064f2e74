"""Real error rates of comparisons and combined modes: python -m benchmarks.life_levels [SAMPLES]

The lots of a comparison share one population, so every rejection is false and the life ratio is 1.
Bounds are one-sided at 95 %, and one that is null sets no limit. Samples with fewer than two
failures in a lot or mode are left out. All samples of a design are solved as one batch, and the
first few are checked against what the routes compute.
"""

import sys
from dataclasses import replace
from itertools import product

import numpy as np
from numpy.random import Generator
from scipy.optimize import brentq
from scipy.special import chdtrc, ndtri

from app.compute.arrays import Flags, Floats
from app.compute.life.comparison import compare
from app.compute.life.competing import CombinedFigure, Hazards, combined_figures
from app.compute.life.fit import LifeOptions, fit_life
from app.compute.life.log_rank import log_rank_test
from app.compute.life.modes import ModedSample
from app.compute.likelihood.censored import Likelihood
from app.compute.likelihood.families import EXTREME_VALUE, Distribution
from app.compute.likelihood.figures import Asked
from app.compute.likelihood.limits import Summits, limits
from app.compute.likelihood.lots import fit_lots
from app.compute.likelihood.maximum import climb
from app.compute.likelihood.modified_root import Peak
from app.compute.likelihood.observations import observe, on_log_axis
from app.compute.likelihood.quantities import Linear, Quantity
from app.compute.likelihood.regression import Regression
from app.compute.samples.lots import Lots
from app.compute.samples.ragged import Ragged
from app.tables import load_tables
from benchmarks.designs import Plan, Scheme, population

# The number of lots, their family and their plan. The lives have μ = 0 and σ = 0.5.
COMPARISONS = {
    "2 Weibull lots of 5, complete": (2, "weibull", Plan(5, Scheme.STOPPED, np.inf)),
    "3 lognormal lots of 12, random suspensions": (3, "lognormal", Plan(12, Scheme.RANDOM, 1.5)),
    "2 Weibull lots of 40, stopped at 22 %": (2, "weibull", Plan(40, Scheme.STOPPED, 0.5)),
    "2 Weibull lots of 20, late entry": (2, "weibull", Plan(20, Scheme.LATE, 1.2)),
    "2 Weibull lots of 15, 8 inspections": (2, "weibull", Plan(15, Scheme.INSPECTED, 1.2)),
}
# Two Weibull modes: an early one, and wear.
SHAPES, SCALES, END = np.array([0.8, 4.0]), np.array([2.5, 1.1]), 1.2
MODES = {
    "20 units": [Plan(20, Scheme.STOPPED, END)],
    "60 units, 8 inspections": [Plan(60, Scheme.INSPECTED, END)],
}
CHECKED = 2
FRACTIONS = (0.1, 0.5)


def stacked(lots: list[Lots]) -> Lots:
    def rows(parts: list[Ragged]) -> Ragged:
        columns = ([getattr(one, name) for one in parts] for name in ("values", "counts", "sizes"))
        whole = Ragged(*map(np.concatenate, columns))
        if parts[0].entries is None:
            return whole
        return replace(whole, entries=np.concatenate([one.entries for one in parts]))

    kinds = (
        [getattr(lot, kind) for lot in lots] for kind in ("failures", "suspensions", "intervals")
    )
    return Lots(*map(rows, kinds), np.concatenate([lot.interval_starts for lot in lots]))


def usable(lots: Lots, count: int) -> tuple[Lots, int]:
    """The samples, each of `count` lots, in which every lot has a fit; and their number."""
    has_fit = (lots.failure_count >= 2) & (lots.longest > lots.first_failure)
    has_fit &= fit_lots(observe(lots, True)[0], EXTREME_VALUE).found
    kept = has_fit.reshape(-1, count).all(axis=1)
    return lots.take(np.flatnonzero(kept.repeat(count))), int(kept.sum())


def likelihood(lots: Lots, options: LifeOptions, mu: Floats, sigma: Floats) -> Likelihood:
    data, _ = on_log_axis(lots, np.zeros(len(lots)), unit=np.ones(len(lots)))
    return Likelihood.of(
        data, options.family.standard, *(np.resize(one, len(lots)) for one in (mu, sigma))
    )


def bounds(model: Regression, theta: Floats, quantity: Quantity) -> Floats:
    size, summits = theta.shape[1], Summits.of(model, theta, corrected=True)
    return np.array(
        [
            limits(summits, np.arange(size), quantity, np.full(size, side), float(ndtri(0.95)))
            for side in (-1.0, 1.0)
        ]
    )


def freed(
    model: Regression, theta: Floats, lot: int, row: int
) -> tuple[Regression, Floats, Floats]:
    """The model with one lot's γ or τ free, its maxima, and the step's r*² and r²."""
    column = np.zeros((len(model.design), 2, 1))
    column[lot, row] = 1
    model = replace(model, design=np.concatenate([model.design, column], axis=2))
    start = np.vstack([theta, np.zeros(theta.shape[1])])
    theta, outward = climb(model, start).theta, np.zeros_like(start)
    outward[-1], anchored = -np.sign(theta[-1]), model.anchored(theta)
    peak, there = Peak.of(anchored.expand(theta)), anchored.expand(start)
    root = np.sqrt(2 * np.maximum(peak.value - there.value, 0))
    correction = np.where(root < 1e-3, 0, peak.correction(root, there, outward, there.information))
    return model, theta, np.array([root + correction, root]) ** 2


def comparison(
    count: int, family: str, plan: Plan, size: int, random: Generator
) -> dict[str, Flags]:
    options = LifeOptions(Distribution(family))
    life_at = population(options.distribution, 0, 0.5)
    lots, size = usable(stacked([plan.record(life_at, random) for _ in range(count * size)]), count)
    model = Regression.of(likelihood(lots, options, 0, 0.5), np.ones((count, 1)))
    theta, sums = (
        climb(model, model.standard_theta.repeat(size, axis=1)).theta,
        np.zeros((2, 2, size)),
    )
    for row, lot in product((0, 1), range(count - 1)):
        if (row, lot) == (1, 0):
            # The log ratio has the sign of the second lot's γ less the first's.
            change = (model.design[1, 0] - model.design[0, 0])[:, None].repeat(size, axis=1)
            lower, upper = bounds(model, theta, Linear(change))
        model, theta, squares = freed(model, theta, lot, row)
        sums[row] += squares
    samples = [lots.take(np.arange(count) + count * sample) for sample in range(size)]
    for sample in range(CHECKED):
        found = compare(samples[sample], np.arange(count), np.ones(count, dtype=bool), options)
        assert np.isclose(found.identical_test.statistic, sums[:, 0, sample].sum(), atol=1e-4)
        assert (found.contrasts.lower[0] > 1) == (lower[sample] > 0)
    return {
        "shape": chdtrc(count - 1, sums[1, 0]) < 0.05,
        "scale": chdtrc(count - 1, sums[0, 0]) < 0.05,
        "identical": chdtrc(2 * count - 2, sums[:, 0].sum(axis=0)) < 0.05,
        "uncorrected": chdtrc(2 * count - 2, sums[:, 1].sum(axis=0)) < 0.05,
        "log-rank": np.array([log_rank_test(sample).p_value < 0.05 for sample in samples]),
        "ratio lower": ~(lower > 0),
        "ratio upper": ~(upper < 0),
    }


def true_life(fraction: float) -> float:
    return brentq(lambda time: ((time / SCALES) ** SHAPES).sum() + np.log1p(-fraction), 0, 9)


def moded(plan: Plan, random: Generator) -> Lots:
    each = SCALES * random.weibull(SHAPES, (plan.size, 2))
    lives = each.min(axis=1)
    whole, causes = plan.record(lambda _: lives[None], random), each.argmin(axis=1)[lives <= END]
    return ModedSample(whole, ["early", "wear"], causes).lots(np.eye(2, dtype=bool))


def modes(plan: Plan, size: int, random: Generator) -> dict[str, Flags]:
    lots, size = usable(stacked([moded(plan, random) for _ in range(size)]), 2)
    options, tables = (
        LifeOptions(Distribution.WEIBULL, Asked(life_fractions=FRACTIONS)),
        load_tables().weibull,
    )
    batch = fit_life(lots, {}, options, tables)
    own = np.concatenate([fits.figures.lives.lower for fits in batch.parts]).reshape(size, 2, -1)
    model = Regression(
        likelihood(lots, options, np.log(SCALES), 1 / SHAPES), np.eye(4).reshape(2, 2, 4)
    )
    theta = climb(model, np.tile([[0.0], [1.0]], (2, size))).theta
    hazards, rates = Hazards(model, np.log(SCALES)[:, None], 1 / SHAPES[:, None], None), {}
    for place, fraction in enumerate(FRACTIONS):
        figure = CombinedFigure(hazards, np.full(size, -np.log1p(-fraction)), is_life=True)
        lower, upper = np.exp(bounds(model, theta, figure))
        lower = np.minimum(lower, own[..., place].min(axis=1))
        for sample in range(CHECKED):
            one = lots.take(np.arange(2) + 2 * sample)
            found, _ = combined_figures(
                one, np.ones(2, dtype=bool), fit_life(one, {}, options, tables), options
            )
            assert np.allclose(found.at(place)[1:], [lower[sample], upper[sample]], rtol=1e-3)
        truth, name = true_life(fraction), f"B{100 * fraction:g}"
        rates |= {f"{name} lower": ~(lower > truth), f"{name} upper": ~(upper < truth)}
    return rates


def main(size: int) -> None:
    print("Per cent rejected, or covered")
    for trial, designs in ((comparison, COMPARISONS), (modes, MODES)):
        for design, arguments in designs.items():
            rates = trial(*arguments, size, np.random.default_rng(1))
            cells = (f"{name} {100 * found.mean():.1f}" for name, found in rates.items())
            print(f"{design} ({max(map(len, rates.values()))}): {', '.join(cells)}", flush=True)


if __name__ == "__main__":
    with np.errstate(all="ignore"):
        main(int(sys.argv[1]) if len(sys.argv) > 1 else 4000)
