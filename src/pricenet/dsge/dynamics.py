"""Simulation and impulse responses."""

import numpy as np
import pandas as pd
import xarray as xr

from pricenet.dsge.filter_kernels import accumulate
from pricenet.dsge.general import symmetric_root
from pricenet.dsge.model import Array, Model
from pricenet.dsge.observables import Sample, label_series, observables
from pricenet.dsge.parameters import Given, as_vector
from pricenet.dsge.solution import Solution, stable_solution, why_unsolved
from pricenet.errors import InputError
from pricenet.labels import mark, variable
from pricenet.limits import check_months


def solve(model: Model, parameters: Given) -> Solution:
    """The model's unique stationary solution; an error if it has none."""
    vector = as_vector(model.system, parameters)
    solution = stable_solution(model.system, vector)
    if solution is None:
        cause = why_unsolved(model.system, vector)
        raise InputError(
            f"The model has no unique stationary solution at these parameters: {cause}."
        )
    return solution


def simulate(
    model: Model, parameters: Given, months: int, *, seed: int, start: str = "2000-01"
) -> xr.Dataset:
    """Draw observables from the model's stationary distribution.

    Args:
        model: the economy and its specification.
        parameters: `Parameters`, or a dict by name. Those left out take their priors' means.
        months: the length of the sample.
        seed: fixes the shocks.
        start: the first month.

    Returns:
        Each observable by `month`, and by `sector` where it has one, marked as simulated. They are
        deviations from the steady state, in logs, with rates per month.
    """
    check_months(months, "months")
    values = simulate_series(solve(model, parameters), months, np.random.default_rng(seed))
    dates = pd.period_range(start, periods=months, freq="M")
    series = observables(values, dates, model.system, model.sectors)
    return mark(series, model, simulated=["data drawn from the DSGE"])


def simulate_series(
    solution: Solution, months: int, random: np.random.Generator, state: Array | None = None
) -> Array:
    """(months, series) observables in the months after `state`, or after a stationary draw."""
    lagged = len(solution.exposure)
    if state is None:
        root = symmetric_root(solution.covariance)
        state = root @ random.standard_normal(len(root))
    states = np.zeros((months + 1, len(state)))
    states[0] = state
    states[1:, lagged:] = solution.sigma * random.standard_normal((months, len(solution.sigma)))
    return accumulate(states, solution.transition.T.copy(), False)[1:] @ solution.design.T


def replicate(solution: Solution, sample: Sample, random: np.random.Generator) -> Array:
    """Simulated data with the sample's length, gaps, averaging and measurement error."""
    early = int(sample.average_of.max()) - 1
    months = simulate_series(solution, early + len(sample.values), random)
    averages = np.lib.stride_tricks.sliding_window_view(months, early + 1, axis=0).mean(axis=-1)
    values = np.where(sample.average_of > 1, averages, months[early:])
    if sample.error_sd.any():
        values += sample.error_sd * random.standard_normal(values.shape)
    return np.where(np.isnan(sample.values), np.nan, values)


def impulse_responses(model: Model, parameters: Given, months: int = 60) -> xr.Dataset:
    """Responses to an innovation of one standard deviation, by `shock` and `horizon` from 0.

    Args:
        model: the economy and its specification.
        parameters: `Parameters`, or a dict by name. Those left out take their priors' means.
        months: the number of horizons.

    Returns:
        Each observable, and from them the sectoral `price` level, `headline_inflation` and total
        consumption as `gdp`. All are in logs, with rates per month.
    """
    check_months(months, "months")
    values, dims = response_series(solve(model, parameters), months), ("shock", "horizon")
    responses = label_series(values, dims, model.system, model.sectors)
    sectoral = {name: x.values for name, x in responses.items() if "sector" in x.dims}
    weight = model.economy.consumption_share
    if "inflation" in sectoral:
        price, total = sectoral["inflation"].cumsum(axis=1), sectoral["inflation"] @ weight
        responses["price"] = variable((*dims, "sector"), price, "logs", "sectoral price")
        responses["headline_inflation"] = variable(dims, total, "logs per month", "inflation")
    if "consumption" in sectoral:
        total = sectoral["consumption"] @ weight
        responses["gdp"] = variable(dims, total, "logs", "total consumption")
    return mark(responses.assign_coords(shock=list(model.shocks), horizon=range(months)), model)


def response_series(solution: Solution, months: int) -> Array:
    """(shocks, months, series) responses of the observables to one standard deviation."""
    count = len(solution.sigma)
    states = np.hstack([np.zeros((count, len(solution.exposure))), np.diag(solution.sigma)])
    responses = np.empty((count, months, len(solution.design)))
    for month in range(months):
        responses[:, month] = states @ solution.design.T
        states = states @ solution.transition.T
    return responses
