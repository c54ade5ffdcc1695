"""The Kalman filter and smoother, over one period or over a run of like periods at once.

Both are for [a; y] = M a(-1) + w. In the symbols of Durbin and Koopman, P is the state's
covariance, F that of the forecast error v, K the gain, and L = T - K Z for M = [T; Z]. Going
back, r and N are the gradient and curvature of later periods' log density in the state's mean.
With x = [r; F^-1 v - K' r], the gradient in the covariance of w is (x x' - W)/2, and that in M is
x a' - A for the smoothed state a. `curvature` gives W and A, summed over the stretch.
"""

import math
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from pricenet.dsge.filter_kernels import (
    accumulate,
    gather_information,
    invert_covariance,
    solve_riccati,
    sum_moments,
)
from pricenet.dsge.matrix_kernels import Array, Index, invert

_STEADY = 1e-10
# Beyond this, a run's correction would cancel too many digits.
_MOST_GROWTH = 1e5


class Pattern:
    """M and the covariance of w, for the periods in which the same series are seen."""

    def __init__(
        self, matrix: Array, loading: Array, error_sd: Array, rows: Index, stationary: Array
    ) -> None:
        """The `rows` of a state space are its states', and then those of the series seen."""
        n, seen = matrix.shape[1], loading[rows]
        self.size, self.matrix, self._stationary = n, matrix[rows], stationary
        self.noise = seen @ seen.T.copy()
        self.noise.reshape(-1)[:: len(rows) + 1][n:] += error_sd[rows[n:] - n] ** 2

    @cached_property
    def steady(self) -> "Step | None":
        """A step that leaves P as it is. None if doubling finds none."""
        n = self.size
        if len(self.matrix) == n:
            return Step(self, self._stationary)
        precision, log_det = invert_covariance(self.noise[n:, n:].copy())
        if math.isnan(log_det):
            return None
        design, gain = self.matrix[n:], self.noise[:n, n:] @ precision
        floor = self.noise.diagonal()[:n].copy()
        covariance = solve_riccati(
            self.matrix[:n] - gain @ design,
            design.T @ precision @ design,
            self.noise[:n, :n] - gain @ self.noise[n:, :n],
            floor,
        )
        step = Step(self, (covariance + covariance.T) / 2)
        error, scale = step.covariance_after - step.covariance, covariance.diagonal() + floor
        return step if (error**2 <= _STEADY**2 * scale * scale[:, None]).all() else None


class Filtered(NamedTuple):
    squares: float
    mean_after: Array
    mean: Array
    detail: Array  # a step's F^-1 v; a run's correction to its first mean


class Step:
    """One period, from the state's `covariance`. `log_det` is NaN if F is singular."""

    length = 1

    def __init__(self, pattern: Pattern, covariance: Array) -> None:
        n, self.pattern, self.covariance = pattern.size, pattern, covariance
        self.spread = pattern.matrix @ covariance
        joint = self.spread @ pattern.matrix.T + pattern.noise
        self.precision, self.log_det = invert_covariance(joint[n:, n:].copy())
        self.gain = joint[:n, n:] @ self.precision
        after = joint[:n, :n] - self.gain @ joint[n:, :n]
        self.covariance_after = (after + after.T) / 2

    def filter(self, mean: Array, data: Array) -> Filtered:
        expected, n = self.pattern.matrix @ mean, len(mean)
        error = data[0] - expected[n:]
        weighted = self.precision @ error
        return Filtered(error @ weighted, expected[:n] + self.gain @ error, mean, weighted)

    def smooth(self, filtered: Filtered, data: Array, r: Array) -> tuple[Array, Array, Array]:
        """x and the smoothed state before, a row a period, and r before the stretch."""
        x = np.concatenate([r, filtered.detail - r @ self.gain])
        r = x @ self.pattern.matrix
        return x[None], (filtered.mean + self.covariance @ r)[None], r

    def curvature(self, later: Array) -> tuple[Array, Array, Array]:
        """W, A, and N before the stretch, given N after it."""
        n, matrix = self.pattern.size, self.pattern.matrix
        weight = self.update.T @ later @ self.update
        weight[n:, n:] += self.precision
        before = matrix.T @ weight @ matrix
        return weight, weight @ self.spread, (before + before.T) / 2

    @cached_property
    def update(self) -> Array:
        """[I, -K]."""
        return np.concatenate([_identity(self.pattern.size), -self.gain], axis=1)


class Run:
    """`length` periods, filtered with the `steady` gain and then corrected exactly.

    The state starts with the covariance P + C. That is a steady start plus one unknown vector of
    covariance C, which is integrated out. L has unit roots, as price levels are never observed,
    so the correction never dies out. `log_det` is NaN where the method would be inaccurate.
    """

    def __init__(self, steady: Step, covariance: Array, length: int) -> None:
        self.steady, self.length, self.covariance = steady, length, covariance
        matrix, n = steady.pattern.matrix, len(covariance)
        self._design, self._L = matrix[n:], steady.update @ matrix
        self._weighted_design = steady.precision @ self._design
        one = self._design.T @ self._weighted_design
        self._levels = gather_information(one, self._L, _doublings(length))
        # O, the run's information on its first state, and L to the power of its length.
        self._information, self._power = information, power = self._levels[-1, :2]
        excess = covariance - steady.covariance
        shrink, log_det = invert(_identity(n) + excess @ information)
        left = shrink @ excess
        self._left = (left + left.T) / 2  # S, the unknown's covariance given the run
        self._carried = power @ self._left
        after = self._carried @ power.T
        self.covariance_after = steady.covariance + (after + after.T) / 2
        stable = np.abs(power).max() < _MOST_GROWTH
        self.log_det = length * steady.log_det + log_det if stable else math.nan

    def filter(self, mean: Array, data: Array) -> Filtered:
        means, errors, weighted, r = self._pass(mean, data, np.zeros(len(mean)))
        correction = self._left @ r[0]
        squares = np.vdot(errors, weighted) - r[0] @ correction
        return Filtered(squares, means[-1] + self._power @ correction, mean, correction)

    def smooth(self, filtered: Filtered, data: Array, r: Array) -> tuple[Array, Array, Array]:
        """As `Step.smooth`."""
        start = filtered.mean + filtered.detail + r @ self._carried
        means, _, weighted, rs = self._pass(start, data, r)
        x = np.concatenate([rs[1:], weighted - rs[1:] @ self.steady.gain], axis=1)
        return x, means[:-1] + rs[:-1] @ self.steady.covariance, rs[0]

    def _pass(self, start: Array, data: Array, r: Array) -> tuple[Array, Array, Array, Array]:
        """Every mean, v, F^-1 v and r under the steady gain."""
        means, rs = np.empty((2, self.length + 1, len(start)))
        means[0], means[1:] = start, data @ self.steady.gain.T
        errors = data - accumulate(means, self._L.T.copy(), False)[:-1] @ self._design.T
        rs[:-1], rs[-1] = errors @ self._weighted_design, r
        return means, errors, errors @ self.steady.precision, accumulate(rs, self._L, True)

    def curvature(self, later: Array) -> tuple[Array, Array, Array]:
        """As `Step.curvature`."""
        steady, n = self.steady, len(later)
        left = self._left - self._carried.T @ later @ self._carried
        end = invert(_identity(n) - later @ self._carried @ self._power.T)[0] @ later
        end = (end + end.T) / 2
        reach = end @ self._power
        moments = np.array([left, reach @ left, end - reach @ left @ reach.T])
        dd, nd, rest = sum_moments(self._levels, self._L, _doublings(self.length), moments)
        cross = steady.update.T @ nd
        state_term = cross.copy()
        state_term[n:] += self._weighted_design @ dd
        weight = steady.update.T @ ((rest + rest.T) / 2) @ steady.update
        weight[:, n:] -= state_term @ self._weighted_design.T
        weight[n:] -= self._weighted_design @ cross.T
        weight[n:, n:] += self.length * steady.precision
        known = self._information + self._power.T @ reach
        return weight, weight @ steady.spread + state_term, known - known @ left @ known


@cache
def _doublings(length: int) -> Index:
    """The way from 1 to `length`, by its binary digits: 1 doubles, and 0 adds one."""
    steps = "".join({"0": "1", "1": "10"}[digit] for digit in f"{length:b}"[1:])
    return np.array(list(steps), dtype=np.int64)


_identity = cache(np.eye)
