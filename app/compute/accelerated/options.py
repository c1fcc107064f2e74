"""What a caller may choose about an accelerated fit."""

from dataclasses import dataclass
from enum import StrEnum

from app.compute.confidence import Confidence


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


@dataclass(frozen=True)
class AcceleratedOptions:
    relationships: tuple[StressRelationship, ...]
    method: AcceleratedMethod
    distribution: LifeDistribution
    use_stresses: tuple[float, ...] | None
    confidence: Confidence
    life_fractions: tuple[float, ...]
