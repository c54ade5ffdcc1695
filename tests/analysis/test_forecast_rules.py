"""The rules on the bundled US data, from a posterior that is far too short to trust."""

import json
import re

import numpy as np
import pytest
import yaml

from pricenet import store
from pricenet.analysis.refits import climb
from pricenet.config.estimation import Estimation, Sampler
from pricenet.config.study import validate
from pricenet.errors import InputError
from pricenet.estimation.pooling import pool
from pricenet.estimation.prepare import prepare
from pricenet.estimation.problem import Problem
from pricenet.estimation.runs import Run
from pricenet.paths import HOME, resolve

RULES = "".join((HOME / f"workflow/rules/{x}.smk").read_text() for x in ("analysis", "forecasts"))


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """A folder in which `mine` is estimated to 2007-12, and that estimation's config."""
    home = tmp_path_factory.mktemp("study")
    entry = yaml.safe_load((HOME / "config/config.yaml").read_text())["estimations"]["us3_extended"]
    entry |= {"sample": {"start": "2000-01", "end": "2007-12"}}
    entry["data"] |= {"leave_out": []}
    asked, folder = Estimation(**entry), home / "results/estimation/mine"
    files = {key: resolve(file, "") for key, file in asked.data.files().items()}
    problem = Problem(*prepare(asked.sample, asked.data, asked.model, files), {}, {})
    modes, sampler = climb(problem), Sampler(runs=2, warmup=20, draws=20, max_draws=20)
    finished = [Run(problem, modes, sampler, k, folder).sample_own_share() for k in (1, 2)]
    results = {
        "mode": modes,
        "model": problem.model.to_dataset(),
        "observables": problem.observables,
    }
    results["posterior"] = pool(problem, modes, sampler, finished, folder)
    for name, result in results.items():
        store.save(result, folder / f"{name}.nc")
    return home, entry


def findings(folder):
    items = json.loads((folder / "index.json").read_text())["items"]
    return " ".join(item["text"] for item in items if item["kind"] == "finding")


def test_a_newer_file_updates_the_forecast_with_no_sampling(snakemake, study):
    home, entry = study
    # The file is newer than the posterior, which would otherwise be sampled again.
    (home / "prices.csv").write_bytes((HOME / "resources/bundle/us_recent.csv").read_bytes())
    entry = entry | {"data": entry["data"] | {"prices": "prices.csv"}}
    asked = {"draws": 5, "estimations": {"mine": {"update": {"end": "2008-01"}}}}
    config = {"estimations": {"mine": entry}, "analysis": asked}
    done = snakemake(home, "results/exhibits/updates/mine", config=config)
    rules = set(re.findall(r"^(?:local)?rule (\w+):", done.stdout, re.MULTILINE))
    assert rules == {"update_forecast", "update_history", "show_update"}
    text = findings(home / "results/exhibits/updates/mine")
    assert "8 new values and 0 revised ones since 2007-12" in text
    folder = home / "results/estimation/mine/update"
    assert store.load(folder / "forecast.nc")["month"][0] == np.datetime64("2008-02")
    assert store.load(folder / "history.nc")["month"][-1] == np.datetime64("2008-01")


def test_the_rules_give_a_record_a_conditional_forecast_and_other_priors(snakemake, study):
    home, entry = study
    own = {
        "conditional_forecasts": {"oil": {"paths": {"price[nondurables]": [None, 30]}}},
        "alternative_priors": {"flexible_wages": {"wage_stickiness": {"fixed": 0}}},
    }
    config = {
        "estimations": {"mine": entry},
        "analysis": {"draws": 5, "estimations": {"mine": own}},
    }
    expected = {
        "evaluation": "From December 2004 to December 2006, the 12-month forecasts",
        "conditional_forecasts": "a chance of under 0.01",
        "alternative_priors": "(flexible wages)",
    }
    targets = [f"results/exhibits/{kind}/mine" for kind in expected]
    ours = re.findall(r"^rule (\w+)", RULES, re.MULTILINE)
    snakemake(home, *targets, "--allowed-rules", *ours, config=config)
    for target, text in zip(targets, expected.values(), strict=True):
        assert text in findings(home / target)
    # The first refit starts from the priors, and never from the whole sample's mode.
    first = store.load(home / "results/estimation/mine/refits/2004-12/mode.nc")
    assert "mode.nc" not in first.attrs["input_hashes"]


def test_other_priors_for_no_parameter_are_refused_by_their_key(snakemake, study):
    home, entry = study
    own = {"alternative_priors": {"a": {"slopes": {"mean": 1}}}}
    config = {"estimations": {"mine": entry}, "analysis": {"estimations": {"mine": own}}}
    target = "results/estimation/mine/alternative_priors/a.nc"
    rule = ("--allowed-rules", "refit_under_priors")
    last = snakemake(home, target, *rule, config=config, check=False).stdout.splitlines()[-1]
    assert re.search(r"mine\.alternative_priors\.a: .*`slopes` is no parameter", last)


@pytest.mark.parametrize(
    ("own", "message"),
    [
        ({"evaluation": {"start": "1985-12"}}, r"x\.evaluation: the origins 1985-12 to 2007-12"),
        ({"evaluation": {"end": "2008-12"}}, r"x\.evaluation: .*do not fit the sample"),
        ({"update": {"files": {"price": "a.csv"}}}, r"x\.update\.files: 'price' is none of"),
        ({"update": {"end": "2005-01"}}, r"x\.update: the sample's end, 2008-12"),
        ({"conditional_forecasts": {"a": {"paths": {"rate": [1] * 25}}}}, r"\.a: a path is longer"),
        ({"alternative_priors": {"baseline": {"phi_pi": {"mean": 2}}}}, "other than `baseline`"),
    ],
)
def test_bad_config_names_the_key(own, message):
    with pytest.raises(InputError, match=message):
        validate({"estimations": {"x": {}}, "analysis": {"estimations": {"x": own}}})
