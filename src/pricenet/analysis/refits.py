"""The mode of a changed problem, and how the effect of policy depends on the priors."""

import logging
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import xarray as xr

from pricenet.analysis.series import INFLATION, Series
from pricenet.analysis.shocks import Shocks, innovation_response
from pricenet.config.priors import PriorChange
from pricenet.dsge.model import Array
from pricenet.errors import ConvergenceError, InputError
from pricenet.estimation.modes import search_modes
from pricenet.estimation.problem import Problem, parameter_vectors
from pricenet.labels import mark, variable

logger = logging.getLogger(__name__)

_MONTHS = 49
_FRESH_STARTS = 4


def climb(problem: Problem, start: xr.Dataset | Array | None = None) -> xr.Dataset:
    """The mode uphill from `start`, or from the priors' medians, as in `mode.nc`."""
    try:
        return search_modes(problem, 0, 0, _prior_medians(problem) if start is None else start)
    except ConvergenceError:
        logger.info("the climb found no mode, so the search starts afresh")
        return search_modes(problem, _FRESH_STARTS, 0)


def policy_under(
    problem: Problem, modes: xr.Dataset, changes: Mapping[str, PriorChange]
) -> xr.Dataset:
    """Responses to a tightening that peaks at one point, at the mode under changed priors.

    The climb starts from the best of `modes`, which are the problem's own. A change replaces the
    problem's under the same key.
    """
    shock, series = (
        Shocks(problem.model, problem.system).money,
        Series(problem.model, problem.system),
    )
    if shock is None or "rate" not in series.names:
        raise InputError(
            "The effect of policy needs the observable `rate`, and a shock that is called `mu` or "
            "is in the group `monetary policy`."
        )
    if changes:
        centre = problem.target.natural(modes["centre"].values[0])
        known = dict(zip(problem.target.names, centre, strict=True))
        problem = replace(problem, priors=problem.priors | dict(changes))
        target = problem.target
        start = np.array([known.get(name, np.nan) for name in target.names])
        allowed = (start > target.lower) & (start < target.upper)
        modes = climb(problem, np.where(allowed, start, _prior_medians(problem)))
    fit = problem.likelihood.fit(parameter_vectors(modes)[0])
    assert fit, "a mode has a positive density"
    response = innovation_response(fit.solution, shock, _MONTHS) @ series.matrix
    rate = response[:, series.names.index("rate")]
    if not 1200 * rate.max() > 1e-6:
        raise InputError("A monetary shock never raises the rate here, so it is no tightening.")
    response *= 100 / (1200 * rate.max())
    variables = {
        "rate": variable("horizon", 12 * rate, "points a year", "the interest rate"),
        "price": variable("horizon", response[:, INFLATION].cumsum(), "percent", "the price level"),
        "log_likelihood": variable((), fit.log_likelihood, "logs", "at the mode"),
        "laplace": variable((), modes["log_mass"].values[0], "logs", "log marginal likelihood"),
        "value": variable("parameter", parameter_vectors(modes)[0], "1", "the mode"),
    }
    if "gdp" in series.names:
        variables["gdp"] = variable(
            "horizon", response[:, series.names.index("gdp")], "percent", "GDP"
        )
    coords = {"horizon": np.arange(_MONTHS), "parameter": modes["parameter"].values}
    stated = "; ".join(
        f"{key}: " + ", ".join(f"{k} {x}" for k, x in change.model_dump(exclude_none=True).items())
        for key, change in changes.items()
    )
    return mark(xr.Dataset(variables, coords, {"changes": stated}), problem)


def _prior_medians(problem: Problem) -> Array:
    return np.median(problem.target.draw_prior(np.random.default_rng(0), 1000), axis=0)
