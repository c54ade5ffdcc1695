"""A solution as [a[t]; y[t]] = matrix a[t-1] + loading e[t], with e standard normal.

The state a[t] is r[t] with the shocks that persist. Leaving the others out keeps it small.
"""

from dataclasses import dataclass

import numpy as np

from pricenet.dsge.matrix_kernels import Array
from pricenet.dsge.solution import Solution


@dataclass(frozen=True)
class StateSpace:
    """One month. `covariance` is the state's stationary one."""

    solution: Solution
    matrix: Array
    loading: Array
    covariance: Array
    on_shock: Array  # of [a; y] on s[t]

    @classmethod
    def of(cls, solution: Solution) -> "StateSpace":
        kept, lagged = solution.system.persistent, len(solution.exposure)
        transition, own = solution.on_lag[:lagged], np.eye(len(solution.rho))[kept]
        on_shock = np.vstack([solution.on_shock[:lagged], own, solution.observed_shock])
        on_lag = np.vstack([transition, np.zeros((len(kept), lagged)), solution.observed_lag])
        matrix = np.hstack([on_lag, on_shock[:, kept] * solution.rho[kept]])
        exposure = np.vstack([solution.exposure, own])
        covariance = (exposure * solution.shock_variance) @ exposure.T
        covariance[:lagged, :lagged] += transition @ solution.lag_covariance @ transition.T
        return cls(
            solution, np.ascontiguousarray(matrix), on_shock * solution.sigma, covariance, on_shock
        )

    @property
    def size(self) -> int:
        return len(self.covariance)

    def pull_back(self, d_matrix: Array, d_loading: Array, d_covariance: Array) -> Array:
        """A function's gradient in the parameters, given its gradients in the three matrices."""
        solution, size = self.solution, self.size
        kept, lagged = solution.system.persistent, len(solution.exposure)
        rho, sigma, variance = solution.rho, solution.sigma, solution.shock_variance
        d_on_shock = d_loading * sigma
        d_on_shock[:, kept] += d_matrix[:, lagged:] * rho[kept]

        exposure = np.vstack([solution.exposure, np.eye(len(rho))[kept]])
        weighted = d_covariance @ exposure
        d_variance = (weighted * exposure).sum(axis=0) * 2 / (1 - rho**2)
        d_rho = d_variance * rho * variance
        d_rho[kept] += (d_matrix[:, lagged:] * self.on_shock[:, kept]).sum(axis=0)
        transition = solution.on_lag[:lagged]
        through_lag = d_covariance[:lagged, :lagged] @ transition
        return solution.pull_back(
            observed_lag=d_matrix[size:, :lagged],
            observed_shock=d_on_shock[size:],
            exposure=2 * weighted[:lagged] * variance,
            lag_covariance=transition.T @ through_lag,
            rho=d_rho,
            sigma=d_variance * sigma + (d_loading * self.on_shock).sum(axis=0),
            lag_transition=d_matrix[:lagged, :lagged] + 2 * through_lag @ solution.lag_covariance,
            lag_loading=d_on_shock[:lagged],
        )


class Period:
    """Several months as one step, whose e is theirs in turn, and whose y is `measure` of theirs.

    A quarterly series then needs no lags in the state, and every period is like the next.
    """

    def __init__(self, month: StateSpace, measure: Array | None) -> None:
        """`measure` is (columns, months, series). Without it, the period is the month."""
        self._month, self._measure = month, measure
        if measure is None:
            self.matrix, self.loading = month.matrix, month.loading
            return
        size, shocks = month.size, month.loading.shape[1]
        # Each state is a matrix on (the first state, every month's e).
        self._states = [np.eye(size, size + measure.shape[1] * shocks)]
        observed = 0
        for k, weights in enumerate(measure.swapaxes(0, 1)):
            both = month.matrix @ self._states[k]
            both[:, size + k * shocks :][:, :shocks] = month.loading
            self._states.append(both[:size])
            observed += weights @ both[size:]
        self.matrix, self.loading = np.hsplit(np.vstack([self._states[-1], observed]), [size])

    def pull_back(self, d_matrix: Array, d_loading: Array, d_covariance: Array) -> Array:
        """As `StateSpace.pull_back`."""
        month, measure = self._month, self._measure
        if measure is not None:
            size, shocks = month.size, month.loading.shape[1]
            d_state, d_observed = np.vsplit(np.hstack([d_matrix, d_loading]), [size])
            d_matrix, d_loading = np.zeros_like(month.matrix), np.zeros_like(month.loading)
            for k in reversed(range(measure.shape[1])):
                d_both = np.vstack([d_state, measure[:, k].T @ d_observed])
                d_loading += d_both[:, size + k * shocks :][:, :shocks]
                d_matrix += d_both @ self._states[k].T
                d_state = month.matrix.T @ d_both
        return month.pull_back(d_matrix, d_loading, d_covariance)
