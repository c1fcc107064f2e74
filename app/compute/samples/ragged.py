"""Rows of many lots, end to end in flat arrays."""

from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from app.compute.arrays import Flags, Floats, Ints


@dataclass(frozen=True)
class Ragged:
    """Lot i owns the next `sizes[i]` rows. Counts are weights and are never expanded."""

    values: Floats
    counts: Floats
    sizes: Ints
    entries: Floats | None = None
    """With late entry, the value at which each row came under observation; −inf for from new."""

    @classmethod
    def empty(cls, lot_count: int) -> "Ragged":
        return cls(np.empty(0), np.empty(0), np.zeros(lot_count, np.int64))

    @cached_property
    def starts(self) -> Ints:
        starts: Ints = self.sizes.cumsum() - self.sizes
        return starts

    @cached_property
    def owners(self) -> Ints:
        """The lot of each row."""
        return self.spread(np.arange(len(self.sizes)))

    @cached_property
    def units(self) -> Floats:
        return self.sum(self.counts)

    @cached_property
    def total(self) -> Floats:
        """Of each lot's values, each as often as it counts."""
        return self.weighted_sum(self.values)

    @cached_property
    def _has_no_empty_lot(self) -> bool:
        return 0 < int(np.count_nonzero(self.sizes)) == len(self.sizes)

    def spread(self, per_lot: np.ndarray) -> np.ndarray:
        """Repeat each lot's figure for each of its rows."""
        return per_lot.repeat(self.sizes, axis=0)

    def sum(self, per_row: Floats) -> Floats:
        return self._reduce(np.add, per_row, 0.0)

    def sums(self, per_row: Floats) -> Floats:
        """Of several figures at once: figures by rows in, figures by lots out."""
        if self._has_no_empty_lot:
            sums: Floats = np.add.reduceat(per_row, self.starts, axis=1)
            return sums
        return self._reduce(np.add, per_row.T, 0.0).T

    def weighted_sum(self, per_row: Floats) -> Floats:
        return self.sum(self.counts * per_row)

    def earlier_sum(self, per_row: Floats) -> Floats:
        """The sum over each row's predecessors in its lot."""
        # Taking each lot's total off again keeps a large lot from costing the next one its digits.
        filled = self.sizes > 0
        added = np.concatenate([[0], per_row])[:-1]
        added[self.starts[filled][1:]] -= self.sum(per_row)[filled][:-1]
        running = added.cumsum()
        earlier: Floats = running - running[self.starts[filled]].repeat(self.sizes[filled])
        return earlier

    def largest(self, per_row: Floats | None = None) -> Floats:
        """Each lot's largest value; −inf for a lot with no row."""
        return self._reduce(np.maximum, self.values if per_row is None else per_row, -np.inf)

    def smallest(self, per_row: Floats | None = None) -> Floats:
        """Each lot's smallest value; inf for a lot with no row."""
        return self._reduce(np.minimum, self.values if per_row is None else per_row, np.inf)

    def _reduce(self, operation: np.ufunc, per_row: Floats, empty: float) -> Floats:
        if len(per_row) and self._has_no_empty_lot:
            reduced: Floats = operation.reduceat(per_row, self.starts)
            return reduced
        reduced = np.empty((len(self.sizes), *per_row.shape[1:]))
        reduced.fill(empty)
        if len(per_row):
            filled = self.sizes > 0
            reduced[filled] = operation.reduceat(per_row, self.starts[filled])
        return reduced

    def with_values(self, values: Floats) -> "Ragged":
        return Ragged(values, self.counts, self.sizes, self.entries)

    def entry_rows(self) -> "Ragged":
        """The late entries as rows of their own."""
        if self.entries is None:
            return Ragged.empty(len(self.sizes))
        return Ragged(self.entries, self.counts, self.sizes).where(self.entries > -np.inf)

    def rows_of(self, lots: Ints) -> Ints:
        """The row numbers of these lots, which may repeat."""
        if not len(self.values):
            return np.empty(0, np.int64)
        sizes = self.sizes[lots]
        shifts = self.starts[lots] - (sizes.cumsum() - sizes)
        rows: Ints = shifts.repeat(sizes)
        rows += np.arange(len(rows))
        return rows

    def take(self, lots: Ints) -> "Ragged":
        if not len(self.values):
            return Ragged(self.values, self.counts, np.zeros(len(lots), np.int64), self.entries)
        return self._chosen(self.rows_of(lots), self.sizes[lots])

    def _chosen(self, rows: Ints | Flags, sizes: Ints) -> "Ragged":
        entries = None if self.entries is None else self.entries[rows]
        return Ragged(self.values[rows], self.counts[rows], sizes, entries)

    def where(self, keep: Flags) -> "Ragged":
        """The same lots with only the flagged rows."""
        if (kept := np.count_nonzero(keep)) in (0, len(keep)):
            return self if kept == len(keep) else Ragged.empty(len(self.sizes))
        sizes = np.bincount(self.owners[keep], minlength=len(self.sizes))
        return self._chosen(keep, sizes)

    def joined(self, other: "Ragged") -> "Ragged":
        """Each lot's rows followed by its rows in `other`."""
        if not len(other.values):
            return self
        if not len(self.values):
            return other
        own = np.arange(len(self.values)) + self.spread(other.starts)
        added = np.arange(len(other.values)) + other.spread(self.starts + self.sizes)

        def merged(first: Floats | None, second: Floats | None) -> Floats:
            both = np.empty(len(own) + len(added))
            both[own] = -np.inf if first is None else first
            both[added] = -np.inf if second is None else second
            return both

        has_entries = self.entries is not None or other.entries is not None
        return Ragged(
            merged(self.values, other.values),
            merged(self.counts, other.counts),
            self.sizes + other.sizes,
            merged(self.entries, other.entries) if has_entries else None,
        )

    def sorted(self) -> "Ragged":
        """Each lot's rows in rising order; equal values keep their order."""
        longest = self.sizes.max(initial=0)
        if len(self.sizes) * longest > 4 * len(self.values):
            return self._chosen(np.lexsort((self.values, self.owners)), self.sizes)
        # Lots of like size are quicker sorted as the rows of a table. NaN sorts last.
        filled = np.arange(longest) < self.sizes[:, None]
        table = np.full(filled.shape, np.nan)
        table[filled] = self.values
        if self.entries is None and not np.count_nonzero(self.counts != 1):
            return self.with_values(np.sort(table)[filled])
        order = table.argsort(kind="stable") + self.starts[:, None]
        return self._chosen(order[filled], self.sizes)


def largest_of(first: Ragged, *others: Ragged) -> Floats:
    """Each lot's largest value of any kind."""
    present = [rows.largest() for rows in others if len(rows.values)]
    return reduce(np.maximum, present, first.largest())


def smallest_of(first: Ragged, *others: Ragged) -> Floats:
    present = [rows.smallest() for rows in others if len(rows.values)]
    return reduce(np.minimum, present, first.smallest())
