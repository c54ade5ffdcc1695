from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pricenet.dsge import Model, Parameters, single_share_economy
from pricenet.dsge.observables import observables
from pricenet.economy import Economy
from pricenet.paths import RESOURCES


@pytest.fixture(scope="session")
def paper():
    """The 15-sector model, its published mode, and the data that Dynare's value is for."""
    sectors = pd.read_csv(RESOURCES / "carvalho_lee_sectors.csv")
    model = Model(single_share_economy(list(sectors.code), sectors.weight, sectors.stickiness))
    mode = Parameters.from_vector(pd.read_csv(RESOURCES / "dsge/carvalho_lee_mode.csv").value)
    values = pd.read_csv(Path(__file__).parent / "reference/observed.csv").to_numpy()
    months = pd.period_range("1983-01", periods=len(values), freq="M")
    return model, mode, observables(values, months, model.system, model.sectors)


@pytest.fixture(scope="session")
def random_case():
    """A model with an uneven network, and parameters for it."""

    def make(size, seed, **calibration):
        random = np.random.default_rng(seed)
        shares = random.dirichlet(np.ones(size), size) * random.uniform(0, 0.8, (size, 1))
        economy = Economy(
            [f"s{k}" for k in range(size)],
            shares,
            random.dirichlet(3 * np.ones(size)),
            random.uniform(0.05, 0.9, size),
        )
        shocks = 2 * size + 3
        vector = np.r_[
            random.uniform([1.05, 0], [2, 0.2]),
            random.uniform(0.2, 0.98, shocks),
            random.uniform(0.002, 0.05, shocks),
        ]
        return Model(economy, **calibration), Parameters.from_vector(vector)

    return make
