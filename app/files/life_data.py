"""A file of life data, as a request for a batch of Weibull fits."""

import numpy as np
from numpy.typing import NDArray

from app.compute.errors import TooLargeError
from app.files.layout.column import Column
from app.files.layout.labels import read_labels
from app.files.layout.layouts import restack_lots
from app.files.layout.table import Table, read_table
from app.files.observations import read_observations
from app.files.roles import Role
from app.files.sources.upload import uploaded_file
from app.files.stated_units import ask_about_stated_units
from app.files.wording import counted
from app.schemas.files import LifeDataFileOptions, LifeDataReading
from app.schemas.weibull import Lot, WeibullBatchRequest
from app.settings import current_settings


def read_life_data(body: bytes, options: LifeDataFileOptions) -> LifeDataReading:
    table = read_table(uploaded_file(body), options)
    restack_lots(table)
    named = [column for column in table.with_role(Role.LOT) if column.sample]
    lot = table.choose("lot_column", "the lots", named)
    observations = read_observations(table)
    splitters = [lot] if lot else []
    if not table.option("lot_column"):
        splitters += [
            table.take(c, "a test condition that splits the lots") for c in _levels(table)
        ]
    groups: dict[str | None, NDArray[np.intp]]
    if splitters:
        names = zip(*(read_labels(table, column) for column in splitters), strict=True)
        groups = observations.grouped(list(map(", ".join, names)))
        limit = current_settings().max_lots
        if len(groups) > limit:
            raise TooLargeError(
                f"The file has {len(groups):,} lots, and the limit is {limit:,}. Split it, "
                "or set `lot_column` to `none` if these are not lots."
            )
    else:
        groups = {None: np.arange(len(observations.ends))}
        _suggest_lots(table)
    ask_about_stated_units(
        table, [*map(observations.units, groups.values())], observations.survivors
    )
    lots = [Lot(id=name, sample=observations.sample(found)) for name, found in groups.items()]
    table.note_unread()
    table.notes.append(f"{counted(len(lots), 'lot')}, {observations.tally()}")
    return LifeDataReading(request=WeibullBatchRequest(lots=lots), notes=table.notes)


def _is_grouping(column: Column) -> bool:
    return 1 < len(set(column.cells) - {""}) <= 2 * len(column.cells) / 3


def _levels(table: Table) -> list[Column]:
    """Units tested at different stresses do not share one distribution."""
    return [c for c in table.with_role(Role.TEMPERATURE, Role.STRESS) if _is_grouping(c)][:4]


def _suggest_lots(table: Table) -> None:
    labels = [column for column in table.with_role(None, Role.SERIAL) if _is_grouping(column)]
    unnamed = [column for column in labels if not column.heading and not column.is_numeric]
    table.ask_about("lot_column", "the names of lots", unnamed)
    if labels and not table.option("lot_column"):
        table.notes.append(
            f"All rows form one lot. `lot_column` can split them by {labels[0].name}."
        )
