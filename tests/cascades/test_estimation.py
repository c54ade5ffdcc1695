"""An episode's estimated scalars, their emulator and error process, and the bands."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy import signal, stats

from pricenet import store
from pricenet.cascades import Check, Driver, Episode, Numerics, Parameters
from pricenet.cascades.driven import INFLATION, Driven
from pricenet.episodes import decompose_with_bands, estimate_episode
from pricenet.episodes.emulator import Emulator
from pricenet.episodes.residuals import Residuals, stationary_sd
from pricenet.episodes.scalars import with_scalars
from pricenet.errors import InputError, ResultWarning
from pricenet.inference.diagnostics import load_arviz
from pricenet.inference.ensembles import sample_ensembles
from pricenet.inference.priors import prior
from pricenet.report.episodes import episode_exhibits

TRUTH = {
    "oil_contract_months": 5,
    "input_elasticity": 0.3,
    "error_sd": 0.0004,
    "error_persistence": 0.7,
    "error_overlap": 0.5,
}
TRAINING, FREE = ("2021-01", "2027-12"), ["oil", "input_elasticity"]
QUICK = Numerics(lookahead=12, tolerance=1e-4, threads=1)


def errors(rng, months, sd, persistence, overlap):
    moving = np.r_[1, np.zeros(11), -overlap]
    return signal.lfilter(moving, [1, -persistence], rng.normal(0, sd, months + 100))[100:]


@pytest.fixture(scope="module")
def simulated(economy, level):
    rng = np.random.default_rng(0)
    oil = level(signal.lfilter([1], [1, -0.95], rng.normal(0, 0.15, 108)))
    episode = Episode(
        start="2021-01",
        end="2028-12",
        warm_up=12,
        prices={"oil": Driver(oil, ["oil"], contract_months=TRUTH["oil_contract_months"])},
        checks={"oil": Check(oil, ["oil"])},
        baseline="surprise",
        parts="nominal",
        persistence=1,
        note="Made for a test.",
    )
    true = Driven(economy, episode, Parameters(input_elasticity=TRUTH["input_elasticity"]), QUICK)
    annual = true.outcomes()[INFLATION] + errors(rng, 96, *list(TRUTH.values())[2:])
    logs = np.r_[np.zeros(12), annual].reshape(-1, 12).cumsum(axis=0).ravel()
    observed = pd.Series(np.exp(logs), pd.period_range("2020-01", "2028-12", freq="M"))
    return replace(episode, observed=observed, prices={"oil": Driver(oil, ["oil"])})


@pytest.fixture(scope="module")
def posterior(economy, simulated):
    return estimate_episode(economy, simulated, TRAINING, FREE, None, QUICK, ensembles=2)


@pytest.fixture(scope="module")
def result(economy, simulated, posterior):
    return decompose_with_bands(economy, simulated, posterior, None, QUICK, ())


def test_known_scalars_are_recovered(posterior):
    assert posterior["r_hat"].max() < 1.01
    assert posterior["emulator_error"] < 0.1 * TRUTH["error_sd"]
    for name, truth in TRUTH.items():
        draws = posterior["posterior"][name]
        low, _, high = posterior["prior_quantile"].sel(scalar=name)
        assert abs(draws.mean() - truth) < 3 * draws.std() < (high - low) / 2, name


def test_arviz_opens_the_file(posterior, tmp_path):
    store.save(posterior, tmp_path / "posterior.nc")
    arviz = load_arviz()
    found = arviz.rhat(arviz.from_netcdf(tmp_path / "posterior.nc"))
    assert [float(found[name]) for name in TRUTH] == pytest.approx(posterior["r_hat"].values)


def test_later_data_are_not_fitted_and_a_short_run_warns(economy, simulated):
    spoilt = simulated.observed.where(simulated.observed.index <= "2022-12", 7.0)
    runs = []
    for episode in (simulated, replace(simulated, observed=spoilt)):
        with pytest.warns(ResultWarning) as caught:
            options = {"ensembles": 2, "steps": 40, "priors": {"oil": {"lower": 3, "upper": 8}}}
            training = ("2021-01", "2022-12")
            runs.append(
                estimate_episode(economy, episode, training, ["oil"], None, QUICK, **options)
            )
        assert any("raise `steps`" in str(warning.message) for warning in caught)
    xr.testing.assert_allclose(*(run["posterior"].to_dataset() for run in runs))


def test_bands_are_those_of_solving_each_draw(economy, simulated, posterior, result):
    driven, draws = Driven(economy, simulated, None, QUICK), posterior["posterior"].to_dataset()
    table = draws.to_dataframe()[list(TRUTH)[:2]].sample(30, random_state=0)
    solved = np.array(
        [with_scalars(driven, row).outcomes()[INFLATION] for row in table.to_dict("records")]
    )
    low, middle, high = result["inflation_band"].values
    assert np.median((high - low) / (3.29 * solved.std(axis=0))) == pytest.approx(1, abs=0.25)
    assert (abs(middle - solved.mean(axis=0)) < solved.std(axis=0)).all()
    low, _, high = result["predictive_band"]
    observed = result["observed_inflation"]
    assert 0.8 < ((low < observed) & (observed < high)).mean() < 1


def test_exhibits_say_what_was_fitted(result, tmp_path):
    store.save(result, tmp_path / "result.nc")
    episode_exhibits("mine", store.load(tmp_path / "result.nc")).write(tmp_path)
    items = {i.get("name"): i for i in json.loads((tmp_path / "index.json").read_text())["items"]}
    assert {"bands", "estimates", "checks", "check_errors", "errors"} < items.keys()
    caption = items["what_drove_inflation"]["caption"]
    assert "Made for a test. Fitted to 2021-01 to 2027-12 alone: oil contract months" in caption


def test_the_error_process_against_its_covariance_and_a_simulation():
    rng, scalars = np.random.default_rng(1), np.array([[0.3, 0.9, 0.6]])
    residuals = errors(rng, 40, *scalars[0])
    moving = np.eye(39, 51, k=12) - 0.6 * np.eye(39, 51)
    normal = stats.multivariate_normal(cov=0.3**2 * moving @ moving.T)
    found = Residuals(40).log_likelihood(residuals[None], scalars)
    assert found == pytest.approx(normal.logpdf(residuals[1:] - 0.9 * residuals[:-1]))
    assert stationary_sd(scalars) == pytest.approx(errors(rng, 10**5, *scalars[0]).std(), rel=0.02)


def test_the_emulator_is_exact_for_its_own_terms():
    def polynomial(x):
        return np.array([x[0] ** 5 - x[1] ** 2 * x[2], 1 + x[0] * x[2]])

    points = np.random.default_rng(0).uniform(-1, 1, (5, 3))
    assert Emulator(polynomial, 3, 6)(points) == pytest.approx(polynomial(points.T).T)


def test_ensembles_find_a_conjugate_posterior():
    priors = [prior("gamma", 2, 1), prior("beta", 0.5, 0.5 / 5**0.5)]  # shapes (4, rate 2), (2, 2)
    draws, _ = sample_ensembles(
        lambda x: 6 * np.log(x[:, 0]) - 3 * x[:, 0] + 4 * np.log(x[:, 1]), priors, 2, 400, 0
    )
    exact = [stats.gamma(10, scale=1 / 5), stats.beta(6, 2)]
    for found, law in zip(draws.reshape(-1, 2).T, exact, strict=True):
        assert stats.kstest(found, law.cdf).statistic < 0.04


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"training": ("2019-01", "2025-12")}, "estimate.training: 2019-01 to 2025-12 is not"),
        ({"training": ("2021-01", "2028-12")}, "estimate.training.*outside the data.*2028-01"),
        ({"training": ("2021-01", "2021-12")}, "estimate.training: needs 24 months"),
        ({"free": ["gas"]}, "estimate.free: 'gas'"),
        ({"priors": {"food": {"mean": 3}}}, "estimate.priors: 'food'"),
        ({"priors": {"oil": {"mean": -3}}}, "estimate.priors.oil: no gamma"),
    ],
)
def test_refusals(economy, simulated, change, message):
    episode = replace(simulated, observed=simulated.observed[:"2027-12"])
    with pytest.raises(InputError, match=message):
        estimate_episode(economy, episode, **{"training": TRAINING, "free": FREE} | change)
