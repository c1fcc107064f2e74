"""The order-statistic moments behind the linear estimators. See scripts/order_statistics.py."""

from importlib.resources import files

import numpy as np

from app.compute.arrays import Floats
from app.compute.weibull.linear import MAX_SAMPLE_SIZE, LinearTables
from app.compute.weibull.linear_derivation import derive_tables

MOMENTS_FILE = files("app.tables") / "data" / "order_statistics.npy"


def load_moments() -> tuple[Floats, Floats]:
    """The file holds the largest sample's means, then the upper triangle of its covariance."""
    with MOMENTS_FILE.open("rb") as file:
        packed = np.load(file)
    size = max(MAX_SAMPLE_SIZE.values())
    rows, columns = np.triu_indices(size)
    covariance = np.empty((size, size))
    covariance[rows, columns] = covariance[columns, rows] = packed[size:]
    return packed[:size], covariance


def load_linear() -> LinearTables:
    return derive_tables(*load_moments())
