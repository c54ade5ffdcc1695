"""Sweeps over shocks, the example economies, and what is shown of them."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from pricenet.cascades import (
    Numerics,
    Scenario,
    example_cascades,
    sweep_extensions,
    sweep_sectors,
    sweep_sizes,
    transition,
)
from pricenet.cascades.cross_section import partial_fit
from pricenet.economy import Economy
from pricenet.errors import ResultWarning
from pricenet.paths import RESOURCES
from pricenet.report.cascades import cascade_exhibits
from pricenet.report.cascades_scores import scores


@pytest.fixture(scope="module")
def studies(economy):
    return {
        "sizes": sweep_sizes(economy),
        "sectors": sweep_sectors(economy, ["oil"]),
        "extensions": sweep_extensions(economy),
    }


def network_effect(values):
    return values.sel(variant="baseline") - values.sel(variant="no_network")


def test_the_network_dampens_money_and_amplifies_productivity(studies):
    for study in ("sizes", "extensions"):
        effect = network_effect(studies[study]["frequency"]).sel(size=[-0.1, 0.1])
        assert (effect.sel(shock="money") < -0.01).all()
        assert (effect.sel(shock="tfp") > 0.01).all()


def test_a_sweeps_short_horizon_agrees_with_a_full_transition(economy, studies):
    full = transition(economy, Scenario(tfp=-0.05))
    swept = studies["sizes"].sel(variant="baseline", shock="tfp", size=-0.05)
    assert float(swept["inflation"]) == pytest.approx(float(full["inflation"][0]), rel=1e-5)
    assert float(swept["cumulative_gdp"]) == pytest.approx(float(full["gdp"].sum()), rel=1e-3)


def test_the_margins_of_inflation(studies):
    parts = studies["sizes"]["inflation_component"].sel(shock="money")
    calvo = parts.sel(variant="calvo", component=["extensive", "selection"])
    assert abs(calvo).max() < 1e-12
    small, large = (parts.sel(variant="baseline", size=size).to_series() for size in (0.01, 0.2))
    assert (small.idxmax(), large.idxmax()) == ("selection", "extensive")
    assert abs(small["index"]) < 0.1 * small.sum()


def test_a_sectors_shock_spills_over_only_through_the_network(studies):
    spillover = studies["sectors"]["spillover"].dropna("sector")
    assert spillover["sector"].values.tolist() == ["oil", "goods", "services"]
    assert abs(spillover.sel(variant="no_network")).max() < 0.002
    assert spillover.sel(variant="baseline", sector="oil") > 0.01
    assert np.all(np.diff(studies["sectors"]["core_inflation"][0]) > 0)


def test_partial_fit_recovers_a_slope_and_declines_an_unidentified_one():
    x, control = np.random.default_rng(1).normal(size=(2, 20))
    used, control = np.ones(20, dtype=bool), control + x
    slope, points = partial_fit(2 * x - 3 * control, x, [control, np.ones(20)], used)
    assert slope == pytest.approx(2)
    assert points == pytest.approx(2 * x - 3 * control.mean())
    assert np.isnan(partial_fit(control, x, [2 * x], used)[0])


def test_the_example_economies_bear_out_the_propositions():
    result = example_cascades()
    single = result["roundabout"].sel(size=0.07)
    linked = single.sel(labour_share=0.5) - single.sel(labour_share=1)
    assert linked.sel(shock="money") < 0 < linked.sel(shock="tfp")
    upstream, downstream = result["two_sectors"].sel(size=-0.2).values
    assert upstream > downstream + 0.1
    assert np.all(np.diff(result["ten_sectors"]) < 0)


def test_exhibits_of_a_small_economy(economy, studies, tmp_path):
    scenarios = {("easing", "baseline"): transition(economy, Scenario(money=0.1))}
    cascade_exhibits("mine", economy.to_dataset(), studies, scenarios).write(tmp_path)
    index = json.loads((tmp_path / "index.json").read_text())
    findings = " ".join(item["text"] for item in index["items"] if item["kind"] == "finding")
    assert "dampens repricing after money" in findings
    assert "amplifies repricing after productivity" in findings
    assert (tmp_path / "scenario_easing.png").exists()
    assert not index["scores"]


def test_every_score_has_a_published_value(economy, studies):
    published = pd.read_csv(RESOURCES / "published/ghassibe_nakov.csv")
    ours = scores(economy.to_dataset(), studies)
    assert len(ours) > 20
    assert set(ours) <= set(published["id"])


def test_known_imports_become_a_sector_that_escapes_productivity_shocks():
    inputs, spending = np.array([[0.2, 0.3], [0.1, 0.4]]), np.array([0.3, 0.7])
    closed = Economy(["a", "b"], inputs, spending, [0.3, 0.1])
    trading = replace(closed, imports=(0.3 * inputs, 0.2 * spending))
    result = sweep_sectors(trading)
    assert list(result["sector"].values) == ["a", "b", "imports"]
    assert (result["price_rise"].sel(sector="imports", shock="tfp") == 0).all()
    at_home, abroad = (
        sweep_sizes(economy, [-0.05])["inflation"].sel(shock="tfp") for economy in (closed, trading)
    )
    assert (abroad < at_home).all()


def test_a_size_with_no_solution_costs_no_other(tmp_path):
    economy = Economy(["a"], [[0.5]], [1], 0.1)
    with pytest.warns(ResultWarning, match=r"shock of -0.2.*NaN"):
        sweep = sweep_sizes(economy, [-0.2, 0], numerics=Numerics(max_iterations=2))
    assert sweep["gdp"].sel(size=-0.2, shock="tfp").isnull().all()
    assert abs(sweep["gdp"].sel(size=0)).max(skipna=False) < 1e-8
    cascade_exhibits("mine", economy.to_dataset(), {"sizes": sweep}, {}).write(tmp_path)
    assert "left out of the figures" in (tmp_path / "index.json").read_text()
