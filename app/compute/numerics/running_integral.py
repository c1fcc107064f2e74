"""The running integral of smooth samples that fade at both ends, to rounding error."""

from functools import cache

import numpy as np

from app.compute.arrays import Floats

_LARGEST_MATRIX = 128


def running_integral(samples: Floats) -> Floats:
    """Along each row, up to each sample, in units of the spacing."""
    size = samples.shape[1]
    return samples @ _matrix(size) if size <= _LARGEST_MATRIX else _by_spectrum(samples)


@cache
def _matrix(size: int) -> Floats:
    return _by_spectrum(np.eye(size))


def _by_spectrum(samples: Floats) -> Floats:
    """A running sum, and at each frequency what it lacks of the exact integral 1/(iω)."""
    size = samples.shape[1]
    frequencies = 2j * np.pi * np.fft.rfftfreq(size)[1:]
    lacking = np.concatenate([[-0.5], 1 / frequencies + 1 / np.expm1(-frequencies)])
    integral: Floats = samples.cumsum(axis=1) + np.fft.irfft(np.fft.rfft(samples) * lacking, size)
    return integral
