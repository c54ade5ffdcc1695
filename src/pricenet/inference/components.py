"""A skewed approximation to a posterior around one mode, and its fit to draws."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pricenet.inference.priors import Array

_WIDTH = 2.0  # standard deviations, beyond which a bend levels off
_MOST_BEND = 0.85
_PASSES = 4
# Where draws are few, the old scales and no bend count as this many.
_SCALE_DRAWS, _BEND_DRAWS = 5, 5


@dataclass(frozen=True)
class Component:
    """The point u is `centre` + `bent`(v), for v = `root` z and a standard z.

    Each entry of v is bent on a hyperbola, whose slope goes from 1 - `bend` to 1 + `bend`.
    Without that, a sampler takes small steps for the sake of a parameter's steep side, and then
    lingers in its long tail.
    """

    centre: Array
    root: Array
    bend: Array

    @cached_property
    def whitener(self) -> Array:
        return np.linalg.inv(self.root).astype(float)

    @cached_property
    def log_volume(self) -> float:
        return float(np.linalg.slogdet(self.root)[1])

    @cached_property
    def _width(self) -> Array:
        return _WIDTH * np.linalg.norm(self.root, axis=1)

    def bent(self, v: Array) -> tuple[Array, Array, Array]:
        """u, its slope in v, and the slope of that slope's log, along the last axis."""
        width, bend = self._width, self.bend
        radius = np.sqrt(v * v + width * width)
        slope = 1 + bend * v / radius
        turn = bend * (width / radius) ** 2 / (radius * slope)
        return self.centre + v + bend * (radius - width), slope, turn

    def straight(self, u: Array) -> Array:
        """The v that is bent to u."""
        width, bend = self._width, self.bend
        shifted, rest = u - self.centre + bend * width, 1 - bend * bend
        return (shifted - bend * np.sqrt(shifted * shifted + rest * width * width)) / rest

    def standardised(self, u: Array) -> tuple[Array, Array]:
        """z, and the log of the volume in u of a unit of z there."""
        v = self.straight(u)
        return v @ self.whitener.T, self.log_volume + np.log(self.bent(v)[1]).sum(axis=-1)

    def refitted(self, draws: Array, gradients: Array) -> "Component":
        """Fit it to (n, d) draws and the log density's gradients at them.

        For a standard normal z the gradient is -z. The fit minimises the squared gap between the
        two (Fisher's divergence), by turns in the centre, the root and the bends.
        """
        fitted = self
        for turn in range(_PASSES):
            if turn:
                fitted = replace(fitted, bend=fitted._better_bend(draws, gradients))
            shift = fitted.straight(draws).mean(axis=0)
            fitted = replace(fitted, centre=fitted.bent(shift)[0])
            root = _fitted_root(self.root, *fitted._straight_pairs(draws, gradients))
            fitted = replace(fitted, root=root)
        return fitted

    def _straight_pairs(self, draws: Array, gradients: Array) -> tuple[Array, Array]:
        """The draws of v, and the gradients of its log density, less their means."""
        v = self.straight(draws)
        _, slope, turn = self.bent(v)
        pull = gradients * slope + turn
        return v - v.mean(axis=0), pull - pull.mean(axis=0)

    def _better_bend(self, draws: Array, gradients: Array) -> Array:
        """One step of Gauss and Newton's method. A bend moves only its own v and gradient."""
        step, root, whitener = 1e-6, self.root, self.whitener
        v, pull = self._straight_pairs(draws, gradients)
        moved = replace(self, bend=self.bend + step)._straight_pairs(draws, gradients)
        d_v, d_pull = (moved[0] - v) / step, (moved[1] - pull) / step
        gap = v @ whitener.T + pull @ root
        slope = (d_v * (gap @ whitener) + d_pull * (gap @ root.T)).sum(axis=0)
        curvature = (whitener.T @ whitener) * (d_v.T @ d_v) + (root @ root.T) * (d_pull.T @ d_pull)
        curvature += np.diag(2 * (d_v * d_pull).sum(axis=0) + _BEND_DRAWS)
        change = np.linalg.solve(curvature, slope + _BEND_DRAWS * self.bend)
        return np.clip(self.bend - change, -_MOST_BEND, _MOST_BEND)


def _fitted_root(root: Array, deviations: Array, gradients: Array) -> Array:
    """The root of the geometric mean of the draws' covariance and the gradients' inverse one.

    For a normal target their two sampling errors cancel, so few draws are enough. Directions
    that the draws did not explore keep the old `root`'s scale.
    """

    def shrunk_products(rows: Array) -> Array:
        return rows.T @ rows + _SCALE_DRAWS * np.eye(len(root))

    def power(matrix: Array, exponent: float) -> Array:
        values, axes = np.linalg.eigh(matrix)
        return (axes * values**exponent) @ axes.T

    spread = shrunk_products(np.linalg.solve(root, deviations.T).T.astype(float))
    steepness = shrunk_products(gradients @ root)
    half, inverse_half = power(steepness, 0.5), power(steepness, -0.5)
    covariance = root @ inverse_half @ power(half @ spread @ half, 0.5) @ inverse_half @ root.T
    # Symmetric roots line up across components, which keeps jumps between them likely.
    return power(covariance, 0.5)
