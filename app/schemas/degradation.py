"""Requests and answers of /v1/degradation/paths and /v1/files/degradation."""

from enum import StrEnum

from pydantic import ConfigDict, Field

from app.compute.degradation.scales import DegradationPath
from app.compute.likelihood.families import Distribution
from app.schemas.common import AnalysisWarning, AnswerModel, MaybeNumber, Provenance, RequestModel
from app.schemas.files import FileReading, SourceOptions, text_option
from app.schemas.life_fit import LifeFit, LifeFitOptions
from app.schemas.reports import PlotOptions
from app.schemas.sample import Sample

MAX_PATH_UNITS = 100_000


class DegradationUnit(RequestModel):
    """One unit, read again and again as it wears."""

    id: str | None = Field(None, max_length=1000)
    """Any text; it comes back with the unit's result."""
    times: list[float]
    """From the start of the test, in any order and any one unit."""
    values: list[float]
    """The reading at each time."""


class DegradationPathsRequest(LifeFitOptions):
    """Repeated readings of units under one condition, and how to fit their lives."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [
                {
                    "units": [
                        {"id": name, "times": [0, 1000, 2000, 3000], "values": [100, *later]}
                        for name, later in {
                            "A": [94.1, 87.8, 82.2],
                            "B": [95.2, 90.9, 85.8],
                            "C": [92.7, 86.1, 78.6],
                            "D": [94.9, 89.3, 84.4],
                        }.items()
                    ],
                    "end_point": 70,
                }
            ]
        }
    )

    units: list[DegradationUnit] = Field(min_length=1, max_length=MAX_PATH_UNITS)
    end_point: float
    """The value that ends a unit's life, in the unit of the readings."""
    path: DegradationPath = DegradationPath.LINEAR
    distribution: Distribution = Distribution.LOGNORMAL


class DegradationGraph(StrEnum):
    """Which graphs the image holds."""

    ALL = "all"
    PATHS = "paths"
    PROBABILITY = "probability"


class DegradationPlotOptions(PlotOptions):
    graph: DegradationGraph = DegradationGraph.ALL


class UnitPath(AnswerModel):
    """One unit's least-squares line, on the path's scales."""

    id: str | None
    crossing_time: MaybeNumber
    """When the line meets the end point; null if it never does."""
    intercept: MaybeNumber
    slope: MaybeNumber
    r_squared: MaybeNumber
    """Null where all readings are equal."""
    last_time: float
    extrapolation: MaybeNumber
    """`crossing_time` over `last_time`."""


class PathComparison(AnswerModel):
    """How one kind of path fits all the units."""

    path: DegradationPath
    residual_standard_deviation: MaybeNumber
    """In the unit of the readings. Null if no unit has more than two."""
    median_crossing_time: MaybeNumber
    """Null if half the units or more never cross."""


class DegradationPaths(AnswerModel):
    """The life distribution of units that need not have failed."""

    fit: LifeFit
    """What /v1/life/fit answers for `sample`."""
    units: list[UnitPath]
    """In the order sent."""
    sample: Sample
    """The crossing times as failures; a unit that never crosses is a suspension."""
    path: DegradationPath
    end_point: float
    paths: list[PathComparison]
    """The path used, then each other that can be fitted to these readings."""
    warnings: list[AnalysisWarning]
    """Those of the paths, then those of the fit."""
    provenance: Provenance


class DegradationLayout(StrEnum):
    """`rows`: a row for each reading. `columns`: a column of times, and one for each unit.
    `time_columns`: a row for each unit, under headings that are the times."""

    ROWS = "rows"
    COLUMNS = "columns"
    TIME_COLUMNS = "time_columns"


class DegradationFileOptions(SourceOptions):
    end_point: float | None = Field(None, examples=[70])
    """The value that ends a unit's life. It is needed."""
    path: DegradationPath | None = None
    layout: DegradationLayout | None = None
    time_column: str | None = text_option()
    """The column of times. A column is named by its heading, its letter or its number."""
    unit_column: str | None = text_option()
    """The column that names the units, or `none`."""
    value_column: str | None = text_option()
    """The column of readings, where each has a row."""


class DegradationReading(FileReading):
    """A file of repeated readings, as a request."""

    request: DegradationPathsRequest
    """Ready for /v1/degradation/paths."""
