"""The general likelihood's loops, in Numba."""

import numpy as np

from pricenet.dsge.matrix_kernels import Array, Index, invert, kernel

# Below this share of its variance, a series is a combination of the others up to rounding.
_LEAST_OWN_VARIANCE = 1e-12
_DOUBLINGS = 24
# Convergence is quadratic, so what is then left is far smaller than this last change.
_SETTLED = 1e-6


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


@kernel
def _add(target: Array, more: Array, times: float) -> Array:
    """`target` plus `times` `more`, in place. Array expressions take far longer to compile."""
    flat, other = target.reshape(-1), more.reshape(-1)
    for i in range(len(flat)):
        flat[i] += times * other[i]
    return target


@kernel
def _transposed(matrix: Array) -> Array:
    """BLAS multiplies small matrices faster by a copy than by a view."""
    result = np.empty((matrix.shape[1], len(matrix)))
    for i in range(len(result)):
        for j in range(len(matrix)):
            result[i, j] = matrix[j, i]
    return result


@kernel
def filter_in_turn(
    matrix: Array, noise: Array, data: Array, mean: Array, covariance: Array
) -> Array:
    """The log density of each row of `data`. It moves `mean` and `covariance` on, in place.

    They are of a in [a; y] = `matrix` a(-1) + w, where w has the covariance `noise`.
    """
    (count, seen), size = data.shape, len(mean)
    densities, transposed = np.empty(count), _transposed(matrix)
    # The forecast error joins y's covariance with a, as one more column.
    cross, variance = np.empty((seen, size + 1)), np.empty((seen, seen))
    for t in range(count):
        joint = matrix @ covariance @ transposed
        expected = np.zeros(size + seen)
        for i in range(size + seen):
            for j in range(size):
                expected[i] += matrix[i, j] * mean[j]
        for i in range(seen):
            row, more = joint[size + i], noise[size + i]
            for j in range(size):
                cross[i, j] = row[j] + more[j]
            cross[i, size] = data[t, i] - expected[size + i]
            for j in range(seen):
                variance[i, j] = row[size + j] + more[size + j]
        precision, log_det = invert_covariance(variance)
        learnt = _transposed(cross) @ (precision @ cross)
        densities[t] = -(seen * np.log(2 * np.pi) + log_det + learnt[size, size]) / 2
        for i in range(size):
            mean[i] = expected[i] + learnt[size, i]
            for j in range(i + 1):
                covariance[i, j] = covariance[j, i] = joint[i, j] + noise[i, j] - learnt[i, j]
    return densities


@kernel
def solve_riccati(forward: Array, information: Array, noise: Array, floor: Array) -> Array:
    """P = A (P^-1 + G)^-1 A' + Q for these three matrices, by doubling from zero.

    It stops once the variances barely move, against themselves plus `floor`.
    """
    covariance, information = noise.copy(), information.copy()
    for _ in range(_DOUBLINGS):
        system, backward = covariance @ information, _transposed(forward)
        for i in range(len(system)):
            system[i, i] += 1.0
        shrink, log_det = invert(system)
        change = forward @ (shrink @ covariance) @ backward
        _add(covariance, change, 1.0)
        moving = False
        for i in range(len(system)):
            moving |= change[i, i] > _SETTLED * (covariance[i, i] + floor[i])
        if np.isnan(log_det) or not moving:
            break
        shrunk = shrink @ forward
        _add(information, backward @ (information @ shrunk), 1.0)
        forward = forward @ shrunk
    return covariance


@kernel
def gather_information(one: Array, step: Array, doubles: Index) -> Array:
    """O and L^k, for k from 1 through each level, which `doubles` it or else adds one.

    O is the sum over t < k of L^t' `one` L^t, for L `step`. A level holds O, L^k, its transpose,
    and O times what it advances by, which is L^k or L. The last holds the totals.
    """
    levels = np.zeros((len(doubles) + 1, 4, len(one), len(one)))
    information, power, step_transposed = one, step, _transposed(step)
    for k in range(len(doubles)):
        transposed = _transposed(power)
        reach = information @ (power if doubles[k] else step)
        for place, matrix in enumerate((information, power, transposed, reach)):
            _add(levels[k, place], matrix, 1.0)
        if doubles[k]:
            information, power = _add(transposed @ reach, information, 1.0), power @ power
        else:
            information, power = _add(step_transposed @ reach, one, 1.0), power @ step
    _add(levels[-1, 0], information, 1.0)
    _add(levels[-1, 1], power, 1.0)
    return levels


@kernel
def sum_moments(levels: Array, step: Array, doubles: Index, moments: Array) -> Array:
    """Sums over a run's periods of d d', n d' and N - n n', from those `moments` at its two ends.

    A period's d is the run's unknown carried to its start, and its n is N L d. A piece of 2k
    periods with d at its start and n at its end is two pieces of k, with (d, O L^k d + L^k' n)
    and (L^k d, n), so halving adds their moments. An odd length first loses its first period.
    Only the symmetric part of the third sum is right.
    """
    dd, nd, rest = moments[0].copy(), moments[1].copy(), moments[2].copy()
    sums, pieces, step_transposed = np.zeros(moments.shape), 1.0, _transposed(step)
    for k in range(len(doubles) - 1, -1, -1):
        information, power, transposed, reach = (
            levels[k, 0],
            levels[k, 1],
            levels[k, 2],
            levels[k, 3],
        )
        back = transposed @ nd
        first_nd = _add(reach @ dd, back, 1.0)
        first_rest = _add(transposed @ rest @ power, information, pieces)
        _add(first_rest, _add(back, first_nd, 1.0) @ _transposed(reach), -1.0)
        if doubles[k]:
            dd = _add(power @ dd @ transposed, dd, 1.0)
            nd = _add(nd @ transposed, first_nd, 1.0)
            rest, pieces = _add(rest, first_rest, 1.0), 2 * pieces
        else:
            for place, matrix in enumerate((dd, first_nd, first_rest)):
                _add(sums[place], matrix, 1.0)
            dd, nd = step @ dd @ step_transposed, nd @ step_transposed
    for place, matrix in enumerate((dd, nd, rest)):
        _add(sums[place], matrix, 1.0)
    return sums
