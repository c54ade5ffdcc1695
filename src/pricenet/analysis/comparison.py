"""Marginal likelihoods, and the comparison of estimations by them."""

import hashlib
import warnings
from collections.abc import Mapping

import numpy as np
import xarray as xr
from scipy.special import softmax

from pricenet.analysis.draws import chains_of, warn_of
from pricenet.errors import ConvergenceError, InputError, ResultWarning
from pricenet.estimation.modes import stored_modes
from pricenet.estimation.problem import Problem
from pricenet.inference.marginal import bridge_sampling, laplace
from pricenet.labels import mark, variable

_MEANINGS = {
    "log_marginal_likelihood": "by bridge sampling",
    "standard_error": "Monte Carlo error of the log marginal likelihood",
    "laplace": "log marginal likelihood by Laplace's approximation, summed over the modes",
}


def marginal_likelihood(
    posterior: xr.DataTree, modes: xr.Dataset, evaluations: int = 2000, seed: int = 0
) -> xr.Dataset:
    """The log marginal likelihood of an estimation, by bridge sampling.

    If bridge sampling fails, its value is NaN, with a warning, and Laplace's still stands.

    Args:
        posterior: from `pricenet.estimation.estimate`, or a `posterior.nc` read by
            `store.load_tree`.
        modes: the same estimation's modes, as in `mode.nc`.
        evaluations: of the density, up to half of them at posterior draws and the rest at
            proposals.
        seed: fixes the proposals.

    Returns:
        `log_marginal_likelihood`, its Monte Carlo `standard_error`, and the `laplace`
        approximation, all in logs.
    """
    chains, problem = chains_of(posterior), Problem.behind(posterior)
    if "centre" not in modes or tuple(modes["parameter"].values) != problem.target.names:
        raise InputError("These are not the posterior's modes: give the mode.nc beside it.")
    found, warning = stored_modes(modes), warn_of(posterior)
    try:
        bridged = bridge_sampling(problem.target, found, chains, evaluations, seed)
    except ConvergenceError as error:
        warnings.warn(str(error), ResultWarning, stacklevel=2)
        bridged, warning = (np.nan, np.nan), f"{warning} {error}".strip()
    values = *bridged, laplace(found)
    variables = {
        name: variable((), value, "logs", meaning)
        for (name, meaning), value in zip(_MEANINGS.items(), values, strict=True)
    }
    attrs = {"warning": warning, "data_digest": _digest(problem)}
    return mark(xr.Dataset(variables, attrs=attrs), problem)


def compare_models(results: Mapping[str, xr.Dataset]) -> xr.Dataset:
    """Rank estimations on the same data by their marginal likelihoods.

    Args:
        results: two or more results of `marginal_likelihood`, by name.

    Returns:
        By `estimation`, the best first, those results' variables, the `log_bayes_factor` against
        the best with its `log_bayes_factor_error`, and the `probability` from equal prior odds.
    """
    if len(results) < 2:
        raise InputError("A comparison needs at least two estimations.")
    names = sorted(results, key=lambda name: -float(results[name]["log_marginal_likelihood"]))
    for name in names:
        if np.isnan(results[name]["log_marginal_likelihood"]):
            raise ConvergenceError(f"{name} cannot be compared: {results[name].attrs['warning']}")
        if results[name].attrs["data_digest"] != results[names[0]].attrs["data_digest"]:
            raise InputError(
                f"The estimations {names[0]!r} and {name!r} use different data, so their marginal "
                "likelihoods cannot be compared. Give them the same sample, sectors and series."
            )
    columns = {key: np.array([float(results[name][key]) for name in names]) for key in _MEANINGS}
    level, error = columns["log_marginal_likelihood"], columns["standard_error"]
    variables = {
        key: variable("estimation", columns[key], "logs", _MEANINGS[key]) for key in columns
    }
    variables |= {
        "log_bayes_factor": variable("estimation", level - level[0], "logs", "against the best"),
        "log_bayes_factor_error": variable(
            "estimation", np.r_[0, np.hypot(error[1:], error[0])], "logs", "its Monte Carlo error"
        ),
        "probability": variable("estimation", softmax(level), "share", "from equal prior odds"),
    }
    doubts = [f"{name}: {text}" for name in names if (text := results[name].attrs["warning"])]
    comparison = xr.Dataset(variables, {"estimation": names}, {"warning": " ".join(doubts)})
    return mark(comparison, *results.values())


def _digest(problem: Problem) -> str:
    """Equal for data that differ only in rounding, or in the names and order of sectors."""
    rounded = np.nan_to_num(problem.likelihood.data, nan=np.inf).round(9) + 0.0
    return hashlib.sha256(b"".join(sorted(column.tobytes() for column in rounded.T))).hexdigest()
