"""Shaped drivers, surprises as the baseline, nominal parts, further variants and checks."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from pricenet.cascades import (
    Check,
    Driver,
    Episode,
    Numerics,
    Parameters,
    decompose_episode,
    episode_errors,
)
from pricenet.cascades.driven import INFLATION, Driven
from pricenet.cascades.scenario import Scenario, Shock, paths_of
from pricenet.cascades.solver import Model
from pricenet.economy import Economy
from pricenet.errors import InputError

TREND = 0.02 / 12
QUICK = Numerics(lookahead=24, tolerance=5e-4)


@pytest.fixture(scope="module")
def tracking(level):
    rng = np.random.default_rng(3)
    wages, oil, goods = (level(rng.normal(0.001, sd, 36).cumsum()) for sd in (0.003, 0.07, 0.01))
    return Episode(
        start="2021-01",
        end="2022-12",
        warm_up=12,
        wages=wages,
        prices={"oil": Driver(oil, ["oil"], contract_months=3)},
        observed=goods,
        checks={"oil": Check(oil, ["oil"]), "core": Check(goods, excluding=["oil"])},
        baseline="surprise",
        parts="nominal",
        persistence=1,
        variants=["first_buyers", "flexible"],
        windows={"late": ("2022-01", "2022-12")},
    )


@pytest.fixture(scope="module")
def result(economy, tracking):
    return decompose_episode(economy, tracking, moment_factors=())


def path_of(economy, driver, **episode):
    episode = Episode(**{"start": "2020-01", "end": "2020-12"} | episode, prices={"oil": driver})
    return Driven(economy, episode).paths["oil"] + TREND * np.arange(len(episode.span))


def test_contracts_close_a_fixed_share_of_the_gap_and_remember_earlier_prices(economy):
    spot = pd.Series(1.0, pd.period_range("2015-01", "2020-12", freq="M"))
    spot["2019-10":] = 2
    paid = 2 - 0.75 ** np.arange(3, 16)
    found = path_of(economy, Driver(spot, ["oil"], contract_months=4))
    assert found == pytest.approx(np.log(paid / paid[0]))
    spot["2019-10"] = np.nan  # contracts then start after the gap
    assert path_of(economy, Driver(spot, ["oil"], contract_months=4)) == pytest.approx(0, abs=1e-14)


def test_a_bridge_hides_spikes_and_gaps_and_a_trend_is_removed(economy):
    logs = np.array([0, 0.03, 5, np.nan, 0.12])
    quarters = pd.Series(np.exp(logs), pd.period_range("2019Q4", periods=5, freq="Q"))
    driver = Driver(quarters, ["oil"], bridge=("2020-04", "2020-09"), trend=0.048)
    assert path_of(economy, driver) == pytest.approx(0.006 * np.arange(13))


def test_drivers_are_zero_on_average_in_the_base_year(economy, tracking):
    driven = Driven(economy, replace(tracking, base_year=2022))
    assert [path[-12:].mean() for path in driven.paths.values()] == pytest.approx([0, 0], abs=1e-14)


@pytest.mark.parametrize("baseline", ["foresight", "surprise"])
def test_the_base_of_wages_alone_changes_nothing(economy, tracking, baseline):
    alone = replace(tracking, prices={}, baseline=baseline, warm_up=0, start="2020-01")
    rebased = Driven(economy, replace(alone, base_year=2022)).outcomes()
    assert rebased == pytest.approx(Driven(economy, alone).outcomes(), abs=1e-7)


@pytest.mark.parametrize(("numerics", "error"), [(Numerics(), 1e-7), (QUICK, 2e-4)])
def test_surprises_are_one_whole_transition_after_another(economy, tracking, numerics, error):
    parameters = Parameters(input_elasticity=0.2)
    driven, model = Driven(economy, tracking, parameters, numerics), Model(economy, parameters)
    state, level = None, []
    for wage, oil in zip(driven.paths["wages"][1:], driven.paths["oil"][1:], strict=True):
        prices = [Shock(oil - wage, 1, ["oil"]), Shock(0, 1, ["union"])]
        solved = model.solve(paths_of(Scenario(money=wage, prices=prices), economy, 200), state)
        state = solved.after_impact
        level.append(wage + solved.consumer_price[0])
    annual = np.subtract(level[12:], level[:-12]) + 0.02
    assert driven.outcomes()[INFLATION] == pytest.approx(annual, abs=error)


def test_nominal_parts_add_up_and_a_driver_at_trend_has_none(economy, tracking, result, level):
    above_trend = result["inflation"].sel(variant="baseline") - 0.02
    assert abs(result["contribution"].sum("shock") - above_trend).max() < 1e-12
    calm = replace(tracking, prices={"oil": Driver(level(np.zeros(36)), ["oil"])})
    nominal, relative = (
        abs(Driven(economy, replace(calm, parts=parts), None, QUICK).parts()[1, INFLATION]).max()
        for parts in ("nominal", "relative")
    )
    assert nominal < 1e-10
    assert relative > 1e-3


def test_flexible_prices_pass_drivers_through_the_leontief_inverse(economy, result):
    share, weight = economy.input_share, economy.consumption_share
    exposure = np.linalg.solve(np.eye(2) - share[1:3, 1:3], share[1:3, [3, 0]])
    level = (weight[1:3] @ exposure + [0, weight[0]]) @ result["driver"].values
    found = result["inflation"].sel(variant="flexible").values[12:]
    assert found == pytest.approx(level[12:] - level[:-12] + 0.02, abs=1e-7)


def test_first_buyers_keep_the_commodity_and_buy_labour_for_the_rest(economy, tracking, result):
    inputs = [[0.1, 0, 0, 0.9], [0.2, 0, 0, 0.8], [0.05, 0, 0, 0.95], [0, 0, 0, 0]]
    direct = Driven(replace(economy, input_share=inputs), tracking).outcomes()[INFLATION]
    assert result["inflation"].sel(variant="first_buyers").values == pytest.approx(direct)


def test_checks_split_the_basket_and_are_scored_beside_a_constant(tracking, result):
    oil, core = result["check_inflation"].values
    assert 0.05 * oil + 0.95 * core == pytest.approx(result["inflation"].values[0])
    observed = np.log(tracking.observed).diff(12)["2022-01":].to_numpy()
    errors = episode_errors(result, "check")["late"]["core"]
    assert errors["model"] == pytest.approx(np.mean((core[12:] - observed) ** 2) ** 0.5)
    assert errors["constant"] == pytest.approx(np.mean((0.02 - observed) ** 2) ** 0.5)
    assert episode_errors(result).loc["no_shock", "late"] == pytest.approx(errors["constant"])


def test_a_driver_can_be_the_price_of_imports(level):
    inputs, spending = np.array([[0.2, 0.3], [0.1, 0.4]]), np.array([0.3, 0.7])
    economy = Economy(["a", "b"], inputs, spending, 0.3, imports=(0.3 * inputs, 0.2 * spending))
    dearer = {"abroad": Driver(level(np.full(60, 0.01)), ["imports"])}
    episode = Episode(start="2020-01", end="2024-12", prices=dearer, persistence=1)
    result = decompose_episode(economy, episode, moment_factors=[0.7])
    content = 0.2 + 0.8 * spending @ np.linalg.solve(np.eye(2) - 0.7 * inputs, 0.3 * inputs.sum(1))
    assert result["contribution"][0, 11::12].sum() == pytest.approx(0.01 * content, rel=1e-4)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda s: {"wages": Driver(s, bridge=("2022-06", "2022-12"))}, "'wages'.*sample's end"),
        (lambda s: {"wages": Driver(s, bridge=("2019-06", "2020-02"))}, "'wages'.*sample's start"),
        (lambda s: {"wages": Driver(s, contract_months=0.5)}, "'wages' needs contract_months"),
        (lambda s: {"wages": s.drop(s.index[3])}, "'wages' has a gap: no value for 2020-03"),
        (lambda s: {"money": s}, "`money` or `wages`, not both"),
        (lambda s: {"prices": {"pay": Driver(s, ["union"])}}, "'wages' and 'pay' both set"),
        (lambda s: {"warm_up": 13}, "'wages' covers 2019-12.*needs 2019-11"),
        (lambda s: {"base_year": 2019}, "base_year: 2019"),
        (lambda s: {"windows": {"w": ("2022-01", "2023-01")}}, "windows.w: .*not inside"),
        (lambda s: {"variants": ["rigid"]}, "no 'rigid'"),
        (lambda s: {"without": {"flexible": ["oil"]}}, "without.flexible"),
        (lambda s: {"parts": "real"}, "parts must be relative or nominal"),
        (lambda s: {"checks": {"c": Check(s, ["gas"])}}, "check 'c': Unknown sector 'gas'"),
        (lambda s: {"checks": {"c": Check(s, ["union"])}}, "check 'c' covers nothing"),
        (lambda s: {"checks": {"c": Check(s[:6])}}, "check 'c' has no annual change"),
    ],
)
def test_refusals(economy, tracking, change, message):
    with pytest.raises(InputError, match=message):
        decompose_episode(economy, replace(tracking, **change(tracking.wages)))
