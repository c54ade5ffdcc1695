"""Dense matrix equations in Numba. Each reports failure by its result, and never raises."""

import numpy as np
from numpy.typing import NDArray

from pricenet.compiled import njit

Array = NDArray[np.float64]
Index = NDArray[np.int64]

# Enough doublings for a root within 1e-10 of the unit circle.
_DOUBLINGS = 38
_SMALLEST_PIVOT = 1e-11

kernel = njit(fastmath={"contract", "reassoc"}, error_model="numpy")


@kernel
def _eliminate(work: Array, columns: int) -> float:
    """Row-reduce `work` in place until its first `columns` columns would be [I; 0].

    Only the other columns hold a result. Returns the log of the pivots' absolute product, or NaN
    if the first columns are dependent. Unlike LAPACK's solvers it takes tall matrices too.
    """
    rows, width = work.shape
    pivot_row = np.empty(width)
    log_det = 0.0
    for k in range(columns):
        best = k
        for i in range(k + 1, rows):
            if abs(work[i, k]) > abs(work[best, k]):
                best = i
        pivot = work[best, k]
        if not abs(pivot) > _SMALLEST_PIVOT:
            return np.nan
        log_det += np.log(abs(pivot))
        for j in range(width):
            pivot_row[j] = work[best, j] * (1 / pivot)
        for j in range(width):
            work[best, j] = work[k, j]
        for i in range(rows):
            factor = work[i, k]
            for j in range(width):
                work[i, j] -= factor * pivot_row[j]
        for j in range(width):
            work[k, j] = pivot_row[j]
    return log_det


@kernel
def invert(matrix: Array) -> tuple[Array, float]:
    """A square T with T matrix = [I; 0], and -log |det T|, which is NaN if there is none."""
    rows, columns = matrix.shape
    work = np.zeros((rows, _padded(columns + rows)))
    _place(work, 0, matrix)
    for i in range(rows):
        work[i, columns + i] = 1.0
    log_det = _eliminate(work, columns)
    inverse = np.empty((rows, rows))
    _place(inverse, 0, work[:, columns : columns + rows])
    return inverse, log_det


@kernel
def _padded(width: int) -> int:
    """A width that vector instructions cover with no remainder."""
    return (width + 7) // 8 * 8


@kernel
def _place(target: Array, first_column: int, block: Array) -> None:
    """Copy `block` into `target`. Slice assignment is many times slower, to run and compile."""
    for i in range(block.shape[0]):
        for j in range(np.uint64(block.shape[1])):
            target[i, np.uint64(first_column) + j] = block[i, j]


@kernel
def _size(matrix: Array) -> float:
    """The squared Frobenius norm."""
    total = 0.0
    flat = matrix.ravel()
    for i in range(flat.size):
        total += flat[i] * flat[i]
    return total


@kernel
def cyclic_reduction(lead: Array, current: Array, lag: Array) -> Array:
    """lead P + current, for the P with the smallest roots in lead P^2 + current P + lag = 0.

    `lag` has only its leading non-zero columns. The result is NaN without convergence.
    """
    n, m = np.uint64(lag.shape[0]), np.uint64(lag.shape[1])
    system = np.zeros((len(lag), _padded(2 * len(lag) + lag.shape[1])))  # [current, lead, lag]
    _place(system, 0, current)
    _place(system, len(lag), lead)
    _place(system, 2 * len(lag), lag)
    outer = np.zeros((2 * len(lag), len(lag)))  # [lead; lag]
    reduced = current.copy()
    for _ in range(_DOUBLINGS):
        for i in range(n):
            for j in range(n):
                outer[i, j] = system[i, n + j]
            for j in range(m):
                outer[n + i, j] = system[i, n + n + j]
        work = system.copy()
        if np.isnan(_eliminate(work, len(lag))):
            break
        products = outer @ work
        change = 0.0
        for i in range(n):
            for j in range(n):
                system[i, j] -= products[n + i, n + j]
                system[i, n + j] = -products[i, n + j]
            for j in range(m):
                step = products[i, n + n + j]
                change += step * step
                reduced[i, j] -= step
                system[i, j] -= step
                system[i, n + n + j] = -products[n + i, n + n + j]
        # Convergence is quadratic, so the next step would be about this one's square.
        if change < 1e-16:
            return reduced
    reduced[:] = np.nan
    return reduced


@kernel
def doubled_powers(matrix: Array) -> Array:
    """matrix^1, ^2, ^4, ... until the next is negligible. Empty if they do not die out."""
    n = len(matrix)
    powers = np.empty((_DOUBLINGS, n, n))
    power = matrix
    for k in range(_DOUBLINGS):
        _place(powers[k], 0, power)
        size = _size(power)
        if size < 1e-15:
            return powers[: k + 1]
        if not size < 1e30:
            break
        power = power @ power
    return powers[:0]


@kernel
def sum_with_decay(powers: Array, constant: Array, decay: Array, transpose: bool) -> Array:
    """X = constant + M X diag(decay), given the `doubled_powers` of M. M' if `transpose`."""
    total, decay = constant.copy(), decay.copy()
    for k in range(len(powers)):
        step = powers[k].T @ total if transpose else powers[k] @ total
        for i in range(total.shape[0]):
            for j in range(total.shape[1]):
                total[i, j] += step[i, j] * decay[j]
        for j in range(len(decay)):
            # Cut off before denormal numbers, which are slow.
            decay[j] = decay[j] ** 2 if abs(decay[j]) > 1e-30 else 0.0
    return total


@kernel
def sum_between(left: Array, constant: Array, right: Array, transpose: bool) -> Array:
    """X = constant + L X R', given the `doubled_powers` of L and R. L' if `transpose`."""
    total = constant.copy()
    for k in range(min(len(left), len(right))):
        step = (left[k].T @ total if transpose else left[k] @ total) @ right[k].T
        for i in range(total.shape[0]):
            for j in range(total.shape[1]):
                total[i, j] += step[i, j]
    return total
