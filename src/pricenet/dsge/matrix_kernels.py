"""Dense matrix equations in Numba. Each reports failure by its result, and never raises."""

import numpy as np
from numpy.typing import NDArray

from pricenet.compiled import njit

Array = NDArray[np.float64]
Index = NDArray[np.int64]

# Enough doublings for a root within 1e-10 of the unit circle.
_DOUBLINGS = 38
_SMALLEST_PIVOT = 1e-11

kernel = njit(fastmath={"contract", "reassoc"}, error_model="numpy", nogil=True)


@kernel
def invert(matrix: Array) -> tuple[Array, float]:
    """A square T with T matrix = [I; 0], and -log |det T|, which is NaN if there is none.

    Unlike LAPACK's solvers it takes tall matrices too. It is Gauss and Jordan's elimination, with
    each column of T kept in the place of the column just eliminated.
    """
    rows, columns = matrix.shape
    width = (rows + 7) // 8 * 8  # which vector instructions cover with no remainder
    work, inverse = np.zeros((rows, width)), np.zeros((rows, rows))
    _place(work, 0, matrix)
    pivot_row, factors, order, log_det = np.empty(width), np.empty(rows), np.arange(rows), 0.0
    for k in range(columns):
        best = k
        for i in range(rows):
            factors[i], work[i, k] = work[i, k], 0.0
            if i > k and abs(factors[i]) > abs(factors[best]):
                best = i
        pivot = factors[best]
        if not abs(pivot) > _SMALLEST_PIVOT:
            return inverse, np.nan
        log_det += np.log(abs(pivot))
        work[best, k], factors[best] = 1.0, factors[k]
        order[k], order[best] = order[best], order[k]
        for j in range(width):
            pivot_row[j] = work[best, j] * (1 / pivot)
        for j in range(width):
            work[best, j] = work[k, j]
        for i in range(rows):
            factor = factors[i]
            for j in range(width):
                work[i, j] -= factor * pivot_row[j]
        for j in range(width):
            work[k, j] = pivot_row[j]
    for i in range(rows):
        if i >= columns:
            work[i, i] = 1.0
        for j in range(rows):
            inverse[i, order[j]] = work[i, j]
    return inverse, log_det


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
    sides = np.zeros((len(lag), len(lag) + lag.shape[1]))  # [lead, lag]
    _place(sides, 0, lead)
    _place(sides, len(lag), lag)
    outer = np.zeros((2 * len(lag), len(lag)))  # [lead; lag]
    middle, reduced = current.copy(), current.copy()
    for _ in range(_DOUBLINGS):
        for i in range(n):
            for j in range(n):
                outer[i, j] = sides[i, j]
            for j in range(m):
                outer[n + i, j] = sides[i, n + j]
        inverse, log_det = invert(middle)
        if np.isnan(log_det):
            break
        products = outer @ (inverse @ sides)
        change = 0.0
        for i in range(n):
            for j in range(n):
                middle[i, j] -= products[n + i, j]
                sides[i, j] = -products[i, j]
            for j in range(m):
                step = products[i, n + j]
                change += step * step
                reduced[i, j] -= step
                middle[i, j] -= step
                sides[i, n + j] = -products[n + i, n + j]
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
