"""The report of an accelerated test."""

from app.compute.accelerated.options import AcceleratedMethod
from app.reports.charts.accelerated import (
    FittedLevels,
    accelerated_charts,
    condition_label,
    scale_name,
    stress_name,
)
from app.reports.charts.parts import life_label
from app.reports.documents.frame import Findings
from app.reports.documents.listing import (
    MOST_VALUES,
    bounded,
    estimate_row,
    estimate_table,
    life_row,
    listed,
    sample_rows,
)
from app.reports.documents.model import Block, Facts, Headline, Paragraph, Row, Table
from app.reports.documents.one_sample import reliability_tables
from app.reports.wording import Wording
from app.schemas.accelerated import (
    AcceleratedFit,
    StressLevel,
    StressLevelFit,
    StressStepFit,
    UseLife,
)
from app.schemas.common import Estimate
from app.schemas.reports import AcceleratedPlotOptions, ReportDetails

MOST_LISTED_LEVELS = 40
HOURS = {"h", "hr", "hrs", "hour", "hours", "giờ", "gio", "小时", "时"}
FIT_HOURS = 1e9


def accelerated_findings(levels: FittedLevels, say: Wording, details: ReportDetails) -> Findings:
    """The life in use, the model and its tests, plots, data and provenance, with places to sign."""
    fit = levels.fit
    return Findings(
        result=[
            *_in_use(levels, say, details),
            *_linear_estimates(fit, say),
            *_parameters(levels, say, details),
            *_levels(fit, say),
        ],
        charts=accelerated_charts(levels, say, details, AcceleratedPlotOptions()),
        data=_data(levels, say),
        method=_method(fit, say, details),
        warnings=fit.warnings,
        provenance=fit.provenance,
    )


def _in_use(levels: FittedLevels, say: Wording, details: ReportDetails) -> list[Block]:
    fit, confidence = levels.fit, levels.analysis.options.confidence
    if not fit.use:
        return [Paragraph(say("no_use"))]
    lives, left_out = bounded(fit.use.lives, say)
    rows = [estimate_row(scale_name(fit, say), fit.use.scale, say)]
    if fit.sigma.estimate is not None:
        rows += [life_row(life, say) for life in lives]
        rows.append(estimate_row(say("mean_life"), fit.use.mean_life, say))
    if fit.use.failure_rate:
        rows.append(estimate_row(say("failure_rate"), fit.use.failure_rate, say))
        if in_fit := _in_fit(fit.use, details):
            name = say("in_fit" if details.time_unit else "in_fit_if_hours")
            rows.append(estimate_row(name, in_fit, say))
    caption = say("in_use", stresses=condition_label(fit, fit.use.stresses, say))
    headline = f"{caption} — {_leading_figure(fit, fit.use, say, details)}".strip()
    if not fit.failure_count:
        headline = say(
            "at_confidence", bound=headline, level=say.number.percent(1 - confidence.tail)
        )
    return [
        Headline(headline),
        estimate_table(rows, confidence, say, say("life_in_use")),
        *left_out,
        *reliability_tables(fit.use.reliabilities, confidence, say),
    ]


def _in_fit(use: UseLife, details: ReportDetails) -> Estimate | None:
    """Unless the times are said to be in another unit than hours."""
    if not use.failure_rate or (details.time_unit or "h").casefold().strip(". ") not in HOURS:
        return None
    return Estimate(**{name: rate and rate * FIT_HOURS for name, rate in use.failure_rate})


def _leading_figure(fit: AcceleratedFit, use: UseLife, say: Wording, details: ReportDetails) -> str:
    """A test without failures leads with its bound."""
    rounded, in_fit = say.number.rounded, _in_fit(use, details)
    if in_fit and details.time_unit:
        is_bound = in_fit.estimate is None and in_fit.upper is not None
        sign, rate = ("≤", in_fit.upper) if is_bound else ("=", in_fit.estimate)
        return f"λ {sign} {rounded(rate)} FIT"
    name, life = life_label(say, use.lives[0].fraction), Estimate.model_validate(use.lives[0])
    if fit.sigma.estimate is None:
        name, life = scale_name(fit, say), use.scale
    is_bound = not fit.failure_count and life.lower is not None
    sign, time = ("≥", life.lower) if is_bound else ("=", life.estimate)
    return f"{name} {sign} {rounded(time)} {details.time_unit or ''}"


def _linear_estimates(fit: AcceleratedFit, say: Wording) -> list[Block]:
    """The handbook's own table: each level's unbiased shape, and its two weights."""
    if fit.method is not AcceleratedMethod.LINEAR:
        return []
    number = say.number
    columns = "unbiased_shape", "shape_weight", "scale", "mu", "sigma", "line_weight"
    shown, left_out = bounded(fit.levels, say)
    rows = [
        [
            condition_label(fit, level.stresses, say),
            own.method.upper(),
            *(number.rounded(getattr(own, name)) for name in columns),
        ]
        for level in shown
        if (own := level.separate)
    ]
    header = [say("stress"), *(say(f"linear.{name}") for name in ("estimator", *columns))]
    table = Table(header, rows, say("linear.caption"), (0, 1), range(len(header)))
    shape = fit.shape.estimate if fit.shape else None
    used = [Paragraph(say("linear.shape_used", shape=number.rounded(shape)))] if shape else []
    return [table, *left_out, *used]


def _parameters(levels: FittedLevels, say: Wording, details: ReportDetails) -> list[Block]:
    fit, options = levels.fit, levels.analysis.options
    is_free = levels.analysis.fit.model.scaling.is_free

    def row(name: str, figure: Estimate, is_known: bool) -> Row:
        return estimate_row(say("known", name=name) if is_known else name, figure, say)

    rows = [estimate_row(say("intercept"), fit.intercept, say)]
    for index, slope in enumerate(fit.slopes):
        name = say("slope", name=stress_name(fit, index, say, details))
        rows.append(row(name, slope, not is_free[index]))
    if energy := fit.activation_energy_ev:
        is_known = not is_free[options.thermal_stresses[0]]
        rows.append(row(say("activation_energy_ev"), energy, is_known))
    is_linear = fit.method is AcceleratedMethod.LINEAR
    for key, figure in (
        ("linear.pooled_shape" if is_linear else "shape", fit.shape),
        ("sigma", fit.sigma),
    ):
        if figure and figure.estimate is not None:
            rows.append(row(say(key), figure, options.known_sigma is not None))
    return [estimate_table(rows, options.confidence, say, say("parameters"))]


def _levels(fit: AcceleratedFit, say: Wording) -> list[Block]:
    """A row for each level or, where it went through several, for each step."""
    number = say.number
    has_own = fit.method is AcceleratedMethod.MLE and any(level.separate for level in fit.levels)

    def with_bounds(figure: Estimate) -> str:
        estimate, lower, upper = number.apart(figure.estimate, figure.lower, figure.upper)
        is_bounded = {figure.lower, figure.upper} - {None, figure.estimate}
        return f"{estimate}\n[{lower}; {upper}]" if is_bounded else estimate

    def row(name: str, level: StressLevelFit, part: StressLevelFit | StressStepFit) -> Row:
        own = level.separate
        own_figures = [own.scale, own.shape if fit.shape else own.sigma] if own else [None, None]
        return [
            name,
            condition_label(fit, part.stresses, say),
            f"{number.whole(part.failure_count)} / {number.whole(level.sample_size)}",
            with_bounds(part.scale),
            *([with_bounds(part.acceleration_factor)] if part.acceleration_factor else []),
            *(map(number.rounded, own_figures) if has_own else ()),
        ]

    parts: list[tuple[str, StressLevelFit, StressLevelFit | StressStepFit]] = []
    for position, level in enumerate(fit.levels, 1):
        steps = enumerate([] if level.stresses else level.steps or [], 1)
        parts += [(f"{position}-{place}", level, step) for place, step in steps]
        parts += [(str(position), level, level)] * bool(level.stresses)
    first = "level" if all(level.stresses for level in fit.levels) else "level_and_step"
    keys = [first, "stress", "failed_of", "model_scale", *["factor"] * bool(fit.use)]
    keys += ["own_scale", "own_shape" if fit.shape else "own_sigma"] * has_own
    shown, left_out = bounded(parts, say)
    rows = [row(*part) for part in shown]
    return [Table([*map(say, keys)], rows, say("levels"), (0, 1), range(1, len(keys))), *left_out]


def _data(levels: FittedLevels, say: Wording) -> list[Block]:
    shown, left_out = bounded(levels.request.levels, say, MOST_LISTED_LEVELS)
    most = MOST_VALUES // (3 * len(shown))
    blocks = []
    for position, level in enumerate(shown, 1):
        caption = f"{say('level')} {position}"
        if level.stresses:
            caption += f": {condition_label(levels.fit, level.stresses, say)}"
        blocks.append(Facts(_level_rows(levels.fit, level, most, say), caption))
    return [*blocks, *left_out]


def _level_rows(fit: AcceleratedFit, level: StressLevel, most: int, say: Wording) -> list[Row]:
    exact, rows = say.number.exact, list[Row]()
    if level.steps:
        steps = (
            say("step", end=exact(step.end), stresses=condition_label(fit, step.stresses, say))
            for step in level.steps
        )
        rows.append((say("steps"), listed(steps, len(level.steps), most, say)))
    if level.sample:
        return rows + sample_rows(level.sample, most, say)
    given = dict(level.estimates or ())
    return [(say(f"given.{name}"), exact(value)) for name, value in given.items() if value]


def _method(fit: AcceleratedFit, say: Wording, details: ReportDetails) -> list[Block]:
    number = say.number
    rows = [(say("distribution_name"), say(f"family.{fit.distribution}"))]
    if fit.failure_count:
        rows.append((say("method_name"), say(f"method.{fit.method}")))
    for index, kind in enumerate(fit.relationships):
        name, numbered = stress_name(fit, index, say, details), f"{say('stress')} {index + 1}"
        named = "" if name in (say("stress"), numbered) else f"{name}. "
        rows.append((numbered, f"{named}{say(f'formula.{kind}')}"))
    if fit.log_likelihood is not None:
        rows.append((say("log_likelihood"), number.fixed(fit.log_likelihood, 3)))
    tests = [
        [
            say(name),
            number.rounded(test.statistic),
            str(test.degrees_of_freedom),
            number.rounded(test.p_value, 2),
        ]
        for name in ("common_shape_test", "relationship_test")
        if (test := getattr(fit, name))
    ]
    header = [say(key) for key in ("hypothesis", "statistic", "degrees_of_freedom", "p_value")]
    table = Table(header, tests, say("tests"), (0,), (0,))
    exposure = [Paragraph(say("exposure_model"))] * any(not one.stresses for one in fit.levels)
    return [Paragraph(say("model")), *exposure, Facts(rows), *[table] * bool(tests)]
