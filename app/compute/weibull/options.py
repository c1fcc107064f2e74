"""What a caller may choose about a Weibull fit."""

from dataclasses import dataclass
from enum import StrEnum

from app.compute.confidence import Confidence, Sides


class FitMethod(StrEnum):
    """How the parameters are estimated."""

    MLE = "mle"
    LOG_MOMENTS = "log_moments"
    MOMENTS = "moments"
    BLUE = "blue"
    BLIE = "blie"
    GLUE = "glue"
    RANK_REGRESSION_X = "rank_regression_x"
    RANK_REGRESSION_Y = "rank_regression_y"


class IntervalMethod(StrEnum):
    """How the bounds are found. `auto` takes the best method for the design."""

    AUTO = "auto"
    CONDITIONAL = "conditional"
    PIVOTAL = "pivotal"
    CHI_SQUARE = "chi_square"
    LIKELIHOOD_RATIO = "likelihood_ratio"
    WALD = "wald"
    NONE = "none"


class TableSource(StrEnum):
    """Where the unbiasing factors and pivot quantiles of TCVN 4554 come from."""

    COMPUTED = "computed"
    PRINTED = "printed"


@dataclass(frozen=True)
class FitOptions:
    method: FitMethod = FitMethod.MLE
    known_shape: float | None = None
    location: float | None = 0.0
    """None when the location is to be estimated."""
    interval_method: IntervalMethod = IntervalMethod.AUTO
    tables: TableSource = TableSource.COMPUTED
    confidence: Confidence = Confidence(0.9, Sides.TWO_SIDED)  # noqa: RUF009 (immutable)
    life_fractions: tuple[float, ...] = (0.1,)
    reliability_times: tuple[float, ...] = ()
