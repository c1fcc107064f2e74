"""A file of a thermal endurance test, as a request for its analysis."""

from app.compute.errors import AmbiguousFileError, UnreadableFileError
from app.compute.notices import Notice
from app.compute.thermal.options import ThermalTestType
from app.files import ageing
from app.files.account import account_for_rest
from app.files.dos import looks_like_dos, read_dos
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet, names, read_datasheet
from app.files.layout.layouts import restack_levels
from app.files.roles import Role
from app.files.sources.decoding import decode
from app.files.sources.upload import uploaded_file
from app.files.sources.workbook import is_workbook
from app.files.wording import counted
from app.schemas.common import warnings_of
from app.schemas.files import ThermalFileOptions, ThermalReading
from app.schemas.thermal import ThermalRequest

_MEASURED = (ThermalTestType.NON_DESTRUCTIVE, ThermalTestType.DESTRUCTIVE)


def read_thermal(body: bytes, options: ThermalFileOptions) -> ThermalReading:
    file = uploaded_file(body)
    notes: list[str] = []
    warnings: list[Notice] = []
    if not is_workbook(file) and looks_like_dos(text := decode(file, options.encoding, notes)):
        request, dos_notes = read_dos(text)
        notes += dos_notes
        if options.test_type not in (None, request.test_type):
            raise UnreadableFileError(
                f"The file's test type is {request.test_type}. Leave out `test_type`.",
                "/test_type",
            )
    else:
        sheet = read_datasheet(file, options)
        request, notes, warnings = _request_of(sheet, options), sheet.notes, sheet.warnings
    if options.end_point is not None:
        if request.end_point not in (None, options.end_point):
            notes.append(f"The option `end_point` replaces the file's {request.end_point:g}.")
        request.end_point = options.end_point
    return ThermalReading(request=request, notes=notes, warnings=warnings_of(warnings))


def _request_of(sheet: Datasheet, options: ThermalFileOptions) -> ThermalRequest:
    restack_levels(sheet, has_values=True)
    temperature = sheet.choose(
        "temperature_column", "the temperatures", sheet.with_role(Role.TEMPERATURE)
    )
    if temperature is None:
        raise AmbiguousFileError(
            f"It is unclear which of {names(sheet.columns)} holds the temperatures. Set "
            "`temperature_column`; or set `layout` to `columns` if the first row holds them.",
            "/temperature_column",
        )
    temperature = temperature.filled_down(sheet.notes)
    test_type = options.test_type or _test_type(sheet, options)
    if test_type is ThermalTestType.TIMES:
        groups = ageing.groups_of_times(sheet, temperature, options.specimens)
    elif test_type is ThermalTestType.PROOF:
        groups = ageing.groups_of_cycles(sheet, temperature, options.specimens)
    elif test_type is ThermalTestType.DESTRUCTIVE:
        groups = ageing.groups_of_measurements(sheet, temperature, _value_column(sheet))
    else:
        groups = ageing.groups_of_readings(sheet, temperature, _value_column(sheet))
    if test_type in _MEASURED and options.end_point is None:
        raise AmbiguousFileError(
            "The file holds a property's values, but not the value that ends a specimen's life. "
            "Set `end_point`, in the unit of the values.",
            "/end_point",
        )
    if test_type is not ThermalTestType.TIMES:
        account_for_rest(sheet)
    sheet.notes.append(f"The test type is {test_type}, with {counted(len(groups), 'temperature')}.")
    return ThermalRequest(test_type=test_type, groups=groups)


def _value_candidates(sheet: Datasheet) -> list[Column]:
    unknown = sheet.with_role(None, Role.STRESS, Role.STATUS, Role.COVARIATE)
    return sheet.with_role(Role.VALUE) or [c for c in unknown if c.is_numeric and not c.is_coded]


def _value_column(sheet: Datasheet) -> Column:
    if (counts := sheet.with_role(Role.COUNT)) and not sheet.declines("count_column"):
        raise AmbiguousFileError(
            f"With counts in {counts[0].name}, the values may be means, but each specimen's own "
            "value is needed. If each row is one specimen, set `count_column` to `none`.",
            "/count_column",
        )
    column = sheet.choose("value_column", "the property's values", _value_candidates(sheet))
    if column is None:
        raise AmbiguousFileError(
            f"It is unclear which of {names(sheet.columns)} holds the property's values. Set "
            "`value_column`.",
            "/value_column",
        )
    return column


def _test_type(sheet: Datasheet, options: ThermalFileOptions) -> ThermalTestType:
    has_times = bool(sheet.with_role(Role.TIME, Role.END) or sheet.option("time_column"))
    has_status = bool(sheet.with_role(Role.STATUS)) or sheet.names_a_column("status_column")
    values = _value_candidates(sheet) if has_times and not sheet.declines("value_column") else []
    if sheet.names_a_column("value_column") or (values and not has_status):
        named = sheet.names_a_column("value_column") or values[0].role is Role.VALUE
        if not named and options.end_point is None:
            sheet.ask_about("value_column", "the values of a measured property", values)
        return _measured_type(sheet)
    if options.end_point is not None and (values or not has_status):
        raise AmbiguousFileError(
            "`end_point` is set, but the table seems to hold no property's values. Set `test_type` "
            "to `times` or `proof` if that is so; otherwise set `value_column`.",
            "/test_type",
            "/value_column",
        )
    failures = [column for column in sheet.with_role(Role.FAILED) if column.is_numeric]
    if not failures or not has_times or has_status:
        return ThermalTestType.TIMES
    if options.specimens or sheet.with_role(Role.SPECIMENS):
        return ThermalTestType.PROOF
    raise AmbiguousFileError(
        f"The numbers in {failures[0].name} may count the failures in each cycle of a proof test, "
        "or go with times to the end point. Set `test_type` to `proof` or `times`.",
        "/test_type",
    )


def _measured_type(sheet: Datasheet) -> ThermalTestType:
    if sheet.names_a_column("specimen_column"):
        return ThermalTestType.NON_DESTRUCTIVE
    for column in sheet.with_role(Role.SERIAL):
        if len(set(column.cells)) < len(column.cells):
            raise AmbiguousFileError(
                f"The names in {column.name} recur, so each specimen may have been read again and "
                "again, or destroyed at each reading. Set `test_type` to `non_destructive` or "
                "`destructive`.",
                "/test_type",
            )
    return ThermalTestType.DESTRUCTIVE
