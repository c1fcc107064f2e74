"""From repeated readings to the units' crossing times and their life distribution."""

import numpy as np

from app.analyses.life_fit import fitted_life
from app.analyses.thermal_lives import flat
from app.compute.degradation.cautions import path_notices
from app.compute.degradation.lines import UnitReadings
from app.compute.degradation.paths import Crossings, crossings_of
from app.compute.errors import InvalidDataError, LifetestError
from app.compute.notices import Phrase
from app.reports.charts.degradation import FittedPaths
from app.reports.charts.fit import FittedSample
from app.schemas.common import Provenance, warnings_of
from app.schemas.degradation import (
    DegradationPaths,
    DegradationPathsRequest,
    DegradationUnit,
    PathComparison,
    UnitPath,
)
from app.schemas.life_fit import LifeFit, LifeFitOptions, LifeFitRequest
from app.schemas.sample import Sample


def fitted_paths(request: DegradationPathsRequest) -> FittedPaths:
    crossings = crossings_of(_readings(request.units), request.path, request.end_point)
    sample = Sample(
        failures=crossings.failures.tolist(), suspensions=crossings.suspensions.tolist()
    )
    life = _fit(sample, request)
    fit = life.fit
    methods = [Phrase("degradation.methods.crossings"), *fit.provenance.methods]
    answer = DegradationPaths(
        fit=fit,
        units=_unit_paths(request.units, crossings),
        sample=sample,
        path=request.path,
        end_point=request.end_point,
        paths=[
            PathComparison(
                path=lines.path,
                residual_standard_deviation=lines.residual_deviation,
                median_crossing_time=lines.median_crossing_time,
            )
            for lines in (crossings.lines, *crossings.other_lines)
        ],
        warnings=[*warnings_of(path_notices(crossings)), *fit.warnings],
        provenance=Provenance.of(None, methods=methods),
    )
    return FittedPaths(request, answer, crossings, life)


def _readings(units: list[DegradationUnit]) -> UnitReadings:
    names = [unit.id or f"#{position}" for position, unit in enumerate(units, 1)]
    for position, unit in enumerate(units):
        if not unit.times or len(unit.times) != len(unit.values):
            raise InvalidDataError(
                f"Unit {names[position]} has {len(unit.times)} times and {len(unit.values)} "
                "values. Give its readings, with one value for each time.",
                f"/units/{position}/values",
            )
    times, sizes = flat([unit.times for unit in units])
    values, _ = flat([unit.values for unit in units])
    return UnitReadings(names, times, values, sizes)


def _fit(sample: Sample, request: DegradationPathsRequest) -> FittedSample[LifeFit]:
    options = {name: getattr(request, name) for name in LifeFitOptions.model_fields}
    try:
        return fitted_life(LifeFitRequest(sample=sample, **options))
    except LifetestError as error:
        pointers = ["/units" if one.startswith("/sample") else one for one in error.pointers]
        message = f"The crossing times cannot be fitted. {error.message}"
        raise type(error)(message, *dict.fromkeys(pointers)) from None


def _unit_paths(units: list[DegradationUnit], crossings: Crossings) -> list[UnitPath]:
    lines = crossings.lines
    columns = {
        "crossing_time": lines.crossing_times,
        "intercept": lines.intercepts,
        "slope": lines.slopes,
        "r_squared": lines.r_squared,
        "last_time": crossings.readings.last_times,
        "extrapolation": crossings.extrapolations,
    }
    rows = np.array(list(columns.values())).T.tolist()
    return [
        UnitPath(id=unit.id, **dict(zip(columns, row, strict=True)))
        for unit, row in zip(units, rows, strict=True)
    ]
