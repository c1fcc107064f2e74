"""The routes under /v1/files."""

from typing import Annotated

from fastapi import Query, Response

from app.api.file_routes import as_read, file_example
from app.files.accelerated import read_accelerated
from app.files.life_data import read_life_data
from app.files.thermal import read_thermal
from app.schemas.files import (
    AcceleratedFileOptions,
    AcceleratedReading,
    LifeDataFileOptions,
    LifeDataReading,
    ThermalFileOptions,
    ThermalReading,
)
from app.serving.route import RawFile, subject_router

router = subject_router("files")


@router.post(
    "/life-data",
    operation_id="readLifeDataFile",
    summary="Read a file of life data",
    response_model=LifeDataReading,
    openapi_extra=file_example(
        "Hours,Status", "310,failed", "455,failed", "720,failed", "900,working"
    ),
)
def read_life_data_file(
    file: RawFile, options: Annotated[LifeDataFileOptions, Query()]
) -> Response:
    """Turn CSV, pasted text, xlsx, xls or ods into a request for /v1/weibull/fit-batch.

    Send the file's bytes as the body. Where it can be read in two ways, the answer is
    `ambiguous_file`, and its pointer names the option that settles it.
    """
    return as_read(read_life_data(file, options), options)


@router.post(
    "/accelerated",
    operation_id="readAcceleratedFile",
    summary="Read a file of an accelerated test",
    response_model=AcceleratedReading,
    openapi_extra=file_example(
        "125 °C,150 °C,175 °C", "1850,520,140", "2900,790,235", "5000+,1010,310"
    ),
)
def read_accelerated_file(
    file: RawFile, options: Annotated[AcceleratedFileOptions, Query()]
) -> Response:
    """Turn life data with stresses into a request for /v1/accelerated/fit.

    The stresses stand in columns of their own, or head one column of times each.
    """
    return as_read(read_accelerated(file, options), options)


@router.post(
    "/thermal",
    operation_id="readThermalFile",
    summary="Read a file of a thermal endurance test",
    response_model=ThermalReading,
    openapi_extra=file_example(
        "180 °C,200 °C,220 °C", "7410,3200,1100", "6610,2620,740", "6170,2460,720"
    ),
)
def read_thermal_file(file: RawFile, options: Annotated[ThermalFileOptions, Query()]) -> Response:
    """Turn a table of any of the four tests into a request for /v1/thermal/endurance.

    The .dta and .dst files of IEC 60216-3's own program are read too.
    """
    return as_read(read_thermal(file, options), options)
