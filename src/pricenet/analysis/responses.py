"""Impulse responses and variance decompositions over the posterior."""

import numpy as np
import xarray as xr

from pricenet.analysis.draws import Draws
from pricenet.analysis.series import (
    AGGREGATE_SHOCKS,
    AGGREGATES,
    GROUPS,
    SECTORAL_SHOCKS,
    UNITS,
    group_members,
    series_names,
    with_totals,
)
from pricenet.dsge.dynamics import response_series
from pricenet.dsge.matrix_kernels import sum_between
from pricenet.dsge.model import Array, Model
from pricenet.dsge.solution import Solution
from pricenet.errors import InputError
from pricenet.limits import check_months

_HORIZONS = np.array([1, 3, 12, 48])
_SOURCES = (*AGGREGATE_SHOCKS, *(f"own {kind}" for kind in SECTORAL_SHOCKS))


def impulse_responses(draws: Draws, months: int = 48) -> xr.Dataset:
    """Responses to an innovation of one standard deviation, by `horizon` from 0.

    The aggregates respond to every `shock`. A sector responds to each `source`: the three
    aggregate shocks and its own two.
    """
    check_horizon(months)
    model, bands = draws.model, draws.bands()
    size, common = len(model.sectors), len(AGGREGATE_SHOCKS)
    sectors = np.arange(size)
    # [source, sector]: the shock's number.
    shock = np.vstack([np.tile(np.arange(common), (size, 1)).T, [sectors, size + sectors]])
    shock[common:] += common
    for solution in draws.solutions():
        observed = response_series(solution, months)
        inflation = observed[shock, :, 2 + sectors]
        totals = with_totals(observed, model)[..., : len(AGGREGATES)]
        bands.add(
            {
                "response": totals.transpose(0, 2, 1),
                "sector_inflation": inflation,
                "sector_price": inflation.cumsum(axis=-1),
                "sector_consumption": observed[shock, :, 2 + size + sectors],
            }
        )
    by_sector = ("source", "sector", "horizon")
    described = {
        "response": (("shock", "aggregate", "horizon"), UNITS, "response of an aggregate"),
        "sector_inflation": (by_sector, "logs per month", "response of a sector's inflation"),
        "sector_price": (by_sector, "logs", "response of a sector's price level"),
        "sector_consumption": (by_sector, "logs", "response of a sector's consumption"),
    }
    return draws.result(
        {name: bands.variable(name, *rest) for name, rest in described.items()},
        shock=list(model.shocks),
        aggregate=list(AGGREGATES),
        source=list(_SOURCES),
        sector=list(model.sectors),
        horizon=np.arange(months),
    )


def variance_decomposition(draws: Draws) -> xr.Dataset:
    """Shares in the variance of forecast errors, 1 to 48 months ahead and unconditionally.

    The unconditional variance has the `horizon` infinity. Measurement error is left out.
    """
    model, bands = draws.model, draws.bands()
    common, groups = len(AGGREGATE_SHOCKS), group_members(model)
    members = np.vstack([groups, np.eye(common, len(model.shocks))])
    for solution in draws.solutions():
        variance = _variances(solution, model, members)
        total = variance[: len(GROUPS)].sum(axis=0)
        share, single = np.split(variance / total, [len(GROUPS)])
        bands.add({"share": share, "shock_share": single, "sd": np.sqrt(total)})
    dims = ("series", "horizon")
    described = {
        "share": (("group", *dims), "share", "a group's share of the variance"),
        "shock_share": (("shock", *dims), "share", "an aggregate shock's share of the variance"),
        "sd": (dims, UNITS, "standard deviation of the forecast error"),
    }
    return draws.result(
        {name: bands.variable(name, *rest) for name, rest in described.items()},
        group=list(GROUPS),
        shock=list(AGGREGATE_SHOCKS),
        series=series_names(model),
        horizon=np.r_[_HORIZONS, np.inf],
    )


def check_horizon(months: int) -> None:
    if months < 1:
        raise InputError(f"months must be at least 1, not {months}.")
    check_months(months, "months")


def _variances(solution: Solution, model: Model, members: Array) -> Array:
    """(sets of shocks, series, horizons and infinity) the variance due to each set."""
    squares = with_totals(response_series(solution, _HORIZONS[-1]), model) ** 2
    ahead = np.tensordot(members, squares, 1).cumsum(axis=1)[:, _HORIZONS - 1]

    # y[t] is its projection on s[t], plus the loading on what s[t] leaves unknown of r[t-1].
    on_lag = with_totals(solution.observed_lag.T, model)
    on_shock = with_totals(solution.observed_shock.T, model)
    projection = on_shock + (solution.exposure * solution.rho).T @ on_lag
    always = (members * solution.shock_variance) @ projection**2
    for variance, chosen in zip(always, members, strict=True):
        scaled, powers = solution.exposure * (solution.sigma * chosen), solution.lag_powers
        unknown = sum_between(powers, scaled @ scaled.T, powers, False)
        variance += (on_lag * (unknown @ on_lag)).sum(axis=0)
    return np.concatenate([ahead, always[:, None]], axis=1).transpose(0, 2, 1)
