"""The request and answer of /v1/thermal/degradation."""

from typing import Annotated

from pydantic import ConfigDict, Field
from scipy.constants import zero_Celsius

from app.compute.confidence import Sides
from app.compute.degradation.scales import AgeingTimeScale, DegradationScale
from app.compute.thermal.options import STANDARD_INDEX_TIME, ThermalTestType
from app.compute.thermal.ovens import HIGHEST_TEMPERATURE, MOST_TEMPERATURES
from app.schemas.common import (
    DEFAULT_CONFIDENCE,
    AnalysisWarning,
    AnswerModel,
    ConfidenceLevel,
    Estimate,
    MaybeNumber,
    Positive,
    Provenance,
    RequestModel,
)
from app.schemas.reports import PlotOptions, ThermalGraph
from app.schemas.thermal import AgeingGroup

Celsius = Annotated[float, Field(gt=-zero_Celsius, le=HIGHEST_TEMPERATURE)]

_EXAMPLE_VALUES = {
    150: {0: [98, 103, 101], 1000: [81, 84, 78], 4000: [66, 63, 68]},
    170: {500: [76, 73, 79], 2000: [57, 60, 55]},
    190: {250: [72, 68, 70], 1000: [48, 51, 47]},
}


class ThermalDegradationRequest(RequestModel):
    """A destructive ageing test at two or more temperatures."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "groups": [
                        {
                            "temperature": temperature,
                            "measurements": [
                                {"time": time, "values": list(values)}
                                for time, values in measured.items()
                            ],
                        }
                        for temperature, measured in _EXAMPLE_VALUES.items()
                    ],
                    "end_point": 50,
                }
            ]
        }
    )

    groups: list[AgeingGroup]
    """One for each temperature, with its `measurements`. Values at time 0 count. A `window` is
    not used."""
    end_point: float
    """The property value that ends a specimen's life, in the unit of the values."""
    index_time: Positive = STANDARD_INDEX_TIME
    """The life, in hours, for which the index is wanted."""
    value_scale: DegradationScale = DegradationScale.LOG
    time_scale: AgeingTimeScale = AgeingTimeScale.SQUARE_ROOT
    use_temperatures: list[Celsius] | None = Field(None, max_length=MOST_TEMPERATURES)
    """Temperatures in °C at which to give the median life."""
    confidence: ConfidenceLevel = DEFAULT_CONFIDENCE
    sides: Sides = Sides.TWO_SIDED
    test_type: ThermalTestType = ThermalTestType.DESTRUCTIVE
    """Only `destructive`. It is taken so that a request for /v1/thermal/endurance fits here."""


class ThermalDegradationPlotOptions(PlotOptions):
    graph: ThermalGraph = ThermalGraph.ALL


class MedianLifeAtTemperature(AnswerModel):
    """The hours until the median property meets the end point."""

    temperature: float
    estimate: MaybeNumber
    lower: MaybeNumber
    upper: MaybeNumber


class AgeingCell(AnswerModel):
    """The specimens of one temperature and ageing time."""

    temperature: float | None
    """Null for the unaged specimens, which form one cell."""
    time: float
    specimens: int
    mean: MaybeNumber
    """Taken on `value_scale` and turned back into a value: for `log`, the geometric mean."""
    fitted: MaybeNumber
    """The model's median."""


class LackOfFitTest(AnswerModel):
    """The F test of the model against a free mean in each cell."""

    f: float
    p_value: float
    numerator_degrees_of_freedom: int
    denominator_degrees_of_freedom: int


class ThermalDegradation(AnswerModel):
    """f(value) = intercept + slope·g(equivalent hours at `reference_temperature`) + sigma·ε."""

    temperature_index: Estimate
    """The °C at which the median property meets the end point at `index_time`. It is not a TI of
    IEC 60216-3."""
    halving_interval: Estimate
    """The rise above the index, in kelvins, that halves that life."""
    activation_energy_ev: Estimate
    sigma: Estimate
    """The specimens' standard deviation on `value_scale`, by maximum likelihood."""
    initial_value: Estimate
    """The median property before ageing."""
    intercept: float
    slope: float
    reference_temperature: float
    """The hottest ageing temperature."""
    log_likelihood: MaybeNumber
    """Of the values as sent, so the higher of two scales' fits better."""
    lack_of_fit_test: LackOfFitTest | None
    """Null with only three cells, or with no scatter within cells."""
    lives: list[MedianLifeAtTemperature]
    """At `use_temperatures`."""
    groups: list[MedianLifeAtTemperature]
    """At each group's temperature, in the order sent."""
    curve: list[MedianLifeAtTemperature]
    """For a graph, from the coolest up."""
    cells: list[AgeingCell]
    specimens: int
    end_point: float
    index_time: float
    value_scale: DegradationScale
    time_scale: AgeingTimeScale
    warnings: list[AnalysisWarning]
    provenance: Provenance
