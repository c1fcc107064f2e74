"""The routes under /v1/accelerated, and the one that reads a step profile."""

from typing import Annotated

from fastapi import Query, Response

from app.analyses.accelerated import accelerated_analysis, accelerated_answer, fitted_levels
from app.api.file_routes import as_read, file_example
from app.api.presenting import add_plot_and_report
from app.files.step_profile import read_step_profile
from app.reports.charts.accelerated import accelerated_charts
from app.reports.documents.accelerated import accelerated_findings
from app.schemas.accelerated import AcceleratedFit, AcceleratedRequest
from app.schemas.step_files import StepProfileFileOptions, StepProfileReading
from app.serving.route import RawFile, subject_router

router = subject_router("accelerated")
files_router = subject_router("files")


@router.post("/fit", operation_id="fitAccelerated", summary="Fit an accelerated life test")
def fit_accelerated(request: AcceleratedRequest) -> AcceleratedFit:
    """Relate life to one or more stresses, and give the life in use with its bounds.

    `mle` takes any censoring, late entry, step stress and levels with no failure. With the slopes
    and the shape known, one level with no failure is enough. `linear` is the handbook's method,
    for Weibull tests that are complete or stopped at a failure.
    """
    return accelerated_answer(accelerated_analysis(request))


add_plot_and_report(
    router,
    "/fit",
    "AcceleratedFit",
    "an accelerated test",
    fitted_levels,
    accelerated_charts,
    accelerated_findings,
    model="AcceleratedReportRequest",
)


@files_router.post(
    "/step-profile",
    operation_id="readStepProfileFile",
    summary="Read the steps of a stress profile",
    response_model=StepProfileReading,
    openapi_extra=file_example("Duration (h),Voltage (kV)", "200,20", "200,26", "100,34"),
)
def read_step_profile_file(
    file: RawFile, options: Annotated[StepProfileFileOptions, Query()]
) -> Response:
    """Turn a table of steps into the `steps` of a level of /v1/accelerated/fit.

    Each row has a step's end or its duration, and its stresses. /v1/files/life-data reads the
    level's `sample`.
    """
    return as_read(read_step_profile(file, options), options)
