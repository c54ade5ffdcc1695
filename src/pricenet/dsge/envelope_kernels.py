"""Cholesky factors of a sparse matrix stored by rows, as `Unknowns` describes, in Numba."""

import numpy as np

from pricenet.dsge.matrix_kernels import Array, kernel
from pricenet.dsge.unknowns import Index


@kernel
def add_product(total: Array, row: Index, column: Index, value: Array, vector: Array) -> Array:
    """`total` + a sparse matrix times `vector`, with both read as flat. `total` is overwritten."""
    flat_total, flat_vector = total.ravel(), vector.ravel()
    for i in range(len(value)):
        flat_total[row[i]] += value[i] * flat_vector[column[i]]
    return total


@kernel
def add_gathered(base: Array, values: Array, index: Index) -> Array:
    """base + values[index], in one pass."""
    total = np.empty(len(base))
    for i in range(len(base)):
        total[i] = base[i] + values[index[i]]
    return total


@kernel
def factorise(values: Array, first: Index, origin: Index) -> float:
    """Overwrite a precision with L, where it equals L L'. Returns log det L, or NaN."""
    reciprocal = np.empty(len(first))
    log_det = 0.0
    for i in range(len(first)):
        previous = 0.0  # in a register, since each entry waits for the one before it
        for j in range(first[i], i + 1):
            # Unsigned indices spare the check for negative ones, so that the sum is vectorised.
            start = max(first[i], first[j])
            ours, theirs = np.uint64(origin[i] + start), np.uint64(origin[j] + start)
            length = np.uint64(j - start)
            rest = values[ours + length]
            if length == 1:
                rest -= previous * values[theirs]
            else:
                for k in range(length):
                    rest -= values[ours + k] * values[theirs + k]
            if j < i:
                previous = values[ours + length] = rest * reciprocal[j]
            elif rest > 0:
                values[ours + length] = np.sqrt(rest)
                reciprocal[i] = 1 / np.sqrt(rest)
                log_det += 0.5 * np.log(rest)
            else:
                return np.nan
    return log_det


@kernel
def solve_forward(factor: Array, first: Index, origin: Index, vector: Array) -> None:
    """Overwrite `vector` with L^-1 vector."""
    for i in range(len(first)):
        rest = vector[i]
        for j in range(np.uint64(first[i]), np.uint64(i)):
            rest -= factor[np.uint64(origin[i]) + j] * vector[j]
        vector[i] = rest / factor[origin[i] + i]


@kernel
def solve_backward(factor: Array, first: Index, origin: Index, vector: Array) -> None:
    """Overwrite `vector` with L'^-1 vector."""
    for i in range(len(first) - 1, -1, -1):
        solved = vector[i] / factor[origin[i] + i]
        vector[i] = solved
        for j in range(np.uint64(first[i]), np.uint64(i)):
            vector[j] -= factor[np.uint64(origin[i]) + j] * solved


@kernel
def log_det_gradient(factor: Array, first: Index, origin: Index) -> Array:
    """The gradient of `factorise`'s result: the stored entries of the inverse, diagonal halved."""
    gradient = np.zeros(len(factor))
    for i in range(len(first) - 1, -1, -1):
        gradient[origin[i] + i] += 1 / factor[origin[i] + i]
        for j in range(i, first[i] - 1, -1):
            start = max(first[i], first[j])
            ours, theirs = np.uint64(origin[i] + start), np.uint64(origin[j] + start)
            length = np.uint64(j - start)
            entry = gradient[ours + length] / factor[theirs + length]
            if j < i:
                gradient[theirs + length] -= entry * factor[ours + length]
            else:
                entry /= 2
            gradient[ours + length] = entry
            for k in range(length):
                gradient[ours + k] -= entry * factor[theirs + k]
            for k in range(length):
                gradient[theirs + k] -= entry * factor[ours + k]
    return gradient


@kernel
def linear_term(precision: Array, unknown: Index, row: Index, data: Array) -> Array:
    """Minus the derivative, in each unknown, of half the sum of squares at zero."""
    term = np.zeros(unknown[-1] + 1)
    for i in range(len(unknown)):
        total, place = 0.0, np.uint64(row[i])
        for j in range(data.shape[1]):
            total += precision[place, j] * data[i, j]
        term[unknown[i]] -= total
    return term
