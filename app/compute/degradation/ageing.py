"""A destructive ageing test, fitted by likelihood (Escobar, Meeker, Kugler and Kramer 2003).

    f(value) = β₀ + β₁·(t·exp(−E/(kT)))^power + σ·ε

Bounds are Bates and Watts's profile t: a figure's extremes over the region where the residual sum
of squares is at most S·(1 + t²/(n − 3)). At each E the region is an ellipse in (β₀, β₁), whose
extremes have closed forms.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri, fdtrc, stdtrit

from app.compute.arrays import Floats
from app.compute.confidence import Confidence
from app.compute.degradation.cells import PARAMETERS, Cells, cells_of
from app.compute.degradation.profile import RESOLUTION, Lines, Profile, celsius_at, coldness
from app.compute.degradation.scales import AgeingTimeScale, DegradationScale
from app.compute.errors import NoEstimateError
from app.compute.thermal.index import CURVE_POINTS
from app.compute.thermal.measurements import Measurements

SIGNIFICANCE = 0.05
_GRAPH_MARGIN = 0.05


@dataclass(frozen=True, slots=True)
class AgeingModel:
    end_point: float
    index_time: float
    value_scale: DegradationScale
    time_scale: AgeingTimeScale


@dataclass(frozen=True, slots=True)
class Bounded:
    """A bound that was not asked for, or that the data do not set, is NaN."""

    estimate: float
    lower: float
    upper: float


@dataclass(frozen=True, slots=True)
class LackOfFit:
    f: float
    p_value: float
    numerator_degrees_of_freedom: int
    denominator_degrees_of_freedom: int


@dataclass(frozen=True)
class AgeingCurves:
    """The median: f(value) = intercept + slope·(equivalent hours at the reference)^power."""

    value_scale: DegradationScale
    time_scale: AgeingTimeScale
    intercept: float
    slope: float
    activation_energy_ev: float
    reference_temperature: float

    def values(self, temperature: float, times: Floats) -> Floats:
        here, reference = coldness(np.array([temperature, self.reference_temperature]))
        equivalent = times * np.exp(self.activation_energy_ev * (reference - here))
        scaled = self.intercept + self.slope * equivalent**self.time_scale.power
        return self.value_scale.inverse(scaled)


class AgeingFit:
    """Refuses on construction unless the likelihood has a maximum that gives an index."""

    def __init__(
        self, groups: Sequence[Measurements], model: AgeingModel, confidence: Confidence
    ) -> None:
        self.model, self.confidence = model, confidence
        self.cells: Cells = cells_of(groups, model.value_scale, model.end_point)
        self.freedom = self.cells.specimens - PARAMETERS
        self._scaled_end_point = float(model.value_scale.of(model.end_point))
        self._profile = profile = Profile(self.cells, model.time_scale.power)
        self._check_ageing_shows()
        self._best = best = profile.best()
        self._initial_margin = profile.mean_margin - best.slope * best.mean_dose
        self._check_direction()

        # Summed afresh, since the profile's difference of sums loses a small residual's digits.
        # Unaged specimens may be listed under a temperature above the hottest oven's.
        hottest, cells = profile.ovens[0], self.cells
        rates = np.exp(-best.energies * (coldness(cells.temperatures) - hottest).clip(0))
        doses = (rates * cells.times / profile.longest_time) ** profile.power
        self._misfits = cells.means - self._initial_margin - best.slope * doses
        self._squares = cells.scatter + float(cells.counts @ self._misfits**2)
        self._log_jacobian = sum(model.value_scale.log_jacobian(one.values) for one in groups)

        t = float(stdtrit(self.freedom, confidence.tail))
        allowance = max(self._squares * t**2 / self.freedom, RESOLUTION * profile.total_squares)
        most_squares = float(best.residual_squares[0]) + allowance
        self._region = profile.lines(profile.energies_within(most_squares))
        self._slack = (most_squares - self._region.residual_squares).clip(0)
        self._check_index()

    @property
    def has_scatter(self) -> bool:
        return self._squares > RESOLUTION * self._profile.total_squares

    @property
    def shows_acceleration(self) -> bool:
        """Whether the region holds positive energies only. If not, no life has bounds."""
        return bool(self._region.energies[0] > 0)

    def activation_energy(self) -> Bounded:
        energies, scanned = self._region.energies, self._profile.scan.energies
        lower = energies[0] if energies[0] > scanned[0] else math.nan
        upper = energies[-1] if energies[-1] < scanned[-1] else math.nan
        return self._bounded(self._best.energies[0], lower, upper)

    def sigma(self) -> Bounded:
        tail = self.confidence.tail
        quantiles = chdtri(self.freedom, sorted([tail, 1 - tail]))
        divisors = np.r_[self.cells.specimens, quantiles]
        return self._bounded(*self.cells.unit * np.sqrt(self._squares / divisors))

    def initial_value(self) -> Bounded:
        region = self._region
        centres = self._profile.mean_margin - region.slope * region.mean_dose
        leverage = 1 / self.cells.specimens + region.mean_dose**2 / region.dose_squares
        reach = np.sqrt(self._slack * leverage)
        margins = np.r_[self._initial_margin, (centres - reach).min(), (centres + reach).max()]
        return self._bounded(*self._values_at(margins))

    def temperature_index(self) -> Bounded:
        best, region = self._index_coldnesses()
        if not self._energy_is_limited:
            # As the energy grows without limit, the index tends to the hottest temperature.
            region = np.append(region, self._profile.ovens[0])
        estimate, lower, upper = celsius_at(np.r_[best, region.max(), region.min()])
        return self._of_life(estimate, lower if np.isfinite(region.max()) else math.nan, upper)

    def halving_interval(self) -> Bounded:
        best, region = self._index_coldnesses()
        with np.errstate(divide="ignore", invalid="ignore"):
            estimate, within = (
                celsius_at(index - math.log(2) / lines.energies) - celsius_at(index)
                for index, lines in ((best, self._best), (region, self._region))
            )
        # NaN stands for ∞ − ∞: an index that is itself infinitely hot.
        within = np.where(np.isnan(within), np.inf, within)
        least = within.min() if self._energy_is_limited and within.min() > 0 else math.nan
        return self._of_life(estimate[0], least, within.max())

    def median_lives(self, temperatures: Floats) -> list[Bounded]:
        """The hours until the median property meets the end point."""
        cooler = coldness(temperatures)[:, None] - self._profile.ovens[0]
        best, (shortest, longest) = self._log_lives_when_hottest()
        slowing = cooler * self._region.energies
        logs = np.array(
            [
                best + cooler[:, 0] * self._best.energies,
                (shortest + slowing).min(axis=1),
                (longest + slowing).max(axis=1),
            ]
        )
        if not self._energy_is_limited:
            logs[1, cooler[:, 0] < 0] = logs[2, cooler[:, 0] > 0] = np.nan
        with np.errstate(over="ignore"):
            return [self._of_life(*life) for life in np.exp(logs).T.tolist()]

    def graph_temperatures(self) -> Floats:
        """Evenly spaced in 1/T, over the ovens, the index and its lower bound unless remote."""
        best, region = self._index_coldnesses()
        marks = np.r_[self._profile.ovens, best]
        hot, cold = marks.min(), marks.max()
        if self.shows_acceleration and cold < region.max() < 2 * cold - hot:
            cold = region.max()
        margin = _GRAPH_MARGIN * min(cold - hot, hot)
        return celsius_at(np.linspace(cold + margin, hot - margin, CURVE_POINTS))

    def curves(self) -> AgeingCurves:
        profile, unit = self._profile, self.cells.unit
        return AgeingCurves(
            self.model.value_scale,
            self.model.time_scale,
            intercept=self._scaled_end_point + unit * float(self._initial_margin[0]),
            slope=unit * float(self._best.slope[0]) / profile.longest_time**profile.power,
            activation_energy_ev=float(self._best.energies[0]),
            reference_temperature=float(self.cells.aged_temperatures[-1]),
        )

    def cell_values(self) -> tuple[Floats, Floats]:
        """Each cell's mean on the model's scale, and the model's median, both as values."""
        means = self.cells.means
        return self._values_at(means), self._values_at(means - self._misfits)

    @property
    def reaches_end_point(self) -> bool:
        """Whether any cell's mean lies at or past the end point."""
        return bool((self.cells.means * self._initial_margin <= 0).any())

    def log_likelihood(self) -> float:
        """Of the values as sent, so that it compares one scale with another."""
        if not self.has_scatter:
            return math.nan
        count = self.cells.specimens
        log_variance = math.log(self._squares / count) + 2 * math.log(self.cells.unit)
        return self._log_jacobian - count / 2 * (1 + math.log(2 * math.pi) + log_variance)

    def lack_of_fit(self) -> LackOfFit | None:
        """The F test against a free mean in each cell, where cells and repeats allow one."""
        cells = self.cells
        spare, repeats = len(cells.times) - PARAMETERS, cells.specimens - len(cells.times)
        if not spare or cells.scatter <= RESOLUTION * self._profile.total_squares:
            return None
        f = float(cells.counts @ self._misfits**2) / spare / (cells.scatter / repeats)
        return LackOfFit(f, float(fdtrc(spare, repeats, f)), spare, repeats)

    @property
    def _energy_is_limited(self) -> bool:
        return bool(self._region.energies[-1] < self._profile.scan.energies[-1])

    def _values_at(self, margins: Floats) -> Floats:
        return self.model.value_scale.inverse(self._scaled_end_point + self.cells.unit * margins)

    def _log_lives_when_hottest(self) -> tuple[Floats, Floats]:
        """At the maximum; and (shortest, longest) at each of the region's energies."""
        best = self._log_lives(self._best, np.zeros(1))[0]
        return best, self._log_lives(self._region, self._slack)

    def _log_lives(self, lines: Lines, slack: Floats) -> Floats:
        """Fieller's limits of the dose at the end point: with d = dose − mean dose, the roots of

        (mean margin + slope·d)² = slack·(1/n + d²/dose_squares).
        """
        profile, count = self._profile, self.cells.specimens
        margin, spare = profile.mean_margin, slack / lines.dose_squares
        firmness = lines.slope**2 - spare
        with np.errstate(divide="ignore", invalid="ignore"):
            reach = np.sqrt(spare * margin**2 + firmness * slack / count) * np.array([[-1], [1]])
            doses = lines.mean_dose + (reach - margin * lines.slope) / firmness
            log_ages: Floats = np.log(doses.clip(0)) / profile.power
        return log_ages + math.log(profile.longest_time)

    def _index_coldnesses(self) -> tuple[Floats, Floats]:
        best, region = self._log_lives_when_hottest()
        log_time, hottest = math.log(self.model.index_time), self._profile.ovens[0]
        with np.errstate(divide="ignore", invalid="ignore"):
            within = hottest + (log_time - region) / self._region.energies
        return hottest + (log_time - best) / self._best.energies, within

    def _of_life(self, estimate: float, lower: float, upper: float) -> Bounded:
        if not self.shows_acceleration:
            lower = upper = math.nan
        return self._bounded(estimate, lower, upper)

    def _bounded(self, estimate: float, least: float, most: float) -> Bounded:
        asked = self.confidence
        if asked.tail > 0.5:
            least, most = most, least
        return Bounded(
            float(estimate),
            float(least) if asked.has_lower else math.nan,
            float(most) if asked.has_upper else math.nan,
        )

    def _check_ageing_shows(self) -> None:
        """The F test of the model against one mean for all specimens."""
        least = max(float(self._profile.scan.residual_squares.min()), 0)
        # With 2 degrees of freedom above, F's tail is a power of the unexplained share.
        if (least / self._profile.total_squares) ** (self.freedom / 2) > SIGNIFICANCE:
            raise NoEstimateError(
                "The property changes no more with ageing than its scatter explains. Age for "
                "longer or hotter, or measure more specimens.",
                "/groups",
            )

    def _check_direction(self) -> None:
        if self._initial_margin[0] * self._best.slope[0] >= 0:
            change = "rises" if self._best.slope[0] > 0 else "falls"
            raise NoEstimateError(
                f"The property starts at {self._values_at(self._initial_margin)[0]:.4g} and "
                f"{change}, so it moves away from the end point {self.model.end_point:g}. Give "
                "the end point in the unit of the values, not as a percentage of the initial one.",
                "/end_point",
            )

    def _check_index(self) -> None:
        if self._index_coldnesses()[0][0] <= math.log(2) / self._best.energies[0]:
            raise NoEstimateError(
                "Life falls so slowly with temperature that it never comes down to half of "
                f"{self.model.index_time:g} h. Ask for a longer `index_time`, or age over a wider "
                "range of temperatures.",
                "/index_time",
            )
