"""What a caller may choose about an accelerated fit."""

from dataclasses import dataclass
from enum import StrEnum

from app.compute.confidence import Confidence
from app.compute.likelihood.families import FAMILIES, Distribution, StandardDistribution


class StressRelationship(StrEnum):
    """How a stress s enters ln(scale): `arrhenius` as 1/(s + 273.15) with s in °C, `eyring` the
    same with an offset of −ln(s + 273.15), `inverse_power` as ln s, `exponential` as s."""

    ARRHENIUS = "arrhenius"
    EYRING = "eyring"
    INVERSE_POWER = "inverse_power"
    EXPONENTIAL = "exponential"

    @property
    def is_thermal(self) -> bool:
        return self in (StressRelationship.ARRHENIUS, StressRelationship.EYRING)


class AcceleratedMethod(StrEnum):
    """`mle` is one likelihood over all levels; `linear` is the handbook's weighted line."""

    MLE = "mle"
    LINEAR = "linear"


class LifeDistribution(StrEnum):
    """The distribution of life at each stress."""

    WEIBULL = "weibull"
    LOGNORMAL = "lognormal"
    LOGLOGISTIC = "loglogistic"
    EXPONENTIAL = "exponential"

    @property
    def standard(self) -> StandardDistribution:
        return FAMILIES[Distribution(self)].standard

    @property
    def has_shape(self) -> bool:
        return self is not LifeDistribution.LOGNORMAL


@dataclass(frozen=True)
class AcceleratedOptions:
    relationships: tuple[StressRelationship, ...]
    method: AcceleratedMethod
    distribution: LifeDistribution
    use_stresses: tuple[float, ...] | None
    confidence: Confidence
    life_fractions: tuple[float, ...]
    reliability_times: tuple[float, ...] = ()
    known_slopes: tuple[float | None, ...] = ()
    known_activation_energy_ev: float | None = None
    known_shape: float | None = None
    small_sample_correction: bool | None = None
    """None for wherever it applies."""

    @property
    def known_sigma(self) -> float | None:
        if self.known_shape is not None:
            return 1 / self.known_shape
        return FAMILIES[Distribution(self.distribution)].fixed_sigma

    @property
    def thermal_stresses(self) -> list[int]:
        return [position for position, kind in enumerate(self.relationships) if kind.is_thermal]
