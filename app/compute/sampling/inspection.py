"""The inspection levels and severities of ISO 2859-1."""

from dataclasses import dataclass
from enum import StrEnum


class InspectionLevel(StrEnum):
    """How large a sample a lot takes, smallest first. TCVN 4555 itself has `general_2` only."""

    SPECIAL_1 = "special_1"
    SPECIAL_2 = "special_2"
    SPECIAL_3 = "special_3"
    SPECIAL_4 = "special_4"
    GENERAL_1 = "general_1"
    GENERAL_2 = "general_2"
    GENERAL_3 = "general_3"


class InspectionSeverity(StrEnum):
    """Tightened inspection keeps the AQL, and allows fewer failures or takes more units."""

    NORMAL = "normal"
    TIGHTENED = "tightened"


@dataclass(frozen=True, slots=True)
class Inspection:
    level: InspectionLevel = InspectionLevel.GENERAL_2
    severity: InspectionSeverity = InspectionSeverity.NORMAL

    @property
    def tightened(self) -> bool:
        return self.severity is InspectionSeverity.TIGHTENED
