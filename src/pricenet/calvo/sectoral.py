"""Proposition 4 for every sector at once: the aggregate effects of each sector's own shock."""

import math
from typing import Literal

import numpy as np
import xarray as xr

from pricenet.calvo.model import Model, dynamics_of
from pricenet.calvo.trajectory import Trajectory
from pricenet.economy.checks import Array
from pricenet.errors import InputError
from pricenet.labels import variable


def sectoral_shocks(
    model: Model,
    *,
    kind: Literal["productivity", "wedge"] = "productivity",
    decay_rate: float = 1 / 6,
    months: int = 120,
) -> xr.Dataset:
    """Responses, by shocked `sector`, to a unit fall in its productivity or rise in its wedge.

    The GDP gap is o' p for one vector o, and each shock's prices are f(D, t) v for one function f.
    So the single path o' f(D, t) serves all shocks, and a month costs n^2 operations, not n^3.

    Args:
        model: the economy, under the policy "money".
        kind: what is shocked.
        decay_rate: of each shock, per month.
        months: the last month of the paths, which start at 0.

    Returns:
        By shocked `sector` and `month`, CPI `inflation` in logs per month, and `gdp` and `gdp_gap`
        in logs. By `sector`, `cir` in logs x months, `half_life` in months, `own_inflation`,
        `flexible_gdp` and `spillover`. The last is the paper's Table 1: CPI inflation on impact for
        each point of the sector's own, less its consumption share. For a flexible sector it
        compares the jumps in the two prices, and there is no `half_life`.
    """
    dynamics, economy = dynamics_of(model, "sectoral_shocks"), model.economy
    if kind not in ("productivity", "wedge") or not 0 <= decay_rate < math.inf:
        raise InputError(
            "Sectoral shocks are to 'productivity' or a 'wedge', with a decay rate of zero or more."
        )
    sticky, n = dynamics.sticky, len(economy)
    drivers = dynamics.drivers(
        -np.eye(n) * (kind != "wedge"), np.eye(n) * (kind == "wedge"), np.zeros(n)
    )
    push = dynamics.push(dynamics.forcing(drivers), decay_rate)
    impact = dynamics.outcomes(0.0, drivers)
    on_prices = -(1 - dynamics.kappa) * sticky.consumption_share / dynamics.rule.divisor
    adjoint = Trajectory(dynamics.decay.T, on_prices, decay_rate)

    def gdp(states: Array) -> Array:
        return push.T @ states[:-1] + np.outer(impact.gdp, states[-1])

    def inflation(states: Array) -> Array:
        return -gdp(adjoint.slope(states))  # nominal GDP is fixed

    states = adjoint.monthly(months)
    gdp_path, inflation_path = gdp(states), inflation(states)
    flexible_gdp = impact.gdp - impact.gdp_gap
    own = sticky.padded(np.diag(push[:, sticky.mask]))
    passed = np.divide(
        -impact.gdp, np.diag(impact.prices), out=inflation_path[:, 0] / own, where=~sticky.mask
    )
    half_life = np.where(sticky.mask, adjoint.half_lives(inflation), np.nan)
    final = 0.0 if decay_rate else drivers.costs[sticky.mask] - dynamics.kappa * drivers.wedge
    gap_path = gdp_path - np.outer(flexible_gdp, states[-1])
    by_month = ("sector", "month")
    return dynamics.labelled(
        {
            "inflation": variable(by_month, inflation_path, "logs per month", "CPI inflation"),
            "gdp": variable(by_month, gdp_path, "logs", "GDP"),
            "gdp_gap": variable(by_month, gap_path, "logs", "GDP less its flexible-price level"),
            "cir": variable(
                "sector",
                dynamics.cumulative_gap(push, final),
                "logs x months",
                "cumulative response of the GDP gap",
            ),
            "flexible_gdp": variable(
                "sector", flexible_gdp, "logs", "GDP on impact if all prices were flexible"
            ),
            "own_inflation": variable(
                "sector", own, "logs per month", "the shocked sector's inflation on impact"
            ),
            "spillover": variable(
                "sector",
                passed - economy.consumption_share,
                "1",
                "pass-through to CPI inflation on impact, less the consumption share",
            ),
            "half_life": variable("sector", half_life, "months", "half-life of CPI inflation"),
        },
        month=np.arange(months + 1),
    )
