"""Scenarios and episodes from the config and from files, through to the workflow's results."""

from dataclasses import asdict

import numpy as np
import pytest
import yaml

from pricenet import cascades, store
from pricenet.cascades.files import read_episode, read_path
from pricenet.cascades.parameters import from_settings
from pricenet.config.cascades import CascadesSections
from pricenet.config.study import validate
from pricenet.data.economies import read_economy
from pricenet.economy import Economy, remove_network
from pricenet.errors import InputError
from pricenet.paths import HOME

MONTHLY = "date,oil,fx\n" + "".join(
    f"2020-{m:02},{50 + 3 * m},{1 + m / 100}\n" for m in range(1, 13)
)
QUARTERLY = "date,real,deflator\n" + "".join(f"2020Q{q},{100 + q},1.0{q}\n" for q in range(1, 5))


def episode_config(folder):
    (folder / "monthly.csv").write_text(MONTHLY)
    (folder / "quarterly.csv").write_text(QUARTERLY)
    oil = {"file": str(folder / "monthly.csv"), "column": "oil", "over": "fx", "sectors": ["a"]}
    return {
        "economy": "mine",
        "sample": {"start": "2020-04", "end": "2020-12"},
        "money": {"file": str(folder / "quarterly.csv"), "column": "real", "times": "deflator"},
        "prices": {"oil": oil},
        "simulated": True,
    }


def episode_of(config):
    study = CascadesSections(episodes={"e": config})
    return read_episode(study.episode_job(study.episodes["e"]))


def test_the_configs_defaults_are_the_librarys():
    study = CascadesSections(scenarios={"s": {"tfp": 0.1, "parameters": {"taylor_rule": {}}}})
    parameters, numerics = from_settings(study.scenario_job(study.scenarios["s"]), 1)
    assert parameters == cascades.Parameters(taylor_rule=cascades.TaylorRule())
    assert asdict(numerics) == asdict(cascades.Numerics(threads=1))


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        ({}, "scenarios.s: needs a shock"),
        ({"money": "ten"}, r"scenarios.s.money.*number"),
        ({"money": 10}, r"scenarios.s.money.*5"),
        ({"tfp": {"size": 0.1, "sectors": [211]}}, "in quotes"),
        ({"tfp": {"size": 0.1, "persistance": 0.5}}, "did you mean `persistence`"),
        ({"prices": 0.1}, "`prices` needs `sectors`"),
        ({"interest_rate": 0.01}, "taylor_rule"),
        ({"money": 0.1, "economies": ["mars"]}, "'mars' is not among the economies"),
    ],
)
def test_bad_scenarios_are_refused_by_key(scenario, message):
    with pytest.raises(InputError, match=message):
        validate({"scenarios": {"s": scenario}})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("month,m\n0,0.1\n2,0.1\n", "line 3.*month 2 stands where 1 is due"),
        ("month,m\n1,0.1\n2,0.1\n", "count from 0"),
        ("month,m\n0,0.1\n1,\n", "line 3, column 'm'"),
        ("month,m\n0,10\n", "column 'm'.*in logs"),
        ("month,m,n\n0,0.1,0.2\n", "one of"),
    ],
)
def test_bad_paths_are_refused(tmp_path, text, message):
    (tmp_path / "path.csv").write_text(text)
    with pytest.raises(InputError, match=rf"path\.csv.*{message}"):
        read_path(tmp_path / "path.csv")


def test_drivers_are_products_and_ratios_of_columns(tmp_path):
    episode = episode_of(episode_config(tmp_path))
    assert episode.money.series["2020-06"] == pytest.approx(102 * 1.02)
    assert episode.prices["oil"].series["2020-05"] == pytest.approx(65 / 1.05)


def test_series_are_summed_and_selected_from_one_sdmx_file(tmp_path):
    rows = [
        f"{geo},{item},2020-Q{q},{scale * (value + q)}\n"
        for geo, scale in (("AT", 1), ("BE", 3))
        for item, value in (("D11", 70), ("D12", 20), ("EMP", 4))
        for q in range(1, 5)
    ]
    (tmp_path / "sdmx.csv").write_text("geo,na_item,TIME_PERIOD,OBS_VALUE\n" + "".join(rows))
    pay = {"file": str(tmp_path / "sdmx.csv"), "select": {"geo": "AT"}, "column": "D11"}
    pay |= {"plus": "D12", "over": {"column": "EMP", "select": {"geo": "BE"}}}
    config = episode_config(tmp_path) | {"money": None, "wages": pay}
    assert episode_of(config).wages.series["2020-06"] == pytest.approx((72 + 22) / 18)
    with pytest.raises(InputError, match=r"'wages' has a bridge from 2020-10.*sample's end"):
        episode_of(config | {"wages": pay | {"bridge": {"start": "2020-10", "end": "2021-03"}}})


def test_a_posterior_depends_on_nothing_that_is_only_compared_with(tmp_path):
    config = episode_config(tmp_path) | {"observed": "cpi.csv"}
    config["estimate"] = {"training": config["sample"], "free": ["oil"]}
    other = config | {"checks": {"core": "core.csv"}, "variants": ["flexible"], "note": "New."}
    study = CascadesSections(episodes={"a": config, "b": other, "c": config | {"warm_up": 1}})
    a, b, c = map(study.episode_estimation_job, study.episodes.values())
    assert a == b != c
    config["estimate"]["training"] = {"start": "2005-01", "end": "2020-06"}
    with pytest.raises(ValueError, match=r"estimate.training: 2005-01 to 2020-06 is not inside"):
        CascadesSections(episodes={"a": config})


def test_a_gap_or_a_short_file_names_the_driver_the_file_and_the_month(tmp_path):
    config = episode_config(tmp_path)
    with pytest.raises(InputError, match=r"'money'.*quarterly.csv.*2020Q4.*2021-02"):
        episode_of(config | {"sample": {"start": "2020-04", "end": "2021-02"}})
    (tmp_path / "monthly.csv").write_text(MONTHLY.replace("1.07", ""))
    with pytest.raises(InputError, match=r"'oil'.*monthly.csv, column 'fx'.*gap.*2020-07"):
        episode_of(config)


def test_the_workflow_runs_a_users_scenario_and_episode(snakemake, tmp_path):
    sectors, inputs = tmp_path / "sectors.csv", tmp_path / "inputs.csv"
    sectors.write_text("sector,consumption_share,frequency\na,0.2,1\nb,0.3,0.2\nc,0.5,0.08\n")
    inputs.write_text("sector,a,b,c\na,0.1,0,0.1\nb,0.3,0.1,0.1\nc,0.05,0.2,0.1\n")
    (tmp_path / "path.csv").write_text("month,money\n1,0.05\n0,0.02\n")
    config = {
        "economies": {"mine": {"sectors": "sectors.csv", "inputs": "inputs.csv"}},
        "scenarios": {"s": {"money": {"file": "path.csv"}, "tfp": {"size": -0.2, "sectors": "a"}}},
        "episodes": {"e": episode_config(tmp_path)},
    }
    targets = ["results/cascades/mine/baseline/s.nc", "results/episodes/e.nc"]
    snakemake(tmp_path, *targets, config=config)
    path, episode = (store.load(tmp_path / target) for target in targets)
    scenario = cascades.Scenario(
        money=cascades.Shock([0.02, 0.05]), tfp=cascades.Shock(-0.2, sectors=["a"])
    )
    direct = cascades.transition(read_economy(sectors, inputs), scenario)
    np.testing.assert_allclose(path["inflation"], direct["inflation"], atol=1e-10)
    assert episode["contribution"].dims == ("shock", "month")
    assert episode.attrs["simulated"] == "made-up drivers"
    assert cascades.episode_summary(episode).loc["baseline", "peak"] > 0.05


def test_the_euro_area(snakemake, data_dir, tmp_path):
    config = (HOME / "config/replication.yaml").read_text()
    settings = yaml.safe_load(config) | {"data_dir": str(data_dir)}
    snakemake(tmp_path, "results/episodes/euro_area.nc", config=settings)
    peaks = cascades.episode_summary(store.load(tmp_path / "results/episodes/euro_area.nc"))["peak"]
    found = peaks[["baseline", "no_commodities", "no_network"]].to_numpy()
    assert found == pytest.approx([0.104, 0.048, 0.046], abs=0.003)

    euro = Economy.from_dataset(store.load(tmp_path / "results/economies/euro2014/baseline.nc"))
    for scenario, sign in ((cascades.Scenario(money=0.1), -1), (cascades.Scenario(tfp=-0.1), 1)):
        linked, alone = (
            float(cascades.transition(economy, scenario)["frequency"][0])
            for economy in (euro, remove_network(euro))
        )
        assert sign * (linked - alone) > 0.1
