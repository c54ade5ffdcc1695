"""Proposition 2: the response to any foreseen path of money, productivity and wedges."""

from collections.abc import Mapping

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike
from scipy import linalg

from pricenet import limits
from pricenet.calvo.model import Model, dynamics_of
from pricenet.calvo.policies import TaylorRule
from pricenet.calvo.responses import path_variables
from pricenet.economy.checks import Array
from pricenet.economy.economy import Economy
from pricenet.errors import InputError


def path_response(
    model: Model,
    *,
    money: ArrayLike | None = None,
    productivity: Mapping[str, ArrayLike] | None = None,
    wedge: Mapping[str, ArrayLike] | None = None,
    months: int = 120,
) -> xr.Dataset:
    """The exact response to monthly paths, in logs, that are all announced at month 0.

    A path is constant within each month, and keeps its last value for ever. Prices follow p' = -D p
    + u(t), where u(t) is the integral over s > t of exp(-(D + rho)(s - t)) F(s).

    Args:
        model: under any policy but a Taylor rule.
        money: the path of nominal GDP. It needs the policy "money".
        productivity: a path for each sector code that is hit.
        wedge: likewise, for wedges.
        months: the last month of the paths, which start at 0.

    Returns:
        The paths of `impulse_response`, without its summaries.
    """
    dynamics, economy = dynamics_of(model), model.economy
    if isinstance(model.policy, TaylorRule):
        raise InputError("Under a Taylor rule, use impulse_response.")
    if money is not None and model.policy != "money":
        raise InputError(f"Money is endogenous under {model.policy!r}, so it takes no path.")
    given = [money, *(productivity or {}).values(), *(wedge or {}).values()]
    span = max([months + 1, *(np.size(path) for path in given if path is not None)])
    limits.check_months(span - 1, "months")
    drivers = dynamics.drivers(
        _by_sector(economy, productivity or {}, span),
        _by_sector(economy, wedge or {}, span),
        _extended("money", 0.0 if money is None else money, span),
    )
    decay, discount = dynamics.decay, model.discount_rate
    lasting = dynamics.push(dynamics.forcing(drivers), 0.0)  # u, if this month's F were for ever
    step, of_lasting = _over_a_month(decay)
    _, of_news = _over_a_month(2 * decay + discount * np.eye(len(decay)))

    pull = lasting.copy()
    for month in reversed(range(span - 1)):
        pull[:, month] += np.exp(-discount) * (step @ (pull[:, month + 1] - lasting[:, month]))
    gains = of_lasting @ lasting[:, :-1] + of_news @ (pull[:, 1:] - lasting[:, :-1])
    prices = np.zeros_like(pull)
    for month in range(span - 1):
        prices[:, month + 1] = step @ prices[:, month] + gains[:, month]

    inflation = dynamics.outcomes(pull - decay @ prices, drivers.times(0.0)).prices
    levels = dynamics.outcomes(prices, drivers)
    variables = path_variables(levels, inflation, economy.consumption_share)
    return dynamics.labelled(variables, month=np.arange(span)).sel(month=slice(months))


def _over_a_month(matrix: Array) -> tuple[Array, Array]:
    """exp(-M), and the integral of exp(-M t) from 0 to 1, which exists for a singular M too."""
    k = len(matrix)
    both = linalg.expm(np.block([[-matrix, np.eye(k)], [np.zeros((k, 2 * k))]]))
    return both[:k, :k], both[:k, k:]


def _by_sector(economy: Economy, paths: Mapping[str, ArrayLike], span: int) -> Array:
    values = np.zeros((len(economy), span))
    for position, (code, path) in zip(economy.positions(paths), paths.items(), strict=True):
        values[position] = _extended(f"sector {code!r}", path, span)
    return values


def _extended(name: str, path: ArrayLike, span: int) -> Array:
    values = np.atleast_1d(np.asarray(path, dtype=float))
    if values.ndim != 1 or not values.size or not np.isfinite(values).all():
        raise InputError(f"The path for {name} must be a list of finite numbers, one a month.")
    return np.pad(values, (0, span - len(values)), mode="edge")
