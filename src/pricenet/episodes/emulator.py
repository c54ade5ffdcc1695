"""A polynomial that stands in for a slow, smooth function of a few scalars."""

from collections.abc import Callable
from math import prod

import numpy as np

from pricenet.cascades.kernels import Array


class Emulator:
    """Interpolates `function`, from a point of [-1, 1]^k to an array, on a sparse grid.

    It has the terms whose powers, each plus one, multiply to at most `order`. Order 3 is a
    parabola in each scalar, from 2k + 1 calls. A higher order reuses a lower one's points.
    """

    def __init__(self, function: Callable[[Array], Array], dimensions: int, order: int) -> None:
        rows: list[tuple[int, ...]] = [()]
        for _ in range(dimensions):
            rows = [(*row, p) for row in rows for p in range(order // prod(q + 1 for q in row))]
        self._powers = np.array(rows)
        nodes = _leja_points(order)[self._powers]
        values = np.array([function(node) for node in nodes])
        self._shape = values.shape[1:]
        self._weights = np.linalg.solve(self._terms(nodes), values.reshape(len(nodes), -1))

    def __call__(self, points: Array) -> Array:
        """(points, ...) from (points, k)."""
        return (self._terms(points) @ self._weights).reshape(len(points), *self._shape)

    def _terms(self, points: Array) -> Array:
        return (points[:, None, :] ** self._powers).prod(axis=2)


def _leja_points(count: int) -> Array:
    """0, -1, 1 and so on, each far from those before, so that any first few interpolate well."""
    grid, points = np.linspace(-1, 1, 2001), [0.0]
    while len(points) < count:
        points.append(grid[np.abs(grid[:, None] - points).prod(axis=1).argmax()])
    return np.array(points)
