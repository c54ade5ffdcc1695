"""How much a sample like the data can say about each parameter."""

import numpy as np
import xarray as xr

from pricenet.analysis.draws import Draws
from pricenet.dsge.likelihood import Likelihood
from pricenet.dsge.model import Array
from pricenet.dsge.solution import Solution, stable_solution
from pricenet.errors import InputError
from pricenet.inference.identification import identify
from pricenet.labels import variable

_STEP = 1e-6
_PRIOR_DRAWS = 20_000


def identification(draws: Draws) -> xr.Dataset:
    """A local identification check at the mean of the draws. The attribute `weak` names names.

    A parameter is weak if the expected information leaves over half of its prior variance.
    """
    target, point = draws.problem.target, draws.vectors.mean(axis=0)
    if not np.isfinite(draws.problem.likelihood(point)):
        raise InputError(
            "Identification cannot be checked: at the mean of the draws the model is "
            "indeterminate, explosive or stochastically singular."
        )
    information = expected_information(draws.problem.likelihood, point)
    # Not the standard deviation, which an inverse gamma's far tail decides.
    prior = target.draw_prior(np.random.default_rng(draws.seed), _PRIOR_DRAWS)
    spread = np.ptp(np.quantile(prior, [0.16, 0.84], axis=0), axis=0) / 2
    found, names = identify(information, spread), np.array(target.names)
    by_parameter = {
        "value": (point, "where the check is made"),
        "prior_spread": (spread, "half the width of the prior's central 68%"),
        "data_sd": (found.data_sd, "standard error from the data alone; infinite if unidentified"),
        "variance_left": (found.variance_left, "share of the prior variance that the data leave"),
        "collinearity": (found.collinearity, "multiple correlation with the others' scores"),
        "closest": (names[found.closest], "the parameter whose score is most alike"),
    }
    variables = {
        name: variable("parameter", values, "1", meaning)
        for name, (values, meaning) in by_parameter.items()
    }
    variables["rank"] = variable((), found.rank, "1", "rank of the information matrix")
    result = draws.result(variables, parameter=names)
    return result.assign_attrs(weak="\n".join(names[found.weak]))


def expected_information(likelihood: Likelihood, vector: Array) -> Array:
    """Fisher's information by Whittle's formula, the sum over frequencies of tr(S^-1 dS S^-1 dS).

    The spectrum is S = H H* plus measurement error, with a column h of H for each shock. Every dS
    is a sum of terms d h* + h d*, where d is a derivative of h, so only inner products are needed.
    """
    sigma = _solve(likelihood, vector).sigma
    count = len(sigma)
    # A shock's persistence moves only its own column, so one step serves for all of them.
    steps = np.zeros((3, len(vector)))
    steps[0, 0] = steps[1, 1] = steps[2, 2 : 2 + count] = _STEP
    centre, *nearby = (
        _solve(likelihood, at) for at in (vector, *(vector + steps), *(vector - steps))
    )
    shock = np.tile(np.arange(count), 4)  # the terms of phi_pi, phi_c, each rho and each sigma
    owner = np.eye(len(vector))[np.r_[np.repeat([0, 1], count), 2 : len(vector)]]

    months = round(np.mean(np.sum(~np.isnan(likelihood.data), axis=0)))
    terms = np.zeros((len(shock), len(shock)))
    for lag in np.exp(-2j * np.pi * np.arange(1, (months + 1) // 2) / months):
        columns = _transfer(centre, lag)
        up, down = np.split(np.array([_transfer(solution, lag) for solution in nearby]), 2)
        spectrum = columns @ columns.conj().T + np.diag(likelihood.error_sd**2)
        stacked = np.hstack([columns, *((up - down) / (2 * _STEP)), columns / sigma])
        h, d = np.split(np.linalg.solve(np.linalg.cholesky(spectrum), stacked), [count], axis=1)
        mixed, own = (h.conj().T @ d)[shock], (h.conj().T @ h)[np.ix_(shock, shock)]
        terms += 2 * (mixed * mixed.T + own * (d.T @ d.conj())).real
    return owner.T @ terms @ owner


def _solve(likelihood: Likelihood, vector: Array) -> Solution:
    if (solution := stable_solution(likelihood.system, vector)) is None:
        raise InputError(
            "Identification cannot be checked: the model has no unique stationary solution at, or "
            "right beside, these parameters."
        )
    return solution


def _transfer(solution: Solution, lag: complex) -> np.ndarray:
    """(2K + 2, shocks) H, where the lag operator takes the value `lag`."""
    lagged = len(solution.exposure)
    inertia = np.eye(lagged) - lag * solution.on_lag[:lagged]
    prices = lag * np.linalg.solve(inertia, solution.on_shock[:lagged])
    loading = solution.observed_lag @ prices + solution.observed_shock
    return loading * (solution.sigma / (1 - lag * solution.rho))
