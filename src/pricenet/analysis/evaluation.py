"""The track record: forecasts from past origins, scored against what happened."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import xarray as xr
from scipy.special import ndtr, ndtri, stdtr

from pricenet.analysis.origins import HORIZONS, YEAR, means_ahead
from pricenet.analysis.series import INFLATION, Series
from pricenet.dsge.model import Array
from pricenet.errors import InputError
from pricenet.estimation.problem import Problem
from pricenet.labels import mark, variable

PERIODS = ("all", "surge", "other")
PERCENT = "percent a year"
BAND = 0.9

_SCORES = {
    "rmse": (PERCENT, "root mean squared error of mean inflation"),
    "bias": (PERCENT, "mean of the forecast less the outcome"),
    "p_value": ("share", "of a mean squared error equal to the model's"),
    "coverage": ("share", "of outcomes inside the 90% band"),
    "crps": (PERCENT, "mean continuous ranked probability score; lower is better"),
}
_LEAST_TESTED = 10


def evaluate(
    problem: Problem, years: Sequence[xr.Dataset], end: str, surge: tuple[str, str] | None = None
) -> xr.Dataset:
    """Score the results of `forecast_for_a_year`, from the origins up to `end`.

    Each score is for all origins, and also `_by_period`: a forecast belongs to the `surge` if any
    month that it covers does. `coverage` is the model's alone.
    """
    made = xr.concat(years, "origin").sel(origin=slice(end))
    forecast, sd = means_ahead(made["path"].values), made["sd"].values
    origins = pd.DatetimeIndex(made["origin"].values).to_period("M")
    outcome = means_ahead(months_around(realised_inflation(problem), origins, 1, YEAR))
    errors, scores, counts = forecast - outcome, [], []
    for k, horizon in enumerate(HORIZONS):
        usable = ~np.isnan(errors[..., k] + sd[..., k]).any(axis=0)
        if not usable.any():
            raise InputError(f"No origin from {origins[0]} has an outcome {horizon} months on.")
        periods = periods_of(origins, horizon, surge) & usable
        counts.append(periods.sum(axis=1))
        scores.append([score(errors[:, x, k], sd[:, x, k], horizon) for x in periods])
    dims = ("forecaster", "origin", "horizon")
    variables = {
        "forecast": variable(dims, forecast, PERCENT, "forecast of mean inflation"),
        "sd": variable(dims, sd, PERCENT, "its standard deviation"),
        "outcome": variable(dims[1:], outcome, PERCENT, "mean inflation over the next months"),
        "path": made["path"].variable,
        "origins": variable(("horizon", "period"), counts, "1", "the number of forecasts scored"),
    }
    for (name, labels), values in zip(
        _SCORES.items(), np.transpose(scores, (2, 1, 3, 0)), strict=True
    ):
        by_period = variable(("period", "forecaster", "horizon"), values, *labels)
        variables |= {name: by_period[0], f"{name}_by_period": by_period}
    variables["coverage"] = variables["coverage"][0]
    attrs = {"constant": made.attrs["constant"], "surge": " to ".join(surge or ())}
    attrs["specification"] = problem.model.specification
    result = xr.Dataset(variables, made.coords, attrs).assign_coords(period=list(PERIODS))
    return mark(result, problem)


def realised_inflation(problem: Problem) -> pd.Series:
    """In percent a year, in the months that the estimation leaves out too."""
    values = Series(problem.model, problem.system).outcomes(problem.observables)[:, INFLATION]
    return pd.Series(1200 * values, problem.observables.indexes["month"].to_period("M"))


def months_around(series: pd.Series, origins: pd.PeriodIndex, first: int, last: int) -> Array:
    """(origins, months) the values from `first` to `last` months after each; NaN if unknown."""
    return np.column_stack([series.reindex(origins + k) for k in range(first, last + 1)])


def periods_of(origins: pd.PeriodIndex, horizon: int, surge: tuple[str, str] | None) -> np.ndarray:
    """(periods, origins) whether a forecast belongs to each."""
    inside = np.zeros(len(origins), dtype=bool)
    if surge:
        inside = (origins + horizon >= surge[0]) & (origins < surge[1])
    return np.array([np.ones_like(inside), inside, ~inside])


def score(errors: Array, sd: Array, overlap: int) -> Array:
    """(scores, forecasters) of normal forecasts with (forecasters, origins) errors, ours first."""
    if not errors.size:
        return np.full((len(_SCORES), len(errors)), np.nan)
    z = errors / sd
    crps = sd * (z * (2 * ndtr(z) - 1) + (np.sqrt(2) * np.exp(-(z**2) / 2) - 1) / np.sqrt(np.pi))
    return np.array(
        [
            np.sqrt(np.mean(errors**2, axis=1)),
            errors.mean(axis=1),
            [equal_accuracy(theirs**2 - errors[0] ** 2, overlap) for theirs in errors],
            np.mean(np.abs(z) <= ndtri(0.5 + BAND / 2), axis=1),
            crps.mean(axis=1),
        ]
    )


def equal_accuracy(gaps: Array, overlap: int) -> float:
    """Diebold and Mariano's two-sided p-value for a zero mean in the `gaps` between two losses.

    The variance is from the slowest cosines, as in Lazarus, Lewis, Stock and Watson (2018), with
    Student's t. There are no more of them than half the stretches of `overlap` origins, since
    forecasts within one share outcomes. NaN if that leaves fewer than two.
    """
    count = len(gaps)
    terms = min(int(0.4 * count ** (2 / 3)), count // (2 * overlap))
    if terms < 2 or count < _LEAST_TESTED or not gaps.any():
        return np.nan
    cosines = np.cos(np.pi * np.outer(np.arange(1, terms + 1), np.arange(count) + 0.5) / count)
    variance = 2 / count * np.mean((cosines @ gaps) ** 2)
    return float(2 * stdtr(terms, -abs(gaps.mean()) / np.sqrt(variance / count)))
