"""A file of life data, as a request for a batch of Weibull fits."""

import numpy as np

from app.files.observations import read_observations
from app.files.tables.column import Column
from app.files.tables.labels import read_labels
from app.files.tables.layouts import restack_lots
from app.files.tables.table import Table, read_table
from app.files.vocabulary import Role
from app.files.wording import counted
from app.schemas.files import LifeDataFileOptions, LifeDataReading
from app.schemas.weibull import Lot, WeibullBatchRequest

_MOST_SUGGESTED_LOTS = 20


def read_life_data(file: bytes, options: LifeDataFileOptions) -> LifeDataReading:
    table = read_table(file, options)
    restack_lots(table)
    lot = table.choose("lot_column", "the lots", table.with_role(Role.LOT))
    observations = read_observations(table)
    splitters = [lot] if lot else []
    if not table.option("lot_column"):
        splitters += [
            table.take(c, "a test condition that splits the lots") for c in _levels(table)
        ]
    if splitters:
        names = zip(*(read_labels(table, column) for column in splitters), strict=True)
        groups = observations.grouped(list(map(", ".join, names)))
        lots = [Lot(id=name, sample=observations.sample(found)) for name, found in groups.items()]
    else:
        lots = [Lot(sample=observations.sample(np.arange(len(observations.ends))))]
        _suggest_lots(table)
    table.note_unread()
    table.notes.append(f"{counted(len(lots), 'lot')}, {observations.tally()}")
    return LifeDataReading(request=WeibullBatchRequest(lots=lots), notes=table.notes)


def _is_grouping(column: Column) -> bool:
    return 1 < len(set(column.sample)) <= max(len(column.sample), len(column.cells[:50])) / 2


def _levels(table: Table) -> list[Column]:
    """Units tested at different stresses do not share one distribution."""
    return [c for c in table.with_role(Role.TEMPERATURE, Role.STRESS) if _is_grouping(c)][:4]


def _suggest_lots(table: Table) -> None:
    for column in table.with_role(None, Role.SERIAL):
        if _is_grouping(column) and len(column.words) <= _MOST_SUGGESTED_LOTS:
            table.notes.append(
                f"All rows form one lot. `lot_column` can split them by {column.name}."
            )
            return
