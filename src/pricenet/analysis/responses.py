"""Impulse responses and variance decompositions over the posterior."""

import numpy as np
import xarray as xr

from pricenet.analysis.draws import Draws
from pricenet.analysis.series import UNITS
from pricenet.dsge.dynamics import response_series
from pricenet.dsge.matrix_kernels import sum_between
from pricenet.dsge.model import Array
from pricenet.dsge.observables import columns_of
from pricenet.dsge.solution import Solution
from pricenet.errors import InputError
from pricenet.limits import check_months

_HORIZONS = np.array([1, 3, 12, 48])


def impulse_responses(draws: Draws, months: int = 48) -> xr.Dataset:
    """Responses to an innovation of one standard deviation, with bands.

    Args:
        draws: the parameter draws, with their model and data.
        months: the number of horizons, counted from 0.

    Returns:
        `response` by `shock`, `aggregate` and `horizon`, in logs, with rates per month.
        `sector_price`, `sector_inflation` and the other sectoral observables respond to each
        `source`, which is an aggregate shock or one of the sector's own.
    """
    check_horizon(months)
    bands, series, shocks, system = draws.bands(), draws.series, draws.shocks, draws.problem.system
    sectors = np.arange(len(draws.model.sectors))
    sources = {shocks.names[k]: [k] * len(sectors) for k in shocks.aggregate}
    sources |= {f"own {kind}": positions for kind, positions in shocks.sectoral.items()}
    first = {k: x.start for k, x in columns_of(system).items() if system.observables[k].by_sector}
    totals, shock = series.matrix[:, : len(series.aggregates)], np.array(list(sources.values()))
    for solution in draws.solutions():
        observed = response_series(solution, months)
        draw = {f"sector_{name}": observed[shock, :, k + sectors] for name, k in first.items()}
        if "inflation" in first:
            draw["sector_price"] = draw["sector_inflation"].cumsum(axis=-1)
        bands.add(draw | {"response": (observed @ totals).mT})
    by_sector = ("source", "sector", "horizon")
    described = {"response": (("shock", "aggregate", "horizon"), UNITS, "response of an aggregate")}
    for name in first:
        units = system.observables[name].units
        described[f"sector_{name}"] = by_sector, units, f"response of a sector's {name}"
    if "inflation" in first:
        described["sector_price"] = by_sector, "logs", "response of a sector's price level"
    return draws.result(
        {name: bands.variable(name, *rest) for name, rest in described.items()},
        shock=shocks.names,
        aggregate=series.aggregates,
        source=list(sources),
        sector=list(draws.model.sectors),
        horizon=np.arange(months),
    )


def variance_decomposition(draws: Draws) -> xr.Dataset:
    """Shares in the variance of forecast errors, 1 to 48 months ahead and unconditionally.

    The unconditional variance has the `horizon` infinity. Errors that the specification declares
    are a `group`, and those that the config's `measurement_error` adds are left out.

    Args:
        draws: the parameter draws, with their model and data.

    Returns:
        With bands, by `series` and `horizon` in months, each `group`'s `share` from 0 to 1, each
        aggregate shock's `shock_share`, and their sum `aggregate_share`. `sd` is the standard
        deviation of the forecast error, in the series' units.
    """
    bands, shocks = draws.bands(), draws.shocks
    unit, count = np.eye(len(shocks.names)), len(shocks.groups)
    groups = [unit[chosen].sum(axis=0) for chosen in shocks.groups.values()]
    members = np.vstack([groups, unit[shocks.aggregate]])
    for solution in draws.solutions():
        variance = _variances(solution, draws.series.matrix, members)
        total = variance[:count].sum(axis=0)
        share, single = np.split(variance / np.where(total > 0, total, np.nan), [count])
        draw = {"share": share, "shock_share": single, "aggregate_share": single.sum(axis=0)}
        bands.add(draw | {"sd": np.sqrt(total)})
    dims = ("series", "horizon")
    described = {
        "share": (("group", *dims), "share", "a group's share of the variance"),
        "shock_share": (("shock", *dims), "share", "an aggregate shock's share of the variance"),
        "aggregate_share": (dims, "share", "all aggregate shocks' share of the variance"),
        "sd": (dims, UNITS, "standard deviation of the forecast error"),
    }
    return draws.result(
        {name: bands.variable(name, *rest) for name, rest in described.items()},
        group=list(shocks.groups),
        shock=[shocks.names[k] for k in shocks.aggregate],
        series=draws.series.names,
        horizon=np.r_[_HORIZONS, np.inf],
    )


def check_horizon(months: int) -> None:
    if months < 1:
        raise InputError(f"months must be at least 1, not {months}.")
    check_months(months, "months")


def _variances(solution: Solution, matrix: Array, members: Array) -> Array:
    """(sets of shocks, series, horizons and infinity) the variance due to each set."""
    squares = (response_series(solution, _HORIZONS[-1]) @ matrix) ** 2
    ahead = np.tensordot(members, squares, 1).cumsum(axis=1)[:, _HORIZONS - 1]

    # y[t] is its projection on s[t], plus the loading on what s[t] leaves unknown of r[t-1].
    on_lag, on_shock = solution.observed_lag.T @ matrix, solution.observed_shock.T @ matrix
    projection = on_shock + (solution.exposure * solution.rho).T @ on_lag
    always = (members * solution.shock_variance) @ projection**2
    for variance, chosen in zip(always, members, strict=True):
        scaled, powers = solution.exposure * (solution.sigma * chosen), solution.lag_powers
        unknown = sum_between(powers, scaled @ scaled.T, powers, False)
        variance += (on_lag * (unknown @ on_lag)).sum(axis=0)
    return np.concatenate([ahead, always[:, None]], axis=1).transpose(0, 2, 1)
