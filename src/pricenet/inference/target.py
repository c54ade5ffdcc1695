"""A posterior density, in natural parameters x and in unbounded coordinates u."""

import copy
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from pricenet.inference import kernels
from pricenet.inference.priors import Array, Prior

_KNEE, _ADDITIVE_KNEE = 0.8, 0.25
# The log likelihood's slope in a size's log, at half as much again as a default prior's mode.
_PULL = 1.0


class LogLikelihood(Protocol):
    """Minus infinity, never an exception, where the density is zero."""

    def __call__(self, vector: Array, /) -> float: ...

    def with_gradient(self, vector: Array, /) -> tuple[float, Array]: ...


@dataclass(frozen=True)
class Wall:
    """The likelihood is zero unless x[`parameter`] + `slope` x[`other`] > `bound`.

    Naming the wall lets the coordinates put it at infinity, where no step can hit it.
    """

    parameter: int
    other: int
    slope: float
    bound: float


class Target:
    """Independent priors times a likelihood. u is x in logit or log coordinates."""

    def __init__(
        self,
        priors: Mapping[str, Prior],
        likelihood: LogLikelihood,
        wall: Wall | None = None,
        additive: Collection[str] = (),
    ) -> None:
        """`additive` names sizes of noise that the data mostly see in a sum with other noise."""
        self.names = tuple(priors)
        self.priors = tuple(priors.values())
        self.likelihood = likelihood
        self._terms = np.array([prior.terms for prior in self.priors])
        self._support = (
            np.array([float(prior.lower) for prior in self.priors]),
            np.array([float(prior.upper) for prior in self.priors]),
        )
        self.lower, self.upper = self._support[0].copy(), self._support[1].copy()
        self._additive = np.isin(self.names, list(additive))
        self._wall, self._knee = wall, np.zeros(len(self.names))
        if wall is not None:
            self.lower[wall.parameter], self.upper[wall.parameter] = wall.bound, np.inf

    def log_prior(self, x: Array) -> float:
        return kernels.log_prior(x, self._terms, *self._support)[0]

    def log_posterior(self, x: Array) -> float:
        """Log prior plus log likelihood, in natural parameters."""
        log_prior = self.log_prior(x)
        return log_prior + self.likelihood(x) if log_prior > -np.inf else log_prior

    def __call__(self, u: Array) -> float:
        """The log density of u, which includes the Jacobian."""
        x, _, log_jacobian, _ = self._constrain(u)
        return self.log_posterior(x) + log_jacobian if np.isfinite(log_jacobian) else -np.inf

    def with_gradient(self, u: Array, jacobian: bool = True) -> tuple[float, Array]:
        """The log density at u and its gradient; without the `jacobian`, that of x(u)."""
        x, slope, log_jacobian, d_jacobian = self._constrain(u)
        log_prior, gradient = kernels.log_prior(x, self._terms, *self._support)
        if np.isfinite(log_prior + log_jacobian):
            log_likelihood, d_likelihood = self.likelihood.with_gradient(x)
            gradient += d_likelihood
            if wall := self._wall:
                gradient[wall.other] -= wall.slope * gradient[wall.parameter]
            if np.isfinite(log_likelihood + gradient.sum()):
                value = log_prior + log_likelihood + jacobian * log_jacobian
                return value, gradient * slope + jacobian * d_jacobian
        return -np.inf, np.zeros(len(u))

    def natural(self, u: Array) -> Array:
        """x(u), along the last axis."""
        rows = [self._constrain(row)[0] for row in np.array(u, order="C").reshape(-1, u.shape[-1])]
        return np.reshape(rows, u.shape)

    def unbounded(self, x: Array) -> Array:
        """u(x), along the last axis; NaN beyond a bound."""
        x = np.array(x, dtype=float)
        if wall := self._wall:
            x[..., wall.parameter] += wall.slope * x[..., wall.other]
        below, above = np.isfinite(self.lower), np.isfinite(self.upper)
        with np.errstate(all="ignore"):
            log_above_lower, log_below_upper = np.log(x - self.lower), np.log(self.upper - x)
            options = [log_above_lower - log_below_upper, log_above_lower, log_below_upper]
            knees = (x - self.lower) / self._knee
            straight = knees + np.log(-np.expm1(-knees))
        return np.select([self._knee > 0, below & above, below, above], [straight, *options], x)

    def straightened(self, typical: Array) -> "Target":
        """The same posterior in coordinates for sampling, given (n, parameters) `typical` x.

        A normal prior cut from below lets the posterior pile up at the cut. A logarithm then
        bends every correlation with that parameter into a curve that a sampler sticks in, so
        this keeps the logarithm only for values below the typical ones. The same bend comes
        with an `additive` size, which matters less and less as it shrinks. That takes data that
        pull it up: otherwise it keeps its prior's heavy tail, for which the logarithm is right.
        """
        cut = np.array([prior.family == "normal" for prior in self.priors])
        cut &= np.isfinite(self._support[0]) & np.isinf(self.upper)
        if self._wall:
            cut[self._wall.parameter] = False
        straightened = copy.copy(self)
        additive = self._additive & np.isfinite(self.lower) & np.isinf(self.upper)
        if additive.any():
            additive &= typical[0] * self.likelihood.with_gradient(typical[0].copy())[1] > _PULL
        room = np.where(cut | additive, typical.min(axis=0) - self.lower, 0.0)
        straightened._knee = np.where(cut, _KNEE, _ADDITIVE_KNEE) * room
        return straightened

    def slopes(self, u: Array) -> Array:
        """How fast each coordinate moves its own parameter."""
        return self._constrain(u)[1]

    def draw_prior(self, random: np.random.Generator, size: int) -> Array:
        """(size, parameters) draws of x, which ignore the wall."""
        return np.column_stack([prior.draw(random, size) for prior in self.priors])

    def _constrain(self, u: Array) -> tuple[Array, Array, float, Array]:
        x, slope, log_jacobian, d_jacobian = kernels.constrain(
            u, self.lower, self.upper, self._knee
        )
        if wall := self._wall:
            x[wall.parameter] -= wall.slope * x[wall.other]
        return x, slope, log_jacobian, d_jacobian
