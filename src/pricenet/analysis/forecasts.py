"""Forecasts from the end of the sample."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import xarray as xr

from pricenet.analysis.bands import Bands
from pricenet.analysis.draws import Draws
from pricenet.analysis.responses import check_horizon
from pricenet.analysis.series import INFLATION, UNITS, year_on_year
from pricenet.dsge.model import Array
from pricenet.dsge.solution import Solution
from pricenet.labels import variable

PERCENT = "percent a year"
# Future shocks dominate the bands, and are cheaper to draw than parameters and states.
PATHS_PER_DRAW = 5

YEAR = 12
_PAST_MONTHS = 72


@dataclass(frozen=True)
class Futures:
    """One draw's (paths, series, 12 + months) deviations, from a year before the forecast.

    The first path is the expected one, and the others are random.
    """

    solution: Solution
    paths: Array


def forecast(draws: Draws, months: int = 24) -> xr.Dataset:
    """The predictive distribution of the months after the data.

    Bands cover parameters, the last state, future shocks and measurement error.

    Args:
        draws: the parameter draws, with their model and data.
        months: the length of the forecast.

    Returns:
        By `statistic`, `series` and `month`, `monthly` (at an annual rate) and `yearly` (over 12
        months). They are in percent a year with the means and trends added back, and give
        quantities as growth rates. `recent` has the last six years of data in the units of
        `yearly`, and `recent_monthly` in those of `monthly`. `forecast` and `annual_inflation` are
        deviations, in logs.
    """
    check_horizon(months)
    bands, trend = draws.bands(PATHS_PER_DRAW), trends(draws, months)
    for futures in simulate_futures(draws, months):
        paths = futures.paths
        annual = year_on_year(paths[:, INFLATION])[:, YEAR:]
        deviations = {"forecast": paths[..., YEAR:], "annual_inflation": annual}
        add_paths(bands, deviations | in_percent(draws, paths + trend))
    described = {
        "forecast": (("series", "month"), UNITS, "forecast of the data"),
        "annual_inflation": (("month",), "logs per year", "forecast of 12-month inflation"),
    }
    return labelled(draws, months, bands, (), described)


def simulate_futures(draws: Draws, months: int) -> Iterator[Futures]:
    """The expected future and a few random ones, for each draw."""
    sample, random = draws.problem.likelihood.sample, np.random.default_rng(draws.seed)
    shocks = len(draws.shocks.names)

    def last_year(solution: Solution, states: Array) -> Array:
        errors = draws.series.added_errors(sample, solution, states)[-YEAR:]
        known = states[-YEAR:] @ solution.design.T + errors
        return np.vstack([np.full((YEAR - len(known), known.shape[1]), np.nan), known])

    for fit in draws.fits():
        solution, smoothed, drawn = fit.solution, fit.states(), fit.states(random)
        news, errors = [0 * random.standard_normal((months, shocks))], []
        for _ in range(PATHS_PER_DRAW):
            news.append(random.standard_normal((months, shocks)))
            errors.append(sample.error_sd * random.standard_normal((months, len(sample.error_sd))))
        starts = np.array([smoothed[-1], *[drawn[-1]] * PATHS_PER_DRAW])
        future = propagate(solution, starts, np.array(news))
        future[1:] += errors
        past = [last_year(solution, smoothed), *[last_year(solution, drawn)] * PATHS_PER_DRAW]
        yield Futures(solution, (np.hstack([past, future]) @ draws.series.matrix).mT)


def propagate(solution: Solution, states: Array, innovations: Array) -> Array:
    """(paths, months, observables) from the last states, and innovations in standard deviations."""
    later = np.zeros((*innovations.shape[:2], states.shape[1]))
    later[..., len(solution.exposure) :] = innovations * solution.sigma
    for month in later.swapaxes(0, 1):
        month += states @ solution.transition.T
        states = month
    return later @ solution.design.T


def trends(draws: Draws, months: int) -> Array:
    """(series, 12 + months) the means and trends that go with `Futures.paths`."""
    known = draws.series.trends(draws.problem.observables, months)
    return np.pad(known, [(YEAR, 0), (0, 0)], "edge")[-YEAR - months :].T


def in_percent(draws: Draws, levels: Array) -> dict[str, Array]:
    """(..., series, 12 + T) rates and logs as (..., series, T) percent a year."""
    is_rate, now = draws.series.is_rate[:, None], levels[..., YEAR:]
    monthly = np.where(is_rate, now, now - levels[..., YEAR - 1 : -1])
    yearly = np.where(is_rate, year_on_year(levels)[..., YEAR:], now - levels[..., :-YEAR])
    return {"monthly": 1200 * monthly, "yearly": 100 * yearly}


def add_paths(bands: Bands, values: dict[str, Array]) -> None:
    """Add each random path, with the expected one for the mean."""
    expected = {name: x[0] for name, x in values.items()}
    for k in range(1, 1 + PATHS_PER_DRAW):
        bands.add({name: x[k] for name, x in values.items()}, expected)


def labelled(
    draws: Draws,
    months: int,
    bands: Bands,
    first_dims: tuple[str, ...],
    described: dict[str, tuple[tuple[str, ...], str, str]],
    **coords: object,
) -> xr.Dataset:
    """The `described` bands, those in percent, and the recent data."""
    dims, observables = (*first_dims, "series", "month"), draws.problem.observables
    described = described | {
        "monthly": (dims, PERCENT, "a month's rate or growth, at an annual rate"),
        "yearly": (dims, PERCENT, "the rate or growth over 12 months"),
    }
    variables = {name: bands.variable(name, *rest) for name, rest in described.items()}
    outcomes = draws.series.outcomes(observables).T
    data = in_percent(draws, np.pad(outcomes, [(0, 0), (YEAR, 0)], constant_values=np.nan))
    for name, kind in {"recent": "yearly", "recent_monthly": "monthly"}.items():
        values, meaning = data[kind][:, -_PAST_MONTHS:], f"the data, as `{kind}`"
        variables[name] = variable(("series", "past_month"), values, PERCENT, meaning)
    ahead = draws.months[-1].astype("datetime64[M]") + np.arange(1, months + 1)
    result = draws.result(
        variables,
        series=draws.series.names,
        month=ahead.astype("datetime64[s]"),
        past_month=draws.months[-_PAST_MONTHS:],
        **coords,
    )
    mean = 1200 * draws.series.trends(observables)[-1, INFLATION]
    return result.assign_attrs(mean_inflation=mean)
