"""Small vectors and matrices of many problems at once. The last axis runs over the problems.

The case of two parameters is written out: LAPACK's call would cost a batch most of its time.
"""

import numpy as np

from app.compute.arrays import Flags, Floats


def dot(first: Floats, second: Floats) -> Floats:
    return _total(first * second)


def applied(symmetric: Floats, vector: Floats) -> Floats:
    return _total(symmetric * vector[:, None])


def _total(parts: Floats) -> Floats:
    total: Floats = parts[0] + parts[1] if len(parts) == 2 else np.add.reduce(parts)
    return total


def _entries(matrix: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    return matrix[0, 0], matrix[0, 1], matrix[1, 0], matrix[1, 1]


def inverse(matrix: Floats) -> Floats:
    if len(matrix) == 2:
        a, b, c, d = _entries(matrix)
        factor = np.reciprocal(a * d - b * c)
        return np.array([[d * factor, -b * factor], [-c * factor, a * factor]])
    stack = np.moveaxis(matrix, -1, 0)
    regular = np.isfinite(np.linalg.slogdet(stack).logabsdet)
    inverses = np.full(stack.shape, np.nan)
    inverses[regular] = np.linalg.inv(stack[regular])
    return np.moveaxis(inverses, 0, -1)


def log_adjugate_form(left: Floats, matrix: Floats, right: Floats) -> tuple[Floats, Floats]:
    """The sign and the logarithm of the size of leftᵀ·matrix⁻¹·right·det(matrix)."""
    if len(matrix) == 2:
        a, b, c, d = _entries(matrix)
        x, y = right[0], right[1]
        form = left[0] * (d * x - b * y) + left[1] * (a * y - c * x)
        return np.sign(form), np.log(np.abs(form))
    bordered = np.zeros((left.shape[1], len(left) + 1, len(left) + 1))
    bordered[:, 1:, 1:] = np.moveaxis(matrix, -1, 0)
    bordered[:, 0, 1:], bordered[:, 1:, 0] = -left.T, right.T
    return np.linalg.slogdet(bordered)


def log_determinant(matrix: Floats) -> Floats:
    """Without its sign."""
    if len(matrix) == 2:
        a, b, c, d = _entries(matrix)
        return np.asarray(np.log(np.abs(a * d - b * c)))
    return np.asarray(np.linalg.slogdet(np.moveaxis(matrix, -1, 0)).logabsdet)


def is_positive(matrix: Floats) -> Flags:
    """Whether each symmetric matrix is positive definite, by more than its rounding."""
    if len(matrix) == 2:
        a, b, _, d = _entries(matrix)
        positive: Flags = (a > 0.0) & (b * b < (1 - 1e-14) * a * d)
        return positive
    return np.asarray(np.linalg.eigvalsh(_balanced(matrix)[0])[:, 0] > 1e-14)


def made_positive(matrix: Floats) -> Floats:
    """With each eigenvalue replaced by its size, so that a Newton step leads uphill."""
    faulty = ~is_positive(matrix)
    if not np.count_nonzero(faulty):
        return matrix
    balanced, scales = _balanced(matrix[..., faulty])
    values, vectors = np.linalg.eigh(balanced)
    mended = (vectors * np.maximum(np.abs(values), 1e-13)[:, None]) @ vectors.mT
    matrix = matrix.copy()
    matrix[..., faulty] = np.moveaxis(mended * scales, 0, -1)
    return matrix


def _balanced(matrix: Floats) -> tuple[Floats, Floats]:
    """A stack of the matrices with diagonals of ±1, and what they were divided by."""
    roots = np.sqrt(np.abs(np.diagonal(matrix)) + 1e-100)
    scales = roots[:, :, None] * roots[:, None]
    return np.nan_to_num(np.moveaxis(matrix, -1, 0) / scales, posinf=0, neginf=0), scales
