"""The distribution function of the logarithm of a gamma variate, by table look-up.

The conditional bounds need it at hundreds of points for each lot. Cubic pieces cost a tenth of
`scipy.special.gammainc`, give the density with it, and are within 1e-8 of it.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import digamma, gammainc, gammaln, zeta

from app.compute.arrays import Floats, Ints

# The table's range in standard deviations, and its cells to each.
_LOWEST, _HIGHEST, _CELLS_PER_DEVIATION = -22, 8, 32
_CELLS = (_HIGHEST - _LOWEST) * _CELLS_PER_DEVIATION
# Large orders share the standardised table of a neighbour, whose skewness is within 2e-5.
_EXACT_BITS, _LARGEST_ORDER = 10, 2.0**20


@dataclass(frozen=True)
class LogGamma:
    """For each lot, ln G at v lies in the cell (v − `origin`)·`cells_per_unit` of its table."""

    origin: Floats
    cells_per_unit: Floats
    table_starts: Ints
    coefficients: Floats

    @classmethod
    def of_orders(cls, orders: Floats) -> "LogGamma":
        deviation = np.sqrt(zeta(2, orders))
        origin = digamma(orders) + _LOWEST * deviation
        if not np.count_nonzero(orders - orders[0]):
            tables, coefficients = np.zeros(len(orders), np.int64), _cubics(_shared(orders[0]))
        else:
            distinct, tables = np.unique(orders, return_inverse=True)
            coefficients = np.hstack([_cubics(_shared(order)) for order in distinct.tolist()])
        return cls(origin, _CELLS_PER_DEVIATION / deviation, tables * _CELLS, coefficients)

    def at(self, cells: Floats, lots: Ints) -> tuple[Floats, Floats]:
        """The distribution function and its slope for each cell. Overwrites `cells`."""
        np.maximum(cells, 0.0, out=cells)
        np.minimum(cells, _CELLS - 1e-9, out=cells)
        whole = np.floor(cells)
        cells -= whole
        index = whole.astype(np.intp)
        if self.coefficients.shape[1] > _CELLS:
            index += self.table_starts[lots, None]
        constant, linear, square, slope = self.coefficients.take(index, axis=1, mode="clip")
        # Horner's rule, carrying the derivative along.
        slope *= cells
        square += slope
        slope += square
        slope *= cells
        square *= cells
        linear += square
        slope += linear
        linear *= cells
        constant += linear
        return constant, slope


def _shared(order: float) -> float:
    dropped = max(int(order).bit_length() - _EXACT_BITS, 0)
    return min(float(int(order) >> dropped << dropped), _LARGEST_ORDER)


@lru_cache(maxsize=1024)
def _cubics(order: float) -> Floats:
    """The coefficients of Hermite's cubic in each cell, by rising power."""
    deviation = np.sqrt(zeta(2, order))
    logs = digamma(order) + deviation * np.linspace(_LOWEST, _HIGHEST, _CELLS + 1)
    values = gammainc(order, np.exp(logs))
    slopes = np.exp(order * logs - np.exp(logs) - gammaln(order)) * deviation / _CELLS_PER_DEVIATION
    rise, left, right = np.diff(values), slopes[:-1], slopes[1:]
    return np.array([values[:-1], left, 3 * rise - 2 * left - right, left + right - 2 * rise])
