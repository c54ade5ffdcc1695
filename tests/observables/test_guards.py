from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from pricenet.errors import InputError
from pricenet.paths import HOME

CLEAN = Path(__file__).parent / "cases/observables-in-percent/clean.csv"
PRICES = ["inflation_goods", "inflation_services"]
LEVELS = ["hours", "consumption_goods", "consumption_services"]


def at(series, month="2015-01", **where):
    return pytest.approx(series.sel(month=f"{month}-01", **where).item(), abs=1e-6)


@pytest.fixture
def altered(case, tmp_path):
    """The clean observables, after `change` has been applied to some columns."""

    def make(columns, change, **keys):
        frame = pd.read_csv(CLEAN, index_col=0)
        frame[columns] = change(frame[columns])
        frame.to_csv(tmp_path / "altered.csv")
        return case("observables-in-percent", observables=str(tmp_path / "altered.csv"), **keys)

    return make


def test_clean_data_pass_in_silence(case):
    clean = case("observables-in-percent", observables="clean.csv")
    assert at(clean["hours"]) == 0.003013
    assert not clean.attrs["warning"]


def test_us_hours_are_not_joined_to_other_sectors(case):
    with pytest.raises(InputError, match=r"^`data.hours`, `data.population` would be .* US"):
        case("foreign-sectors-us-hours")
    complete = case("foreign-sectors-us-hours", config="complete.yaml")
    assert at(complete["hours"]) == 0.010612
    assert not complete.attrs["warning"]
    assert at(case("foreign-sectors-us-hours", accept=["country"])["hours"]) == 0.004127
    assert case("foreign-sectors-us-hours", hours=None, population=None)["hours"].isnull().all()


@pytest.mark.parametrize(
    ("folder", "message"),
    [
        ("observables-in-percent", r"observables.csv: .*hours has.*inflation_goods has.* by 100"),
        ("observables-not-demeaned", r"rate has a mean of 0.0025, hours has a mean of 3.4,"),
        ("quarters-repeated", r"hours has 16 obs.*_goods has 16 .*_services has 16 .*not 48"),
        ("gross-rates", r"rate averages 1.0025.*gross rates: take their logs"),
        ("constant-series", r"rate has variance 0"),
    ],
)
def test_impossible_data_are_refused_with_the_cure(case, folder, message):
    with pytest.raises(InputError, match=message):
        case(folder)


@pytest.mark.parametrize(
    ("folder", "guard", "phrases"),
    [
        ("year-on-year-inflation", "yearly_rates", ["autocorrelation of 0.9", "services", "12-m"]),
        ("seasonal-inflation", "seasons", ["inflation_goods has 98%", "adjust: [inflation]"]),
    ],
)
def test_unlikely_data_give_a_warning_until_accepted(case, caplog, folder, guard, phrases):
    warning = case(folder).attrs["warning"]
    assert all(phrase in warning for phrase in phrases)
    assert warning in caplog.text
    assert not case(folder, accept=[guard]).attrs["warning"]


def test_the_cures_work(case):
    centred = case("observables-not-demeaned", detrend=True)
    assert (at(centred["hours"]), at(centred["rate"])) == (0.003013, 0.000034)
    assert not centred.attrs["warning"]
    assert not case("seasonal-inflation", seasonally_adjust=["inflation"]).attrs["warning"]


@pytest.mark.parametrize(
    ("columns", "change", "phrase"),
    [
        (["rate"], lambda x: 100 * x, "rate has a standard deviation"),
        (["hours"], lambda x: 100 * x, "hours has a standard deviation"),
        (PRICES, lambda x: 24 * x, "annualised"),
        (["rate"], lambda x: x / 100, "a fraction where a percentage"),
        (["rate"], lambda x: x + 0.0025, "rate has a mean of 0.0025"),
        (["rate"], lambda x: x.add(np.linspace(0.007, 0, 48), axis=0), "rate has a mean of 0.0035"),
        (PRICES, lambda x: x + 0.002, "inflation_services has a mean of 0.002"),
        (["hours"], lambda x: x.add(np.linspace(-0.05, 0.05, 48), axis=0), "in a trend"),
        (PRICES, lambda x: x.mul(np.arange(48) % 3 == 0, axis=0), "inflation_goods has 16 obs"),
        (["hours"], lambda x: x.add(0.01 * (np.arange(48) % 12 == 7), axis=0), "calendar month"),
        (["inflation_goods"], lambda x: 0 * x, "inflation_goods has variance 0"),
    ],
)
def test_other_faults_of_each_kind_are_noticed(altered, columns, change, phrase):
    assert phrase in altered(columns, change).attrs["warning"]


def test_interpolated_quarters_are_refused(altered):
    def interpolated(frame):
        return frame.iloc[1::3].reindex(frame.index).interpolate(limit_direction="both")

    with pytest.raises(InputError, match="hours has 16 observations"):
        altered(LEVELS, interpolated)


@pytest.mark.parametrize("position", [0, 2])
def test_a_value_every_third_month_is_a_quarters_average(altered, position):
    every_third = lambda frame: frame.iloc[position::3].reindex(frame.index)  # noqa: E731
    hours = altered(["hours"], every_third)["hours"]
    assert hours.attrs["average_of"] == 3
    assert hours.count() == 16
    np.testing.assert_array_equal(hours[2::3], pd.read_csv(CLEAN)["hours"][position::3])
    with pytest.raises(InputError, match="consumption_goods has values less often"):
        altered(["consumption_goods"], every_third, allow_missing=True)


def test_dates_beside_dynares_columns_are_obeyed(case):
    with pytest.raises(InputError, match="is quarterly"):
        case("dates-ignored", "quarters")
    hours = case("dates-ignored", "newest_first")["hours"]
    assert (at(hours), at(hours, "2018-12")) == (0.003013, 0.004986)


def test_absent_columns_are_missing_once_declared(case, altered):
    given = case("prices-only")
    assert given["consumption"].isnull().all()
    assert given["inflation"].notnull().all()
    with pytest.raises(InputError, match=r"consumption_goods, consumption_services.*allow_missing"):
        case("prices-only", allow_missing=False)
    emptied = altered(["consumption_goods"], lambda x: np.nan * x, allow_missing=True)
    assert list(emptied["consumption"].count("month")) == [0, 48]


def test_sectors_are_selected_from_one_sdmx_file(case):
    inflation = case("sdmx-divisions")["inflation"]
    assert at(inflation, sector="goods") == 0.000728
    assert at(inflation, sector="services") == -0.001401


def estimations_on_real_data(config):
    entries = yaml.safe_load((HOME / "config" / config).read_text())["estimations"]
    real = [entry for entry in entries.values() if "simulate" not in entry.get("data", {})]
    return {str((entry.get("sample"), entry.get("data"))): entry for entry in real}.values()


def test_no_offline_estimation_sets_off_a_guard(prepared):
    for entry in estimations_on_real_data("config.yaml"):
        assert prepared(entry).attrs["warning"] == ""


def test_no_replication_sets_off_a_guard(prepared, data_dir):
    for entry in estimations_on_real_data("replication.yaml"):
        assert prepared(entry, data_dir).attrs["warning"] == ""
