"""A file of life data, as a request for a batch of Weibull fits."""

import numpy as np
from numpy.typing import NDArray

from app.compute.errors import TooLargeError
from app.files.layout.column import Column
from app.files.layout.datasheet import Datasheet, read_datasheet
from app.files.layout.labels import read_labels
from app.files.layout.layouts import restack_lots
from app.files.observations import read_observations
from app.files.roles import Role
from app.files.sources.upload import uploaded_file
from app.files.stated_units import ask_about_stated_units
from app.files.wording import counted
from app.schemas.files import LifeDataFileOptions, LifeDataReading
from app.schemas.weibull import Lot, WeibullBatchRequest
from app.settings import current_settings


def read_life_data(body: bytes, options: LifeDataFileOptions) -> LifeDataReading:
    sheet = read_datasheet(uploaded_file(body), options)
    restack_lots(sheet)
    named = [column for column in sheet.with_role(Role.LOT) if column.sample]
    lot = sheet.choose("lot_column", "the lots", named)
    observations = read_observations(sheet)
    splitters = [lot] if lot else []
    if not sheet.option("lot_column"):
        splitters += [
            sheet.take(c, "a test condition that splits the lots") for c in _levels(sheet)
        ]
    groups: dict[str | None, NDArray[np.intp]]
    if splitters:
        names = zip(*(read_labels(sheet, column) for column in splitters), strict=True)
        groups = observations.grouped(list(map(", ".join, names)))
        limit = current_settings().max_lots
        if len(groups) > limit:
            raise TooLargeError(
                f"The file has {len(groups):,} lots, and the limit is {limit:,}. Split it, "
                "or set `lot_column` to `none` if these are not lots."
            )
    else:
        groups = {None: np.arange(len(observations.ends))}
        _suggest_lots(sheet)
    ask_about_stated_units(
        sheet, [*map(observations.units, groups.values())], observations.survivors
    )
    lots = [Lot(id=name, sample=observations.sample(found)) for name, found in groups.items()]
    sheet.note_unread()
    sheet.notes.append(f"{counted(len(lots), 'lot')}, {observations.tally()}")
    return LifeDataReading(request=WeibullBatchRequest(lots=lots), notes=sheet.notes)


def _is_grouping(column: Column) -> bool:
    return 1 < len(set(column.cells) - {""}) <= 2 * len(column.cells) / 3


def _levels(sheet: Datasheet) -> list[Column]:
    """Units tested at different stresses do not share one distribution."""
    return [c for c in sheet.with_role(Role.TEMPERATURE, Role.STRESS) if _is_grouping(c)][:4]


def _suggest_lots(sheet: Datasheet) -> None:
    labels = [column for column in sheet.with_role(None, Role.SERIAL) if _is_grouping(column)]
    unnamed = [column for column in labels if not column.heading and not column.is_numeric]
    sheet.ask_about("lot_column", "the names of lots", unnamed)
    if labels and not sheet.option("lot_column"):
        sheet.notes.append(
            f"All rows form one lot. `lot_column` can split them by {labels[0].name}."
        )
