from dataclasses import replace

import numpy as np
import pytest
from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

from pricenet import store
from pricenet.analysis import Draws
from pricenet.config.estimation import Estimation, Sampler
from pricenet.dsge import Model, Parameters, simulate
from pricenet.economy import Economy
from pricenet.estimation.modes import search_modes
from pricenet.estimation.pooling import pool
from pricenet.estimation.prepare import prepare
from pricenet.estimation.problem import Problem
from pricenet.estimation.runs import Run
from pricenet.paths import RESOURCES

ERRORS = {"hours": 0.004, "inflation": 0.001}


@pytest.fixture(scope="session")
def model():
    shares = [[0.1, 0.3, 0.2], [0.05, 0.2, 0.1], [0.4, 0.0, 0.3]]
    return Model(Economy(["$x$", "<b>", "=1+1"], shares, [0.2, 0.3, 0.5], [0.6, 0.25, 0.1]))


@pytest.fixture(scope="session")
def parameters():
    random = np.random.default_rng(0)
    vector = np.r_[1.6, 0.05, random.uniform(0.3, 0.9, 9), random.uniform(0.002, 0.02, 9)]
    return Parameters.from_vector(vector)


@pytest.fixture(scope="session")
def draws_of(model, parameters):
    """Draws at the truth, on `complete` data, or with `gaps`, or with gaps and `noise`."""

    def make(kind, count=1, months=60):
        data = simulate(model, parameters, months, seed=1)
        if kind != "complete":
            for name in data:
                data[name][20:25] = np.nan
            data["rate"][-7:] = data["inflation"][-2, 1] = data["consumption"][0, 2] = np.nan
        errors = ERRORS if kind == "noise" else None
        return Draws.at(model, parameters, data, count, measurement_error=errors)

    return make


@pytest.fixture(scope="session")
def extended(model):
    """Draws of the extended model, at its priors' means."""
    model = replace(model, specification="extended")
    return Draws.at(model, {}, simulate(model, {}, 60, seed=2), 2)


@pytest.fixture(scope="session")
def statsmodels_smoother():
    """statsmodels' smoother, run on the data and on `ahead` empty months after them."""

    def smooth(draws, ahead=0):
        solution, likelihood = next(draws.solutions()), draws.problem.likelihood
        size, count = len(solution.transition), len(solution.sigma)
        system = KalmanSmoother(len(solution.design), size, count, tolerance=0)
        system.bind(np.vstack([likelihood.data, np.full((ahead, len(solution.design)), np.nan)]))
        system["design"], system["transition"] = solution.design, solution.transition
        system["selection"] = np.eye(size)[:, -count:] * solution.sigma
        system["state_cov"], system["obs_cov"] = np.eye(count), np.diag(likelihood.error_sd**2)
        system.initialize_stationary()
        return system.smooth()

    return smooth


@pytest.fixture(scope="session")
def tiny_entry():
    data = {"categories": ["MOT", "HLC"], "simulate": {"seed": 0}}
    # Away from its bound, phi_c has no long tail, which a short run would not explore.
    priors = {"phi_c": {"family": "gamma", "mean": 0.04, "sd": 0.005}}
    return {"sample": {"start": "2000-01", "end": "2004-12"}, "data": data, "priors": priors}


@pytest.fixture(scope="session")
def tiny(tiny_entry, tmp_path_factory):
    """The folder of a two-sector estimation that stopped before it converged."""
    folder, asked = tmp_path_factory.mktemp("tiny"), Estimation(**tiny_entry)
    files = {"sectors": str(RESOURCES / "carvalho_lee_sectors.csv")}
    problem = Problem(*prepare(asked.sample, asked.data, asked.model, files), asked.priors, {})
    modes = search_modes(problem, starts=1, seed=0)
    sampler = Sampler(runs=2, warmup=40, draws=90, max_draws=90)
    finished = [Run(problem, modes, sampler, k, folder).sample_own_share() for k in (1, 2)]
    store.save(pool(problem, modes, sampler, finished, folder), folder / "posterior.nc")
    store.save(modes, folder / "mode.nc")
    return folder
