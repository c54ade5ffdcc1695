"""The general likelihood's loops, in Numba."""

import numpy as np

from pricenet.dsge.matrix_kernels import Array, kernel

# Below this share of its variance, a series is a combination of the others up to rounding.
_LEAST_OWN_VARIANCE = 1e-12


@kernel
def invert_covariance(covariance: Array) -> tuple[Array, float]:
    """The inverse and the log determinant, which is NaN unless it is positive definite."""
    size, work, log_det = len(covariance), covariance.copy(), 0.0
    pivot_row = np.empty(size)
    for k in range(size):
        pivot = work[k, k]
        if not pivot > _LEAST_OWN_VARIANCE * covariance[k, k] > 0:
            return work, np.nan
        log_det += np.log(pivot)
        work[k, k] = 1.0
        for j in range(size):
            pivot_row[j] = work[k, j] * (1 / pivot)
        for i in range(size):
            factor = work[i, k]
            work[i, k] = 0.0
            for j in range(size):
                work[i, j] -= factor * pivot_row[j]
        for j in range(size):
            work[k, j] = pivot_row[j]
    return work, log_det


@kernel
def accumulate(rows: Array, matrix: Array, backwards: bool) -> Array:
    """In place, each row gains its predecessor times `matrix`; or its successor, `backwards`."""
    count, size = rows.shape
    total = np.empty(size)
    for step in range(1, count):
        t = count - 1 - step if backwards else step
        source = rows[t + 1 if backwards else t - 1]
        for j in range(size):
            total[j] = rows[t, j]
        # Four rows at a time, or the sum's trips to memory would take most of the time.
        for i in range(0, size - 3, 4):
            a, b, c, d = source[i], source[i + 1], source[i + 2], source[i + 3]
            p, q, r, s = matrix[i], matrix[i + 1], matrix[i + 2], matrix[i + 3]
            for j in range(size):
                total[j] += a * p[j] + b * q[j] + c * r[j] + d * s[j]
        for i in range(size - size % 4, size):
            for j in range(size):
                total[j] += source[i] * matrix[i, j]
        for j in range(size):
            rows[t, j] = total[j]
    return rows
