import numpy as np
import pandas as pd
import pytest
import xarray as xr
import yaml
from scipy import integrate, stats
from statsmodels.tsa.ar_model import AutoReg

from pricenet import dsge
from pricenet.analysis import Draws, forecast
from pricenet.analysis.evaluation import equal_accuracy, evaluate, realised_inflation, score
from pricenet.analysis.origins import forecast_for_a_year, model_forecasts, rival_forecasts
from pricenet.analysis.refits import climb, policy_under
from pricenet.analysis.survey import read_survey, with_survey
from pricenet.config.estimation import Estimation
from pricenet.config.priors import PriorChange
from pricenet.dsge.statespace import StateSpace
from pricenet.errors import InputError
from pricenet.estimation.prepare import prepare
from pricenet.estimation.problem import Problem, parameter_vectors
from pricenet.observables.trends import refit_trends
from pricenet.paths import HOME, resolve


@pytest.fixture(scope="module")
def problem():
    """The bundled US data, from 2000, with March to June 2009 left out."""
    entry = yaml.safe_load((HOME / "config/config.yaml").read_text())["estimations"]["us3_extended"]
    entry["sample"] = {"start": "2000-01", "end": "2010-12"}
    entry["data"] |= {"leave_out": [{"start": "2009-03", "end": "2009-06"}]}
    asked = Estimation(**entry)
    files = {key: resolve(file, "") for key, file in asked.data.files().items()}
    return Problem(*prepare(asked.sample, asked.data, asked.model, files), {}, {})


@pytest.fixture(scope="module")
def years(problem):
    first = forecast_for_a_year(problem, "2007-12")
    return first, forecast_for_a_year(problem, "2008-12", start=first[0])


@pytest.fixture(scope="module")
def record(problem, years):
    return evaluate(problem, [year for _, year in years], "2009-09", ("2009-01", "2009-02"))


def test_later_data_leave_an_origins_forecast_unchanged(problem, years):
    data, random = problem.observables.copy(deep=True), np.random.default_rng(0)
    later = data["month"] > np.datetime64("2009-01")
    for name in ("rate", "hours", "inflation", "consumption"):
        outcome = data[f"{name}_outcome"]
        outcome += later * outcome.copy(data=random.normal(0.003, 0.003, outcome.shape))
    changed = Problem(problem.model, refit_trends(data), {}, {})
    first = forecast_for_a_year(changed, "2007-12")
    second = forecast_for_a_year(changed, "2008-12", start=first[0])[1]
    xr.testing.assert_equal(first[1], years[0][1])
    xr.testing.assert_equal(second.isel(origin=[0, 1]), years[1][1].isel(origin=[0, 1]))
    assert (second["path"][:3, 2] != years[1][1]["path"][:3, 2]).all()


def test_an_origins_forecast_is_that_of_a_sample_that_ends_there(problem, years):
    mode, made = years[1]
    data = refit_trends(problem.observables, until="2008-12").sel(month=slice("2009-08"))
    parameters = dict(zip(mode["parameter"].values, parameter_vectors(mode)[0], strict=True))
    direct = forecast(Draws.at(problem.model, parameters, data, 1), 12)["monthly"][0, 0]
    np.testing.assert_allclose(made["path"].sel(origin="2009-08-01")[0], direct, atol=1e-7)


def test_the_models_errors_have_the_stated_size(draws_of):
    draws = draws_of("complete", months=6000)
    space, weights = StateSpace.of(next(draws.solutions())), draws.series.matrix[:, 0]
    path, sd = model_forecasts(space, draws.problem.likelihood.sample, weights, 0)
    inflation = 1200 * draws.problem.likelihood.data @ weights
    errors = path[:-12] - np.lib.stride_tricks.sliding_window_view(inflation[1:], 12)
    spread = [errors[:, :months].mean(axis=1).std() for months in (1, 3, 12)]
    np.testing.assert_allclose(spread, sd[-1], rtol=0.06)


def test_the_rivals_are_what_they_are_called(problem):
    past = realised_inflation(problem).to_numpy()
    paths, sd = rival_forecasts(past, 2.5)
    fitted = AutoReg(past, 12).fit()
    np.testing.assert_allclose(paths, [[past[-12:].mean()] * 12, fitted.forecast(12), [2.5] * 12])
    assert sd[1, 0] == pytest.approx(np.sqrt(np.mean(fitted.resid[:-11] ** 2)))


def test_left_out_months_are_outcomes_and_the_surge_stands_apart(problem, record):
    inflation = realised_inflation(problem)
    assert problem.observables["inflation"].sel(month="2009-04").isnull().all()
    outcome = record["outcome"].sel(origin="2009-02-01", horizon=3)
    assert outcome == pytest.approx(inflation["2009-03":"2009-05"].mean())
    assert record["origins"].values.tolist() == [[22, 2, 20], [22, 4, 18], [22, 13, 9]]
    errors = (inflation.rolling(12).mean() - inflation.shift(-1))["2007-12":"2009-09"]
    simple = record.sel(forecaster="last_12_months", horizon=1)
    assert simple["rmse"] == pytest.approx(np.sqrt((errors**2).mean()))
    surge = simple["bias_by_period"].sel(period="surge")
    assert surge == pytest.approx(errors["2008-12":"2009-01"].mean())
    assert (record["rmse"].dims, record["coverage"].dims) == (
        ("forecaster", "horizon"),
        ("horizon",),
    )


def test_the_density_score_is_its_integral():
    *_, inside, crps = score(np.array([[1.6, 1.7]]) * 2, np.array([[2.0, 2.0]]), 1)
    integrals = [
        integrate.quad(lambda x, m=m: (stats.norm.cdf(x, m, 2) - (x > 0)) ** 2, -30, 30, points=[0])
        for m in (3.2, 3.4)
    ]
    assert (inside[0], crps[0]) == (0.5, pytest.approx(np.mean(integrals, axis=0)[0]))


def test_equal_accuracy_has_its_size_with_overlapping_errors():
    noise = np.random.default_rng(0).standard_normal((2, 2000, 204))
    one, other = np.lib.stride_tricks.sliding_window_view(noise, 12, -1).mean(axis=-1) ** 2
    rejected = [np.mean([equal_accuracy(x, 12) < 0.05 for x in k * one - other]) for k in (1, 4)]
    assert 0.02 < rejected[0] < 0.07 < 0.5 < rejected[1]


def test_a_survey_that_knew_the_future_has_no_error(problem, record, tmp_path):
    inflation = realised_inflation(problem)
    prices = np.exp(inflation.cumsum() / 1200)
    level = np.log(prices).groupby(prices.index.asfreq("Q")).mean()
    growth = 100 * np.expm1(4 * level.diff())
    table = pd.DataFrame({f"PCE{k}": growth.shift(2 - k) for k in range(1, 7)})
    table = table.assign(YEAR=table.index.year, QUARTER=table.index.quarter)
    table.to_csv(tmp_path / "spf.csv", index=False, na_rep="#N/A")
    survey = read_survey(tmp_path / "spf.csv")
    result = with_survey(record, survey, inflation, prices).sel(period="all")
    np.testing.assert_allclose(result["survey_rmse"].sel(contender="survey"), 0, atol=1e-9)
    assert result["surveys"].values.tolist() == [8, 8]
    errors = []
    for origin in pd.period_range("2007-12", "2009-09", freq="M")[::3]:
        flat = np.log(prices[origin]) + 2 / 1200 * np.arange(10, 13).mean()
        errors.append(100 * (flat - level[origin.asfreq("Q") + 4]))
    constant = result["survey_bias"].sel(contender="constant", quarters=4)
    assert constant == pytest.approx(np.mean(errors))
    pd.concat([table, table]).to_csv(tmp_path / "twice.csv", index=False)
    with pytest.raises(InputError, match=r"twice\.csv, line 46.*repeats"):
        read_survey(tmp_path / "twice.csv")


def test_policy_under_other_priors_is_a_scaled_response_at_their_mode(problem):
    modes, changes = climb(problem), {"slope": PriorChange(mean=0.05, sd=0.005)}
    base, flat = (policy_under(problem, modes, x) for x in ({}, changes))
    assert base["price"][48] < flat["price"][48] < 0
    afresh = climb(Problem(problem.model, problem.observables, changes, {}))
    np.testing.assert_allclose(flat["value"], parameter_vectors(afresh)[0], rtol=0.01)
    responses = dsge.impulse_responses(problem.model, flat["value"].to_series().to_dict(), 49)
    money = responses.sel(shock="mu") / (12 * responses["rate"].sel(shock="mu").max())
    np.testing.assert_allclose(flat["price"], money["headline_inflation"].cumsum())
    assert flat["rate"].max() == pytest.approx(1)
