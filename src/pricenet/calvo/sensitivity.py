"""How much each sector adds to monetary non-neutrality. This goes beyond the paper."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import xarray as xr
from scipy import linalg

from pricenet.calvo.dynamics import Dynamics
from pricenet.calvo.model import Model, dynamics_of
from pricenet.economy.checks import Array
from pricenet.economy.economy import Economy
from pricenet.economy.steps import drop_sectors, set_frequencies, union_part
from pricenet.errors import InputError
from pricenet.labels import variable

_CHANGES: dict[str, Callable[[Economy, str], Economy]] = {
    "drop": drop_sectors,
    "flexible": lambda economy, code: set_frequencies(economy, {code: 1.0}),
}


def sensitivity(model: Model, *, exact: int = 5) -> xr.Dataset:
    """The change in `cir` from dropping each sector, or from making its price flexible.

    Dropping scales all purchases from the sector by others, households included. Making it flexible
    scales the length of its price spells.

    Args:
        model: the economy, under the policy "money".
        exact: for how many sectors, those with the largest slopes, the whole change is computed.

    Returns:
        By `change` and `sector`, in logs x months. `slope` is the derivative along a path from 0
        (the economy) to 1 (the whole change). `exact` is the whole change, or NaN where it was not
        computed.
    """
    dynamics, economy = dynamics_of(model, "sensitivity"), model.economy
    if exact < 0:
        raise InputError(f"`exact` counts sectors, and cannot be {exact}.")
    slopes = _slopes(dynamics) if len(dynamics.sticky) else np.zeros((2, len(economy)))
    slopes[0, economy.consumption_share >= 1] = np.nan  # nothing would be left to buy
    cir, changes = _cir(dynamics), np.full(slopes.shape, np.nan)
    for row, change in enumerate(_CHANGES.values()):
        top = np.argsort(-np.abs(slopes[row]), kind="stable")[:exact]
        for i in top[~np.isnan(slopes[row, top])]:
            changed = replace(model, economy=change(economy, economy.sectors[i]))
            changes[row, i] = _cir(dynamics_of(changed)) - cir
    dims = ("change", "sector")
    return dynamics.labelled(
        {
            "slope": variable(dims, slopes, "logs x months", "first-order change in cir"),
            "exact": variable(dims, changes, "logs x months", "change in cir; NaN if not computed"),
        },
        change=list(_CHANGES),
    )


def _cir(dynamics: Dynamics) -> float:
    return float(dynamics.cumulative_gap(dynamics.decay.sum(axis=1), 1.0))


def _slopes(dynamics: Dynamics) -> Array:
    """(2, n) derivatives for dropping and for flexibility, by the chain rule."""
    economy, sticky, rho = dynamics.economy, dynamics.sticky, dynamics.discount_rate
    by_phillips, by_b = _gradient(dynamics)
    flexible = (by_phillips * sticky.phillips).sum(axis=1)
    flexible *= (rho + 2 * sticky.rate) / (rho + sticky.rate)

    # Undo the solving-out of flexible sectors, whose purchases count through their customers'.
    share, consumption, mask = economy.input_share, economy.consumption_share, sticky.mask
    by_reduced = -sticky.slope[:, None] * by_phillips
    by_rows = sticky.padded(by_reduced)
    customers = share[np.ix_(mask, ~mask)].T @ by_reduced + np.outer(consumption[~mask], by_b)
    by_rows[~mask] = sticky.flexible_inverse.T @ customers
    by_share, by_consumption = sticky.spread(by_rows.T).T, sticky.spread(by_b)

    # Each buyer hires labour instead, through the union if it did so before.
    if economy.labour_union is not None:
        union = np.array(economy.sectors) == economy.labour_union
        through_union = union_part(economy) * by_share[:, union][:, 0]
        by_share = by_share - np.outer(through_union, ~union)
    lost = share * by_share
    drop = np.diag(lost) - lost.sum(axis=0)
    drop -= consumption * (by_consumption - consumption @ by_consumption)
    return np.stack([drop, sticky.padded(flexible, 0.0)])


def _gradient(dynamics: Dynamics) -> tuple[Array, Array]:
    """The derivatives of cir = scale b' D^-1 1 in K, (k, k), and in b, (k,).

    Since S dD + dD S = dG for S = D + rho / 2, one Sylvester equation gives the gradient in G.
    """
    decay, rule, b = dynamics.decay, dynamics.rule, dynamics.sticky.consumption_share
    scale, feedback = (1 - dynamics.kappa) / rule.divisor, rule.on_gaps / rule.divisor
    factors = linalg.lu_factor(decay)
    forward = scale * linalg.lu_solve(factors, np.ones(len(b)))
    backward = linalg.lu_solve(factors, b, trans=1)
    form, basis = linalg.schur(decay.T + dynamics.discount_rate / 2 * np.eye(len(b)))
    source = -np.outer(backward @ basis, forward @ basis)
    by_g = basis @ _sylvester(form, form, source) @ basis.T

    by_feedback = dynamics.sticky.phillips.sum(axis=1) @ by_g
    through_wage = b @ forward + by_feedback + feedback @ by_feedback
    by_b = forward + dynamics.kappa / rule.divisor * through_wage
    return by_g + (by_g @ feedback)[:, None], by_b


def _sylvester(left: Array, right: Array, source: Array) -> Array:
    """Solve left X + X right = source for real Schur forms.

    LAPACK's solver is unblocked, and takes minutes at 2,000 sectors; halving turns nearly all of
    the work into matrix products.
    """
    if max(source.shape) <= 64:
        solution, scale, _ = linalg.lapack.dtrsyl(left, right, source)
        return solution / scale
    larger = left if len(left) >= len(right) else right
    cut = len(larger) // 2
    cut += larger[cut, cut - 1] != 0  # keep a complex pair together
    first, second = slice(cut), slice(cut, None)
    if len(left) >= len(right):
        lower = _sylvester(left[second, second], right, source[second])
        rest = source[first] - left[first, second] @ lower
        return np.vstack([_sylvester(left[first, first], right, rest), lower])
    early = _sylvester(left, right[first, first], source[:, first])
    rest = source[:, second] - early @ right[first, second]
    return np.hstack([early, _sylvester(left, right[second, second], rest)])
