"""The prior density and the change of coordinates, in Numba: they run at every evaluation."""

import numpy as np

from pricenet.compiled import njit
from pricenet.inference.priors import Array


@njit(error_model="numpy")
def log_prior(x: Array, terms: Array, lower: Array, upper: Array) -> tuple[float, Array]:
    """The log density and its gradient, for the `Prior.terms` in the rows of `terms`."""
    total, gradient = 0.0, np.zeros(len(x))
    for i in range(len(x)):
        v, c = x[i], terms[i]
        if not (lower[i] <= v <= upper[i] and np.isfinite(v)):
            return -np.inf, gradient
        total += c[0] + v * (c[1] + v * c[2])
        gradient[i] = c[1] + 2 * v * c[2]
        if c[3] or c[4] or c[5]:
            total += (c[3] + c[4] / v) / v + c[5] * np.log(v)
            gradient[i] += (c[5] - (c[3] + 2 * c[4] / v) / v) / v
        if c[6]:
            total += c[6] * np.log1p(-v)
            gradient[i] -= c[6] / (1 - v)
    return (total if np.isfinite(total) else -np.inf), gradient


@njit(error_model="numpy")
def constrain(
    u: Array, lower: Array, upper: Array, knee: Array
) -> tuple[Array, Array, float, Array]:
    """x(u) within the bounds, dx/du, the log Jacobian and its gradient.

    u is a logit or a log. Given a positive `knee`, it is a log only that near the lower bound,
    and linear beyond (the inverse of softplus).
    """
    x, slope, d_jacobian = u.copy(), np.ones(len(u)), np.zeros(len(u))
    log_jacobian = 0.0
    for i in range(len(u)):
        if knee[i]:
            x[i] = lower[i] + knee[i] * np.logaddexp(0.0, u[i])
            slope[i] = knee[i] / (1 + np.exp(-u[i]))
            d_jacobian[i] = 1 / (1 + np.exp(u[i]))
            log_jacobian += np.log(slope[i])
        elif np.isfinite(lower[i]) and np.isfinite(upper[i]):
            share, rest = 1 / (1 + np.exp(-u[i])), 1 / (1 + np.exp(u[i]))
            x[i] = lower[i] + (upper[i] - lower[i]) * share
            slope[i] = (upper[i] - lower[i]) * share * rest
            d_jacobian[i] = rest - share
            log_jacobian += np.log(slope[i])
        elif np.isfinite(lower[i]) or np.isfinite(upper[i]):
            slope[i] = np.exp(u[i]) if np.isfinite(lower[i]) else -np.exp(u[i])
            x[i] = (lower[i] if np.isfinite(lower[i]) else upper[i]) + slope[i]
            d_jacobian[i] = 1.0
            log_jacobian += u[i]
    return x, slope, log_jacobian, d_jacobian
