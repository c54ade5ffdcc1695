import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from statsmodels.formula.api import ols

from pricenet import store
from pricenet.config.base import Sample
from pricenet.config.observables import Data
from pricenet.economy import Economy
from pricenet.errors import InputError
from pricenet.observables import keep_trends, refit_trends, series_names
from pricenet.observables.build import extend_observables, span_of
from pricenet.observables.sectors import read_sectors
from pricenet.observables.sources import spending_shares
from pricenet.paths import RESOURCES
from pricenet.report.observables import describe_observables

MONTHS = pd.period_range("2009-01", "2019-12", freq="M", name="month")
SAMPLE = slice("2010-01", "2017-12")
GAP = [{"start": "2012-03", "end": "2012-07"}]
COLUMNS = ["p1", "p2", "q1", "q2", "hours", "people", "total", "wage", "rate", "shadow"]


def column(name, file="monthly.csv", **keys):
    return {"file": file, "series": name, **keys}


ENTRY = {
    "sample": {"start": SAMPLE.start, "end": SAMPLE.stop},
    "data": {
        "sectors": "sectors.csv",
        "layout": "series",
        "prices": "monthly.csv",
        "quantities": "monthly.csv",
        "rate": column("rate"),
        "hours": column("hours"),
        "population": column("people"),
        "total_consumption": column("total", "quarterly.csv"),
        "series": {"wage_inflation": column("wage", transform="log_change")},
    },
}


def write(levels):
    levels.to_csv("monthly.csv")
    geometric = np.exp(np.log(levels).groupby(levels.index.asfreq("Q")).mean())
    geometric.rename_axis("quarter").to_csv("quarterly.csv")


@pytest.fixture(autouse=True)
def levels(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    steps = np.random.default_rng(0).normal(0.002, 0.005, (len(MONTHS), len(COLUMNS)))
    levels = pd.DataFrame(5 * np.exp(steps.cumsum(axis=0)), MONTHS, COLUMNS)
    write(levels)
    Path("sectors.csv").write_text("code,price_series,quantity_series\na,p1,q1\nb,p2,q2\n")
    return levels


def test_a_quarterly_series_averages_its_months_per_head(prepared, levels, tmp_path):
    data = prepared(ENTRY, leave_out=GAP)
    store.save(data, tmp_path / "observables.nc")
    data = store.load(tmp_path / "observables.nc")
    monthly = np.log(levels["total"] / levels["people"])[SAMPLE].to_numpy()
    outcome, total = data["total_consumption_outcome"], data["total_consumption"]
    np.testing.assert_allclose(outcome[2::3], monthly.reshape(-1, 3).mean(axis=1), atol=1e-12)
    assert (total.attrs["average_of"], outcome.count(), total.count()) == (3, 32, 29)
    assert series_names(data)[4:] == ["total_consumption", "wage_inflation"]
    for name in series_names(data):
        rebuilt = data[f"{name}_outcome"] - data[f"{name}_trend"]
        xr.testing.assert_allclose(rebuilt.where(data[name].notnull()), data[name])
        assert data[f"{name}_trend"].notnull().all()
        assert abs(data[name].mean("month")).max() < 1e-12


def test_rates_and_levels_give_the_same_observables(prepared, levels):
    (100 * levels.pct_change()).to_csv("changes.csv")
    from_rates = prepared(
        ENTRY,
        prices="changes.csv",
        quantities="changes.csv",
        transform={"prices": "percent_change", "quantities": "cumulated_percent_change"},
        series={"wage_inflation": column("wage", "changes.csv", transform="percent_change")},
    )
    names = series_names(from_rates)
    xr.testing.assert_allclose(from_rates[names], prepared(ENTRY)[names], atol=1e-12)
    with pytest.raises(InputError, match=r"changes.csv: p\d is -.*state its `transform`"):
        prepared(ENTRY, prices="changes.csv")


def test_quarterly_spending_is_deflated_by_the_quarters_prices(prepared, levels):
    write(levels.assign(n1=levels["p1"] * levels["q1"]))
    Path("sectors.csv").write_text("code,price_series,nominal_series\na,p1,n1\nb,p2,\n")
    data = prepared(ENTRY, quantities=None, nominal="quarterly.csv", population=None)
    expected = np.log(levels["q1"]).rolling(3).mean()[SAMPLE][2::3]
    np.testing.assert_allclose(data["consumption_outcome"][2::3, 0], expected)
    assert data["consumption"].sel(sector="b").isnull().all()


def test_a_quarterly_population_is_interpolated(prepared, levels):
    write(levels.assign(people=np.exp(0.001 * np.arange(len(MONTHS)))))
    entry = ENTRY | {"sample": {"start": "2009-02", "end": "2019-12"}}
    quarterly = prepared(entry, population=column("people", "quarterly.csv"))
    xr.testing.assert_allclose(quarterly["hours_outcome"], prepared(entry)["hours_outcome"])


def test_a_shadow_rate_replaces_the_rate_over_its_span(prepared, levels):
    shadow = column("shadow", start="2012-01", end="2013-06", stand_in="a shadow rate")
    data = prepared(ENTRY, rate=column("rate", splice=[shadow]))
    expected = levels["rate"].copy()
    expected["2012-01":"2013-06"] = levels["shadow"]["2012-01":"2013-06"]
    np.testing.assert_allclose(1200 * data["rate_outcome"], expected[SAMPLE])
    assert data.attrs["stand_ins"] == "a shadow rate"
    with pytest.raises(InputError, match="no value to splice in from 2030-01"):
        prepared(ENTRY, rate=column("rate", splice=[column("shadow", start="2030-01")]))


def test_a_rebased_splice_warns_unless_rescaled(prepared, levels, caplog):
    (2 * levels).to_csv("rebased.csv")
    newer = column("hours", "rebased.csv", start="2014-01")
    rescaled = prepared(ENTRY, hours=column("hours", splice=[newer | {"rescale": True}]))
    xr.testing.assert_allclose(rescaled["hours"], prepared(ENTRY)["hours"])
    assert not caplog.text
    prepared(ENTRY, hours=column("hours", splice=[newer]))
    assert "is 0.5 times hours" in caplog.text


def test_seasons_and_trends_are_those_of_a_regression(prepared):
    data = prepared(ENTRY, seasonally_adjust=["hours", "total_consumption"], leave_out=GAP)
    plain = prepared(ENTRY, leave_out=GAP)
    for name in ("hours", "total_consumption"):
        rows = pd.DataFrame({"y": plain[name], "t": range(96), "month": np.arange(96) % 12})
        residuals = ols("y ~ t + C(month)", rows.dropna()).fit().resid
        np.testing.assert_allclose(data[name].dropna("month"), residuals, atol=1e-12)
    short = ENTRY | {"sample": {"start": "2010-01", "end": "2011-06"}}
    with pytest.raises(InputError, match="`hours` needs two full years"):
        prepared(short, seasonally_adjust=["hours"])


def test_refitting_equals_a_shorter_sample_and_ignores_later_months(prepared, levels):
    keys = {"seasonally_adjust": ["inflation", "total_consumption"], "leave_out": GAP}
    shorter = prepared(ENTRY | {"sample": {"start": "2010-01", "end": "2014-12"}}, **keys)
    levels.loc["2015-01":] *= np.random.default_rng(1).uniform(0.98, 1.02, (60, len(COLUMNS)))
    write(levels)
    whole = prepared(ENTRY, **keys)
    refitted = refit_trends(whole, "2014-12")
    xr.testing.assert_allclose(refitted.sel(month=shorter["month"]), shorter, atol=1e-12)
    xr.testing.assert_allclose(keep_trends(whole, shorter), refitted, atol=1e-12)
    later = prepared(ENTRY | {"sample": {"start": "2013-01", "end": "2015-12"}}, **keys)
    rolling = refit_trends(whole, "2015-12", since="2013-01").sel(month=later["month"])
    xr.testing.assert_allclose(rolling, later, atol=1e-12)
    assert refit_trends(whole, "2010-06")["inflation"].isnull().all()


def test_new_months_keep_the_stored_trends(prepared, levels):
    stored = prepared(ENTRY, seasonally_adjust=["inflation"])
    levels.loc["2019-11":, "hours"] = np.nan
    write(levels)
    data = Data(**ENTRY["data"], seasonally_adjust=["inflation"])
    longer = extend_observables(stored, data, data.files())
    xr.testing.assert_allclose(longer.sel(month=stored["month"]), stored, atol=1e-12)
    assert (longer.sizes["month"], longer["hours"].count()) == (120, 118)
    np.testing.assert_allclose(np.diff(longer["hours_trend"], 2), 0, atol=1e-12)
    with pytest.raises(InputError, match="`inflation` was not prepared in this way"):
        extend_observables(stored, Data(**ENTRY["data"]), data.files())


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"series": {"wages": column("wage")}}, "needs a `transform`"),
        ({"series": {"hours_trend": column("wage", transform="log")}}, "its own meaning"),
        ({"seasonally_adjust": ["prices"]}, "'prices' is none of the series inflation"),
        ({"rate": column("rate", per_head=True)}, "cannot be put `per_head`"),
        (
            {"hours": column("hours", splice=[column("hours", "quarterly.csv", start="2012-01")])},
            "frequency",
        ),
    ],
)
def test_contradictions_are_refused(prepared, keys, message):
    with pytest.raises(ValueError, match=message):
        prepared(ENTRY, **keys)


def test_annual_shares_give_the_weights(levels):
    Path("shares.csv").write_text("year,p1,p2\n2009,9,1\n2010,1,3\n2011,2,2\n")
    data = Data(**ENTRY["data"], weights="sample", shares="shares.csv")
    span = span_of(Sample(start="2010-01", end="2011-06"), data)
    shares = spending_shares(data, data.files(), read_sectors("sectors.csv"), span)
    np.testing.assert_allclose(shares, [1 / 3, 2 / 3])


def test_the_euro_areas_stand_in_frequencies_follow_from_their_mixes():
    sectors = pd.read_csv(RESOURCES / "dsge/ea12_sectors.csv")
    mixes = sectors.loc[:, "unprocessed_food":"services"]
    np.testing.assert_allclose(mixes.sum(axis=1), 1)
    dhyne = [0.283, 0.137, 0.78, 0.092, 0.056]
    np.testing.assert_allclose(1 - sectors["stickiness"], mixes @ dhyne, atol=1e-4)


def test_the_exhibit_draws_any_mix_of_series_and_repeats_warnings(prepared, tmp_path):
    data = prepared(ENTRY, quantities=None, leave_out=GAP).assign_attrs(warning="Odd.")
    economy = Economy(["a", "b"], np.zeros((2, 2)), [0.5, 0.5], [0.5, 0.5])
    store.save(data, "stored.nc")
    describe_observables("mine", store.load("stored.nc"), economy).write(tmp_path)
    warning, *figures = json.loads((tmp_path / "index.json").read_text())["items"]
    assert warning["text"] == "mine: Odd."
    assert [figure["name"] for figure in figures] == ["observables", "sectors"]
