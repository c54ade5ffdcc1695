"""The stable solution, its stationary distribution, and derivatives of both."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg

from pricenet.dsge.matrix_kernels import (
    Array,
    cyclic_reduction,
    doubled_powers,
    invert,
    sum_between,
    sum_with_decay,
)
from pricenet.dsge.system import Equations, System


@dataclass
class Solution:
    """x[t] = on_lag r[t-1] + on_shock s[t], and y[t] = observed_lag r[t-1] + observed_shock s[t].

    r is the lagged part of x, and s[t] = rho s[t-1] + sigma e[t]. In the stationary distribution,
    r[t] given s[t] has the mean `exposure` s[t], and r[t-1] given s[t] has the mean
    `exposure` rho s[t] and the covariance `lag_covariance`.
    """

    system: System
    equations: Equations
    tape_values: Array
    rho: Array
    sigma: Array
    on_lag: Array
    on_shock: Array
    observed_lag: Array
    observed_shock: Array
    exposure: Array
    lag_covariance: Array
    inverse: Array  # of lead P + current
    forward_powers: Array  # of -inverse lead, which discounts the future
    lag_powers: Array  # of the transition of r

    @cached_property
    def transition(self) -> Array:
        """T in z[t] = T z[t-1] + (0, sigma e[t]), for the state z[t] = (r[t-1], s[t])."""
        lagged = len(self.exposure)
        shocks = np.hstack([np.zeros((len(self.rho), lagged)), np.diag(self.rho)])
        return np.vstack([np.hstack([self.on_lag, self.on_shock])[:lagged], shocks])

    @cached_property
    def design(self) -> Array:
        """Z in y[t] = Z z[t]."""
        return np.hstack([self.observed_lag, self.observed_shock])

    @property
    def shock_variance(self) -> Array:
        return self.sigma**2 / (1 - self.rho**2)

    @cached_property
    def covariance(self) -> Array:
        """The stationary covariance of z."""
        lagged = len(self.exposure)
        mean = np.vstack([self.exposure * self.rho, np.eye(len(self.rho))])
        covariance = (mean * self.shock_variance) @ mean.T
        covariance[:lagged, :lagged] += self.lag_covariance
        return covariance

    def pull_back(
        self,
        *,
        observed_lag: Array,
        observed_shock: Array,
        exposure: Array,
        lag_covariance: Array,
        rho: Array,
        sigma: Array,
        lag_transition: Array | float = 0.0,
        lag_loading: Array | float = 0.0,
    ) -> Array:
        """A function's gradient in the parameters, given its gradients in these arrays.

        The last two are r's rows of `on_lag` and of `on_shock`.
        """
        eq, lagged, varying = self.equations, len(self.exposure), self.system.varying
        transition = self.on_lag[:lagged]
        powers_transposed = self.lag_powers.transpose(0, 2, 1).copy()

        # Each adjoint solves the transpose of the equation that defines its matrix.
        covariance = sum_between(self.lag_powers, lag_covariance, powers_transposed, True)
        spread = covariance @ self.exposure
        d_sigma = sigma + 2 * self.sigma * _column_products(self.exposure, spread)
        exposure = exposure + 2 * spread * self.sigma**2
        exposure = sum_with_decay(self.lag_powers, exposure, self.rho, True)
        d_rho = rho + _column_products(exposure, transition @ self.exposure)

        on_shock = eq.observe.T @ observed_shock
        on_shock[:lagged] += exposure + lag_loading
        d_shock = -self.inverse.T @ sum_with_decay(self.forward_powers, on_shock, self.rho, True)
        d_rho += _column_products(d_shock, eq.lead @ self.on_shock + eq.next_shock)
        d_current = d_shock @ self.on_shock.T

        on_lag = eq.observe.T @ observed_lag + eq.lead.T @ d_current[:, :lagged]
        on_lag[:lagged] += 2 * covariance @ transition @ self.lag_covariance + lag_transition
        on_lag[:lagged] += (exposure * self.rho) @ self.exposure.T
        d_lag = -self.inverse.T @ sum_between(self.forward_powers, on_lag, self.lag_powers, True)
        d_current += d_lag @ self.on_lag.T

        d = {"current": d_current, "lag": d_lag, "shock": d_shock, "rho": d_rho, "sigma": d_sigma}
        d |= {"observe_lag": observed_lag, "observe_shock": observed_shock}
        if not varying <= d.keys():
            d["next_shock"] = d_shock * self.rho
            d["lead"] = d["next_shock"] @ self.on_shock.T + d_current[:, :lagged] @ self.on_lag.T
            d["observe"] = observed_lag @ self.on_lag.T + observed_shock @ self.on_shock.T
        return self.system.gradient(self.tape_values, d)


def stable_solution(system: System, vector: Array) -> Solution | None:
    """Solve at a parameter vector. None unless exactly one stationary solution exists."""
    eq, tape_values = system.at(vector)
    rho, sigma, lagged = eq.rho, eq.sigma, eq.lag.shape[1]
    if np.count_nonzero((np.abs(rho) < 1) & (sigma >= 0)) < len(rho):
        return None
    inverse, log_det = invert(cyclic_reduction(eq.lead, eq.current, eq.lag))
    if math.isnan(log_det):
        inverse, log_det = invert(_reduced_by_qz(eq))
        if math.isnan(log_det):
            return None
    negated = -inverse
    on_lag = negated @ eq.lag
    # Blanchard and Kahn's condition: the roots solved backward and forward both die out.
    lag_powers, forward_powers = doubled_powers(on_lag[:lagged]), doubled_powers(negated @ eq.lead)
    if not (len(lag_powers) and len(forward_powers)):
        return None
    on_shock = sum_with_decay(
        forward_powers, negated @ (eq.shock + eq.next_shock * rho), rho, False
    )
    exposure = sum_with_decay(lag_powers, on_shock[:lagged], rho, False)
    scaled = exposure * sigma
    return Solution(
        system=system,
        equations=eq,
        tape_values=tape_values,
        rho=rho,
        sigma=sigma,
        on_lag=on_lag,
        on_shock=on_shock,
        observed_lag=eq.observe @ on_lag + eq.observe_lag,
        observed_shock=eq.observe @ on_shock + eq.observe_shock,
        exposure=exposure,
        lag_covariance=sum_between(lag_powers, scaled @ scaled.T, lag_powers, False),
        inverse=inverse,
        forward_powers=forward_powers,
        lag_powers=lag_powers,
    )


def why_unsolved(system: System, vector: Array) -> str:
    """The cause, where `stable_solution` gives None."""
    eq = system.at(vector)[0]
    if not all(np.isfinite(matrix).all() for matrix in eq):
        return "a coefficient is not a number"
    for name, rho, sigma in zip(system.shock_names, eq.rho, eq.sigma, strict=True):
        if not (abs(rho) < 1 and sigma >= 0):
            return f"the shock {name} needs a persistence below 1 and a sigma of at least 0"
    above, below = np.abs(linalg.eigvals(*_pencil(eq), homogeneous_eigvals=True))
    if (above + below).min() < 1e-10:
        return "its equations are not independent"
    if (np.abs(above - below) < 1e-8 * below).any():
        return "it has a unit root"
    if (above < below).sum() > len(eq.lead):
        return "it is indeterminate, as when policy breaks the Taylor principle (phi_pi above 1)"
    return "it is explosive"


def unit_root_boundary(
    system: System, vector: Array, first: int, second: int
) -> tuple[float, float]:
    """The slope and bound with which x[first] + slope x[second] = bound gives a unit root.

    The two parameters are coefficients in one equation, so the determinant is linear in them.
    """
    determinants = []
    for x in [(0, 0), (1, 0), (0, 1)]:
        point = vector.copy()
        point[[first, second]] = x
        eq = system.at(point)[0]
        steady = eq.lead + eq.current
        steady[:, : eq.lag.shape[1]] += eq.lag
        determinants.append(np.linalg.slogdet(steady))
    sign, size = np.transpose(determinants)
    at_zero, with_first, with_second = sign * np.exp(size - size.max())
    rise = with_first - at_zero
    return float((with_second - at_zero) / rise), round(float(-at_zero / rise), 9)


def _pencil(eq: Equations) -> tuple[Array, Array]:
    """The roots of lead z^2 + current z + lag are the eigenvalues of this pair."""
    size, lagged = eq.lag.shape
    lag = np.pad(eq.lag, [(0, 0), (0, size - lagged)])
    first = np.vstack([np.eye(size, 2 * size, size), -np.hstack([lag, eq.current])])
    return first, linalg.block_diag(np.eye(size), eq.lead)


def _reduced_by_qz(eq: Equations) -> Array:
    """What `cyclic_reduction` gives, for the models on which it meets a singular matrix."""
    size = len(eq.lead)
    try:
        basis = linalg.ordqz(*_pencil(eq), sort="iuc")[-1][:, :size]
        return eq.current + eq.lead @ np.linalg.solve(basis[:size].T, basis[size:].T).T
    except (ValueError, np.linalg.LinAlgError):
        return np.full_like(eq.current, np.nan)


def _column_products(left: Array, right: Array) -> Array:
    return np.vecdot(left.T, right.T)
