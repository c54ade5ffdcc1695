import numpy as np
import pytest
from scipy import linalg, stats

from pricenet.analysis import conditional_forecast, forecast, forecast_news
from pricenet.dsge.dynamics import response_series
from pricenet.errors import InputError
from pricenet.observables.build import from_simulation
from pricenet.observables.periods import Span
from pricenet.observables.trends import refit_trends

MONTHS = 8
PATHS = {"rate": [4, None, 5.0], "price[<b>]": [None, 1, 2], "gdp": [2.0]}


@pytest.fixture(scope="module")
def with_means(extended):
    """The same model, on data with 3% inflation, a 4% rate and 2% growth."""
    data = extended.problem.observables
    hidden = data["month"].to_series().to_period("M").isna()
    data = from_simulation(data, Span(hidden, False))
    months = np.arange(60)[:, None]
    for name, shift in {"inflation": 3, "rate": 4, "consumption": 2 * months}.items():
        data[f"{name}_outcome"] = data[f"{name}_outcome"] + shift / 1200
        data[name].attrs["removed"] = "trend" if name == "consumption" else "mean"
    return extended.given(refit_trends(data))


def test_percents_have_the_means_and_trends_added_back(with_means):
    result, data = forecast(with_means, 600).sel(statistic="mean"), with_means.problem.observables
    weight = with_means.model.economy.consumption_share
    inflation = 1200 * data["inflation_outcome"].values @ weight
    growth = 1200 * np.polyfit(np.arange(60), data["consumption_outcome"].values @ weight, 1)[0]
    far = result["yearly"].isel(month=-1).sel(series=["inflation", "gdp", "rate"])
    np.testing.assert_allclose(far, [inflation.mean(), growth, 1200 * data["rate_outcome"].mean()])
    ours = result.sel(series="inflation")
    assert ours["recent"][-1] == pytest.approx(inflation[-12:].mean())
    assert ours["yearly"][0] == pytest.approx((inflation[-11:].sum() + ours["monthly"][0]) / 12)


@pytest.mark.parametrize("shocks", [None, ["monetary policy", "supply[<b>]", "gamma"]])
def test_every_path_meets_the_conditions(with_means, shocks):
    result = conditional_forecast(with_means, PATHS, shocks, MONTHS)
    held, exactly = result["monthly"].sel(variant="conditional"), {"atol": 1e-8, "rtol": 0}
    np.testing.assert_allclose(held.sel(series="rate")[:, [0, 2]], [[4, 5]] * 4, **exactly)
    np.testing.assert_allclose(held.sel(series="gdp")[:, 0], 2, **exactly)
    sector = held.sel(series="inflation[<b>]")
    assert np.exp(sector[0, :2].sum() / 1200) == pytest.approx(1.01, abs=1e-10)
    np.testing.assert_allclose(sector[:, 2], 1200 * np.log(1.02 / 1.01), **exactly)
    assert np.ptp(held.sel(series="rate")[:, 1].values) > 0.01
    free = result["monthly"].sel(variant="unconditional")
    np.testing.assert_allclose(free, forecast(with_means, MONTHS)["monthly"], atol=1e-5)


def future_loadings(solution):
    """(months, observables, months x shocks), in percent a year."""
    responses = 1200 * response_series(solution, MONTHS)
    blocks = [[linalg.toeplitz(x, 0 * x) for x in shock.T] for shock in responses]
    return np.transpose(blocks, (2, 1, 3, 0)).reshape(MONTHS, len(solution.design), -1)


def test_it_is_gaussian_conditioning_on_the_future(draws_of, statsmodels_smoother):
    # With complete data the last state is as good as known, so the smoother conditions alike.
    draws, path = draws_of("complete", count=400), np.array([1.0, 2.0, 2.0])
    result = conditional_forecast(draws, {"rate": path}, months=MONTHS)
    loadings = future_loadings(next(draws.solutions()))
    mean = 1200 * statsmodels_smoother(draws, MONTHS).forecasts[:, -MONTHS:]
    fixed, other = loadings[:3, 0], loadings[:, 2]
    gain = other @ fixed.T @ np.linalg.inv(fixed @ fixed.T)
    ours = result["monthly"].sel(variant="conditional", series="inflation[$x$]").values
    np.testing.assert_allclose(ours[0], mean[2] + gain @ (path - mean[0, :3]), atol=1e-8)
    sd = np.linalg.norm(other - gain @ fixed, axis=1)
    np.testing.assert_allclose(ours[3] - ours[1], 2 * stats.norm.ppf(0.95) * sd, rtol=0.08)
    distance = (path - mean[0, :3]) @ np.linalg.solve(fixed @ fixed.T, path - mean[0, :3])
    assert result["surprise"][0] ** 2 == pytest.approx(distance)
    assert result["p_value"][0] == pytest.approx(stats.chi2.sf(distance, 3))


def test_one_shock_delivers_the_path_month_by_month(extended):
    result = conditional_forecast(extended, {"rate": [1, 1, 1]}, ["mu"], MONTHS)
    gap = result["monthly"].sel(statistic="mean", variant="difference")
    loadings = future_loadings(next(extended.solutions()))[..., :: len(extended.shocks.names)]
    needed = np.linalg.solve(loadings[:3, 0, :3], gap.sel(series="rate").values[:3])
    np.testing.assert_allclose(result["innovation"][0, 0], np.pad(needed, (0, 5)), atol=1e-9)
    np.testing.assert_allclose(gap.sel(series="inflation[$x$]"), loadings[:, 2, :3] @ needed)


@pytest.mark.parametrize(
    ("paths", "shocks", "message"),
    [
        ({"oil": [1]}, None, r"'oil' is none of .*price\[<b>\]"),
        ({"rate": [1]}, ["oil"], "'oil' is none of monetary policy"),
        ({"rate": [1], "gdp": [1]}, ["mu"], "mu cannot meet all 2 conditions"),
        ({"rate": [1]}, ["hours_error"], "cannot meet"),
        ({"price": [1], "inflation": [1]}, None, "cannot meet"),
        ({"rate": [1] * 9}, None, "no more than the forecast's 8"),
        ({"rate": 4}, None, "a list of numbers"),
        ({"rate": [None]}, None, "at least one value"),
        ({"price": [-100]}, None, "cannot fall by 100%"),
    ],
)
def test_bad_conditions_name_their_cause(extended, paths, shocks, message):
    with pytest.raises(InputError, match=message):
        conditional_forecast(extended, paths, shocks, MONTHS)


@pytest.mark.parametrize("kind", ["means", "noise", "quarterly"])
def test_the_news_adds_up_to_the_change_in_the_forecast(with_means, draws_of, kind):
    after = draws_of("noise") if kind == "noise" else with_means
    data = after.problem.observables.copy(deep=True)
    if kind == "quarterly":
        data["hours"] = data["hours"].where(data["month"].dt.month % 3 == 0)
        data["hours"].attrs["average_of"] = 3
        after = after.given(data)
    old = data.isel(month=slice(-2)).copy(deep=True)
    old["inflation"][-1, 0] += 0.001
    news = forecast_news(after.given(old), after, 14)
    updated, previous = (
        forecast(draws, months)["yearly"].sel(statistic="mean", series="inflation")
        for draws, months in ((after, 14), (after.given(old), 16))
    )
    np.testing.assert_allclose(news["updated"][1:], updated, atol=1e-7)
    np.testing.assert_allclose(news["previous"], previous[1:], atol=1e-7)
    for causes, dim in (("by_release", "release"), ("by_part", "part")):
        np.testing.assert_allclose(
            news[causes].sum(dim), news["updated"] - news["previous"], 0, 1e-7
        )
    assert news.attrs["revised_values"] == 1
    assert (abs(news["by_release"]).max("month") > 1e-7).all()


def test_data_that_were_expected_are_no_news(extended):
    data = extended.problem.observables.copy(deep=True)
    before = extended.given(data.isel(month=slice(-1)))
    expected = forecast(before, 1)["forecast"].sel(statistic="mean", series="rate")
    data["rate"][-1] = expected.item()
    news = forecast_news(before, extended.given(data))["by_release"]
    np.testing.assert_allclose(news.sel(release=["rate", "revisions"]), 0, atol=1e-9)
    with pytest.raises(InputError, match="must begin with"):
        forecast_news(extended, before)
