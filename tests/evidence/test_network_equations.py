"""The DSGE's matrices against derivatives of the non-linear economy, written here in levels."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import root

from pricenet.dsge import Model, Parameters, single_share_economy
from pricenet.economy import Economy

K = 4


def ces(shares, appeal, price, eta):
    """A bundle's price, and the quantity of each good in one unit of it."""
    weight = shares * appeal / (shares @ appeal)
    index = (weight @ price ** (1 - eta)) ** (1 / (1 - eta))
    return index, weight * (price / index) ** -eta


class Levels:
    """Labour and goods markets at given prices. In the steady state, prices and wages are one."""

    def __init__(self, model):
        self.model = model
        self.delta = model.economy.input_share.sum(axis=1)
        self.mix = np.array([row / row.sum() if row.any() else np.full(K, 1 / K)
                             for row in model.economy.input_share])  # fmt: skip
        # Productivity at which cost is one over the markup, with unit factor prices.
        markup = model.variety_elasticity / (model.variety_elasticity - 1)
        self.technology = markup / (self.delta**self.delta * (1 - self.delta) ** (1 - self.delta))
        self.steady_hours = np.full(K, 0.2)  # a first guess
        self.steady_hours = self.solve(np.zeros(3 * K + 5), lambda hours, c: np.ones(K))[0]

    def wage(self, hours, consumption):
        steady = self.steady_hours
        effort = hours / steady if self.model.segmented_labour else hours.sum() / steady.sum()
        return effort**self.model.inverse_frisch * consumption * np.ones(K)

    def solve(self, point, wage):
        """`point` is (x, s) in logs. Gives hours, real costs, real prices and consumption."""
        model, delta, eta = self.model, self.delta, self.model.sector_elasticity
        x, (_, _, aggregate), supply, appeal = np.split(np.exp(point), [K + 2, K + 5, 2 * K + 5])
        nominal, consumption = np.r_[x[: K - 1], 1], x[K - 1]
        level, basket = ces(model.economy.consumption_share, appeal, nominal, eta)
        price = nominal / level
        bundles = [ces(shares, appeal, price, eta) for shares in self.mix]
        input_price, recipe = map(np.array, zip(*bundles, strict=True))

        def produce(hours):
            pay = wage(hours, consumption) * hours
            inputs = delta / (1 - delta) * pay / input_price
            output = self.technology * aggregate * supply * hours ** (1 - delta) * inputs**delta
            return output, inputs, pay + input_price * inputs

        def excess(log_hours):
            output, inputs, _ = produce(np.exp(log_hours))
            return np.log(output / (consumption * basket + inputs @ recipe))

        # At fixed prices there is a second, distant root, so start from the steady state.
        found = root(excess, np.log(self.steady_hours), tol=1e-13)
        assert np.abs(found.fun).max() < 1e-12
        output, _, cost = produce(hours := np.exp(found.x))
        return hours, cost / output, price, consumption * basket

    def derivatives(self, step=1e-5):
        """Of log total hours, real costs, real prices and consumption, in (x, s)."""

        def logs(point):
            hours, *others = self.solve(point, self.wage)
            return np.log(np.concatenate([[hours.sum()], *others]))

        slopes = [(logs(move) - logs(-move)) / (2 * step) for move in step * np.eye(3 * K + 5)]
        return np.split(np.transpose(slopes), [1, K + 1, 2 * K + 1])


def network(seed):
    """Unequal rows, with a missing link and a sector that buys nothing."""
    random = np.random.default_rng(seed)
    shares = random.dirichlet(np.ones(K), K) * random.uniform(0.3, 0.85, (K, 1))
    shares[0, 2] = shares[1] = 0
    return Economy(list("abcd"), shares, random.dirichlet(np.full(K, 3)), [0.1, 0.25, 0.6, 1.0])


PAPER = Model(single_share_economy(list("abcd"), [1, 2, 3, 4], [0.9, 0.75, 0.4, 0.2]))
MODELS = {
    "paper": PAPER,
    "network": Model(network(0)),
    "other_elasticities": Model(
        network(1), inverse_frisch=0.7, variety_elasticity=3.5, sector_elasticity=0.4
    ),
    "linear_disutility": Model(network(2), inverse_frisch=0),
}


@pytest.mark.parametrize("segmented", [True, False])
@pytest.mark.parametrize("name", MODELS)
def test_matrices_are_the_derivatives_of_the_non_linear_economy(name, segmented):
    model = replace(MODELS[name], segmented_labour=segmented)
    hours, cost, price, consumption = Levels(model).derivatives()
    eq = model.system.at(Parameters().to_vector(K))[0]
    inflation = np.eye(3 * K + 5)[K]
    last_price = price[:, : K - 1]

    observed = np.hstack([eq.observe, eq.observe_shock])
    expected = np.vstack([hours, price + inflation, consumption])
    np.testing.assert_allclose(observed[1:], expected, atol=1e-6)
    np.testing.assert_allclose(eq.observe_lag[2 : K + 2], -last_price, atol=1e-6)

    # alpha (pi_k - beta pi_k') = (1 - alpha)(1 - alpha beta)(cost - price), pi_k = pi + d price.
    alpha, beta = 1 - model.economy.frequency[:, None], model.discount
    slope = (1 - alpha) * (1 - alpha * beta)
    now = alpha * (inflation + price + beta * price) - slope * (cost - price)
    np.testing.assert_allclose(np.hstack([eq.current, eq.shock])[:K], now, atol=1e-6)
    ahead = np.hstack([eq.lead, eq.next_shock])[:K]
    np.testing.assert_allclose(ahead, -alpha * beta * (inflation + price), atol=1e-6)
    np.testing.assert_allclose(eq.lag[:K], -alpha * last_price, atol=1e-6)


def test_firm_specific_labour_has_the_optimal_price_of_section_3_3_2():
    hours, _, price, _ = Levels(PAPER).derivatives()
    delta, phi, eta, theta, psi = 0.7, 2, 2, 6, 0.7 * 5 / 6
    unit = np.eye(3 * K + 5)
    c, a, supply, raw_demand = unit[K - 1], unit[K + 4], unit[K + 5 : 2 * K + 5], unit[2 * K + 5 :]
    demand = raw_demand - PAPER.economy.consumption_share @ raw_demand
    z = (1 + phi) * hours + c
    optimal = (  # relative to the price level, with m = p + c
        (1 - delta) * (1 + phi - psi * phi) * c
        + (1 - delta) * phi * ((theta - eta) * price + psi * z + demand)
        - (1 + phi) * (a + supply)
    ) / (1 + delta * phi + (1 - delta) * phi * theta)

    eq = replace(PAPER, firm_specific_labour=True).system.at(Parameters().to_vector(K))[0]
    alpha, beta = 1 - PAPER.economy.frequency[:, None], PAPER.discount
    slope = (1 - alpha) * (1 - alpha * beta)
    now = alpha * (unit[K] + price + beta * price) - slope * (optimal - price)
    np.testing.assert_allclose(np.hstack([eq.current, eq.shock])[:K], now, atol=1e-6)


def test_the_non_linear_economy_has_the_papers_equation_7():
    hours, cost, price, sector_c = Levels(PAPER).derivatives()
    delta, phi, eta, psi = 0.7, 2, 2, 0.7 * 5 / 6
    unit = np.eye(3 * K + 5)
    c, a, supply, raw_demand = unit[K - 1], unit[K + 4], unit[K + 5 : 2 * K + 5], unit[2 * K + 5 :]
    demand = raw_demand - PAPER.economy.consumption_share @ raw_demand
    z = (1 + phi) * hours + c
    share = (1 - delta) / (1 + delta * phi)
    bracket = (
        (share * phi + 1 / eta) * sector_c
        + (share * (1 - psi * phi) - 1 / eta) * c
        + share * psi * phi * z
        - (1 + phi) / (1 + delta * phi) * (a + supply)
        - demand / eta
    )
    np.testing.assert_allclose(cost - price, bracket, atol=1e-6)
