"""A whole estimation in one call, for a notebook."""

import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import xarray as xr
from threadpoolctl import threadpool_limits

from pricenet.config.estimation import Estimation
from pricenet.config.faults import checked
from pricenet.dsge.model import Model
from pricenet.errors import ResultWarning
from pricenet.estimation.modes import search_modes
from pricenet.estimation.pooling import pool
from pricenet.estimation.problem import Problem
from pricenet.estimation.runs import Run


def estimate(
    model: Model,
    observables: xr.Dataset,
    *,
    priors: Mapping[str, Any] | None = None,
    measurement_error: Mapping[str, float] | None = None,
    search: Mapping[str, Any] | None = None,
    sampler: Mapping[str, Any] | None = None,
) -> tuple[xr.Dataset, xr.DataTree]:
    """Find the modes of the DSGE's posterior, and sample it.

    The runs go one after another, and cannot be resumed: use the workflow for a long estimation.
    The keywords are the config's keys of the same names. A missed goal gives a `ResultWarning`.

    Args:
        model: the economy and its specification.
        observables: monthly deviations, as `pricenet.dsge.simulate` gives them. NaN is missing.
        priors: changes by parameter, such as `{"phi_pi": {"fixed": 1.5}}`.
        measurement_error: standard deviations of independent errors, by observable, in its units.
        search: settings of the search for modes, such as `{"starts": 8}`.
        sampler: the sampler's settings, such as `{"runs": 4, "draws": 1000}`.

    Returns:
        The modes and the posterior, as in `mode.nc` and `posterior.nc`.
    """
    given = {"priors": priors, "measurement_error": measurement_error}
    given |= {"search": search, "sampler": sampler, "model": {"specification": model.specification}}
    asked = checked(Estimation, {key: value for key, value in given.items() if value})
    problem = Problem(model, observables, asked.priors, dict(measurement_error or {}))
    with tempfile.TemporaryDirectory() as states, threadpool_limits(1, "blas"):
        folder, modes = Path(states), search_modes(problem, **asked.search.model_dump())
        finished = [
            Run(problem, modes, asked.sampler, k + 1, folder).sample_own_share()
            for k in range(asked.sampler.runs)
        ]
        posterior = pool(problem, modes, asked.sampler, finished, folder)
    if warning := posterior.attrs["warning"]:
        warnings.warn(warning, ResultWarning, stacklevel=2)
    return modes, posterior
