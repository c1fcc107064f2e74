"""A file of life data, as a request for a batch of Weibull fits."""

import numpy as np
from numpy.typing import NDArray

from app.compute.errors import TooLargeError
from app.files.cautions import conclude
from app.files.hints import Hint
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet, read_datasheet
from app.files.layout.labels import read_labels
from app.files.layout.layouts import restack_lots
from app.files.layout.role_rules import may_be_logged, was_set
from app.files.modes import holds_modes, mode_names
from app.files.observations import Observations, read_observations
from app.files.roles import Role
from app.files.sources.upload import uploaded_file
from app.files.wording import counted
from app.schemas.common import warnings_of
from app.schemas.files import LifeDataFileOptions, LifeDataReading
from app.schemas.fits import Lot
from app.schemas.weibull import WeibullBatchRequest
from app.settings import current_settings

_MOST_CONDITIONS = 4
_MOST_ROWS_BY_MODE = 2_000_000


def read_life_data(body: bytes, options: LifeDataFileOptions) -> LifeDataReading:
    sheet = read_datasheet(uploaded_file(body), options)
    restack_lots(sheet)
    found = read_observations(sheet)
    asked = sheet.named_by("lot_column")
    if asked and holds_modes(asked[0], found.failed_rows):
        lots = _lots_by_mode(sheet, asked[0], found)
        groups = [np.arange(len(found.ends))]
    else:
        named = _groups(sheet, found)
        lots = [Lot(id=name, sample=found.sample(members)) for name, members in named.items()]
        groups = list(named.values())
    conclude(sheet, found, groups)
    sheet.notes.append(f"{counted(len(lots), 'lot')}, {found.tally()}")
    request = WeibullBatchRequest(lots=lots)
    return LifeDataReading(request=request, notes=sheet.notes, warnings=warnings_of(sheet.warnings))


def _groups(sheet: Datasheet, found: Observations) -> dict[str | None, NDArray[np.intp]]:
    naming = [*filter(_names_lots, sheet.with_role(Role.LOT))]
    proper = [column for column in naming if not Hint.PROFILE.is_in(column.heading)]
    lot = sheet.choose("lot_column", "the lots", proper or naming)
    splitters = [lot] if lot else []
    if not sheet.option("lot_column"):
        levels = [*filter(was_set, sheet.with_role(Role.TEMPERATURE, Role.STRESS))]
        splitters += [
            sheet.take(column, "a test condition that splits the lots")
            for column in levels[:_MOST_CONDITIONS]
        ]
    if not splitters:
        _suggest_lots(sheet)
        return {None: np.arange(len(found.ends))}
    names = zip(*(read_labels(sheet, column) for column in splitters), strict=True)
    groups: dict[str | None, NDArray[np.intp]] = found.grouped(list(map(", ".join, names)))
    _refuse_too_many(len(groups))
    singles = sum(len(members) == 1 for members in groups.values())
    are_numbers = all(column.is_numeric and not column.sources for column in splitters)
    if are_numbers and not sheet.option("lot_column") and 2 * singles >= len(groups) > 1:
        sheet.warn("small_lots", *splitters, count=len(groups))
    elif not sheet.option("lot_column") and (logged := [*filter(may_be_logged, splitters)]):
        sheet.warn("lots_assumed", *logged)
    return groups


def _refuse_too_many(lots: int) -> None:
    if lots > (limit := current_settings().max_lots):
        raise TooLargeError(
            f"The file has {lots:,} lots, and the limit is {limit:,}. Split it, "
            "or set `lot_column` to `none` if these are not lots."
        )


def _names_lots(column: Column) -> bool:
    """Weibull++ lets any row go without its subset, and analyses all rows together."""
    is_optional = Hint.SUBSET.is_in(column.heading) and "" in column.cells
    return bool(column.sample) and not is_optional


def _lots_by_mode(sheet: Datasheet, column: Column, found: Observations) -> list[Lot]:
    """A unit that failed in one mode had survived the others until then."""
    if column.index not in sheet.taken:
        sheet.take(column, "the lots")
    modes = mode_names(sheet, column, found.failed_rows)
    names = list(dict.fromkeys(modes[found.failed_rows]))
    _refuse_too_many(len(names))
    if len(names) * len(modes) > _MOST_ROWS_BY_MODE:
        raise TooLargeError(
            f"Each of the {len(names):,} modes would repeat all {len(modes):,} rows. Leave out "
            "`lot_column`, and send the sample to /v1/life/modes."
        )
    sheet.notes.append("Each lot holds all units, with the failures of other modes as suspensions.")
    splits = ((name, *found.only_failing(modes == name)) for name in names)
    return [Lot(id=name, sample=own.sample(members)) for name, own, members in splits]


def _suggest_lots(sheet: Datasheet) -> None:
    labels = [column for column in sheet.with_role(None, Role.SERIAL) if column.is_grouping]
    unnamed = [column for column in labels if not column.heading and not column.is_numeric]
    sheet.ask_about("lot_column", "the names of lots", unnamed)
    if labels and not sheet.option("lot_column"):
        sheet.notes.append(
            f"All rows form one lot. `lot_column` can split them by {labels[0].name}."
        )
