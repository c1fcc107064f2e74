"""A request about repairable systems, to its answer."""

import numpy as np

from app.compute.confidence import Confidence
from app.compute.field.histories import pack_histories
from app.compute.field.repairs import RepairsResult, analyse_repairs
from app.compute.notices import Notice, Phrase
from app.reports.charts.repairs import AnalysedRepairs
from app.schemas.common import Provenance, warnings_of
from app.schemas.repairs import (
    MeanCumulativePoint,
    PowerLawFit,
    RepairsAnalysis,
    RepairsRequest,
    RepairTrendTest,
)


def analysed_repairs(request: RepairsRequest) -> AnalysedRepairs:
    histories = pack_histories(request.systems)
    times = np.array(request.times) if request.times else None
    result = analyse_repairs(histories, times, Confidence(request.confidence, request.sides))
    law, trend = result.power_law, result.trend_test
    answer = RepairsAnalysis(
        mean_cumulative=_points(result),
        power_law=PowerLawFit.model_validate(vars(law) | {"fit_test": result.fit_test})
        if law
        else None,
        trend_test=RepairTrendTest.model_validate(trend) if trend else None,
        system_count=len(histories.ends),
        repair_count=len(histories.repairs.values),
        warnings=warnings_of([*_repeated_id(request), *result.notices]),
        provenance=_provenance(result),
    )
    return AnalysedRepairs(request, result, answer)


def _repeated_id(request: RepairsRequest) -> list[Notice]:
    firsts: dict[str, int] = {}
    for at, system in enumerate(request.systems):
        if system.id and firsts.setdefault(system.id, at) != at:
            return [Notice.of("repairs.repeated_id", first=str(firsts[system.id]), second=str(at))]
    return []


def _points(result: RepairsResult) -> list[MeanCumulativePoint]:
    curve = result.mean_cumulative
    return [
        MeanCumulativePoint(
            time=curve.times[at],
            estimate=curve.estimate[at],
            lower=curve.lower[at],
            upper=curve.upper[at],
            standard_error=curve.standard_error[at],
            systems_at_risk=int(curve.systems_at_risk[at]),
        )
        for at in range(len(curve.times))
    ]


def _provenance(result: RepairsResult) -> Provenance:
    used = {
        "mean_cumulative": result.mean_cumulative,
        "power_law": result.power_law,
        "fit_test": result.fit_test,
        "trend_test": result.trend_test,
    }
    return Provenance.of(None, methods=[Phrase(f"repairs.methods.{k}") for k in used if used[k]])
