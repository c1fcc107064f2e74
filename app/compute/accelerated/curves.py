"""The fitted model as lines to draw."""

from dataclasses import dataclass

import numpy as np

from app.compute.accelerated.analysis import AcceleratedAnalysis
from app.compute.accelerated.model import Kind, Targets
from app.compute.accelerated.stresses import transformed, untransformed
from app.compute.arrays import Floats
from app.compute.bands import Band
from app.compute.likelihood.families import quantile


@dataclass(frozen=True)
class LifeCurve:
    """One life along one stress. An unbounded limit is 0 or inf; one not asked for is NaN."""

    stresses: Floats
    """Rising, and evenly spaced in `transformed`."""
    held_stresses: Floats
    """One for each relationship: where the other stresses are held."""
    life: Band


def life_curve(
    analysis: AcceleratedAnalysis,
    fraction: float | None = None,
    stress_index: int = 0,
    point_count: int = 25,
) -> LifeCurve:
    """The life at `fraction` (by default the scale) over the tested and the use stresses.

    The other stresses are held at their use values, or else at the first level's. The bounds are
    Wald's where `model.exceeds_work_limit(point_count)`.
    """
    model, options = analysis.fit.model, analysis.options
    tested = analysis.profiles.stresses
    relationship = options.relationships[stress_index]
    held = np.array(options.use_stresses or tested[0])
    seen = np.append(tested[:, stress_index], held[stress_index])
    first, last = transformed(relationship, np.array([seen.min(), seen.max()]))
    shares = np.linspace(0, 1, point_count)
    along = untransformed(relationship, (1 - shares) * first + shares * last)
    conditions = np.tile(held, (point_count, 1))
    conditions[:, stress_index] = np.clip(along, seen.min(), seen.max())
    z = quantile(model.standard, np.array(fraction)) if fraction else 0.0
    targets = Targets.of(Kind.POSITION, model.scaling.regressors(conditions), z)
    band = model.band(targets, options.confidence, model.exceeds_work_limit(point_count))
    offsets = model.scaling.offsets(conditions)
    life = band.sided(options.confidence).rising(lambda logs: np.exp(logs + offsets))
    return LifeCurve(conditions[:, stress_index], held, life)


def fitted_lives(analysis: AcceleratedAnalysis, stresses: Floats, fractions: Floats) -> Floats:
    """[row of stresses, fraction]: each condition's fitted line on probability paper.

    Where no unit failed, it is the line of the lower bound.
    """
    model = analysis.fit.model
    spread = model.sigma * quantile(model.standard, fractions)
    lives: Floats = np.exp(model.log_scales(stresses)[:, None] + spread)
    return lives
