import json
import re

import numpy as np
import pytest

from pricenet import store
from pricenet.calvo import Model, impulse_response
from pricenet.calvo.study import Experiment, Settings, solve
from pricenet.config.calvo import CalvoSettings
from pricenet.data.economies import read_economy
from pricenet.economy import Economy, remove_network, set_frequencies
from pricenet.errors import InputError
from pricenet.report.calvo import comparison
from pricenet.report.calvo_sectors import describe

SETTINGS = Settings(**CalvoSettings(months=12).model_dump())


def test_an_impossible_policy_is_reported_and_loses_nothing_else(tmp_path):
    economy = Economy(["a", "u"], [[0.3, 0.7], [0, 0]], [1, 0], 0.1, labour_union="u")
    result = solve(economy, SETTINGS, Experiment(price_index={"u": 1}))
    assert "Policy cpi: Money cannot hold" in result.attrs["unsolved"]
    solved = result["policy_gdp_gap"].notnull().all(["shocked", "month"]).to_series()
    assert solved.to_dict() == {"money": True, "cpi": False, "gdp_gap": True, "price_index": True}
    store.save(result, tmp_path / "result.nc")
    describe("mine", "baseline", store.load(tmp_path / "result.nc")).write(tmp_path)
    items = json.loads((tmp_path / "index.json").read_text())["items"]
    assert "Money cannot hold" in next(i["caption"] for i in items if i["name"] == "policies")


def test_the_comparison_has_both_scalings(economy):
    economies = {
        "baseline": economy,
        "alone": remove_network(economy),
        "flexible": set_frequencies(economy, 1.0),
    }
    table = comparison({name: solve(e, SETTINGS, Experiment()) for name, e in economies.items()})
    rate, beta = economy.repricing_rate, economy.consumption_share
    money = impulse_response(Model(economy), months=1)
    ratio = float(money["cir"]) / (beta @ (1 / rate))
    scaled = ratio * (beta @ rate) / float(money["impact_inflation"])
    assert table.at["alone", "Baseline over this"] == pytest.approx(ratio)
    assert table.at["alone", "Baseline over this, paper's scaling"] == pytest.approx(scaled)
    assert np.isnan(table.at["flexible", "Baseline over this"])


def test_an_experiment_outlives_its_sectors_only_in_a_counterfactual(economy):
    experiment = Experiment(sectors=["a", "gone"])
    with pytest.raises(InputError, match=r"calvo\.experiments: Unknown sector 'gone'"):
        solve(economy, SETTINGS, experiment)
    assert experiment.among(economy).sectors == ["a"]


def test_a_new_counterfactual_runs_only_its_own_jobs(tmp_path, snakemake):
    (tmp_path / "s.csv").write_text("sector,consumption_share,frequency\n011,0.5,0.1\n11,0.5,0.3\n")
    (tmp_path / "i.csv").write_text("sector,011,11\n011,0,0.4\n11,0.1,0\n")
    built_in = ("no_network", "same_frequency", "no_network_same_frequency")
    config = {
        "economies": {"mine": {"sectors": "s.csv", "inputs": "i.csv"}},
        "counterfactuals": {name: {"steps": [], "economies": []} for name in built_in},
    }
    target = "results/exhibits/calvo/mine/comparison"
    snakemake(tmp_path, target, config=config)
    expected = impulse_response(Model(read_economy(tmp_path / "s.csv", tmp_path / "i.csv")))
    assert store.load(tmp_path / "results/calvo/mine/baseline.nc")["cir"] == pytest.approx(
        expected["cir"]
    )

    config["counterfactuals"]["new"] = [{"drop_sectors": ["211"]}]
    plan = snakemake(tmp_path, target, "--dry-run", config=config).stdout
    jobs = re.findall(r"^(?:local)?rule (\w+):", plan, re.MULTILINE)
    assert sorted(jobs) == ["apply_counterfactual", "compare_calvo", "solve_calvo"]
    failed = snakemake(tmp_path, target, config=config, check=False).stdout
    assert "counterfactuals.new, on the economy mine: Step 1 (drop_sectors): Unknown" in failed
    assert "{steps: [...], economies: [...]}" in failed
