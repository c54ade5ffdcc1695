import pytest

from pricenet.config.estimation import Estimation
from pricenet.estimation.modes import search_modes
from pricenet.estimation.prepare import prepare
from pricenet.estimation.problem import Problem
from pricenet.paths import resolve


@pytest.fixture(scope="session")
def problem_from():
    """The problem that an entry of `estimations` describes."""

    def make(entry, data_dir=None, **more_files):
        asked = Estimation(**entry)
        files = {
            key: resolve(file, data_dir)
            for key, file in (asked.data.files() | asked.model.files()).items()
        }
        files |= more_files
        model, observables = prepare(asked.sample, asked.data, asked.model, files)
        return Problem(model, observables, asked.priors, asked.measurement_error)

    return make


@pytest.fixture(scope="session")
def small_entry():
    truth = "bundled:dsge/carvalho_lee_mode.csv"
    data = {"categories": ["MOT", "HLC"], "simulate": {"truth": truth}}
    return {"sample": {"start": "2000-01", "end": "2004-12"}, "data": data}


@pytest.fixture(scope="session")
def small(problem_from, small_entry):
    """A two-sector problem and its modes."""
    problem = problem_from(small_entry)
    return problem, search_modes(problem, starts=2, seed=0)
