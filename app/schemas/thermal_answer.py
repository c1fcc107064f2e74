"""The thermal endurance answer. Throughout, x = 1/(°C + 273.15) and y = ln(hours)."""

from app.compute.thermal.options import (
    SawSource,
    ThermalCheck,
    ThermalOutcome,
    ThermalTestType,
    WindowGrade,
)
from app.schemas.common import AnalysisWarning, AnswerModel, MaybeNumber, Provenance, Worded


class SawCoefficients(AnswerModel):
    """The weights that give a censored group's mean and variance."""

    alpha: float
    beta: float
    mu: float
    epsilon: float
    source: SawSource


class AgeingTimeSummary(AnswerModel):
    """The property after one ageing time of a destructive test."""

    time: float
    specimens: int
    mean: float
    standard_deviation: MaybeNumber
    in_window: bool


class FittedWindow(AnswerModel):
    """Consecutive ageing times, and the line property = intercept + slope·ln(hours)."""

    start: float
    """The first ageing time, in hours."""
    end: float
    """The last ageing time, in hours."""
    ageing_time_count: int
    """r. F has r − 2 and v − r degrees of freedom."""
    value_count: int
    """v."""
    grade: WindowGrade
    f: float
    """The variance of the means about the line, over the variance within ageing times."""
    critical_f: float
    """F₁, the 0.95 quantile."""
    relaxed_critical_f: float
    """F₂, the 0.995 quantile."""
    extrapolation: float
    """From the nearest mean to the end point, over |first mean − last mean|; 0 if not needed."""
    intercept: float
    slope: float
    start_value: float
    """The line at `start`."""
    end_value: float
    """The line at `end`."""
    end_point_time: MaybeNumber
    """The hours at which the line meets the end point."""


class AgeingGroupResult(AnswerModel):
    """What one ageing temperature contributes. Lists of another test type are empty."""

    temperature: float
    reciprocal_temperature: float
    """x, in 1/K."""
    specimens: int
    """m, without a dropped first-cycle failure; in a destructive test, the window's values."""
    known_time_count: int
    """n."""
    times: list[float]
    """The n known hours to the end point, in rising order."""
    mean_log_time: float
    """The mean of y, allowing for censoring."""
    mean_time: float
    """exp(`mean_log_time`), in hours."""
    log_time_variance: MaybeNumber
    """The variance of y, allowing for censoring."""
    fitted_log_time: float
    """The regression line at this temperature."""
    saw_coefficients: SawCoefficients | None
    """Null for a complete group."""
    initial_value: MaybeNumber
    """The mean of this group's unaged values."""
    first_cycle_failures: int
    """Proof test: specimens dropped for failing in the first cycle."""
    cycle_midpoints: list[float]
    """Proof test: the time given to a failure in each cycle sent."""
    specimen_times: list[MaybeNumber]
    """Non-destructive test: the time of each specimen sent; null if it is censored."""
    ageing_times: list[AgeingTimeSummary]
    """Destructive test: every ageing time above 0, in rising order."""
    window: FittedWindow | None
    """Destructive test: the window used."""
    window_is_automatic: bool
    """Whether the service chose the window."""
    other_windows: list[FittedWindow]
    """Destructive test: the other admissible windows, best first; at most 100."""
    admissible_window_count: int
    """Destructive test: all admissible windows, with the one used."""


class ThermalRegression(AnswerModel):
    """The line y = intercept + slope·x through the group means, weighted by n."""

    intercept: float
    slope: float
    """In K."""
    r_squared: MaybeNumber
    specimens: int
    """M, the sum of m."""
    known_time_count: int
    """N, the sum of n."""
    mean_reciprocal_temperature: float
    """x̄."""
    mean_log_time: float
    """ȳ."""
    reciprocal_temperature_variance: float
    """μ₂, the second central moment of x."""
    epsilon: float
    """The mean of the groups' ε, which is 1 for a complete group."""
    within_variance: float
    """s₁², pooled within the groups."""
    lack_of_fit_variance: float
    """s₂², of the group means about the line."""


class ThermalLinearity(AnswerModel):
    """Whether the group means lie on a line."""

    f: MaybeNumber
    """s₂²/s₁²; null when no group has any scatter."""
    critical_f: float
    """F₀, the 0.95 quantile."""
    numerator_degrees_of_freedom: int
    denominator_degrees_of_freedom: int
    linear: bool
    """Whether F ≤ F₀."""
    adjusted_within_variance: float
    """s₁²·max(1, F/F₀)."""


class BartlettTest(AnswerModel):
    """Whether the groups' variances are equal. Null where a group has no scatter."""

    chi_squared: MaybeNumber
    p_value: MaybeNumber
    degrees_of_freedom: int
    correction: MaybeNumber
    """Bartlett's c."""
    significant: bool
    """Whether the probability is under 0.05, so that the report must give it."""


class ThermalLimitFigures(AnswerModel):
    """The steps from the regression to TC."""

    variance: float
    """s², pooled from the adjusted s₁² and s₂²."""
    degrees_of_freedom: int
    t: float
    """Student's 0.95 quantile."""
    corrected_t: float
    """t_c, which allows for censoring."""
    reduced_slope: MaybeNumber
    """b_r. There is no lower limit unless it is positive."""
    reduced_variance: MaybeNumber
    """s_r²."""
    index_reciprocal_temperature: float
    """x at TI."""
    limit_reciprocal_temperature: MaybeNumber
    """x at TC."""


class EndurancePoint(AnswerModel):
    """The regression line and its lower 95 % confidence limit at one temperature."""

    temperature: float
    reciprocal_temperature: float
    time: MaybeNumber
    lower_time: MaybeNumber


class ThermalDecisionStep(AnswerModel):
    """One question of the decision table, as it was answered."""

    check: ThermalCheck
    condition: Worded
    """What must hold, in words."""
    value: MaybeNumber
    limit: MaybeNumber
    passed: bool


class ThermalEndurance(AnswerModel):
    """The result to report, and every figure behind it. Only `statement` is rounded."""

    outcome: ThermalOutcome
    statement: Worded
    """The result in the form in which it must be reported."""
    reported_index: MaybeNumber
    """The index of the statement, in °C; null when more data are needed."""
    temperature_index: float
    """TI, unadjusted: the °C at which the line gives `index_time`."""
    temperature_index_10000_hours: MaybeNumber
    """TI₁₀, unadjusted: the °C at which the line gives 10,000 h."""
    halving_interval: float
    """HIC: the rise from TI, in K, that halves the time."""
    lower_limit: MaybeNumber
    """TC: the one-sided lower 95 % confidence limit of TI, in °C."""
    lower_limit_symbol: str
    """`TC`, or `TCa` where the variance was adjusted because F > F₀."""
    activation_energy_ev: float
    activation_energy_kj_per_mol: float
    test_type: ThermalTestType
    index_time: float
    end_point: MaybeNumber
    initial_value: MaybeNumber
    """The mean of all unaged values."""
    regression: ThermalRegression
    linearity: ThermalLinearity
    bartlett: BartlettTest
    limit_figures: ThermalLimitFigures
    decision_steps: list[ThermalDecisionStep]
    """The path taken through the decision table."""
    groups: list[AgeingGroupResult]
    """In the order sent."""
    curve: list[EndurancePoint]
    """For the thermal endurance graph: rising temperatures that span TI and the groups."""
    warnings: list[AnalysisWarning]
    provenance: Provenance
