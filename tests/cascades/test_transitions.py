"""Equilibria, against reference values, closed forms and linear solutions."""

from dataclasses import replace

import numpy as np
import pytest

from pricenet.cascades import Numerics, Parameters, Scenario, Shock, TaylorRule, transition
from pricenet.cascades.examples import roundabout
from pricenet.cascades.solver import Model
from pricenet.data.economies import us2021
from pricenet.errors import ConvergenceError, InputError, ResultWarning

SHORT = Numerics(horizon=120)
SHOCKS = [Scenario(money=0.01), Scenario(money=0.1), Scenario(tfp=-0.01), Scenario(tfp=-0.1)]
# Impact inflation and repricing from another implementation, converged in its grid.
REFERENCE = {
    1.0: [(0.00473, 0.1124), (0.08625, 0.6718), (0.00421, 0.1111), (0.07006, 0.5954)],
    0.5: [(0.00358, 0.1079), (0.07556, 0.6002), (0.00619, 0.1195), (0.15994, 0.9646)],
}


@pytest.mark.parametrize("labour_share", REFERENCE)
def test_one_sector_matches_the_reference(labour_share):
    for scenario, expected in zip(SHOCKS, REFERENCE[labour_share], strict=True):
        impact = transition(roundabout(labour_share), scenario).sel(month=0)
        assert (impact["inflation"], impact["frequency"]) == pytest.approx(expected, rel=0.002)


@pytest.mark.parametrize("scenario", SHOCKS)
def test_grid_and_horizon_are_fine_enough(economy, scenario):
    usual, finer, longer = (
        float(transition(economy, scenario, numerics=numerics)["inflation"][0])
        for numerics in (Numerics(), Numerics(grid_step=0.25), Numerics(horizon=800))
    )
    assert finer == pytest.approx(usual, rel=0.002)
    assert longer == pytest.approx(usual, rel=1e-5)


@pytest.mark.parametrize("pricing", ["menu_cost", "calvo"])
def test_money_is_neutral_in_the_long_run(economy, pricing):
    result = transition(economy, Scenario(money=0.1), Parameters(pricing=pricing))
    assert result["gdp"][0] > 0.02
    assert result["sector_price"].values[:, 300] == pytest.approx(0.1, abs=1e-5)
    assert float(result["inflation"].sum()) == pytest.approx(0.1, abs=1e-6)
    assert result["frequency"][300] == pytest.approx(float(result["steady_frequency"]), abs=1e-6)


def test_a_permanent_rise_in_productivity_ends_at_hultens_value(economy):
    result = transition(economy, Scenario(tfp=Shock(0.1, 1, ["goods"])), numerics=SHORT)
    assert float(result["gdp"][-1]) == pytest.approx(0.1 * economy.domar_weight[1], rel=1e-5)


def linear_calvo(economy, discount, money, tfp):
    """Prices from pi_t = slope (cost_t - p_t) + beta pi_{t+1}, stacked over sectors and months."""
    n, months = tfp.shape
    stay = 1 - economy.frequency
    lag, lead = np.eye(months, k=-1), np.eye(months, k=1)
    curvature = (np.eye(months) - discount * lead) @ (np.eye(months) - lag)
    weight = (1 - stay) * (1 - discount * stay)
    matrix = np.kron(np.diag(stay), curvature)
    matrix += np.kron(weight[:, None] * (np.eye(n) - economy.input_share), np.eye(months))
    push = weight[:, None] * (np.outer(economy.labour_share, money) - tfp)
    return np.linalg.solve(matrix, push.ravel()).reshape(n, months)


def test_a_small_calvo_shock_matches_the_linear_solution(economy):
    size, months = 1e-4, 250
    parameters = Parameters(pricing="calvo", trend_inflation=0)
    # Firm-level shocks reweight old prices in the index, which the textbook model leaves out.
    calm = replace(economy, sd=1e-4)
    scenario = Scenario(money=size, tfp=Shock(-size, 0.8, ["goods"]))
    result = transition(calm, scenario, parameters, Numerics(horizon=months, tolerance=1e-12))
    tfp = np.outer([0, -size, 0, 0], 0.8 ** np.arange(months))
    linear = linear_calvo(calm, parameters.discount, np.full(months, size), tfp)
    assert result["sector_price"].values[:, :100] == pytest.approx(linear[:, :100], rel=1e-3)


def test_the_taylor_rule_and_the_euler_equation_hold(economy):
    rule, shock = TaylorRule(), -0.05 / 12
    scenario = Scenario(interest_rate=shock, tfp=Shock(-0.05, 0))
    result = transition(economy, scenario, Parameters(taylor_rule=rule), Numerics(horizon=200))
    rate, inflation, gdp = (result[name].values for name in ("interest_rate", "inflation", "gdp"))
    target = 0.9 * np.append(0, rate[:-1]) + 0.1 * (1.5 * inflation + 0.5 / 12 * gdp)
    assert rate - target == pytest.approx(np.eye(200)[0] * shock, abs=1e-7)
    assert np.diff(gdp) == pytest.approx(rate[:-1] - inflation[1:], abs=1e-12)
    assert abs(gdp[100:]).max() < 1e-5 < abs(gdp[0])


@pytest.mark.parametrize("theta", [0.001, 2.0])
def test_ces_prices_and_sales_match_their_closed_forms(economy, theta):
    parameters = Parameters(consumption_elasticity=theta, input_elasticity=theta)
    flexible = Model(replace(economy, frequency=1.0), parameters)
    solved = flexible.run(Scenario(tfp=Shock(-0.2, sectors=["oil"])), 10)
    # With P = Q, the powers P^(1 - theta) solve a linear system.
    tfp = np.exp(np.array([-0.2, 0, 0, 0]) * (1 - theta))
    power = np.linalg.solve(np.diag(tfp) - economy.input_share, economy.labour_share)
    assert solved.price[:, 0] == pytest.approx(np.log(power) / (1 - theta), abs=1e-7)
    final = economy.consumption_share * power
    shares = economy.input_share * power / (tfp * power)[:, None]
    sales = np.linalg.solve(np.eye(4) - shares.T, final / final.sum())
    assert solved.sales[:, 0] * economy.domar_weight == pytest.approx(sales, rel=1e-6)
    assert solved.consumer_price[0] == pytest.approx(np.log(final.sum()) / (1 - theta), abs=1e-7)


def test_imposing_a_flexible_sectors_own_price_changes_nothing(economy):
    shocked = transition(economy, Scenario(tfp=Shock(-0.3, sectors=["oil"])), numerics=SHORT)
    price = Shock(shocked["sector_price"].sel(sector="oil").values, sectors=["oil"])
    imposed = transition(economy, Scenario(prices=price), numerics=SHORT)
    assert imposed["inflation"].values == pytest.approx(shocked["inflation"].values, abs=1e-7)


def test_an_imposed_sticky_price_keeps_its_steady_repricing(economy):
    result = transition(economy, Scenario(prices=Shock(0.3, sectors=["goods"])), numerics=SHORT)
    assert result["sector_price"].values[1] == pytest.approx(0.3 * 0.9 ** np.arange(120))
    assert result["sector_frequency"].values[1] == pytest.approx(0.15)
    assert result["sector_frequency"][2, 0] > 0.08


@pytest.mark.parametrize("size", [-0.2, 0.2])
@pytest.mark.parametrize("shock", ["money", "tfp"])
def test_shocks_of_twenty_percent_converge(shock, size):
    result = transition(us2021(), Scenario(**{shock: size}), numerics=SHORT)
    assert result["residual"] <= 1e-8
    assert result["frequency"][0] > 0.95


def test_threads_do_not_change_the_result(economy):
    one, three = (
        transition(economy, Scenario(tfp=-0.1), numerics=replace(SHORT, threads=threads))
        for threads in (1, 3)
    )
    assert one["sector_price"].values == pytest.approx(three["sector_price"].values, abs=1e-12)


def test_failures_are_errors_that_give_the_residual(economy):
    with pytest.raises(ConvergenceError, match=r"did not converge: the residual is \d"):
        transition(economy, Scenario(tfp=-0.1), numerics=Numerics(max_iterations=3))
    with pytest.raises(ConvergenceError, match=r"edge of the grid.*residual is \d"):
        transition(roundabout(1), Scenario(tfp=Shock(0.5, 0.7)), numerics=Numerics(grid_width=0.1))
    with pytest.warns(ResultWarning, match="Raise the horizon"):
        transition(economy, Scenario(money=0.02), numerics=Numerics(horizon=5))


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        (lambda: Scenario(tfp=Shock(0.1, sectors=["gas"])), "Unknown sector 'gas'"),
        (lambda: Scenario(prices=0.1), "needs `sectors`"),
        (lambda: Scenario(money=10), "Sizes are in logs"),
        (lambda: Scenario(money=Shock([0.1, np.nan])), "nan in month 1"),
        (lambda: Scenario(money=Shock(np.zeros(500))), "exceeds the horizon"),
        (lambda: Scenario(interest_rate=0.01), "needs a `taylor_rule`"),
    ],
)
def test_bad_scenarios_are_refused(economy, scenario, message):
    with pytest.raises(InputError, match=message):
        transition(economy, scenario())


def test_the_price_level_and_annual_inflation_are_in_percent(economy):
    path = transition(economy, Scenario(money=np.log(1.05)))
    assert path["price_level"][-1] == pytest.approx(5)
    index = np.exp(path["inflation"].to_series().cumsum())
    annual = 100 * (index / index.shift(12, fill_value=1) - 1)
    assert path["annual_inflation"].values == pytest.approx(annual.to_numpy(), abs=1e-10)
