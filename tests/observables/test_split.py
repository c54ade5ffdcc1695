import numpy as np
import pandas as pd
import pytest
import xarray as xr
import yaml
from statsmodels.tsa.api import VAR

from pricenet.config.observables import Split
from pricenet.errors import InputError
from pricenet.observables.split import split_files, split_inflation
from pricenet.paths import HOME, resolve
from pricenet.report.observables import describe_split

MONTHS = pd.period_range("2000-01", periods=90, freq="M")


@pytest.fixture
def tables():
    steps = np.random.default_rng(0).normal(0.002, 0.01, (2, len(MONTHS), 2))
    prices, quantities = (pd.DataFrame(np.exp(s.cumsum(0)), MONTHS, ["a", "b"]) for s in steps)
    return prices, quantities, prices * quantities * [1, 3]


def test_the_split_agrees_with_rolling_vector_autoregressions(tables):
    prices, quantities, spending = tables
    expected = np.zeros((2, len(MONTHS)))
    for k in prices:
        logs = np.log(np.column_stack([prices[k], quantities[k]]))
        for t in range(42, len(MONTHS)):
            is_demand = int(VAR(logs[t - 42 : t + 1]).fit(3).resid[-1].prod() > 0)
            share = spending[k].iloc[t - 1] / spending.iloc[t - 1].sum()
            expected[is_demand, t] += share * (logs[t, 0] - logs[t - 1, 0])
    annual = split_inflation(*tables, lags=3, window=40)["annual_inflation"]
    np.testing.assert_allclose(annual[:2].T, pd.DataFrame(expected.T).rolling(12).sum()[53:])
    assert not annual.sel(part="unclassified").any()


def test_a_demand_curve_that_never_shifts_leaves_only_supply(tables):
    prices, _, spending = tables
    annual = split_inflation(prices, prices**-0.5, spending, 3, 40)["annual_inflation"]
    assert annual.sel(part="supply").all()
    assert not annual.sel(part="demand").any()


def test_gaps_are_unclassified_and_the_parts_still_add_up(tables):
    prices, quantities, spending = tables
    whole = split_inflation(*tables, 3, 40)["annual_inflation"]
    quantities.loc["2005-06", "a"] = np.nan
    gapped = split_inflation(*tables, 3, 40)["annual_inflation"]
    xr.testing.assert_allclose(gapped.sum("part"), whole.sum("part"))
    assert gapped.sel(part="unclassified", month=slice("2005-06", None)).all()
    quantities.loc["2005-06", "a"] = 1
    prices.loc["2007-06", "b"] = np.nan
    assert split_inflation(*tables, 3, 40)["annual_inflation"][:, -1].isnull().all()
    with pytest.raises(InputError, match="needs 143 consecutive months"):
        split_inflation(*tables)
    with pytest.raises(InputError, match="spending of b turn negative"):
        split_inflation(prices, quantities, spending * [1, -1])


def test_the_exhibit_sets_three_splits_side_by_side(tables, tmp_path):
    split = split_inflation(*tables, 3, 40)
    parts = ["sectoral supply", "markups", "sectoral demand", "initial conditions"]
    coords = {"statistic": ["mean"], "part": parts, "month": split["month"]}
    history = xr.DataArray(0.01, coords, list(coords)).to_dataset(name="annual_inflation")
    pd.DataFrame({"S": 1.5, "D": 2.5}, MONTHS.rename("month")).to_csv(tmp_path / "theirs.csv")
    theirs = {"file": "theirs.csv", "name": "Theirs", "columns": {"supply": "S", "demand": "D"}}
    asked = Split(estimation="mine", published=theirs)
    describe_split("x", asked, split, history, tmp_path / "theirs.csv").write(tmp_path)
    table = pd.read_csv(tmp_path / "peak.csv", index_col=0)
    assert list(table.loc["Theirs"]) == [1.5, 2.5, 0, 4]
    assert list(table.loc["mine, less mean inflation"]) == [2, 1, 1, 4]
    peak = 100 * split["annual_inflation"].sum("part").max().item()
    assert table["Total"].iloc[0] == pytest.approx(peak, abs=0.005)


def test_june_2022_in_the_50_us_categories(data_dir):
    config = yaml.safe_load((HOME / "config/replication.yaml").read_text())
    asked = Split(**config["splits"]["us50"])
    split = split_files(asked, {key: resolve(f, data_dir) for key, f in asked.files().items()})
    june = 100 * split["annual_inflation"].sel(month="2022-06-01")
    np.testing.assert_allclose(june, [3.70, 3.20, 0], atol=0.01)
