"""The fitted model as lines to draw."""

from dataclasses import dataclass

import numpy as np

from app.compute.accelerated.analysis import AcceleratedAnalysis
from app.compute.accelerated.model import Band
from app.compute.accelerated.stresses import transformed, untransformed
from app.compute.arrays import Floats


@dataclass(frozen=True)
class LifeCurve:
    """One life along one stress. An unbounded limit is 0 or inf; one not asked for is NaN."""

    fraction: float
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
    fraction = fraction or model.standard.scale_fraction
    relationship = options.relationships[stress_index]
    held = np.array(options.use_stresses or analysis.stresses[0])
    seen = np.append(analysis.stresses[:, stress_index], held[stress_index])
    first, last = transformed(relationship, np.array([seen.min(), seen.max()]))
    shares = np.linspace(0, 1, point_count)
    along = untransformed(relationship, (1 - shares) * first + shares * last)
    conditions = np.tile(held, (point_count, 1))
    conditions[:, stress_index] = np.clip(along, seen.min(), seen.max())
    targets = model.life_targets(conditions, model.standard.quantile(np.array([fraction])))
    band = model.band(targets, options.confidence).sided(options.confidence)
    life = band.exp(model.scaling.offsets(conditions))
    return LifeCurve(fraction, conditions[:, stress_index], held, life)


def fitted_lives(analysis: AcceleratedAnalysis, stresses: Floats, fractions: Floats) -> Floats:
    """[row of stresses, fraction]: each condition's fitted line on probability paper.

    The paper's axis is `analysis.fit.model.standard.quantile(fractions)`.
    """
    model = analysis.fit.model
    mu = model.scaling.regressors(stresses) @ model.parameters[:-1] + model.scaling.offsets(
        stresses
    )
    lives: Floats = np.exp(mu[:, None] + model.parameters[-1] * model.standard.quantile(fractions))
    return lives
