"""The routes under /v1/files that read field data."""

from typing import Annotated

from fastapi import Query, Response

from app.api.file_routes import as_read, file_example
from app.files.repairs.reading import read_repairs
from app.files.warranty.reading import read_warranty
from app.schemas.field_files import (
    RepairsFileOptions,
    RepairsReading,
    WarrantyFileOptions,
    WarrantyReading,
)
from app.serving.route import RawFile, subject_router

router = subject_router("files")


@router.post(
    "/warranty",
    operation_id="readWarrantyFile",
    summary="Read a Nevada chart of shipments and returns",
    response_model=WarrantyReading,
    openapi_extra=file_example(
        "Month,Shipped,2026-02,2026-03,2026-04",
        "2026-01,1200,3,6,8",
        "2026-02,1350,,4,5",
        "2026-03,1100,,,2",
    ),
)
def read_warranty_file(file: RawFile, options: Annotated[WarrantyFileOptions, Query()]) -> Response:
    """Turn shipments and their returns by period into a request for /v1/field/forecast.

    Each row has a shipping period, the number shipped, and the returns of each later period.
    """
    return as_read(read_warranty(file, options), options)


@router.post(
    "/repairs",
    operation_id="readRepairsFile",
    summary="Read a log of repairs",
    response_model=RepairsReading,
    openapi_extra=file_example(
        "System,Hours,Event", "P-1,410,repair", "P-1,980,repair", "P-1,1600,end", "P-2,1400,end"
    ),
)
def read_repairs_file(file: RawFile, options: Annotated[RepairsFileOptions, Query()]) -> Response:
    """Turn a table of system, age or date, and event into a request for /v1/field/repairs."""
    return as_read(read_repairs(file, options), options)
