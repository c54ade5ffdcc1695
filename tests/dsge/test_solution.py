from dataclasses import replace

import numpy as np
import pytest
from scipy import linalg

from pricenet.dsge import Model, Parameters, impulse_responses, simulate, single_share_economy
from pricenet.dsge.dynamics import solve
from pricenet.dsge.network import category_input_shares
from pricenet.dsge.observables import as_array
from pricenet.dsge.solution import stable_solution, unit_root_boundary
from pricenet.economy import Economy
from pricenet.errors import InputError


def stable_roots_by_qz(eq):
    size, lagged = eq.lag.shape
    current, lag = eq.current.copy(), np.pad(eq.lag, [(0, 0), (0, size - lagged)])
    zero, one = np.zeros((size, size)), np.eye(size)
    pencil = np.block([[zero, one], [-lag, -current]]), linalg.block_diag(one, eq.lead)
    above, below = linalg.eigvals(*pencil, homogeneous_eigvals=True)
    return int(np.sum(np.abs(above) < np.abs(below)))


def test_one_sector_is_the_textbook_model():
    alpha, beta, frisch, rho, phi_pi, phi_c = 0.8, 0.99, 1.5, 0.6, 1.7, 0.1
    model = Model(single_share_economy(["all"], [1], [alpha], 0), beta, frisch)
    parameters = Parameters(phi_pi=phi_pi, phi_c=phi_c, rho_mu=rho, sigma_mu=1)
    response = impulse_responses(model, parameters, 6).sel(shock="mu")
    kappa = (1 - alpha) * (1 - alpha * beta) / alpha * (1 + frisch)
    scale = rho ** np.arange(6) / ((1 - beta * rho) * (1 - rho + phi_c) + kappa * (phi_pi - rho))
    np.testing.assert_allclose(response["gdp"], -(1 - beta * rho) * scale)
    np.testing.assert_allclose(response["headline_inflation"], -kappa * scale)


@pytest.mark.parametrize("seed", range(4))
def test_determinacy_agrees_with_qz_and_the_taylor_principle(random_case, seed):
    model, parameters = random_case(2 + 2 * seed, seed)
    system, vector = model.system, parameters.to_vector(len(model.sectors))
    slope, bound = unit_root_boundary(system, vector, 0, 1)
    assert bound == 1
    for phi_c in (0, 0.3):
        for margin in (-0.3, -1e-4, 1e-4, 0.3):
            vector[:2] = 1 - slope * phi_c + margin, phi_c
            eq = system.at(vector)[0]
            assert (stable_solution(system, vector) is not None) == (margin > 0)
            assert (stable_roots_by_qz(eq) == len(eq.lead)) == (margin > 0)


def test_simulation_has_the_stationary_covariance(random_case):
    model, parameters = random_case(2, seed=1)
    parameters = replace(parameters, rho_supply=[0.5, 0.8], rho_demand=[0.3, 0.7], rho_a=0.6)
    solution, data = solve(model, parameters), simulate(model, parameters, 40_000, seed=0)
    expected = solution.design @ solution.covariance @ solution.design.T
    scale = np.outer(*[np.sqrt(expected.diagonal())] * 2)
    measured = np.cov(as_array(data, model.system, model.sectors).T)
    np.testing.assert_allclose(measured / scale, expected / scale, atol=0.05)
    assert data.attrs["simulated"]


def test_money_is_neutral_in_the_long_run(random_case):
    model, _ = random_case(4, seed=2, policy="money")
    response = impulse_responses(model, Parameters(rho_mu=0, sigma_mu=1), 600).sel(shock="mu")
    np.testing.assert_allclose(response["gdp"] + response["headline_inflation"].cumsum(), 1)
    np.testing.assert_allclose(response["price"][-1], 1, atol=1e-6)


def test_indeterminacy_is_an_error_outside_the_likelihood(paper):
    with pytest.raises(InputError, match="Taylor principle"):
        simulate(paper[0], Parameters(phi_pi=0.5), 10, seed=0)


def test_a_model_survives_storage(random_case):
    model, _ = random_case(3, seed=0, segmented_labour=False, inverse_frisch=1.0)
    restored = Model.from_dataset(model.to_dataset())
    assert (restored.segmented_labour, restored.inverse_frisch) == (False, 1.0)
    np.testing.assert_array_equal(*(solve(x, {}).design for x in (restored, model)))


def test_an_upstream_industry_passes_on_its_costs():
    # Steel sells only to cars. It buys 20% from itself and 40% from power.
    shares = [[0, 0.1, 0.5], [0, 0, 0], [0, 0.4, 0.2]]
    industries = Economy(["cars", "power", "steel"], shares, [0.6, 0.4, 0], [0.5] * 3)
    spending = np.array([[60.0, 10, 0], [0, 30, 0]])  # categories: driving, heating
    result, substituted = category_input_shares(industries, spending, 0.1)
    power_in_cars = 0.1 + 0.5 * 0.4 / (1 - 0.2)
    np.testing.assert_allclose(result, [np.array([0.25, 0.75]) * power_in_cars * 6 / 7, [0, 0]])
    assert substituted == ("steel",)
