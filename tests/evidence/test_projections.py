"""Panel local projections against known responses and a regression on dummies."""

import numpy as np
import pandas as pd
import pytest
from statsmodels.regression.linear_model import OLS

from pricenet.errors import InputError, ResultWarning
from pricenet.evidence import local_projections
from pricenet.evidence.cyclicality import network_cyclicality

PERSISTENCE = 0.7


def simulate(impulse, years, units=8, common_noise=0.1, seed=0):
    """Outcomes that decay at PERSISTENCE after `impulse(shock)`, around units' own levels."""
    random = np.random.default_rng(seed)
    shock = pd.Series(random.normal(size=years), range(1000, 1000 + years))
    outcome = random.normal(0, 0.2, (years, units)) + impulse(shock.to_numpy())[:, None]
    outcome += random.normal(0, common_noise, (years, 1))
    for year in range(1, years):
        outcome[year] += PERSISTENCE * outcome[year - 1]
    return pd.DataFrame(outcome + random.normal(0, 5, units), shock.index), shock


@pytest.mark.parametrize(
    ("form", "impulse", "terms"),
    [
        ("linear", lambda s: 0.5 * s, [0.5]),
        (
            "sign_size",
            lambda s: 0.5 * s + 0.8 * np.maximum(s, 0) - 0.3 * s * abs(s),
            [0.5, 0.8, -0.3],
        ),
        ("cubic", lambda s: 0.5 * s + 0.2 * s**2 - 0.1 * s**3, [0.5, 0.2, -0.1]),
    ],
)
def test_known_responses_are_recovered(form, impulse, terms):
    result = local_projections(*simulate(impulse, 3000), form=form, horizon=3)
    decay = PERSISTENCE ** np.arange(4)
    miss = np.abs(result.coefficient - np.outer(decay, terms))
    assert (miss < 3.5 * result.standard_error).all() and result.standard_error.max() < 0.07
    truth = np.outer(decay, impulse(result["size"].values))
    assert (np.abs(result.response - truth) < result.upper - result.lower).all()


@pytest.mark.parametrize("bandwidth", [0, 2])
def test_estimates_and_errors_equal_those_of_a_regression_on_dummies(bandwidth):
    outcome, shock = simulate(lambda s: s, 30, units=5)
    outcome.iloc[[3, 17], 0] = outcome.iloc[:12, 1] = np.nan
    control = pd.DataFrame({"gdp": np.random.default_rng(1).normal(size=30)}, shock.index)
    result = local_projections(outcome, shock, control, horizon=2, bandwidth=bandwidth).sel(
        horizon=2
    )

    rows = np.array(
        [
            [
                y[t + 2],
                shock[t],
                t,
                shock[t - 1],
                shock[t + 1],
                control.gdp[t - 1],
                y[t - 1],
                *dummies,
            ]
            for (_, y), dummies in zip(outcome.items(), np.eye(5), strict=True)
            for t in shock.index[1:-2]
        ]
    )
    rows = rows[np.isfinite(rows).all(axis=1)]
    y, x, year = rows[:, 0], rows[:, 1:], rows[:, 2]
    weights = np.linalg.pinv(x)
    influence = weights[0] * (y - x @ weights @ y)
    kernel = np.maximum(1 - np.abs(year[:, None] - year) / (bandwidth + 1), 0)
    assert result.coefficient.item() == pytest.approx(weights[0] @ y)
    assert result.standard_error.item() ** 2 == pytest.approx(
        influence @ kernel @ influence * 27 / 21
    )
    assert (result.years, result.degrees_of_freedom, result.observations) == (27, 21, len(y))


def test_bands_cover_the_truth_when_the_noise_is_common_to_all_units():
    """Errors that took the 50 units as independent would cover it about a quarter of the time."""
    covered = 0
    for seed in range(150):
        panel = simulate(lambda s: s, 40, units=50, common_noise=1, seed=seed)
        result = local_projections(*panel, horizon=0, sizes=[1])
        covered += result.lower.item() < 1 < result.upper.item()
    assert 0.88 < covered / 150 < 0.99


def test_horizons_without_degrees_of_freedom_are_nan_with_a_warning():
    with pytest.warns(ResultWarning, match=r"NaN at horizons \[3, 4, 5\]"):
        result = local_projections(*simulate(lambda s: s, 9))
    np.testing.assert_array_equal(result.coefficient.isnull().any("term"), result.horizon >= 3)


def test_a_sign_effect_needs_shocks_of_both_signs():
    outcome, shock = simulate(lambda s: s, 40)
    for one_sided in (shock.abs(), -shock.abs()):
        with pytest.warns(ResultWarning, match="collinear"):
            assert local_projections(outcome, one_sided, form="sign_size").response.isnull().all()


def test_a_short_sample_keeps_the_short_controls_and_names_the_rest():
    outcome, shock = simulate(lambda s: s, 20)
    aggregates = np.random.default_rng(2).normal(size=(20, 2))
    shocks = pd.DataFrame(aggregates, shock.index, ["gdp", "interest_rate"]).assign(
        money=shock[:11]
    )
    with pytest.warns(ResultWarning, match="money, sign_size form, full controls"):
        result = network_cyclicality(outcome, shocks, "input intensity")
    estimated = result.response.notnull().all(["shock", "horizon", "size"])
    np.testing.assert_array_equal(estimated, [[True, False, False], [True, True, True]])
    with pytest.raises(InputError, match="covers 1000 to 1019, and the shocks 2000 to 2019"):
        network_cyclicality(outcome, shocks.set_axis(shocks.index + 1000), "input intensity")


def test_bad_arguments_are_named():
    outcome, shock = simulate(lambda s: s, 20)
    with pytest.raises(InputError, match="form must be one of linear"):
        local_projections(outcome, shock, form="quadratic")
    with pytest.raises(InputError, match="horizon must be a whole number"):
        local_projections(outcome, shock, horizon=-1)
    with pytest.raises(InputError, match="shock must be indexed by year, with each year once"):
        local_projections(outcome, pd.concat([shock, shock]))


@pytest.mark.parametrize("bandwidth", [0, 3])
def test_estimates_and_errors_are_statsmodels_with_unit_dummies(bandwidth):
    random, years = np.random.default_rng(1), np.arange(1980, 2010)
    shock = pd.Series(random.normal(size=30), years)
    outcome = pd.DataFrame(random.normal(size=(30, 5)) + random.normal(size=(30, 1)), years)
    ours = local_projections(outcome, shock, horizon=0, leads=0, bandwidth=bandwidth)
    year, unit = np.divmod(np.arange(5, 150), 5)
    s, y = shock.to_numpy(), outcome.to_numpy()
    regressors = np.column_stack([s[year], s[year - 1], year, y[year - 1, unit], np.eye(5)[unit]])
    options = {"time": year - 1, "maxlags": bandwidth, "use_correction": False}
    theirs = OLS(y[year, unit], regressors).fit(cov_type="hac-groupsum", cov_kwds=options)
    assert ours.coefficient.item() == pytest.approx(theirs.params[0])
    assert ours.standard_error.item() == pytest.approx(theirs.bse[0] * np.sqrt(29 / 25))
