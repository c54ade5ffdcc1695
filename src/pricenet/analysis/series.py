"""The series and groups of shocks by which results are labelled, and paths given the shocks."""

import numpy as np

from pricenet.dsge.likelihood import Likelihood
from pricenet.dsge.model import Array, Model
from pricenet.dsge.solution import Solution

AGGREGATE_SHOCKS, SECTORAL_SHOCKS = ("mu", "gamma", "a"), ("supply", "demand")
AGGREGATES = ("inflation", "gdp", "rate", "hours")
INFLATION, GDP = 0, 1
GROUPS = ("aggregate", "sectoral supply", "sectoral demand")
UNITS = "logs; per month for inflation and the rate"


def series_names(model: Model) -> list[str]:
    """The 2K + 4 series: the aggregates, then each sector's inflation, then its consumption."""
    kinds = ("inflation", "consumption")
    return [*AGGREGATES, *(f"{kind}[{sector}]" for kind in kinds for sector in model.sectors)]


def with_totals(observables: Array, model: Model) -> Array:
    """(..., 2K + 2) observables as (..., 2K + 4) series. A total of a missing value is missing."""
    weight = model.economy.consumption_share
    parts = observables[..., 2 : 2 + len(weight)], observables[..., 2 + len(weight) :]
    return np.concatenate([*((part @ weight)[..., None] for part in parts), observables], axis=-1)


def group_members(model: Model) -> Array:
    """(3, shocks) one where a shock belongs to a group."""
    sizes = [len(AGGREGATE_SHOCKS), len(model.sectors), len(model.sectors)]
    return np.repeat(np.eye(len(GROUPS)), sizes, axis=1)


def year_on_year(monthly: Array) -> Array:
    """Sums of twelve months along the last axis; NaN for the first eleven."""
    annual = np.full(monthly.shape, np.nan)
    if monthly.shape[-1] >= 12:
        annual[..., 11:] = np.lib.stride_tricks.sliding_window_view(monthly, 12, -1) @ np.ones(12)
    return annual


def replay(solution: Solution, start: Array, shocks: Array) -> Array:
    """(..., T, 2K + 2) observables, from (..., K - 1) prices r[-1] and (..., T, shocks) s[t]."""
    lagged = len(solution.exposure)
    prices = np.concatenate(
        [start[..., None, :], shocks[..., :-1, :] @ solution.on_shock[:lagged].T], axis=-2
    )
    # Each pass doubles the number of past months summed, so there is no loop over months.
    for doubling, power in enumerate(solution.lag_powers):
        if (step := 2**doubling) < prices.shape[-2]:
            prices[..., step:, :] += prices[..., :-step, :] @ power.T
    return prices @ solution.observed_lag.T + shocks @ solution.observed_shock.T


def measurement_errors(likelihood: Likelihood, solution: Solution, states: Array) -> Array:
    """(T, 2K + 2) the data less the model's values, in series that are measured with error."""
    noisy = ~np.isnan(likelihood.data) & (likelihood.error_sd > 0)
    if not noisy.any():
        return np.zeros(noisy.shape)
    return np.where(noisy, likelihood.data - states @ solution.design.T, 0)
