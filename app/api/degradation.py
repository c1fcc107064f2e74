"""The routes that turn measured wear into life."""

from typing import Annotated

from fastapi import Query, Response

from app.analyses.degradation import fitted_paths
from app.analyses.thermal_degradation import fitted_ageing
from app.api.file_routes import as_read, file_example
from app.api.presenting import add_plot_and_report
from app.files.degradation import read_degradation
from app.reports.charts.degradation import path_charts
from app.reports.charts.thermal_degradation import ageing_charts
from app.reports.documents.degradation import path_findings
from app.reports.documents.thermal_degradation import ageing_findings
from app.schemas.degradation import (
    DegradationFileOptions,
    DegradationPaths,
    DegradationPathsRequest,
    DegradationReading,
)
from app.schemas.thermal_degradation import ThermalDegradation, ThermalDegradationRequest
from app.serving.route import RawFile, subject_router

router = subject_router("degradation")
thermal_router = subject_router("thermal")
files_router = subject_router("files")


@router.post(
    "/paths",
    operation_id="fitDegradationPaths",
    summary="Find a life distribution from repeated readings",
)
def paths(request: DegradationPathsRequest) -> DegradationPaths:
    """Extend each unit's readings to the end point, and fit a distribution to those times.

    No unit need have failed. The answer shows what the other kinds of path would give.
    """
    return fitted_paths(request).answer


add_plot_and_report(
    router,
    "/paths",
    "DegradationPaths",
    "an analysis of degradation paths",
    fitted_paths,
    path_charts,
    path_findings,
)


@files_router.post(
    "/degradation",
    operation_id="readDegradationFile",
    summary="Read a file of repeated readings",
    response_model=DegradationReading,
    openapi_extra=file_example("Hours,A,B,C", "0,100,100,100", "1000,94,95,93", "2000,88,91,86"),
)
def read_degradation_file(
    file: RawFile, options: Annotated[DegradationFileOptions, Query()]
) -> Response:
    """Turn a table of readings into a request for /v1/degradation/paths.

    It may have a row for each reading, a column for each unit, or a column for each time.
    """
    return as_read(read_degradation(file, options), options)


@thermal_router.post(
    "/degradation",
    operation_id="analyseThermalDegradation",
    summary="Find an index from all values of a destructive ageing test",
)
def thermal(request: ThermalDegradationRequest) -> ThermalDegradation:
    """Fit one Arrhenius degradation model to every specimen, by maximum likelihood.

    It needs no straight window through the end point, so it takes data that
    /v1/thermal/endurance refuses. The index is not a TI of IEC 60216-3.
    """
    return fitted_ageing(request).answer


add_plot_and_report(
    thermal_router,
    "/degradation",
    "ThermalDegradation",
    "a thermal degradation analysis",
    fitted_ageing,
    ageing_charts,
    ageing_findings,
    texts="thermal_degradation",
)
