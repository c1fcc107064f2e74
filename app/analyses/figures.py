"""Bands of figures as the lists of an answer."""

import numpy as np

from app.compute.arrays import Floats
from app.compute.bands import Band
from app.schemas.common import Estimate, Life
from app.schemas.fits import Reliability


def estimates_of(band: Band) -> list[Estimate]:
    return [
        Estimate(estimate=estimate, lower=lower, upper=upper)
        for estimate, lower, upper in np.column_stack(band).tolist()
    ]


def lives_of(fractions: Floats, band: Band) -> list[Life]:
    figures = zip(fractions.tolist(), estimates_of(band), strict=True)
    return [Life(fraction=fraction, **vars(figure)) for fraction, figure in figures]


def reliabilities_of(times: Floats, band: Band) -> list[Reliability]:
    figures = zip(times.tolist(), estimates_of(band), strict=True)
    return [Reliability(time=time, **vars(figure)) for time, figure in figures]
