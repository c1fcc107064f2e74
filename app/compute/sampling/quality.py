"""The quality of a lot, in every form that a requirement can take.

With the shape b and the location c known, one number fixes the distribution. Here it is the
cumulative hazard Λ(t) = ((t − c)/scale)^b, kept as a logarithm so that no shape or unit overflows.
"""

import math
import sys
from dataclasses import dataclass

from app.compute.errors import InvalidDataError

LOG_LARGEST = math.log(sys.float_info.max)


def exp_or_infinity(logarithm: float) -> float:
    return math.exp(logarithm) if logarithm < LOG_LARGEST else math.inf


def cumulative_hazard(fraction: float) -> float:
    """Λ at the time by which this fraction has failed."""
    return -math.log1p(-fraction)


def _fraction_failed(log_hazard: float) -> float:
    return -math.expm1(-exp_or_infinity(log_hazard))


def _log_ratio(numerator: float, denominator: float) -> float:
    """A large shape magnifies the rounding in a difference of logarithms, so divide if possible."""
    ratio = numerator / denominator
    if sys.float_info.min < ratio < math.inf:
        return math.log(ratio)
    return math.log(numerator) - math.log(denominator)


def _tidy(value: float) -> float:
    """Drop the digits that the logarithms disturb, so that 1 % comes back as 1."""
    return float(f"{value:.13g}")


def age_at(time: float, location: float, name: str, parent: str = "") -> float:
    age = time - location
    if 0 < age < math.inf:
        return age
    cause = (
        f"is not above the location, {location:.15g}, before which no unit fails. "
        "Give a later time or a smaller location."
        if age <= 0
        else "is too far from the location to compute with. Use a larger unit of time."
    )
    raise InvalidDataError(f"{name}, {time:.15g}, {cause}", f"{parent}/{name}", "/location")


@dataclass(frozen=True, slots=True)
class Requirement:
    """One of the first four fields is set; `life` comes with `life_fraction`."""

    hazard_rate: float | None = None
    percent_failed: float | None = None
    mean_life: float | None = None
    life: float | None = None
    life_fraction: float | None = None


@dataclass(frozen=True, slots=True)
class Quality:
    """Names that start with `test_` hold at the test time, the others at the rated time."""

    log_hazard: float
    test_log_hazard: float
    percent_failed: float
    hazard_rate: float
    hazard_index: float
    test_percent_failed: float
    test_hazard_rate: float
    test_hazard_index: float
    scale: float
    mean_life: float

    @property
    def test_fraction(self) -> float:
        return _fraction_failed(self.test_log_hazard)


@dataclass(frozen=True, slots=True)
class Conditions:
    """What is known before the test. It converts between the forms of a quality."""

    shape: float
    rated_time: float
    test_time: float
    location: float = 0.0

    def __post_init__(self) -> None:
        age_at(self.rated_time, self.location, "rated_time")
        age_at(self.test_time, self.location, "test_time")

    @property
    def rated_age(self) -> float:
        return self.rated_time - self.location

    @property
    def test_age(self) -> float:
        return self.test_time - self.location

    @property
    def shortened(self) -> bool:
        return self.test_time < self.rated_time

    @property
    def time_ratio(self) -> float:
        return self.rated_age / self.test_age

    @property
    def hazard_ratio(self) -> float:
        """λ(rated time)/λ(test time): the standard's Table 4."""
        return _tidy(exp_or_infinity((self.shape - 1) * _log_ratio(self.rated_age, self.test_age)))

    def failing_in_test(self, fraction: float) -> Quality:
        """The quality at which this fraction of the units fails by the test time."""
        test_log_hazard = math.log(cumulative_hazard(fraction))
        return self._quality(test_log_hazard + self._log_growth(), test_log_hazard)

    def with_hazard(self, hazard: float) -> Quality:
        """The quality with this cumulative hazard at the rated time."""
        return self._rated_quality(math.log(hazard))

    def required(self, requirement: Requirement, pointer: str) -> Quality:
        """The quality that just meets the requirement, which sits at `pointer` in the request."""
        return self._rated_quality(self._required_log_hazard(requirement, pointer))

    def _required_log_hazard(self, requirement: Requirement, pointer: str) -> float:
        match requirement:
            case Requirement(rate, None, None, None, None) if rate is not None:
                return math.log(rate) + _log_ratio(self.rated_age, self.shape)
            case Requirement(None, percent, None, None, None) if percent is not None:
                return math.log(cumulative_hazard(percent / 100))
            case Requirement(None, None, mean, None, None) if mean is not None:
                age = age_at(mean, self.location, "mean_life", pointer)
                log_ratio = _log_ratio(self.rated_age, age)
                return self.shape * (log_ratio + math.lgamma(1 + 1 / self.shape))
            case Requirement(None, None, None, life, share) if life is not None and share:
                log_ratio = _log_ratio(self.rated_age, age_at(life, self.location, "life", pointer))
                return self.shape * log_ratio + math.log(cumulative_hazard(share))
        raise InvalidDataError(
            "A requirement is exactly one of hazard_rate, percent_failed, mean_life, or life "
            "together with life_fraction. Give one of these and nothing else.",
            pointer,
        )

    def _log_growth(self) -> float:
        """ln Λ(rated time) − ln Λ(test time)."""
        return self.shape * _log_ratio(self.rated_age, self.test_age)

    def _rated_quality(self, log_hazard: float) -> Quality:
        return self._quality(log_hazard, log_hazard - self._log_growth())

    def _quality(self, log_hazard: float, test_log_hazard: float) -> Quality:
        log_scale = math.log(self.rated_age) - log_hazard / self.shape
        mean_age = exp_or_infinity(log_scale + math.lgamma(1 + 1 / self.shape))
        percent, rate, index = self._figures(log_hazard, self.rated_age)
        test_percent, test_rate, test_index = self._figures(test_log_hazard, self.test_age)
        return Quality(
            log_hazard=log_hazard,
            test_log_hazard=test_log_hazard,
            percent_failed=percent,
            hazard_rate=rate,
            hazard_index=index,
            test_percent_failed=test_percent,
            test_hazard_rate=test_rate,
            test_hazard_index=test_index,
            scale=_tidy(exp_or_infinity(log_scale)),
            mean_life=_tidy(mean_age + self.location),
        )

    def _figures(self, log_hazard: float, age: float) -> tuple[float, float, float]:
        """The percentage failed, λ = b·Λ/t and the standard's H = 100·t·λ."""
        return (
            _tidy(100 * _fraction_failed(log_hazard)),
            _tidy(exp_or_infinity(log_hazard + _log_ratio(self.shape, age))),
            _tidy(100 * self.shape * exp_or_infinity(log_hazard)),
        )


def check_order(acceptable: Quality, rejectable: Quality) -> None:
    if acceptable.log_hazard >= rejectable.log_hazard:
        raise InvalidDataError(
            f"The acceptable lot ({acceptable.percent_failed:.6g} % failed by the rated time) is "
            f"no better than the rejectable lot ({rejectable.percent_failed:.6g} %). Give "
            "acceptable the lower hazard rate or percentage, or the longer life.",
            "/acceptable",
            "/rejectable",
        )
