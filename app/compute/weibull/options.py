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


RANK_REGRESSIONS = (FitMethod.RANK_REGRESSION_X, FitMethod.RANK_REGRESSION_Y)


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

    @property
    def figure_count(self) -> int:
        """How many figures get bounds: shape, scale, lives and reliabilities."""
        return 2 + len(self.life_fractions) + len(self.reliability_times)

    @property
    def uses_unbiasing_table(self) -> bool:
        """Whether a complete sample's shape is corrected by M(n) or B(n)."""
        by_table = self.method in (FitMethod.MLE, FitMethod.LOG_MOMENTS)
        return by_table and self.known_shape is None and self.location is not None
