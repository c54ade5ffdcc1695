"""Propositions 5 to 8: first-order expansions around the disconnected economy."""

import numpy as np
import xarray as xr
from scipy import linalg

from pricenet.calvo.model import Model, dynamics_of
from pricenet.economy.checks import Array
from pricenet.errors import InputError
from pricenet.labels import variable

_TIE = 1e-7
"""Adjusted frequencies that are this close, relatively, count as equal."""


def expansions(model: Model, *, decay_rate: float = 1 / 6, months: int = 120) -> xr.Dataset:
    """Each response by `order`: 0 with own inputs only, and 1 its slope in all other links.

    With links scaled by epsilon, D = diag(xi) - epsilon N + O(epsilon^2), where for i != j

        N_ij = theta_i (rho + theta_i) a_ij / (xi_i + xi_j + rho).

    The sum over `order` approximates the whole economy. Equal adjusted frequencies, which the paper
    rules out, take the limit. Flexible sectors are solved out first, and have NaN.

    Args:
        model: under the policy "money", with an infinite Frisch elasticity.
        decay_rate: per month, of the sectoral shocks whose `pass_through` is given.
        months: the last month of the paths, which start at 0.

    Returns:
        By `order` and per unit of money, `sector_inflation`, `impact_inflation` and
        `tail_inflation` in logs per month, and `cir` and `sector_cir` in logs x months.
        `pass_through` is CPI inflation over the shocked sector's, on impact. By `sector`,
        `adjusted_frequency` and the `eigenvalue` of the same rank, per month.
    """
    dynamics = dynamics_of(model, "expansions")
    if dynamics.kappa:
        raise InputError("The expansions hold for an infinite Frisch elasticity only.")
    sticky, rho = dynamics.sticky, model.discount_rate
    b = sticky.consumption_share
    xi = np.sqrt(np.diag(sticky.phillips) + rho**2 / 4) - rho / 2
    links = sticky.slope[:, None] * sticky.input_share / (xi[:, None] + xi + rho)
    np.fill_diagonal(links, 0)
    inflation = _sector_inflation(xi, links, np.arange(months + 1))
    non_neutrality = np.stack([b / xi, (b / xi) @ links / xi], axis=1)
    pass_through = np.stack([b, (b / (xi + rho + decay_rate)) @ links], axis=1)
    # Lemma 2 has eigenvalues unmoved to first order, so they are paired with sectors by rank.
    eigenvalue = np.empty(len(xi))
    eigenvalue[np.argsort(xi, kind="stable")] = np.sort(linalg.eigvals(dynamics.decay).real)
    by_sector, padded = ("sector", "order"), sticky.padded
    return dynamics.labelled(
        {
            "adjusted_frequency": variable("sector", padded(xi), "per month", "xi"),
            "eigenvalue": variable(
                "sector", padded(eigenvalue), "per month", "real part of D's, of xi's rank"
            ),
            "sector_inflation": variable(
                (*by_sector, "month"),
                padded(inflation),
                "logs per month",
                "the sector's inflation per unit of money (Proposition 5)",
            ),
            "impact_inflation": variable(
                "order",
                b @ inflation[:, :, 0],
                "logs per month",
                "CPI inflation on impact per unit of money (Proposition 6)",
            ),
            "tail_inflation": variable(
                "order",
                _tail(xi, links, b),
                "logs per month",
                "CPI inflation's coefficient on the slowest exponential (Proposition 6)",
            ),
            "cir": variable(
                "order", non_neutrality.sum(axis=0), "logs x months", "cir (Proposition 7)"
            ),
            "sector_cir": variable(
                by_sector, padded(non_neutrality), "logs x months", "the sector's part of cir"
            ),
            "pass_through": variable(
                by_sector,
                padded(pass_through),
                "1",
                "CPI inflation over the shocked sector's, on impact (Proposition 8)",
            ),
        },
        order=[0, 1],
        month=np.arange(months + 1),
    )


def _sector_inflation(xi: Array, links: Array, t: np.ndarray) -> Array:
    """(k, 2, T) f(xi_i), and -sum_j N_ij (f(xi_i) - f(xi_j)) / (xi_i - xi_j), f(x) = x e^(-x t)."""
    apart = xi[:, None] - xi
    tied = np.abs(apart) <= _TIE * xi
    weights = np.divide(links, apart, out=np.zeros_like(links), where=~tied)
    fade = np.exp(-np.outer(xi, t))
    own, own_slope = xi[:, None] * fade, (1 - np.outer(xi, t)) * fade
    network = weights @ own - weights.sum(axis=1, keepdims=True) * own
    return np.stack([own, network - (links * tied).sum(axis=1, keepdims=True) * own_slope], axis=1)


def _tail(xi: Array, links: Array, b: Array) -> Array:
    """Equation (38). NaN if linked sectors tie for the stickiest: the tail is then t e^(-xi t)."""
    if not len(xi):
        return np.zeros(2)
    slowest = xi <= xi.min() * (1 + _TIE)
    rest = ~slowest
    exposure = b[rest] * links[np.ix_(rest, slowest)].sum(axis=1)
    exposure += b[slowest] @ links[np.ix_(slowest, rest)]
    network = (
        np.nan if links[np.ix_(slowest, slowest)].any() else exposure @ (1 / (xi[rest] - xi.min()))
    )
    return xi.min() * np.array([b[slowest].sum(), network])
