"""The error process: what the model leaves unexplained of annual inflation.

    r_t = persistence r_{t-1} + sd (e_t - overlap e_{t-12}),      e standard normal

A month's own error enters annual inflation and leaves it a year later, which `overlap` allows for.
"""

import numpy as np

from pricenet.cascades.kernels import Array

SCALARS = ("error_sd", "error_persistence", "error_overlap")


class Residuals:
    """The Gaussian likelihood of so many months' residuals, given the first."""

    def __init__(self, months: int) -> None:
        # The moving average's covariance has the same eigenvectors whatever the overlap.
        a_year_apart = np.eye(months - 1, k=12) + np.eye(months - 1, k=-12)
        self._values, self._vectors = np.linalg.eigh(a_year_apart)

    def log_likelihood(self, residuals: Array, scalars: Array) -> Array:
        """(points,) from residuals (points, months) and `SCALARS` (points, 3)."""
        sd, persistence, overlap = scalars.T[:, :, None]
        rotated = (residuals[:, 1:] - persistence * residuals[:, :-1]) @ self._vectors
        variance = sd**2 * (1 + overlap**2 - overlap * self._values)
        return -0.5 * (rotated**2 / variance + np.log(2 * np.pi * variance)).sum(axis=1)


def stationary_sd(scalars: Array) -> Array:
    """(points,) the standard deviation of a residual, from `SCALARS` (points, 3)."""
    sd, persistence, overlap = scalars.T
    return sd * np.sqrt((1 + overlap**2 - 2 * overlap * persistence**12) / (1 - persistence**2))
