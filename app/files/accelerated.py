"""A file of an accelerated test, as a request for its fit."""

from app.compute.accelerated.options import StressRelationship
from app.compute.errors import AmbiguousFileError, UnreadableFileError
from app.files.cautions import conclude
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet, names, read_datasheet
from app.files.layout.layouts import restack_levels
from app.files.layout.numbers import read_celsius, read_exact
from app.files.observations import read_observations
from app.files.roles import Role
from app.files.scales import names_logarithm
from app.files.sources.upload import uploaded_file
from app.files.wording import counted
from app.schemas.accelerated import MAX_LEVELS, MAX_STRESSES, AcceleratedRequest, StressLevel
from app.schemas.common import warnings_of
from app.schemas.files import AcceleratedFileOptions, AcceleratedReading

_THERMAL = (StressRelationship.ARRHENIUS, StressRelationship.EYRING)


def read_accelerated(body: bytes, options: AcceleratedFileOptions) -> AcceleratedReading:
    sheet = read_datasheet(uploaded_file(body), options)
    restack_levels(sheet, has_values=False)
    columns = stress_columns(sheet, options)
    relationships = _relationships(sheet, options, columns)
    stresses = [
        read_stress(sheet, column, relationship)
        for column, relationship in zip(columns, relationships, strict=True)
    ]
    observations = read_observations(sheet)
    if not options.stress_columns:
        _ask_about_other_stresses(sheet)
    groups = observations.grouped(list(zip(*stresses, strict=True)))
    if len(groups) > MAX_LEVELS:
        raise UnreadableFileError(
            f"The file has {len(groups):,} stress levels, and the limit is {MAX_LEVELS:,}. Give "
            "each unit its nominal stress, not a measured one."
        )
    conclude(sheet, observations, list(groups.values()))
    levels = [
        StressLevel(stresses=list(level), sample=observations.sample(members))
        for level, members in groups.items()
    ]
    sheet.notes.append(f"{counted(len(levels), 'level')}, {observations.tally()}")
    request = AcceleratedRequest(relationships=relationships, levels=levels)
    return AcceleratedReading(
        request=request, notes=sheet.notes, warnings=warnings_of(sheet.warnings)
    )


def _varies(column: Column) -> bool:
    return len(set(column.cells) - {""}) > 1


def stress_columns(sheet: Datasheet, options: AcceleratedFileOptions) -> list[Column]:
    columns = [sheet.named("stress_columns", name) for name in options.stress_columns]
    if not columns:
        columns = sheet.with_role(Role.TEMPERATURE, Role.STRESS)
        # A condition that never changes has no slope to estimate.
        if len(columns) != len(options.relationships):
            columns = list(filter(_varies, columns)) or columns
    if sheet.names_a_column("temperature_column"):
        temperature = sheet.named("temperature_column", options.temperature_column or "")
        if not options.stress_columns:
            columns = [c for c in columns if c.role is not Role.TEMPERATURE and _varies(c)]
        columns = columns if temperature in columns else [temperature, *columns]
    several_temperatures = sum(column.role is Role.TEMPERATURE for column in columns) > 1
    if not 0 < len(columns) <= MAX_STRESSES or (
        several_temperatures and not options.stress_columns
    ):
        raise AmbiguousFileError(
            f"It is unclear which of {names(sheet.columns)} hold the stresses. Set "
            "`stress_columns`; or set `layout` to `columns` if the first row holds the levels.",
            "/stress_columns",
        )
    return [sheet.take(column, f"stress {number}") for number, column in enumerate(columns, 1)]


def _relationships(
    sheet: Datasheet, options: AcceleratedFileOptions, columns: list[Column]
) -> list[StressRelationship]:
    if len(options.relationships) == len(columns):
        return options.relationships
    is_temperature = columns[0].role is Role.TEMPERATURE or sheet.names_a_column(
        "temperature_column"
    )
    if options.relationships or len(columns) > 1 or not is_temperature:
        raise AmbiguousFileError(
            f"The file does not say how life depends on {names(columns)}. Set `relationships` to "
            f"one of {', '.join(StressRelationship)} for each, in this order.",
            "/relationships",
        )
    return [StressRelationship.ARRHENIUS]


def read_stress(sheet: Datasheet, column: Column, relationship: StressRelationship) -> list[float]:
    if relationship in _THERMAL and column.role is Role.STRESS and column.unit:
        raise AmbiguousFileError(
            f"The relationship {relationship} needs temperatures, but {column.name} is in "
            f"{column.unit}. Give `relationships` in the order of the stress columns.",
            "/relationships",
        )
    if relationship is StressRelationship.INVERSE_POWER and names_logarithm(column.heading):
        raise AmbiguousFileError(
            f"By its heading, {column.name} holds logarithms, and {relationship} would take them "
            "again. Give the stresses themselves, or set `relationships` to `exponential` for it.",
            "/relationships",
        )
    sheet.notes.append(f"The relationship {relationship} applies to {column.name}.")
    column = column.filled_down(sheet.notes)
    values = (
        read_celsius(sheet, column)
        if relationship in _THERMAL
        else read_exact(sheet, column).values
    )
    return [float(value) for value in values.tolist()]


def _ask_about_other_stresses(sheet: Datasheet) -> None:
    for column in sheet.with_role(None, Role.COVARIATE):
        if column.is_numeric and 1 < len(set(column.sample)) <= len(column.sample) / 3:
            raise AmbiguousFileError(
                f"It is unclear whether {column.name} is a stress too. Set `stress_columns` to "
                "all the columns that are.",
                "/stress_columns",
            )
