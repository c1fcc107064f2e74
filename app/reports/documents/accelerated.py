"""The report of an accelerated test."""

from app.reports.charts.accelerated import (
    FittedLevels,
    accelerated_charts,
    condition_label,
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
    sample_rows,
)
from app.reports.documents.model import Block, Facts, Headline, Paragraph, Row, Table
from app.reports.numerals import ABSENT
from app.reports.wording import Wording
from app.schemas.accelerated import AcceleratedFit, StressLevel, StressLevelFit
from app.schemas.common import Estimate
from app.schemas.reports import AcceleratedPlotOptions, ReportDetails

MOST_LISTED_LEVELS = 40


def accelerated_findings(levels: FittedLevels, say: Wording, details: ReportDetails) -> Findings:
    """The life in use, the model and its tests, plots, data and provenance, with places to sign."""
    fit = levels.fit
    return Findings(
        result=[
            *_in_use(levels, say, details),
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
    fit, number = levels.fit, say.number
    if not fit.use:
        return [Paragraph(say("no_use"))]
    caption = say("in_use", stresses=condition_label(fit, fit.use.stresses, say))
    lives, left_out = bounded(fit.use.lives, say)
    rows = [estimate_row(say(f"scale_line.{fit.distribution}"), fit.use.scale, say)]
    rows += [life_row(life, say) for life in lives]
    first = f"{life_label(say, lives[0].fraction)} = {number.rounded(lives[0].estimate)}"
    return [
        Headline(f"{caption} — {first} {details.time_unit or ''}".strip()),
        estimate_table(rows, levels.analysis.options.confidence, say, say("life_in_use")),
        *left_out,
    ]


def _parameters(levels: FittedLevels, say: Wording, details: ReportDetails) -> list[Block]:
    fit = levels.fit
    rows = [estimate_row(say("intercept"), fit.intercept, say)]
    for index, slope in enumerate(fit.slopes):
        name = say("slope", name=stress_name(fit, index, say, details))
        rows.append(estimate_row(name, slope, say))
    for key in ("activation_energy_ev", "shape", "sigma"):
        if figure := getattr(fit, key):
            rows.append(estimate_row(say(key), figure, say))
    return [estimate_table(rows, levels.analysis.options.confidence, say, say("parameters"))]


def _levels(fit: AcceleratedFit, say: Wording) -> list[Block]:
    number = say.number

    def with_bounds(figure: Estimate) -> str:
        estimate, lower, upper = number.apart(figure.estimate, figure.lower, figure.upper)
        return f"{estimate}\n[{lower}; {upper}]"

    def row(position: int, level: StressLevelFit) -> Row:
        own = level.separate
        return [
            str(position),
            condition_label(fit, level.stresses, say),
            f"{number.whole(level.failure_count)} / {number.whole(level.sample_size)}",
            with_bounds(level.scale),
            *([with_bounds(level.acceleration_factor)] if level.acceleration_factor else []),
            number.rounded(own.scale) if own else ABSENT,
            number.rounded(own.shape if fit.shape else own.sigma) if own else ABSENT,
        ]

    keys = ["level", "stress", "failed_of", "model_scale", *["factor"] * bool(fit.use), "own_scale"]
    header = [*map(say, keys), say("own_shape" if fit.shape else "own_sigma")]
    shown, left_out = bounded(fit.levels, say)
    rows = [row(position, level) for position, level in enumerate(shown, 1)]
    return [Table(header, rows, say("levels"), (0, 1), range(1, len(header))), *left_out]


def _data(levels: FittedLevels, say: Wording) -> list[Block]:
    shown, left_out = bounded(levels.request.levels, say, MOST_LISTED_LEVELS)
    most = MOST_VALUES // (3 * len(shown))
    blocks = [
        Facts(
            _level_rows(level, most, say),
            f"{say('level')} {position}: {condition_label(levels.fit, level.stresses, say)}",
        )
        for position, level in enumerate(shown, 1)
    ]
    return [*blocks, *left_out]


def _level_rows(level: StressLevel, most: int, say: Wording) -> list[Row]:
    if level.sample:
        return sample_rows(level.sample, most, say)
    given = dict(level.estimates or ())
    return [(say(f"given.{name}"), say.number.exact(value)) for name, value in given.items()]


def _method(fit: AcceleratedFit, say: Wording, details: ReportDetails) -> list[Block]:
    number = say.number
    rows = [
        (say("distribution_name"), say(f"distribution.{fit.distribution}")),
        (say("method_name"), say(f"method.{fit.method}")),
    ]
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
    return [Paragraph(say("model")), Facts(rows), *[table] * bool(tests)]
