"""The shocks behind the data, and what each group of them contributed."""

import numpy as np
import pandas as pd
import xarray as xr
from scipy import fft

from pricenet.analysis.draws import Draws
from pricenet.analysis.series import INFLATION, UNITS, year_on_year
from pricenet.analysis.shocks import replay
from pricenet.dsge.declaration import MEASUREMENT_ERROR
from pricenet.dsge.model import Array
from pricenet.dsge.solution import Solution
from pricenet.errors import InputError
from pricenet.labels import variable

_DEFAULT_WINDOW = 36


def smoothed_shocks(draws: Draws) -> xr.Dataset:
    """Each shock's `level` and `innovation` given all the data, and the series without gaps.

    The first month's state is the initial condition, so its innovations are NaN.

    Args:
        draws: the parameter draws, with their model and data.

    Returns:
        With bands and by `month`, each `shock`'s `level` in logs and `innovation` in standard
        deviations. `smoothed` has each `series` without gaps or measurement error, in logs, with
        rates per month.
    """
    bands, errors = draws.bands(), draws.shocks.errors

    def describe(solution: Solution, states: Array) -> dict[str, Array]:
        level, observed = states[:, len(solution.exposure) :], states @ solution.design.T
        before = np.vstack([np.full(len(solution.rho), np.nan), level[:-1]])
        if errors.size:
            observed -= replay(solution, level, errors)
        size = np.where(solution.sigma > 0, solution.sigma, 1)
        return {
            "level": level.T,
            "innovation": ((level - solution.rho * before) / size).T,
            "smoothed": draws.series.matrix.T @ observed.T,
        }

    for solution, smoothed, drawn in draws.histories():
        bands.add(describe(solution, drawn), describe(solution, smoothed))
    described = {
        "level": (("shock", "month"), "logs", "the shock's AR(1) process"),
        "innovation": (("shock", "month"), "standard deviations", "the shock's innovation"),
        "smoothed": (("series", "month"), UNITS, "the series without gaps or measurement error"),
    }
    return draws.result(
        {name: bands.variable(name, *rest) for name, rest in described.items()},
        shock=draws.shocks.names,
        series=draws.series.names,
        month=draws.months,
    )


def historical_decomposition(draws: Draws, window: tuple[str, str] | None = None) -> xr.Dataset:
    """Every series as a sum of parts, and inflation by shock.

    The parts are the specification's groups of shocks, initial conditions and measurement error.
    Their means add up to the data, or to its smoothed value where it is missing.

    Args:
        draws: the parameter draws, with their model and data.
        window: the first and last month over which inflation is averaged, as `("2021-01",
            "2022-12")`. By default the last 36.

    Returns:
        With bands, `contribution` by `part`, `series` and `month`, beside the `data`, and
        `inflation_by_shock`. These are deviations in logs, with rates per month. In logs a year,
        each part's `annual_inflation`, and the window's means `window_inflation` and
        `window_inflation_by_shock`.
    """
    bands, sample = draws.bands(), draws.problem.likelihood.sample
    months = pd.DatetimeIndex(draws.months).to_period("M")
    inside = _window(months, window)

    def describe(solution: Solution, states: Array) -> dict[str, Array]:
        errors = draws.series.added_errors(sample, solution, states)
        parts, news = decompose(draws, solution, states, errors)
        inflation = parts[:, INFLATION]
        by_shock = _inflation_by_shock(draws, solution, news.T)
        return {
            "contribution": parts,
            "inflation_by_shock": by_shock,
            "annual_inflation": year_on_year(inflation),
            "window_inflation": 12 * inflation[:, inside].mean(axis=1),
            "window_inflation_by_shock": 12 * by_shock[:, inside].mean(axis=1),
        }

    for solution, smoothed, drawn in draws.histories():
        bands.add(describe(solution, drawn), describe(solution, smoothed))
    yearly, mean = "logs per year", "contribution to mean inflation in the window"
    described = {
        "contribution": (("part", "series", "month"), UNITS, "a part's contribution"),
        "inflation_by_shock": (("shock", "month"), "logs per month", "contribution to inflation"),
        "annual_inflation": (("part", "month"), yearly, "contribution to 12-month inflation"),
        "window_inflation": (("part",), yearly, f"a part's {mean}"),
        "window_inflation_by_shock": (("shock",), yearly, f"a shock's {mean}"),
    }
    variables = {name: bands.variable(name, *rest) for name, rest in described.items()}
    data = draws.series.of_data(sample.values).T
    variables["data"] = variable(("series", "month"), data, UNITS, "the data; NaN where missing")
    result = draws.result(
        variables,
        part=part_names(draws),
        shock=draws.shocks.names,
        series=draws.series.names,
        month=draws.months,
    )
    return result.assign_attrs(
        window_start=str(months[inside][0]), window_end=str(months[inside][-1])
    )


def part_names(draws: Draws) -> list[str]:
    causes = (group for group in draws.shocks.groups if group != MEASUREMENT_ERROR)
    return [*causes, "initial conditions", MEASUREMENT_ERROR]


def decompose(
    draws: Draws, solution: Solution, states: Array, errors: Array
) -> tuple[Array, Array]:
    """(parts, series, T) contributions, and the (T, shocks) levels due to the sample's news."""
    lagged, shocks = len(solution.exposure), draws.shocks
    level = states[:, lagged:]
    # Only a shock that persists can be inherited from before the sample.
    first = np.where(solution.rho != 0, level[0], 0)
    first[shocks.errors] = 0
    decay = np.tile(solution.rho, (len(level), 1))
    decay[0] = first
    inherited = np.cumprod(decay, axis=0, dtype=np.float64)
    inherited[np.abs(inherited) < 1e-30] = 0  # products of subnormal numbers are very slow
    news = level - inherited
    parts = {group: replay(solution, news, chosen) for group, chosen in shocks.groups.items()}
    errors = errors + parts.pop(MEASUREMENT_ERROR, 0)
    initial = replay(solution, inherited, start=states[0, :lagged])
    return draws.series.matrix.T @ np.array([*parts.values(), initial, errors]).mT, news


def _inflation_by_shock(draws: Draws, solution: Solution, level: Array) -> Array:
    """(shocks, T) each shock's level, convolved with its effect on inflation at every lag."""
    length, lagged = level.shape[1], len(solution.exposure)
    loading = draws.series.matrix[:, INFLATION] @ solution.design
    through_lags = loading[None, :lagged]
    for power in solution.lag_powers:
        if len(through_lags) < length:
            through_lags = np.vstack([through_lags, through_lags @ power])
    effect = np.vstack([loading[lagged:], through_lags @ solution.on_shock[:lagged]])[:length]
    size = fft.next_fast_len(length + len(effect), real=True)
    return fft.irfft(fft.rfft(effect.T, size) * fft.rfft(level, size), size)[:, :length]


def _window(months: pd.PeriodIndex, window: tuple[str, str] | None) -> slice:
    if window is None:
        return slice(-_DEFAULT_WINDOW, None)
    try:
        first, last = (pd.Period(month, "M") for month in window)
    except ValueError:
        raise InputError(f"window: give two months, such as 2021-01, not {window!r}.") from None
    if not months[0] <= first <= last <= months[-1]:
        raise InputError(
            f"window: {first} to {last} is no span within the sample, {months[0]} to {months[-1]}."
        )
    return slice(months.get_loc(first), months.get_loc(last) + 1)
