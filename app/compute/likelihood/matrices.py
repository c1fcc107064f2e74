"""Small vectors and matrices of many problems at once. The last axis runs over the problems."""

import numpy as np

from app.compute.arrays import Flags, Floats


def dot(first: Floats, second: Floats) -> Floats:
    total: Floats = np.add.reduce(first * second)
    return total


def applied(matrix: Floats, vector: Floats) -> Floats:
    product: Floats = np.add.reduce(matrix * vector, axis=1)
    return product


def inverse(matrix: Floats) -> Floats:
    """Written out for two parameters, where LAPACK's call would cost a batch most of its time."""
    if len(matrix) == 2:
        (a, b), (c, d) = matrix
        return np.asarray(np.array([[d, -b], [-c, a]]) / (a * d - b * c))
    stack = np.moveaxis(matrix, -1, 0)
    regular = np.isfinite(np.linalg.slogdet(stack).logabsdet)
    inverses = np.full(stack.shape, np.nan)
    inverses[regular] = np.linalg.inv(stack[regular])
    return np.moveaxis(inverses, 0, -1)


def log_adjugate_form(left: Floats, matrix: Floats, right: Floats) -> tuple[Floats, Floats]:
    """The sign and the logarithm of the size of leftᵀ·matrix⁻¹·right·det(matrix)."""
    if len(matrix) == 2:
        (a, b), (c, d) = matrix
        form = left[0] * (d * right[0] - b * right[1]) + left[1] * (a * right[1] - c * right[0])
        return np.sign(form), np.log(np.abs(form))
    bordered = np.zeros((left.shape[1], len(left) + 1, len(left) + 1))
    bordered[:, 1:, 1:] = np.moveaxis(matrix, -1, 0)
    bordered[:, 0, 1:], bordered[:, 1:, 0] = -left.T, right.T
    return np.linalg.slogdet(bordered)


def log_determinant(matrix: Floats) -> Floats:
    """Without its sign."""
    if len(matrix) == 2:
        (a, b), (c, d) = matrix
        return np.asarray(np.log(np.abs(a * d - b * c)))
    return np.asarray(np.linalg.slogdet(np.moveaxis(matrix, -1, 0)).logabsdet)


def is_positive(matrix: Floats) -> Flags:
    """Whether each symmetric matrix is positive definite, by more than its rounding."""
    if len(matrix) == 2:
        (a, b), (_, d) = matrix
        positive: Flags = (a > 0) & (b * b < (1 - 1e-14) * a * d)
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
