"""Life against each stress, and the levels on probability paper."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from app.compute.accelerated.analysis import AcceleratedAnalysis
from app.compute.accelerated.curves import LifeCurve, fitted_lives, life_curve
from app.compute.accelerated.options import LifeDistribution, StressRelationship
from app.compute.accelerated.paper import equivalent_times, life_ratios, stress_conditions
from app.compute.arrays import Flags, Floats
from app.compute.errors import InvalidDataError, UnsupportedCombinationError
from app.compute.likelihood.families import Distribution
from app.compute.samples.ragged import Ragged
from app.compute.weibull.paper import plotting_positions
from app.reports.charts import axes
from app.reports.charts.axes import Span, logs, span_of
from app.reports.charts.model import (
    BLACK,
    GREEN,
    PALETTE,
    PURPLE,
    RED,
    Axis,
    Chart,
    Curve,
    Marker,
    Points,
    Stroke,
)
from app.reports.charts.paper import Paper, Trace, paper_chart
from app.reports.charts.parts import band, bounds_label, life_label, time_label, widened
from app.reports.wording import Wording
from app.schemas.accelerated import AcceleratedFit, AcceleratedRequest
from app.schemas.reports import AcceleratedGraph, AcceleratedPlotOptions, ReportDetails

MOST_CONDITIONS = len(PALETTE)

_CURVE_POINTS, _FEWEST_CURVE_POINTS = 15, 5
_POINTS_PER_CONDITION = 150


@dataclass(frozen=True)
class FittedLevels:
    request: AcceleratedRequest
    analysis: AcceleratedAnalysis
    fit: AcceleratedFit

    @property
    def has_sample(self) -> Flags:
        return np.array([level.sample is not None for level in self.request.levels])


def accelerated_charts(
    levels: FittedLevels, say: Wording, details: ReportDetails, options: AcceleratedPlotOptions
) -> list[Chart]:
    """Life against each stress, and the levels on probability paper, in one image."""
    graph, stress_index = options.graph, options.stress_index
    stresses = range(len(levels.fit.relationships))
    if stress_index is not None:
        if graph is AcceleratedGraph.PROBABILITY:
            raise UnsupportedCombinationError(
                "stress_index picks a graph of life against stress. Leave it out, or ask for "
                "graph life_stress.",
                "/stress_index",
                "/graph",
            )
        if stress_index not in stresses:
            raise InvalidDataError(
                f"There is no stress {stress_index}. Give a stress_index from 0 to {stresses[-1]}.",
                "/stress_index",
            )
        return [_life_stress_chart(levels, stress_index, say, details)]
    charts = []
    if graph is not AcceleratedGraph.PROBABILITY:
        charts += [_life_stress_chart(levels, index, say, details) for index in stresses]
    has_spread = levels.fit.sigma.estimate is not None
    if graph is AcceleratedGraph.PROBABILITY and not has_spread:
        raise UnsupportedCombinationError(
            "No level gives a shape, so there is no probability plot. Ask for graph life_stress.",
            "/graph",
        )
    if graph is not AcceleratedGraph.LIFE_STRESS and has_spread:
        charts.append(_probability_chart(levels, say, details))
    return charts


def stress_name(fit: AcceleratedFit, index: int, say: Wording, details: ReportDetails) -> str:
    names = details.stress_names or []
    if index < len(names) and names[index]:
        return names[index]
    thermal = [kind.is_thermal for kind in fit.relationships]
    if thermal[index] and sum(thermal) == 1:
        return say("temperature_axis")
    name = say("stress") if len(thermal) == 1 else f"{say('stress')} {index + 1}"
    return f"{name} (°C)" if thermal[index] else name


def scale_name(fit: AcceleratedFit, say: Wording) -> str:
    is_median = fit.distribution in (LifeDistribution.LOGNORMAL, LifeDistribution.LOGLOGISTIC)
    return say("scale_line.median" if is_median else "scale_line.characteristic")


def condition_label(fit: AcceleratedFit, stresses: list[float], say: Wording) -> str:
    return "; ".join(
        say.number.exact(stress) + "\N{NO-BREAK SPACE}°C" * kind.is_thermal
        for kind, stress in zip(fit.relationships, stresses, strict=True)
    )


def _placed(relationship: StressRelationship, stresses: ArrayLike) -> Floats:
    if relationship.is_thermal:
        return axes.reciprocals(stresses)
    is_power = relationship is StressRelationship.INVERSE_POWER
    return logs(stresses) if is_power else np.asarray(stresses, dtype=float)


def _stress_axis(relationship: StressRelationship, name: str, span: Span, say: Wording) -> Axis:
    if relationship.is_thermal:
        return axes.arrhenius_axis(say("reciprocal_scale", name=name), span, say.number)
    is_power = relationship is StressRelationship.INVERSE_POWER
    return (axes.log_axis if is_power else axes.linear_axis)(name, span, say.number)


def _life_stress_chart(
    levels: FittedLevels, index: int, say: Wording, details: ReportDetails
) -> Chart:
    analysis, fit = levels.analysis, levels.fit
    relationship, fraction = fit.relationships[index], analysis.options.life_fractions[0]
    # Fewer points can keep the band within the work that the answer's own method is allowed.
    is_large = analysis.fit.model.exceeds_work_limit(_CURVE_POINTS)
    curve = life_curve(analysis, None, index, _FEWEST_CURVE_POINTS if is_large else _CURVE_POINTS)
    along = _placed(relationship, curve.stresses)
    conditions = np.tile(curve.held_stresses, (len(along), 1))
    conditions[:, index] = curve.stresses
    scales = logs(curve.life.estimate)
    lives = logs(fitted_lives(analysis, conditions, np.array([fraction]))[:, 0])
    lower, upper = np.log10(curve.life.lower), np.log10(curve.life.upper)
    observed = _observations(levels, index, curve, say)
    life_name = life_label(say, fraction)
    if not analysis.fit.model.has_estimate:
        life_name = say("lower_bound_of", name=life_name)

    y_span = widened(span_of(scales, lives, *(points.y for points in observed)), [lower, upper])
    bounds = bounds_label(say, analysis.options.confidence)
    series = [
        *observed,
        Curve(along, scales, scale_name(fit, say)),
        *band(along, lower, upper, bounds, y_span, sideways=False),
        Curve(along, lives, life_name, GREEN),
    ]
    if fit.use:
        at = _placed(relationship, [fit.use.stresses[index]] * 2)
        label = say("in_use", stresses=condition_label(fit, fit.use.stresses, say))
        in_use = logs([one.estimate or 0 for one in (fit.use.scale, fit.use.lives[0])])
        series += [
            Curve(at, y_span, label, RED, Stroke.DOTTED),
            Points(at, in_use, label, RED, Marker.SQUARE, prominent=True),
        ]
    return Chart(
        say("life_stress_title", relationship=say(f"relationship.{relationship}")),
        _stress_axis(relationship, stress_name(fit, index, say, details), span_of(along), say),
        axes.log_axis(time_label(say, details), y_span, say.number, vertical=True),
        series,
        _life_stress_notes(levels, index, curve, say),
    )


def _observations(levels: FittedLevels, index: int, curve: LifeCurve, say: Wording) -> list[Points]:
    analysis, profiles = levels.analysis, levels.analysis.profiles
    at = _placed(levels.fit.relationships[index], profiles.stresses[:, index])
    shifts = logs(life_ratios(analysis, index, curve.held_stresses))
    firsts = profiles.ends.starts

    def points(rows: Ragged, name: str, colour: str, marker: Marker) -> Points:
        times, steps = rows.values, rows.spread(firsts[levels.has_sample])
        if profiles.has_steps:
            times, steps = equivalent_times(analysis, rows)
        return Points(at[steps], logs(times) + shifts[steps], say(name), colour, marker)

    own_scales = analysis.fit.separate.mu / np.log(10) + shifts[firsts]
    return [
        points(analysis.lots.failures, "failures", BLACK, Marker.CIRCLE),
        points(analysis.lots.intervals, "interval_ends", BLACK, Marker.DOWN),
        points(analysis.lots.suspensions, "suspensions", PURPLE, Marker.UP),
        Points(at[firsts], own_scales, say("own_scale"), marker=Marker.DIAMOND, prominent=True),
    ]


def _life_stress_notes(
    levels: FittedLevels, index: int, curve: LifeCurve, say: Wording
) -> list[str]:
    others = [
        f"{say('stress').lower()} {position + 1} = {say.number.exact(stress)}"
        for position, stress in enumerate(curve.held_stresses.tolist())
        if position != index
    ]
    notes = [say("note.held", stresses="; ".join(others))] if others else []
    if levels.analysis.fit.model.exceeds_work_limit(len(curve.stresses)):
        notes.append(say("note.wald_band"))
    if levels.analysis.profiles.has_steps:
        notes.append(say("note.steps_at_failure"))
    return notes


def _probability_chart(levels: FittedLevels, say: Wording, details: ReportDetails) -> Chart:
    analysis, fit = levels.analysis, levels.fit
    conditions, count = stress_conditions(analysis, levels.has_sample, MOST_CONDITIONS)

    def line(stresses: ArrayLike) -> axes.Transform:
        return lambda fractions: fitted_lives(analysis, np.array([stresses]), fractions)[0]

    traces = []
    for stresses, lot, stepped_level in conditions:
        label = condition_label(fit, stresses.tolist(), say)
        if stepped_level is not None:
            label = say("converted_level", position=stepped_level + 1, stresses=label)
        if lot and not lot.failure_count[0]:
            label = say("without_failures", stresses=label)
        positions = plotting_positions(lot, _POINTS_PER_CONDITION) if lot else None
        traces.append(Trace(label, positions, line(stresses)))
    if fit.use:
        label = say("in_use", stresses=condition_label(fit, fit.use.stresses, say))
        traces.append(Trace(label, life_at=line(fit.use.stresses), stands_apart=True))

    notes = [say("note.lines" if analysis.fit.model.has_estimate else "note.lower_lines")]
    if not all(kind.is_thermal for kind in fit.relationships):
        names = (stress_name(fit, index, say, details) for index in range(len(fit.relationships)))
        notes.insert(0, say("note.legend", names="; ".join(names)))
    if analysis.profiles.has_steps:
        notes.append(say("note.steps_converted"))
    if count > len(conditions):
        notes.append(say("note.conditions", shown=len(conditions), count=say.number.whole(count)))
    title = say("probability_title", family=say(f"family.{fit.distribution}"))
    paper = Paper.of(Distribution(fit.distribution))
    return paper_chart(title, paper, traces, say, details, notes=notes)
