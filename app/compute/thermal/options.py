"""The names that requests and answers share with the arithmetic."""

from enum import StrEnum

STANDARD_INDEX_TIME = 20_000.0


class ThermalTestType(StrEnum):
    """How the times to the end point were obtained."""

    TIMES = "times"
    PROOF = "proof"
    NON_DESTRUCTIVE = "non_destructive"
    DESTRUCTIVE = "destructive"


class ThermalOutcome(StrEnum):
    """The form in which the result may be reported."""

    INDEX = "index"
    ADJUSTED_INDEX = "adjusted_index"
    GRAPHICAL_INDEX = "graphical_index"
    MORE_DATA_NEEDED = "more_data_needed"


class ThermalCheck(StrEnum):
    """A question of the decision table."""

    LONGEST_MEAN_TIME = "longest_mean_time"
    EXTRAPOLATION = "extrapolation"
    CONFIDENCE_INTERVAL = "confidence_interval"
    LINEARITY = "linearity"
    ADJUSTABLE_INTERVAL = "adjustable_interval"
    NO_CONCESSION = "no_concession"


class WindowGrade(StrEnum):
    """Why a window is admissible, best first. The last two are concessions."""

    LINEAR = "linear"
    NEARLY_LINEAR = "nearly_linear"
    EXTRAPOLATED = "extrapolated"


class SawSource(StrEnum):
    """Where a censored group's coefficients come from."""

    TABLE = "table"
    COMPUTED = "computed"
