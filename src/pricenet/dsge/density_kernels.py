"""The joint density of all months, as `exact` describes it, in Numba."""

import numpy as np

from pricenet.dsge.matrix_kernels import Array, kernel


@kernel
def recovery(inverse: Array, observed_lag: Array, lag_mean: Array) -> tuple[Array, Array]:
    """`recover` and `surprise`, given the `invert`ed loadings and E(r[-1] | s[0]) per shock."""
    shocks, lagged = len(inverse), len(lag_mean)
    from_prices = inverse[:-1].T @ observed_lag
    recover = np.zeros((shocks, lagged + 1 + shocks))
    for i in range(shocks):
        for k in range(lagged):  # the state's prices are relative to the last sector's
            recover[i, k] = -from_prices[i, k]
            recover[i, lagged] += from_prices[i, k]
        for j in range(shocks):
            recover[i, lagged + 1 + j] = inverse[j, i]
    surprise = -(lag_mean @ recover)
    for k in range(lagged):
        surprise[k, k] += 1
        surprise[k, lagged] -= 1
    return recover, surprise


@kernel
def precisions(
    recover: Array, surprise: Array, lag_precision: Array, rho: Array, sigma: Array
) -> tuple[Array, Array]:
    """`innovate`, and the precision of (w[t], w[t-1]) above that of (w[0], 0)."""
    shocks, size = recover.shape
    innovate, first = np.empty((shocks, 2 * size)), np.empty((shocks, size))
    for i in range(shocks):
        scale, stationary = 1 / sigma[i], np.sqrt(1 - rho[i] ** 2) / sigma[i]
        for j in range(np.uint64(size)):
            innovate[i, j] = scale * recover[i, j]
            innovate[i, np.uint64(size) + j] = -rho[i] * scale * recover[i, j]
            first[i, j] = stationary * recover[i, j]
    precision = np.zeros((4 * size, 2 * size))
    np.dot(innovate.T, innovate, precision[: 2 * size])
    of_shocks, of_prices = first.T @ first, surprise.T @ (lag_precision @ surprise)
    for i in range(size):
        for j in range(size):
            precision[2 * size + i, j] = of_shocks[i, j] + of_prices[i, j]
    return innovate, precision


@kernel
def shock_density(shocks: Array, rho: Array, sigma: Array) -> tuple[float, Array]:
    """The log density of (T, n) stationary AR(1)s, less its constant, and their innovations."""
    months, count = shocks.shape
    innovations, scale = np.empty((months - 1, count)), 1 / sigma
    for t in range(months - 1):
        for i in range(count):
            innovations[t, i] = (shocks[t + 1, i] - rho[i] * shocks[t, i]) * scale[i]
    total = -0.5 * np.dot(innovations.ravel(), innovations.ravel())
    for i in range(count):
        share = 1 - rho[i] ** 2
        total += 0.5 * (np.log(share) - share * (shocks[0, i] * scale[i]) ** 2)
        total -= months * np.log(sigma[i])
    return total, innovations
