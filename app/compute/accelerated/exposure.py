"""Nelson's cumulative exposure, at every time that a test in steps has recorded.

By time t a unit has used up E = Σ (time in the step)/(the step's scale), and w = ln E.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from app.compute.accelerated.profiles import Profiles
from app.compute.arrays import Floats, Ints
from app.compute.likelihood.censored import Likelihood
from app.compute.likelihood.observations import Observations, log_ratio
from app.compute.samples.ragged import Ragged

# An interval's start is its end less its width, and may miss the end of a step by rounding.
_SAME_TIME = 1e-13


class Parts(NamedTuple):
    """Where each kind of moment stands among all."""

    failures: slice
    tied: slice
    survivals: slice
    starts: slice
    ends: slice
    changes: slice
    entries: slice
    """Of the moments in `Moments.late`, row for row. They serve φ alone."""


@dataclass(frozen=True)
class Moments:
    """Every time at which the likelihood needs the exposure, and the steps that lead there."""

    data: Observations
    constant: float
    """What turns the sum of the terms into the log-likelihood of the log times."""
    parts: Parts
    counts: Floats
    """For a change of stress: the share of its level's failures whose times would show it."""
    late: Ints
    """The moments of units that entered late."""
    steps: Ints
    """The step of each moment, as a cell of `durations`. For a change, the step that ends."""
    elapsed: Floats
    """Since the start of that step."""
    durations: Floats
    """Levels by steps, filled up with 0. The last step of a level has 0 too."""
    regressors: Floats
    offsets: Floats
    """These two have a row for each cell of `durations`."""

    @classmethod
    def of(
        cls,
        levels: Likelihood,
        unit: float,
        profiles: Profiles,
        regressors: Floats,
        offsets: Floats,
    ) -> "Moments":
        """`levels` has the log times in this `unit`. The others have a row for each step."""
        data, ends = levels.data, profiles.ends
        places = np.arange(len(ends.values)) - ends.spread(ends.starts)
        cells = ends.owners * ends.sizes.max() + places
        has_next = places < ends.spread(ends.sizes - 1)
        log_ends = ends.with_values(log_ratio(ends.values, np.array(unit)))
        on_log_axis = replace(profiles, ends=log_ends.with_values(log_ends.values + _SAME_TIME))

        widths, intervals = data.interval_widths, data.interval_ends
        starts = intervals.with_values(intervals.values - np.where(widths < np.inf, widths, 0))
        changes = log_ends.where(has_next)
        # Between two inspections a change does not show.
        shown = changes.spread(1 - intervals.units / np.maximum(data.failure_count, 1))
        kinds = [data.failures, data.tied_survivals, data.survivals, starts, intervals]
        late = np.flatnonzero(np.concatenate([_entries(rows) for rows in kinds]) > -np.inf)
        kinds += [replace(changes, counts=shown), *(rows.entry_rows() for rows in kinds)]
        steps = [on_log_axis.steps_of(rows) for rows in kinds]

        def in_cells(of_steps: Floats) -> Floats:
            """A cell without a step repeats the first step, so that its rate is finite."""
            filled = of_steps[:1].repeat(len(data) * ends.sizes.max(), axis=0)
            filled[cells] = of_steps
            return filled

        durations = np.zeros((len(data), ends.sizes.max()))
        durations.flat[cells] = np.where(has_next, ends.values - profiles.starts, 0) / unit
        step, times = np.concatenate(steps), np.exp(np.concatenate([one.values for one in kinds]))
        edges = np.cumsum([0, *map(len, steps[:6]), len(late)]).tolist()
        return cls(
            data,
            float(levels.constant.sum() + data.failures.counts @ data.failures.values),
            Parts(*map(slice, edges, edges[1:])),
            np.concatenate([rows.counts for rows in kinds]),
            late,
            cells[step],
            times - profiles.starts[step] / unit,
            durations,
            in_cells(regressors),
            in_cells(offsets - np.log(unit)),
        )

    @cached_property
    def _products(self) -> Floats:
        """x·xᵀ of each cell's regressors, flat. The first is 1, and the first few are x."""
        x = self.regressors
        return np.asarray(x[:, :, None] * x[:, None]).reshape(len(x), -1)

    def exposure(self, coefficients: Floats) -> "Exposure":
        """At each row of coefficients."""
        count, size = coefficients.shape
        mu = coefficients @ self.regressors.T + self.offsets
        least = mu.min(axis=1, keepdims=True)
        rates = np.exp(least - mu)[..., None] * self._products
        whole = (rates * self.durations.reshape(-1, 1)).reshape(count, *self.durations.shape, -1)
        before = np.zeros_like(whole)
        np.cumsum(whole[:, :, :-1], axis=2, out=before[:, :, 1:])
        sums = rates.take(self.steps, axis=1) * self.elapsed[:, None]
        sums += before.reshape(rates.shape).take(self.steps, axis=1)
        total = sums[..., 0]
        squares = sums / total[..., None]
        return Exposure(np.log(total) - least, squares[..., :size], squares, mu)

    def observations(self, coefficients: Floats) -> Observations:
        """The data as log exposures, which all have one distribution: that of σ·z."""
        data, parts, w = self.data, self.parts, self.exposure(coefficients[None]).log[0]
        return Observations(
            replace(data.failures, values=w[parts.failures], entries=None),
            replace(data.survivals, values=w[parts.survivals], entries=None),
            replace(data.tied_survivals, values=w[parts.tied], entries=None),
            replace(data.interval_ends, values=w[parts.ends], entries=None),
            np.where(data.interval_widths < np.inf, w[parts.ends] - w[parts.starts], np.inf),
        )


def _entries(rows: Ragged) -> Floats:
    return np.full(len(rows.values), -np.inf) if rows.entries is None else rows.entries


class Exposure(NamedTuple):
    """Problems by moments."""

    log: Floats
    mean: Floats
    """Of the regressors so far, weighted by exposure: minus the gradient of `log`."""
    squares: Floats
    """The same mean of x·xᵀ, flat."""
    mu: Floats
    """Problems by cells."""
