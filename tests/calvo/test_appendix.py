import json

import numpy as np
import pytest

from pricenet.calvo import Model, TaylorRule, impulse_response
from pricenet.calvo.appendix import appendix, matching_cut
from pricenet.calvo.study import Experiment, Settings, solve
from pricenet.config.calvo import CalvoSettings
from pricenet.economy import Economy, set_frequencies
from pricenet.report.calvo_appendix import appendix_exhibits
from pricenet.report.calvo_scores import stretched

SETTINGS = Settings(**CalvoSettings(months=12).model_dump())
SHARES = [[0.1, 0.3, 0.1], [0.2, 0.0, 0.3], [0.0, 0.4, 0.2]]
ECONOMY = Economy(["a", "b", "c"], SHARES, [0.5, 0.3, 0.2], [0.4, 0.1, 0.05])


def test_in_one_sector_the_matching_cut_fades_with_inflation():
    """With no state variable, inflation under a Taylor rule is proportional to the shock."""
    model = Model(Economy(["a"], [[0.3]], [1], 0.1), TaylorRule())
    cut = matching_cut(model, half_life=7)
    assert cut.decay_rate == pytest.approx(np.log(2) / 7, rel=1e-5)
    assert float(impulse_response(model, cut)["impact_inflation"]) == pytest.approx(1)


def test_the_appendix_against_closed_forms_and_direct_solutions(tmp_path):
    experiment = Experiment(sectors=["a", "c"])
    result = appendix(ECONOMY, SETTINGS, experiment)
    baseline = result.sel(ablation="baseline")
    np.testing.assert_allclose(baseline.impact_inflation, 1)
    np.testing.assert_allclose(
        baseline.sector_inflation[..., 0] @ baseline.sector.copy(data=ECONOMY.consumption_share), 1
    )
    np.testing.assert_allclose(*baseline.half_life.sel(regime=["taylor", "money"]), rtol=1e-5)
    mean_rate = ECONOMY.consumption_share @ ECONOMY.repricing_rate
    neither = result.cir.sel(regime="money", ablation="no_network_same_frequency")
    assert float(neither) == pytest.approx(mean_rate**-2)
    swapped = solve(set_frequencies(ECONOMY, {"a": 0.05}), SETTINGS, experiment)
    np.testing.assert_allclose(
        result.policy_gdp_gap.sel(frequencies="swapped"), swapped.policy_gdp_gap, atol=1e-12
    )
    appendix_exhibits("mine", "baseline", result, swapped).write(tmp_path)
    items = json.loads((tmp_path / "index.json").read_text())["items"]
    assert all(f"F.{n}" in " ".join(item["caption"] for item in items) for n in (1, 4, 5, 6, 15))


def test_with_flexible_prices_no_cut_matches_and_the_appendix_says_so():
    result = appendix(set_frequencies(ECONOMY, 1.0), SETTINGS, Experiment())
    assert "Taylor rule" in result.unsolved and np.isnan(result.taylor_duration)


def test_stretched_rates_give_figure_2s_economies_with_no_network():
    result = appendix(stretched(ECONOMY), SETTINGS, Experiment()).cir.sel(regime="money")
    fitted = result.sel(ablation=["no_network", "no_network_same_frequency"])
    np.testing.assert_allclose(fitted, [132 / 4.1, 132 / 6.9])


def test_imports_follow_money_as_labour_does():
    imported = 0.3 * ECONOMY.input_share
    codes, weights = ECONOMY.sectors, ECONOMY.consumption_share
    known = Economy(codes, SHARES, weights, ECONOMY.frequency, imports=(imported, 0 * weights))
    as_labour = Economy(codes, SHARES - imported, weights, ECONOMY.frequency)
    ours, expected = (solve(e, SETTINGS, Experiment()) for e in (known, as_labour))
    assert ours.sector[-1] == "imports"
    assert float(ours.cir) == pytest.approx(float(expected.cir))
    np.testing.assert_allclose(ours.sensitivity_slope[:, :3], expected.sensitivity_slope)
