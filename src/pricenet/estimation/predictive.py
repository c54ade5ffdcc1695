"""The groups that ArviZ's `plot_ppc` and `loo` read."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import xarray as xr

from pricenet.dsge.dynamics import replicate
from pricenet.dsge.model import Array
from pricenet.dsge.observables import label_series
from pricenet.dsge.solution import stable_solution
from pricenet.estimation.problem import Problem
from pricenet.labels import variable

# Each costs a pass of the ordinary filter, or the space of a whole sample, so draws are thinned.
_DENSITY_DRAWS, _SIMULATED_DRAWS = 400, 100


def predictive_groups(
    problem: Problem, values: Array, seed: int, threads: int = 1
) -> dict[str, xr.Dataset]:
    """From (runs, draws, parameters) `values`. Each group's `draw` says which it kept."""
    likelihood, system, random = problem.likelihood, problem.system, np.random.default_rng(seed)
    seen = [x for x in system.observables if problem.observables[x].notnull().any()]
    coords = {"chain": np.arange(len(values)), "month": problem.observables["month"].values}

    def simulated(vector: Array) -> Array:
        solution = stable_solution(system, vector)
        assert solution, "a draw has a positive density"
        return replicate(solution, likelihood.sample, random)

    kept = _thinned(values, _SIMULATED_DRAWS)
    samples = np.apply_along_axis(simulated, -1, values[:, kept])
    replicas = label_series(samples, ("chain", "draw", "month"), system, problem.model.sectors)
    replicas = replicas[seen].astype(np.float32).assign_coords(coords | {"draw": kept})

    kept = _thinned(values, _DENSITY_DRAWS)
    with ThreadPoolExecutor(threads) as workers:
        by_month = [list(workers.map(likelihood.by_month, run[kept])) for run in values]
    meaning = "log density of a month's data, given the months before it"
    densities = xr.Dataset(
        {"observables": variable(("chain", "draw", "month"), by_month, "logs", meaning)},
        coords | {"draw": kept},
    )
    # ArviZ takes every variable for a series, so trends and the like are stored as coordinates.
    others = [name for name in problem.observables.data_vars if name not in seen]
    return {
        "observed_data": problem.observables.set_coords(others),
        "posterior_predictive": replicas,
        "log_likelihood": densities.isel(month=~np.isnan(likelihood.data).all(axis=1)),
    }


def _thinned(values: Array, total: int) -> np.ndarray:
    runs, draws, _ = values.shape
    return np.linspace(0, draws, min(draws, -(-total // runs)), endpoint=False).astype(int)
