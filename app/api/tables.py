"""The computed and the printed tables under /v1/tables."""

from typing import Annotated, Any

from fastapi import Path, Query, Response

from app.analyses import printed_tables as printed
from app.analyses.tables import (
    kolmogorov_answer,
    linear_weights_answer,
    median_ranks_answer,
    quantile_answer,
)
from app.schemas.printed_tables import (
    ErrataQuery,
    PrintedTableContents,
    PrintedTableFormat,
    PrintedTableIndex,
    PrintedTableQuery,
    PrintedTableSummary,
    SourceErrata,
    SourceErratum,
    TableFormatQuery,
)
from app.schemas.tables import (
    DistributionQuantile,
    KolmogorovCriticalValue,
    KolmogorovQuery,
    LinearWeights,
    LinearWeightsQuery,
    MedianRanks,
    MedianRanksQuery,
    QuantileQuery,
)
from app.serving.route import subject_router

OR_CSV: dict[int | str, dict[str, Any]] = {
    200: {"content": {"text/csv": {"schema": {"type": "string"}}}}
}

router = subject_router("tables")


@router.get("/linear-weights", operation_id="getLinearWeights", summary="Linear estimator weights")
def get_linear_weights(options: Annotated[LinearWeightsQuery, Query()]) -> LinearWeights:
    """The weights and variances of BLUE, BLIE or GLUE for a test stopped at a failure."""
    return linear_weights_answer(options)


@router.get("/median-ranks", operation_id="getMedianRanks", summary="Median ranks")
def get_median_ranks(options: Annotated[MedianRanksQuery, Query()]) -> MedianRanks:
    """The exact plotting position of each failure of a sample."""
    return median_ranks_answer(options)


@router.get("/quantile", operation_id="getQuantile", summary="Quantile of a distribution")
def get_quantile(options: Annotated[QuantileQuery, Query()]) -> DistributionQuantile:
    """A quantile of the χ², beta, F, t or standard normal distribution, by its lower tail."""
    return quantile_answer(options)


@router.get(
    "/kolmogorov", operation_id="getKolmogorovCriticalValue", summary="Kolmogorov critical value"
)
def get_kolmogorov(options: Annotated[KolmogorovQuery, Query()]) -> KolmogorovCriticalValue:
    """For complete, failure-terminated and time-terminated tests, and in the limit.

    The values hold for a distribution that is given in advance. For one fitted to the same
    sample, use /v1/weibull/goodness-of-fit.
    """
    return kolmogorov_answer(options)


@router.get(
    "/printed",
    operation_id="listPrintedTables",
    summary="List the printed tables",
    response_model=PrintedTableIndex,
    responses=OR_CSV,
)
def list_printed_tables(
    options: Annotated[TableFormatQuery, Query()],
) -> PrintedTableIndex | Response:
    """The tables of the standards that the service holds for comparison."""
    index = printed.printed_index()
    if options.format is PrintedTableFormat.CSV:
        return _csv("printed_tables", printed.records_as_csv(PrintedTableSummary, index.tables))
    return index


@router.get(
    "/printed/{name}",
    operation_id="getPrintedTable",
    summary="A printed table",
    response_model=PrintedTableContents,
    responses=OR_CSV,
)
def get_printed_table(
    name: Annotated[str, Path(examples=["tcvn4555_table4_hazard_ratio"])],
    options: Annotated[PrintedTableQuery, Query()],
) -> PrintedTableContents | Response:
    """Digit for digit as printed, misprints included, unless `corrected` is set."""
    table = printed.printed_contents(name, options.corrected)
    if options.format is PrintedTableFormat.CSV:
        suffix = "_reconstructed" if table.reconstructed else "_corrected" * options.corrected
        return _csv(table.name + suffix, printed.as_csv(table.columns, table.rows))
    return table


@router.get(
    "/errata",
    operation_id="listErrata",
    summary="List the misprints in the sources",
    response_model=SourceErrata,
    responses=OR_CSV,
)
def list_errata(options: Annotated[ErrataQuery, Query()]) -> SourceErrata | Response:
    """The known misprints in the sources' tables, formulas and examples, with their corrections."""
    found = printed.source_errata(options.table)
    if options.format is PrintedTableFormat.CSV:
        return _csv("errata", printed.records_as_csv(SourceErratum, found.errata))
    return found


def _csv(name: str, text: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}.csv"'}
    return Response(text, headers=headers, media_type="text/csv")
