"""The exact likelihood without a filter, and its gradient.

Given w[t] (see `unknowns`), the month's shocks are s[t] = recover w[t]. The density of all w is
then that of independent AR(1)s times a Jacobian. It is Gaussian in the unknowns, with a sparse
precision, so they integrate out exactly. The gradient is the expected gradient of that joint
density, given the data (Fisher's identity), and needs only the unknowns' first two moments.
"""

import math
from typing import NamedTuple

import numpy as np

from pricenet.dsge import density_kernels as density
from pricenet.dsge import envelope_kernels as envelope
from pricenet.dsge.matrix_kernels import Array, invert
from pricenet.dsge.solution import Solution
from pricenet.dsge.unknowns import Unknowns

_HALF_LOG_TWO_PI = 0.5 * np.log(2 * np.pi)
# As persistences near each other, shocks become huge multiples of the data, and the rounding error
# grows with the fourth power of that multiple. At this one it is about 1e-7.
_MOST_LEVERAGE = 1e3


class Fit(NamedTuple):
    """The unknowns' distribution given the data, at one parameter vector."""

    log_likelihood: float
    solution: Solution
    unknowns: Unknowns
    factor: Array  # the Cholesky factor of the unknowns' precision
    months: Array  # (T, N): the expected w
    innovations: Array  # (T - 1, shocks): expected, in standard deviations
    recover: Array  # s[t] = recover w[t]
    innovate: Array  # sigma^-1 (s[t] - rho s[t-1]) = innovate (w[t], w[t-1])
    surprise: Array  # r[-1] - E(r[-1] | s[0]) = surprise w[0]
    lag_precision: Array  # of that surprise

    def states(self, random: np.random.Generator | None = None) -> Array:
        """(T, K - 1 + shocks) the smoothed z[t] = (r[t-1], s[t]); with `random`, a draw of it."""
        months, layout = self.months, self.unknowns
        if random is not None:
            deviation = random.standard_normal(len(layout.first))
            envelope.solve_backward(self.factor, layout.first, layout.origin, deviation)
            months = envelope.add_product(months.copy(), *layout.placement, deviation)
        lagged = len(self.surprise)
        return np.hstack([months[:, :lagged] - months[:, [lagged]], months @ self.recover.T])

    def gradient(self) -> Array:
        """The derivative of the log likelihood in the parameters."""
        solution, layout, months, recover = self.solution, self.unknowns, self.months, self.recover
        rho, sigma, variance = solution.rho, solution.sigma, solution.shock_variance
        (length, size), lagged = months.shape, len(self.surprise)

        inverse = envelope.log_det_gradient(self.factor, layout.first, layout.origin)
        inverse = np.bincount(layout.kind, inverse, layout.kinds).astype(float, copy=False)
        entry, source, weight = layout.assembly
        moments = np.zeros((2, 2 * size, 2 * size))
        pairs, start = envelope.add_product(moments, source, entry, weight, inverse)
        start = start[:size, :size] + start[:size, :size].T + months[0, :, None] * months[0]
        # The expected cross-products of the innovations with (w[t], w[t-1]).
        cross = self.innovate @ (pairs + pairs.T)
        cross[:, :size] += self.innovations.T @ months[1:]
        cross[:, size:] += self.innovations.T @ months[:-1]
        d_sigma = (np.vecdot(cross, self.innovate) - (length - 1)) / sigma
        d_rho = np.vecdot(cross[:, size:], recover) / sigma
        d_recover = (rho[:, None] * cross[:, size:] - cross[:, :size]) / sigma[:, None]

        # The first month comes from the stationary distribution.
        first_shocks = recover @ start / variance[:, None]
        excess = np.vecdot(first_shocks, recover) - 1
        d_sigma += excess / sigma
        d_rho += excess * rho / (1 - rho**2)
        weighted = self.lag_precision @ self.surprise
        pull = weighted @ start
        d_mean = pull @ recover.T
        d_recover += (solution.exposure * rho).T @ pull - first_shocks
        d_rho += np.vecdot(d_mean.T, solution.exposure.T)

        right_inverse = recover[:, lagged + 1 : -1]
        d_design = -right_inverse.T @ d_recover
        return solution.pull_back(
            observed_lag=d_design[:, :lagged] - d_design[:, lagged, None],
            observed_shock=d_design @ recover.T - length * right_inverse.T,
            exposure=d_mean * rho,
            lag_covariance=(pull @ weighted.T - self.lag_precision) / 2,
            rho=d_rho,
            sigma=d_sigma,
        )


def fit(solution: Solution, layout: Unknowns) -> Fit | None:
    """Integrate the unknowns out. None where that would be singular or inaccurate."""
    rho, sigma = solution.rho, solution.sigma
    # The last row of this inverse is the null vector of the loadings, along which xi moves.
    inverse, log_jacobian = invert(solution.observed_shock.T.copy())
    scale = np.sqrt(solution.lag_covariance.diagonal())
    scales = scale[:, None] * scale
    lag_precision, log_det_lag = invert(solution.lag_covariance / scales)
    if math.isnan(log_jacobian + log_det_lag):
        return None
    lag_precision /= scales
    recover, surprise = density.recovery(inverse, solution.observed_lag, solution.exposure * rho)
    if not np.abs(recover).max() < _MOST_LEVERAGE:
        return None
    innovate, precision = density.precisions(recover, surprise, lag_precision, rho, sigma)

    entries = envelope.add_product(np.zeros(layout.kinds), *layout.assembly, precision)
    factor = envelope.add_gathered(layout.noise_precision, entries, layout.kind)
    log_det = envelope.factorise(factor, layout.first, layout.origin)
    if math.isnan(log_det):
        return None
    mean = envelope.linear_term(
        precision, layout.linear_unknown, layout.linear_row, layout.linear_data
    )
    envelope.solve_forward(factor, layout.first, layout.origin, mean)
    envelope.solve_backward(factor, layout.first, layout.origin, mean)

    # Summing squared residuals, not completing the square, leaves nothing to cancel.
    months = envelope.add_product(layout.known.copy(), *layout.placement, mean)
    log_density, innovations = density.shock_density(months @ recover.T.copy(), rho, sigma)
    first_surprise = surprise @ months[0]
    squares = first_surprise @ lag_precision @ first_surprise
    if layout.noise.shape[0]:
        squares += np.sum((layout.noise @ mean) ** 2)
    log_scale = (
        len(months) * log_jacobian
        + 0.5 * log_det_lag
        + np.log(scale).sum()
        + log_det
        + layout.log_noise_scale
        + (len(months) * len(rho) + len(scale) - len(mean)) * _HALF_LOG_TWO_PI
    )
    log_likelihood = float(log_density - 0.5 * squares - log_scale)
    if not math.isfinite(log_likelihood):
        return None
    return Fit(
        log_likelihood,
        solution,
        layout,
        factor,
        months,
        innovations,
        recover,
        innovate,
        surprise,
        lag_precision,
    )
