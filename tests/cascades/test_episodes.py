"""Episodes: their drivers, variants and decomposition."""

import json
from dataclasses import replace
from itertools import permutations

import numpy as np
import pandas as pd
import pytest

from pricenet.cascades import (
    Driver,
    Episode,
    Scenario,
    Shock,
    decompose_episode,
    episode_summary,
    transition,
)
from pricenet.cascades.series import monthly_logs
from pricenet.cascades.shapley import shapley, subsets
from pricenet.errors import InputError
from pricenet.report.episodes import episode_exhibits


@pytest.fixture(scope="module")
def result(economy, surge):
    return decompose_episode(economy, surge)


def test_contributions_add_up_although_shocks_interact(economy, surge, result):
    for total, parts in (
        ("inflation", "contribution"),
        ("frequency_rise", "repricing_contribution"),
    ):
        effect = result[total].sel(variant="baseline") - result[total].sel(variant="no_shock")
        assert abs(result[parts].sum("shock") - effect).max() < 1e-12
    assert result["inflation"].sel(variant="no_shock").values == pytest.approx(0.02, abs=1e-8)
    last = result["inflation"].sel(variant="baseline") - result["inflation"].sel(
        variant="no_energy"
    )
    assert abs(result["contribution"].sel(shock="energy") - last).max() > 1e-4


def test_shapley_is_the_mean_over_all_orders():
    names, rng = list("abcd"), np.random.default_rng(2)
    outcome = {subset: rng.normal(size=3) for subset in subsets(names)}
    added = {name: [] for name in names}
    for order in permutations(names):
        for i, name in enumerate(order):
            added[name].append(outcome[frozenset(order[: i + 1])] - outcome[frozenset(order[:i])])
    assert shapley(names, outcome) == pytest.approx(np.mean(list(added.values()), axis=1))


def test_drivers_that_decay_as_expected_are_no_surprise(economy, level):
    decay = 0.9 ** np.arange(15)
    episode = Episode(
        start="2020-01",
        end="2021-03",
        money=level(np.full(15, 0.05)),
        prices={"energy": Driver(level(0.05 + 0.4 * decay), ["oil"])},
    )
    result = decompose_episode(economy, episode, moment_factors=())
    same = transition(economy, Scenario(money=0.05, prices=Shock(0.4, sectors=["oil"])))
    annual = same["inflation"].to_series().rolling(12, min_periods=1).sum()[:15] + 0.02
    for variant in ("baseline", "surprise"):
        assert result["inflation"].sel(variant=variant).values == pytest.approx(annual, abs=1e-6)


def test_only_foresight_moves_prices_before_a_shock(economy, level):
    episode = Episode(start="2020-01", end="2020-06", money=level([0, 0, 0, 0.05, 0.05, 0.05]))
    before = decompose_episode(economy, episode, moment_factors=())["inflation"][:, 2] - 0.02
    assert abs(before.sel(variant="surprise")) < 1e-8
    assert abs(before.sel(variant="baseline")) > 1e-4


def test_the_summary_measures_against_the_data(surge, result):
    summary = episode_summary(result)
    observed = np.log(surge.observed).diff(12).dropna()
    assert summary.loc["observed", "peak"] == pytest.approx(observed.max())
    assert summary.loc["no_shock", "error"] == pytest.approx(((observed - 0.02) ** 2).mean() ** 0.5)
    assert summary.loc["calvo", "repricing_rise"] == pytest.approx(0, abs=1e-12)
    rise = episode_summary(result, "moments")["repricing_rise"]
    assert rise["sd x 0.7"] > rise["as given"] > rise["sd x 1.3"]


def test_exhibits(result, tmp_path):
    episode_exhibits("mine", result).write(tmp_path)
    items = json.loads((tmp_path / "index.json").read_text())["items"]
    peak = episode_summary(result).loc["baseline", "peak"]
    assert any(f"peaks at {peak:.1%}" in item.get("text", "") for item in items)


def test_quarters_sit_in_their_last_month_and_are_joined_in_logs():
    series = pd.Series(np.exp([0, 0.3, 0.9]), pd.period_range("2019Q4", periods=3, freq="Q"))
    logs = monthly_logs(series, pd.period_range("2020-01", "2020-05", freq="M"), "GDP")
    assert logs == pytest.approx([0.1, 0.2, 0.3, 0.5, 0.7])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda s: {"money": s.drop(s.index[5])}, "'money' has a gap: no value for 2020-05"),
        (lambda s: {"money": s.where(s.index != "2021-01")}, "'money' has a gap.*2021-01"),
        (lambda s: {"money": -s}, "'money' is -100 in 2019-12"),
        (lambda s: {"money": s.reset_index(drop=True)}, "'money' needs a monthly"),
        (lambda s: {"end": "2022-01"}, "'money' covers 2019-12 to 2021-06.*to 2022-01"),
        (lambda s: {"start": "2019-12"}, "the sample needs 2019-11"),
        (lambda s: {"tfp": {"x": Driver(s, ["gas"])}}, "'x': Unknown sector 'gas'"),
        (lambda s: {"tfp": {"energy": Driver(s)}}, "'energy' is taken"),
        (lambda s: {"prices": {"energy": Driver(s)}}, "'energy' is a price"),
        (lambda s: {"prices": dict.fromkeys(["energy", "x"], Driver(s, ["oil"]))}, "both set"),
        (lambda s: {"without": {"calm": ["wages"]}}, "no driver 'wages'"),
        (lambda s: {"peak_from": "2030-01"}, "peak_from: 2030-01 is outside"),
        (lambda s: {"observed": s[:6]}, "no annual change"),
    ],
)
def test_bad_episodes_are_refused_by_name(economy, surge, change, message):
    with pytest.raises(InputError, match=message):
        decompose_episode(economy, replace(surge, **change(surge.money)))
