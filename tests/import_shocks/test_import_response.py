from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from pricenet import calvo, store
from pricenet.cascades import Numerics, Parameters
from pricenet.config.study import validate
from pricenet.data.economies import table_economy
from pricenet.economy import Economy, priced_abroad
from pricenet.errors import InputError, ResultWarning
from pricenet.import_shocks import ImportShock, import_response
from pricenet.paths import HOME
from pricenet.report.import_shocks import import_exhibits

INPUTS = np.array([[0.1, 0.2, 0.0], [0.3, 0.1, 0.3], [0.1, 0.3, 0.2]])
ECONOMY = Economy(
    ["fuel", "goods", "care"],
    INPUTS,
    [0.1, 0.4, 0.5],
    [1, 0.2, 0.1],
    imports=(INPUTS * [0.8, 0.4, 0], [0.02, 0.1, 0]),
)
BRIEF = Numerics(horizon=200)


@pytest.fixture(scope="module")
def tariff():
    return import_response(ECONOMY, ImportShock(10), numerics=BRIEF)


def test_prices_converge_to_the_import_content(tariff):
    inputs, consumption = ECONOMY.imports
    first_buyers = consumption.sum() + (ECONOMY.consumption_share - consumption) @ inputs.sum(1)
    for pricing in ("calvo", "menu_cost"):
        last = tariff.sel(pricing=pricing).isel(month=-1)
        assert_allclose(last["pass_through"], [ECONOMY.import_content, first_buyers], atol=1e-5)
        assert_allclose(last["price_level"], 100 * (1.1 ** last["import_content"] - 1), atol=1e-4)


def test_the_percentages_agree_with_each_other(tariff):
    index = 100 + tariff["price_level"]
    assert_allclose(
        tariff["annual_inflation"],
        100 * (index / index.shift(month=12).fillna(100) - 1),
        atol=1e-10,
    )
    year = tariff["price_level"].sel(month=11, network="with")
    assert year.sel(pricing="menu_cost") > year.sel(pricing="calvo") > 100 * (1.1**0.12 - 1)


def test_calvo_pricing_agrees_with_the_closed_form():
    small = import_response(ECONOMY, ImportShock(0.01), Parameters(trend_inflation=0), BRIEF)
    shock = calvo.Shock("wedge", sectors="imports")
    exact = calvo.impulse_response(calvo.Model(priced_abroad(ECONOMY)), shock, 36)["price_level"]
    # That model's time is continuous, so its month 1 is the end of month 0.
    ours = small["pass_through"].sel(pricing="calvo", network="with")[:36]
    assert_allclose(ours, exact[1:], rtol=0.005)


@pytest.mark.parametrize("elasticity", [0, 1, 2])
def test_rates_by_product_and_parts_that_add_up(elasticity):
    shock, parameters = (
        ImportShock({"fuel": -5, "goods": 20}),
        Parameters(consumption_elasticity=elasticity),
    )
    result = import_response(ECONOMY, shock, parameters, BRIEF)
    parts = (result["sector_direct"] + result["sector_indirect"]).sum("sector")
    assert_allclose(parts, result["price_level"], atol=1e-10)
    last = result.sel(network="with").isel(month=-1)
    if elasticity == 0:
        assert_allclose(last["direct"], 0.02 * -5 + 0.1 * 20)
    if elasticity == 1:
        expected = ECONOMY.import_content_by_product @ np.log([0.95, 1.2, 1])
        assert_allclose(np.log1p(last["price_level"] / 100), expected, atol=1e-6)


def test_a_passing_shock_to_one_product_fades():
    result = import_response(ECONOMY, ImportShock([5, 10], "fuel", 0.5), numerics=BRIEF)
    assert_allclose(
        result["import_price_level"][:, :3].sum("sector"), [5, 10, 100 * 1.1**0.5 - 100]
    )
    assert_allclose(result["price_level"].isel(month=-1), 0, atol=1e-6)


@pytest.mark.parametrize(
    "economy, arguments, message",
    [
        (replace(ECONOMY, imports=None), [10], "the key `imports`"),
        (ECONOMY, [10, "care"], "hits no import"),
        (ECONOMY, [10, "fule"], "Unknown sector 'fule'.*'fuel'"),
        (ECONOMY, [-100], "above -100"),
        (ECONOMY, [{"fuel": 5}, "fuel"], "leave `products` out"),
    ],
)
def test_a_bad_shock_is_explained(economy, arguments, message):
    with pytest.raises(InputError, match=message):
        import_response(economy, ImportShock(*arguments))


def test_too_short_a_horizon_is_a_warning():
    with pytest.warns(ResultWarning, match="Raise the horizon"):
        import_response(ECONOMY, ImportShock(10), numerics=Numerics(horizon=12))


def test_the_config_wants_an_economy_with_imports():
    shocks = {"up": {"percent": 10, "economies": ["a"]}}
    with pytest.raises(InputError, match=r"economies\.a needs the key `imports`"):
        validate({"economies": {"a": {"table": "a.csv"}}, "import_shocks": shocks})
    forgotten = {"economies": {"a": {"table": "a.csv"}}, "import_shocks": {"x": {"percent": 25}}}
    with pytest.raises(InputError, match=r"import_shocks\.x: no economy has the key `imports`"):
        validate(forgotten)


@pytest.mark.parametrize("percent", [0.25, 1, 25])
def test_a_share_given_as_a_percent_is_doubted(percent, tmp_path):
    economy = Economy(["goods"], [[0.5]], [1], 0.1, imports=([[0.2]], [0.3]))
    result = import_response(economy, ImportShock(percent))
    import_exhibits("mine", {("baseline", "x"): result}).write(tmp_path)
    assert ("`percent: 25`" in (tmp_path / "index.json").read_text()) == (percent < 1)


def test_from_a_table_to_a_figure(snakemake, tmp_path):
    table = HOME / "tests/economy/cases/eurostat/long.csv"
    config = {
        "economies": {"mine": {"table": str(table), "imports": True, "select": {"time": 2020}}},
        "import_shocks": {"food": {"percent": 25, "products": ["C10-12"]}},
    }
    snakemake(tmp_path, "results/exhibits/import_shocks/mine", config=config)
    content = store.load(tmp_path / "results/economies/mine/baseline.nc")["product_import_content"]
    result = store.load(tmp_path / "results/import_shocks/mine/baseline/food.nc")
    assert_allclose(result["pass_through"].sel(network="with")[:, -1], content[1], atol=1e-6)
    index = (tmp_path / "results/exhibits/import_shocks/mine/index.json").read_text()
    assert "a rise of 25% in the prices of imported food, drink and tobacco" in index


def test_czechia_converges_under_both_kinds_of_pricing(data_dir):
    table = str(data_dir / "euro/naio_10_cp1700_CZ_2022_{}.json")
    economy = table_economy(table.format("dom"), imports=table.format("imp"))
    last = import_response(economy, ImportShock(10))["pass_through"].sel(network="with")[:, -1]
    assert_allclose(last, economy.import_content, atol=1e-5)
