"""Forecasts of inflation from past origins, with nothing fitted to later data."""

from dataclasses import replace

import numpy as np
import xarray as xr

from pricenet.analysis.refits import climb
from pricenet.analysis.series import INFLATION, Series
from pricenet.dsge.kalman import filter_months
from pricenet.dsge.model import Array
from pricenet.dsge.observables import Sample
from pricenet.dsge.solution import stable_solution
from pricenet.dsge.statespace import StateSpace
from pricenet.errors import InputError
from pricenet.estimation.problem import Problem, parameter_vectors
from pricenet.labels import mark, variable
from pricenet.observables.trends import refit_trends

FORECASTERS = ("model", "last_12_months", "autoregression", "constant")
HORIZONS = np.array([1, 3, 12])
YEAR = 12

_LEAST_MONTHS = 60


def forecast_for_a_year(
    problem: Problem, month: str, constant: float = 2.0, start: xr.Dataset | None = None
) -> tuple[xr.Dataset, xr.Dataset]:
    """The mode on the data up to `month`, and the forecasts from it and the next 11 origins.

    `start` is the mode of an earlier refit. The whole sample's mode would not do: where the
    posterior has several peaks, it would let later data choose among them.
    """
    months = problem.observables["month"].values.astype("datetime64[M]")
    first = int(np.searchsorted(months, np.datetime64(month, "M")))
    if not _LEAST_MONTHS <= first + 1 <= len(months):
        raise InputError(
            f"A refit in {month} needs {_LEAST_MONTHS} months of data up to then, and the sample "
            f"is {months[0]} to {months[-1]}."
        )
    data = refit_trends(problem.observables, until=month).isel(month=slice(first + YEAR))
    later = replace(problem, observables=data)
    series, sample = Series(later.model, later.system), later.likelihood.sample
    inflation = 1200 * series.outcomes(data)[:, INFLATION]
    monthly = (sample.average_of[series.matrix[:, INFLATION] > 0] == 1).all()
    if not monthly or np.count_nonzero(~np.isnan(inflation[: first + 1])) < _LEAST_MONTHS:
        raise InputError(
            f"A track record needs every sector's monthly inflation in {_LEAST_MONTHS} months up "
            f"to {month}."
        )
    mode = climb(replace(problem, observables=data.isel(month=slice(first + 1))), start)
    solution = stable_solution(later.system, parameter_vectors(mode)[0])
    assert solution, "a mode has a positive density"
    path, sd = model_forecasts(StateSpace.of(solution), sample, series.matrix[:, INFLATION], first)
    origins, mean = range(first, len(inflation)), 1200 * series.trends(data, YEAR)[:, INFLATION]
    path = path + [mean[origin + 1 :][:YEAR] for origin in origins]
    rivals = [rival_forecasts(inflation[: origin + 1], constant) for origin in origins]
    paths, sds = (
        np.concatenate([[ours], np.stack(theirs, axis=1)])
        for ours, theirs in zip((path, sd), zip(*rivals, strict=True), strict=True)
    )
    units, dims = "percent a year", ("forecaster", "origin")
    variables = {
        "path": variable((*dims, "ahead"), paths, units, "forecast of a month's inflation"),
        "sd": variable((*dims, "horizon"), sds, units, "expected error of mean inflation"),
    }
    coords = {"forecaster": list(FORECASTERS), "origin": data["month"].values[first:]}
    coords |= {"ahead": np.arange(1, YEAR + 1), "horizon": HORIZONS}
    return mode, mark(xr.Dataset(variables, coords, {"constant": constant}), problem)


def model_forecasts(
    space: StateSpace, sample: Sample, weights: Array, first: int
) -> tuple[Array, Array]:
    """From each month from `first` on, the (origins, 12) path of the series that `weights` make.

    Also the (origins, horizons) standard deviations of its means. Both are in percent a year.
    """
    transition, design = np.vsplit(space.matrix, [space.size])
    on_state = [weights @ design]
    for _ in range(YEAR - 1):
        on_state.append(on_state[-1] @ transition)
    on_news = np.vstack(
        [weights @ space.loading[space.size :], on_state @ space.loading[: space.size]]
    )
    noise = (on_news.cumsum(axis=0) ** 2).sum(axis=1) + weights**2 @ sample.error_sd**2
    summed, noise = np.cumsum(on_state, axis=0)[HORIZONS - 1], noise.cumsum()[HORIZONS - 1]
    known = filter_months(space, sample, len(sample.values) - first)
    variance = np.vecdot(summed @ known.covariance, summed) + noise
    path = known.mean @ np.transpose(on_state)
    return 1200 * path, 1200 * np.sqrt(variance) / HORIZONS


def rival_forecasts(past: Array, constant: float) -> tuple[Array, Array]:
    """The three simple rules' (rules, 12) paths after `past`, and their typical errors in it.

    Each rule is a matrix from one and the last 12 months to the next 12.
    """
    windows = np.lib.stride_tricks.sliding_window_view(past, YEAR)
    known = np.column_stack([np.ones(len(windows)), windows])
    usable = ~np.isnan(known[:-1].sum(axis=1) + past[YEAR:])
    coefficients = np.linalg.lstsq(known[:-1][usable], past[YEAR:][usable])[0]
    unit = list(np.eye(YEAR + 1))
    for _ in range(YEAR):
        unit.append(coefficients @ [unit[0], *unit[-YEAR:]])
    rules = np.zeros((3, YEAR, YEAR + 1))
    rules[0, :, 1:], rules[1], rules[2, :, 0] = 1 / YEAR, unit[-YEAR:], constant
    paths = known @ rules.mT
    errors = means_ahead(paths[:, :-YEAR] - windows[YEAR:])
    return paths[:, -1], np.sqrt(np.nanmean(errors**2, axis=1))


def means_ahead(paths: Array) -> Array:
    """(..., 12) months as their (..., horizons) means."""
    return paths.cumsum(axis=-1)[..., HORIZONS - 1] / HORIZONS
