"""How much a sample like the data can say about each parameter."""

import numpy as np
import xarray as xr

from pricenet.analysis.draws import Draws
from pricenet.dsge.likelihood import Likelihood
from pricenet.dsge.model import Array
from pricenet.dsge.observables import columns_of
from pricenet.dsge.solution import Solution, stable_solution
from pricenet.errors import InputError
from pricenet.inference.identification import identify
from pricenet.labels import variable

_STEP = 1e-6
_PRIOR_DRAWS = 20_000


def identification(draws: Draws) -> xr.Dataset:
    """A local identification check at the mean of the draws.

    A parameter is weak if the expected information leaves over half of its prior variance.

    Args:
        draws: the parameter draws, with their model and data.

    Returns:
        By `parameter`, that share as `variance_left`, the standard error `data_sd` in the
        parameter's units, its `collinearity` with the others and the `closest` of them. `rank` is
        the information matrix's. The attribute `weak` names the weak parameters, one a line.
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
    plain = {
        entry: f"{name} ({sector})" if parameter.by_sector else name
        for name, parameter in draws.problem.system.parameters.items()
        for entry, sector in zip(parameter.entries, draws.model.economy.names, strict=False)
    }
    labels = "parameter", [plain[name] for name in names]
    result = draws.result(variables, parameter=names, parameter_name=labels)
    return result.assign_attrs(weak="\n".join(names[found.weak]))


def expected_information(likelihood: Likelihood, vector: Array) -> Array:
    """Fisher's information by Whittle's formula, the sum over frequencies of tr(S^-1 dS S^-1 dS).

    The spectrum is S = H H* plus measurement error, with a column of H for each shock. A quarterly
    series counts at the frequencies that it can show, with no allowance for aliasing.
    """
    sample, seen = likelihood.sample, _series_seen(likelihood)
    solution = _solve(likelihood, vector)
    (matrix, rho, sigma), lagged = _reduced_form(solution), len(solution.exposure)
    d_matrix, d_rho, d_sigma = _derivatives(likelihood, vector)
    # Most parameters move one shock's column of H, which spares them the matrix products.
    moved = d_matrix[..., lagged:].any(axis=1) | (d_rho != 0) | (d_sigma != 0)
    narrow = (moved.sum(axis=1) == 1) & ~d_matrix[..., :lagged].any(axis=(1, 2))
    column = moved[narrow].argmax(axis=1)
    d_column, d_matrix = d_matrix[narrow, :, lagged + column], d_matrix[~narrow]

    counts = np.sum(~np.isnan(sample.values), axis=0) * sample.average_of
    months, information = round(counts[seen].mean()), np.zeros((len(vector), len(vector)))
    for cycles in np.arange(1, (months + 1) // 2) / months:
        lag, rows = np.exp(-2j * np.pi * cycles), seen & (cycles * sample.average_of < 0.5)
        inertia = lag * np.linalg.inv(np.eye(lagged) - lag * matrix[:lagged, :lagged])
        states = np.vstack([inertia @ matrix[:lagged, lagged:], np.eye(len(rho))])
        observe, size = matrix[lagged:][rows], sigma / (1 - lag * rho)
        columns = observe @ states
        noise = np.diag((sample.error_sd**2 * sample.average_of)[rows])
        spectrum = (columns * np.abs(size) ** 2) @ columns.conj().T + noise
        whiten = np.linalg.inv(np.linalg.cholesky(spectrum))
        effect = whiten @ np.hstack([observe[:, :lagged] @ inertia, np.eye(len(rows))[rows]])
        columns, d_size = whiten @ columns, (d_sigma + lag * size * d_rho) / (1 - lag * rho)
        adjoint = (columns * size).conj().T

        half = np.empty((len(vector), len(whiten), len(whiten)), complex)  # dH H*, whitened
        half[~narrow] = effect @ d_matrix @ ((states * size) @ adjoint)
        half[~narrow] += (columns * d_size[~narrow, None]) @ adjoint
        slope = (effect @ d_column.T) * size[column] + columns[:, column] * d_size[narrow, column]
        half[narrow] = slope.T[:, :, None] * adjoint[column, None]
        # A Hermitian matrix's real and imaginary parts are orthogonal, so their sum stands for it.
        packed = (half.real + half.imag + (half.real - half.imag).mT).reshape(len(vector), -1)
        information += packed @ packed.T
    return information


def _series_seen(likelihood: Likelihood) -> np.ndarray:
    """The series that have data, but for a total whose parts all have."""
    seen, columns = ~np.all(np.isnan(likelihood.data), axis=0), columns_of(likelihood.system)
    for name, series in likelihood.system.observables.items():
        if series.instead_of in columns and seen[columns[series.instead_of]].all():
            seen[columns[name]] = False
    return seen


def _reduced_form(solution: Solution) -> tuple[Array, Array, Array]:
    """The matrix of (r[t], y[t]) on (r[t-1], s[t]), and the shocks' rho and sigma."""
    lags = solution.transition[: len(solution.exposure)]
    return np.vstack([lags, solution.design]), solution.rho, solution.sigma


def _derivatives(likelihood: Likelihood, vector: Array) -> list[Array]:
    """Of each part of the reduced form, by parameter."""
    slopes = []
    for step in _STEP * np.eye(len(vector)):
        up, down = (_reduced_form(_solve(likelihood, vector + x)) for x in (step, -step))
        slopes.append([(a - b) / (2 * _STEP) for a, b in zip(up, down, strict=True)])
    return [np.array(part) for part in zip(*slopes, strict=True)]


def _solve(likelihood: Likelihood, vector: Array) -> Solution:
    if (solution := stable_solution(likelihood.system, vector)) is None:
        raise InputError(
            "Identification cannot be checked: the model has no unique stationary solution at, or "
            "right beside, these parameters."
        )
    return solution
