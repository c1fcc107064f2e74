"""What a caller may choose about a Weibull fit."""

from dataclasses import dataclass
from enum import StrEnum

from app.compute.likelihood.figures import Asked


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
    asked: Asked = Asked()  # noqa: RUF009 (immutable)
    small_sample_correction: bool | None = None

    @property
    def corrects(self) -> bool:
        """Whether likelihood-ratio bounds are by r*. Asked for by name, they are plain."""
        if self.small_sample_correction is None:
            return self.interval_method is IntervalMethod.AUTO
        return self.small_sample_correction

    @property
    def uses_unbiasing_table(self) -> bool:
        """Whether a complete sample's shape is corrected by M(n) or B(n)."""
        by_table = self.method in (FitMethod.MLE, FitMethod.LOG_MOMENTS)
        return by_table and self.known_shape is None and self.location is not None
