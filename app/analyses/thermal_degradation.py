"""From a destructive ageing test to its index by likelihood."""

import numpy as np

from app.analyses.thermal_lives import destructive_groups
from app.compute.confidence import Confidence
from app.compute.degradation.ageing import AgeingFit, AgeingModel
from app.compute.degradation.cautions import ageing_notices
from app.compute.errors import UnsupportedCombinationError
from app.compute.notices import Phrase
from app.compute.thermal.options import ThermalTestType
from app.compute.thermal.ovens import checked_end_point
from app.reports.charts.thermal_degradation import FittedAgeing
from app.schemas.common import Estimate, Provenance, warnings_of
from app.schemas.thermal_degradation import (
    AgeingCell,
    LackOfFitTest,
    MedianLifeAtTemperature,
    ThermalDegradation,
    ThermalDegradationRequest,
)

LEAST_TEMPERATURES = 2
_METHODS = (
    Phrase("thermal_degradation.methods.model"),
    Phrase("provenance.maximum_likelihood"),
    Phrase("thermal_degradation.methods.profile_t"),
)


def fitted_ageing(request: ThermalDegradationRequest) -> FittedAgeing:
    if request.test_type is not ThermalTestType.DESTRUCTIVE:
        raise UnsupportedCombinationError(
            "The model needs a destructive test, in which each specimen gives one value. Send a "
            f"test of type {request.test_type} to /v1/thermal/endurance.",
            "/test_type",
        )
    groups = destructive_groups(request.groups, LEAST_TEMPERATURES)
    model = AgeingModel(
        checked_end_point(request.end_point),
        request.index_time,
        request.value_scale,
        request.time_scale,
    )
    fit = AgeingFit(groups, model, Confidence(request.confidence, request.sides))
    curves, lack_of_fit = fit.curves(), fit.lack_of_fit()
    use_temperatures = request.use_temperatures or []
    has_windows = any(group.window for group in request.groups)
    answer = ThermalDegradation(
        temperature_index=Estimate.model_validate(fit.temperature_index()),
        halving_interval=Estimate.model_validate(fit.halving_interval()),
        activation_energy_ev=Estimate.model_validate(fit.activation_energy()),
        sigma=Estimate.model_validate(fit.sigma()),
        initial_value=Estimate.model_validate(fit.initial_value()),
        intercept=curves.intercept,
        slope=curves.slope,
        reference_temperature=curves.reference_temperature,
        log_likelihood=fit.log_likelihood(),
        lack_of_fit_test=LackOfFitTest.model_validate(lack_of_fit) if lack_of_fit else None,
        lives=_lives(fit, use_temperatures),
        groups=_lives(fit, [group.temperature for group in request.groups]),
        curve=_lives(fit, fit.graph_temperatures().tolist()),
        cells=_cells(fit),
        specimens=fit.cells.specimens,
        end_point=request.end_point,
        index_time=request.index_time,
        value_scale=request.value_scale,
        time_scale=request.time_scale,
        warnings=warnings_of(ageing_notices(fit, use_temperatures, has_windows)),
        provenance=Provenance.of(None, methods=_METHODS),
    )
    return FittedAgeing(request, answer, curves)


def _lives(fit: AgeingFit, temperatures: list[float]) -> list[MedianLifeAtTemperature]:
    return [
        MedianLifeAtTemperature(
            temperature=temperature, estimate=life.estimate, lower=life.lower, upper=life.upper
        )
        for temperature, life in zip(
            temperatures, fit.median_lives(np.array(temperatures)), strict=True
        )
    ]


def _cells(fit: AgeingFit) -> list[AgeingCell]:
    cells = fit.cells
    rows = np.array([cells.temperatures, cells.times, cells.counts, *fit.cell_values()]).T
    return [
        AgeingCell(
            temperature=temperature if time else None,
            time=time,
            specimens=count,
            mean=mean,
            fitted=fitted,
        )
        for temperature, time, count, mean, fitted in rows.tolist()
    ]
