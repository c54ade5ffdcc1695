from dataclasses import replace

import numpy as np
import pytest
from scipy import linalg, stats

from pricenet.dsge import Parameters, exact, general, log_likelihood, simulate
from pricenet.dsge.dynamics import solve
from pricenet.dsge.kalman import filter_months
from pricenet.dsge.likelihood import Likelihood
from pricenet.dsge.observables import as_array
from pricenet.dsge.parameters import as_vector
from pricenet.dsge.statespace import StateSpace
from pricenet.dsge.unknowns import find_unknowns
from pricenet.economy import Economy
from pricenet.errors import InputError

DYNARE = 34163.732547  # printed by reference/multisector.mod under Dynare 5.3
ERRORS = {"hours": 0.002, "inflation": 0.001}


def with_gaps(data, seed):
    """Scattered gaps, a stretch with nothing, a ragged end and an incomplete first month."""
    random = np.random.default_rng(seed)
    data = data.copy(deep=True)
    for series in data.data_vars.values():
        series.values[random.uniform(size=series.shape) < 0.05] = np.nan
        series.values[8:11] = np.nan
    data["rate"].values[-4:] = data["inflation"].values[0, -1] = np.nan
    return data


@pytest.mark.parametrize("method", ["fast", "kalman"])
def test_matches_dynare_at_the_published_mode(paper, method):
    assert log_likelihood(*paper, method=method) == pytest.approx(DYNARE, abs=1e-4)


def test_a_network_of_identical_rows_is_the_papers_model(paper):
    model, mode, data = paper
    weight = model.economy.consumption_share
    rows = Economy(
        model.sectors, np.outer(np.full(15, 0.7), weight), weight, model.economy.frequency
    )
    assert log_likelihood(replace(model, economy=rows), mode, data) == pytest.approx(
        DYNARE, abs=1e-6
    )


@pytest.mark.parametrize("size", [1, 2, 3, 5, 8, 13, 21, 30])
@pytest.mark.parametrize("kind", ["complete", "gaps", "errors"])
def test_all_routes_agree(random_case, size, kind):
    model, parameters = random_case(size, seed=size, segmented_labour=size % 2 == 1)
    data = simulate(model, parameters, 30, seed=1)
    data = data if kind == "complete" else with_gaps(data, size)
    likelihood = Likelihood(model, data, ERRORS if kind == "errors" else None)
    vector = parameters.to_vector(size)
    solution, expected = solve(model, parameters), likelihood.by_month(vector).sum()
    special = exact.fit(solution, find_unknowns(likelihood.data, likelihood.error_sd))
    other = general.fit(solution, likelihood.layout)
    assert np.isfinite(expected)
    for value in (likelihood(vector), special.log_likelihood, other.log_likelihood):
        assert value == pytest.approx(expected, abs=1e-5)
    np.testing.assert_allclose(special.states(), other.states(), atol=1e-7)
    np.testing.assert_allclose(special.gradient(), other.gradient(), rtol=1e-5, atol=1e-3)


@pytest.mark.parametrize("gap", [1e-2, 1e-4, 1e-6, 1e-8, 1e-10, 0])
def test_the_general_route_takes_over_near_equal_persistences(paper, gap):
    model, _, data = paper
    likelihood = Likelihood(model, data.isel(month=slice(60)), {"hours": 0.002})
    vector = Parameters().to_vector(15)
    assert isinstance(likelihood.fit(paper[1].to_vector(15)), exact.Fit)
    vector[2:35] = 0.9 + gap * np.linspace(-1, 1, 33)
    assert np.isfinite(likelihood(vector))
    assert likelihood(vector) == pytest.approx(likelihood.by_month(vector).sum(), abs=1e-5)


def test_drawn_states_have_the_conditional_distribution_with_quarterly_series(random_case):
    model = replace(random_case(2, seed=0)[0], specification="extended")
    solution, data = solve(model, {}), simulate(model, {}, 44, seed=0, start="2000-02")
    quarterly = data["hours"].rolling(month=3).mean().where(data["month.month"] % 3 == 0)
    data["hours"] = quarterly.assign_attrs(average_of=3)
    likelihood = Likelihood(model, data, {"hours": 0.001})
    fit, random = likelihood.fit(as_vector(model.system, {})), np.random.default_rng(0)
    draws = np.array([fit.states(random) for _ in range(600)])
    np.testing.assert_allclose(
        (draws @ solution.design.T)[-1, :, 2:], likelihood.data[:, 2:], atol=1e-9
    )
    _, (mean,), (covariance,) = filter_months(StateSpace.of(solution), likelihood.sample, last=1)
    kept, lagged = model.system.persistent, len(solution.exposure)
    np.testing.assert_allclose(fit.states()[-1, lagged + kept], mean[lagged:], atol=1e-9)
    sd = np.sqrt(covariance.diagonal()[lagged:])
    np.testing.assert_allclose(draws[:, -1, lagged + kept].std(axis=0), sd, rtol=0.12)
    assert (np.abs(draws[:, -1, lagged + kept].mean(axis=0) - mean[lagged:]) < 0.15 * sd).all()


def test_total_consumption_stands_in_only_where_the_sectors_are_missing(random_case):
    model = replace(random_case(3, seed=0)[0], specification="extended")
    data, vector = simulate(model, {}, 40, seed=0), as_vector(model.system, {})
    both = data.assign(
        total_consumption=("month", data["consumption"].values @ model.economy.consumption_share)
    )
    assert Likelihood(model, both)(vector) == pytest.approx(
        Likelihood(model, data)(vector), abs=1e-7
    )
    both["consumption"] = both["consumption"] * np.nan
    likelihood = Likelihood(model, both)
    fit = likelihood.fit(vector)
    sectoral = (fit.states() @ fit.solution.design.T)[:, 5:8]
    np.testing.assert_allclose(
        sectoral @ model.economy.consumption_share, both["total_consumption"], atol=1e-9
    )


def test_equals_the_normal_density_of_the_stacked_sample(random_case):
    model, parameters = random_case(3, seed=0)
    data, solution = with_gaps(simulate(model, parameters, 14, seed=0), 0), solve(model, parameters)
    transition, design = solution.transition, solution.design
    state = linalg.solve_discrete_lyapunov(transition, np.diag(np.r_[0, 0, solution.sigma**2]))
    lags = [design @ np.linalg.matrix_power(transition, k) @ state @ design.T for k in range(14)]
    joint = np.block(
        [[lags[t - s] if t >= s else lags[s - t].T for s in range(14)] for t in range(14)]
    )
    stacked = as_array(data, model.system, model.sectors).ravel()
    seen = ~np.isnan(stacked)
    expected = stats.multivariate_normal(cov=joint[np.ix_(seen, seen)]).logpdf(stacked[seen])
    assert log_likelihood(model, parameters, data) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(("size", "errors"), [(1, None), (2, None), (4, None), (3, ERRORS)])
def test_gradient_equals_finite_differences(random_case, size, errors):
    model, parameters = random_case(size, seed=10 + size)
    likelihood = Likelihood(model, with_gaps(simulate(model, parameters, 40, seed=2), 3), errors)
    vector = parameters.to_vector(size)
    steps = np.diag(1e-5 * vector)
    expected = [(likelihood(vector + h) - likelihood(vector - h)) / 2e-5 for h in steps]
    elasticities = likelihood.with_gradient(vector)[1] * vector
    np.testing.assert_allclose(elasticities, expected, rtol=1e-5, atol=1e-4)


def test_a_flexible_sector_needs_no_special_case(random_case):
    model, parameters = random_case(3, seed=4)
    model = replace(model, economy=replace(model.economy, frequency=[1, 0.3, 0.1]))
    data = simulate(model, parameters, 30, seed=0)
    slow = log_likelihood(model, parameters, data, method="kalman")
    assert np.isfinite(slow)
    assert log_likelihood(model, parameters, data) == pytest.approx(slow, abs=1e-5)


@pytest.mark.parametrize("method", ["fast", "kalman"])
@pytest.mark.parametrize(
    "change",
    [
        {"phi_pi": 0.9},
        {"rho_a": 1.0},
        {"sigma_supply": 0.0},
        {"phi_pi": np.nan},
        dict.fromkeys(("rho_mu", "rho_gamma", "rho_a", "rho_supply", "rho_demand"), 0.7),
    ],
    ids=["indeterminate", "unit root", "no shock", "not a number", "singular at the prior mean"],
)
def test_impossible_draws_have_zero_density(paper, change, method):
    model, mode, data = paper
    assert log_likelihood(model, replace(mode, **change), data, method=method) == -np.inf


def test_absurd_draws_never_raise_or_beat_the_truth(random_case):
    model, parameters = random_case(3, seed=5)
    likelihood = Likelihood(model, simulate(model, parameters, 60, seed=0))
    random, at_truth = np.random.default_rng(0), likelihood(parameters.to_vector(3))
    for _ in range(300):
        rho = 1 - 10 ** random.uniform(-16, 0.3, 9)
        vector = np.r_[10 ** random.uniform(-2, 8, 2), rho, 10 ** random.uniform(-12, 12, 9)]
        assert likelihood.with_gradient(vector)[0] < at_truth


def test_bad_arguments_are_named(paper):
    model, mode, data = paper
    with pytest.raises(InputError, match="lack the series hours"):
        log_likelihood(model, mode, data.drop_vars("hours"))
    with pytest.raises(InputError, match="lack the sectors MOT"):
        log_likelihood(model, mode, data.drop_sel(sector="MOT"))
    with pytest.raises(InputError, match="rho_supply has 2 values, and needs 15"):
        log_likelihood(model, Parameters(rho_supply=[0.5, 0.5]), data)
    with pytest.raises(InputError, match=r"measurement_error\.wages"):
        log_likelihood(model, mode, data, measurement_error={"wages": 1})
