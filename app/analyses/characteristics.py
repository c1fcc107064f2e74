"""The figures of a Weibull distribution whose parameters are given."""

import numpy as np

from app.analyses.weibull_provenance import formula_erratum
from app.compute.notices import Notice
from app.compute.weibull import distribution
from app.compute.weibull.pivots import STANDARD
from app.schemas.common import DEFAULT_LIFE_FRACTIONS, Life, Provenance, warnings_of
from app.schemas.weibull import Characteristics, CharacteristicsRequest, DistributionPoint

_OUT_OF_RANGE = Notice.of("weibull.out_of_range.characteristics")


def characteristics_answer(request: CharacteristicsRequest) -> Characteristics:
    parameters = request.shape, request.scale, request.location
    fractions, times = request.life_fractions or DEFAULT_LIFE_FRACTIONS, request.times or []
    shape, scale, location = np.array(parameters)[:, None]
    moments = vars(distribution.moments(shape, np.log(scale), location))
    lives = distribution.lives(*parameters, np.array(fractions))
    values = distribution.point_values(*parameters, np.array(times))
    figures = [*moments.values(), lives, *vars(values).values()]
    return Characteristics(
        **{name: figure.item() for name, figure in moments.items()},
        lives=[
            Life(fraction=fraction, estimate=life, lower=None, upper=None)
            for fraction, life in zip(fractions, lives.tolist(), strict=True)
        ],
        points=[
            DistributionPoint(time=time, **dict(zip(vars(values), at_time, strict=True)))
            for time, *at_time in zip(times, *vars(values).values(), strict=True)
        ],
        warnings=warnings_of([] if np.isfinite(np.concatenate(figures)).all() else [_OUT_OF_RANGE]),
        provenance=Provenance.of(STANDARD, ["3"], corrections=[formula_erratum("formula 4")]),
    )
