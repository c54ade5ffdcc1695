from dataclasses import replace

import numpy as np
import pytest

from pricenet import dsge
from pricenet.analysis import Draws, counterfactual, smoothed_shocks
from pricenet.config.economies import Step
from pricenet.dsge.dynamics import solve
from pricenet.dsge.solution import unit_root_boundary
from pricenet.economy import apply_steps
from pricenet.errors import InputError, ResultWarning

STEPS = {
    "drop_sectors": ["=1+1"],
    "drop_stickiest": 1,
    "remove_network": True,
    "scale_network": 1.2,
    "cut_links": [{"supplier": "$x$"}],
    "equalise_frequencies": True,
    "set_frequencies": {"<b>": 1},
    "scale_frequencies": 2,
}


def test_no_change_gives_back_the_data(draws_of):
    draws = draws_of("noise", count=5)
    result, data = counterfactual(draws, []), draws.problem.likelihood.data.T
    for path in result["path"].values[:, 2:]:
        np.testing.assert_allclose(np.where(np.isnan(data), np.nan, path), data, atol=1e-7)
    np.testing.assert_allclose(result["aggregates"].sel(variant="difference"), 0, atol=1e-12)
    np.testing.assert_allclose(result["volatility_ratio"], 1)


@pytest.mark.parametrize("name", STEPS)
def test_a_replay_is_the_changed_model_fed_the_smoothed_shocks(draws_of, model, parameters, name):
    draws, steps = draws_of("gaps"), [{name: STEPS[name]}]
    changed = replace(model, economy=apply_steps(model.economy, steps))
    by_name = dict(zip(model.parameter_names, draws.vectors[0], strict=True))
    kept = dsge.Parameters.from_vector([by_name[key] for key in changed.parameter_names])
    solution = solve(changed, kept)
    shocks = smoothed_shocks(draws)["level"].sel(statistic="mean", shock=list(changed.shocks))
    first = dict(zip(model.sectors, [*next(draws.fits()).states()[0, :2], 0], strict=True))
    prices = np.array([first[k] - first[changed.sectors[-1]] for k in changed.sectors[:-1]])
    expected = []
    for month in shocks.values.T:
        expected.append(solution.design @ np.r_[prices, month])
        prices = (solution.transition @ np.r_[prices, month])[: len(prices)]

    result = counterfactual(draws, steps, months=9).sel(statistic="mean")
    np.testing.assert_allclose(result["path"][2:].T, expected, atol=1e-12)
    money = result["money_response"].sel(variant="counterfactual", aggregate="gdp")
    np.testing.assert_allclose(
        money, dsge.impulse_responses(changed, kept, 9)["gdp"][0], atol=1e-12
    )
    assert result.attrs["notes"]


def test_money_is_neutral_with_flexible_prices(draws_of):
    result = counterfactual(draws_of("complete"), [{"set_frequencies": 1}])
    gdp = result["money_response"].sel(statistic="mean", aggregate="gdp")
    np.testing.assert_allclose(gdp.sel(variant="counterfactual"), 0, atol=1e-14)
    assert gdp.sel(variant="baseline")[0] < -1e-4


def test_every_step_is_replayed_or_refused_by_name(draws_of):
    assert set(Step.model_fields) == {
        *STEPS,
        "merge_sectors",
        "split_sectors",
        "set_consumption_shares",
    }
    with pytest.raises(InputError, match="`merge_sectors` has no meaning"):
        counterfactual(draws_of("complete"), [{"merge_sectors": {"both": ["$x$", "<b>"]}}])
    with pytest.raises(InputError, match="leave one sector"):
        counterfactual(draws_of("complete"), [{"drop_stickiest": 2}])


def test_indeterminate_draws_are_counted(draws_of, model, parameters):
    # A rule that meets the Taylor principle only through phi_c fails it once prices are flexible.
    slope = unit_root_boundary(model.system, parameters.to_vector(len(model.sectors)), 0, 1)[0]
    fragile = replace(parameters, phi_pi=1 - slope / 4, phi_c=0.5)
    draws, steps = draws_of("complete", count=2), [{"set_frequencies": 1}]
    mixed = replace(draws, vectors=np.vstack([draws.vectors, fragile.to_vector(3)]))
    with pytest.warns(ResultWarning, match="1 of 3 draws"):
        result = counterfactual(mixed, steps)
    assert result["indeterminate_draws"] == 1
    assert "1 of 3 draws" in result.attrs["warning"]
    np.testing.assert_allclose(result["path"][0], counterfactual(draws, steps)["path"][0])
    with pytest.raises(InputError, match="All 2 draws"):
        counterfactual(Draws.at(model, fragile, draws.problem.observables, 2), steps)
