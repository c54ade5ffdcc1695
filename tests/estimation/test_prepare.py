import numpy as np
import openpyxl
import pandas as pd
import pytest
import yaml

from pricenet import store
from pricenet.config.study import validate
from pricenet.economy import Economy
from pricenet.errors import InputError
from pricenet.estimation.categories import read_bridge, read_consumer_frequencies
from pricenet.estimation.modes import search_modes
from pricenet.estimation.prepare import read_parameters
from pricenet.paths import HOME, RESOURCES

US3 = yaml.safe_load((HOME / "config/config.yaml").read_text())["estimations"]["us3"]
MONTHS = pd.period_range("2000-01", "2002-12", freq="M")
SAMPLE = {"start": "2000-01", "end": "2002-12"}


def us3(sample=US3["sample"], **data):
    return {"sample": sample, "data": US3["data"] | data}


def test_us3_sums_table_16_and_reaches_the_best_known_mode(problem_from):
    problem = problem_from(US3)
    table = pd.read_csv(RESOURCES / "carvalho_lee_sectors.csv").groupby("group")
    stickiness = [np.average(rows.stickiness, weights=rows.weight) for _, rows in table]
    np.testing.assert_allclose(1 - problem.model.economy.frequency, stickiness, atol=1e-8)
    assert search_modes(problem, starts=8, seed=0)["log_posterior"] >= 9183.7


def test_the_real_data_give_the_reference_likelihood_and_modes(problem_from, data_dir):
    problem = problem_from({}, data_dir)
    published = read_parameters(RESOURCES / "dsge/carvalho_lee_mode.csv", problem.model)
    assert problem.likelihood(published) == pytest.approx(34092.559159, abs=1e-4)
    assert problem.likelihood.by_month(published).sum() == pytest.approx(34092.559159, abs=1e-4)
    modes = search_modes(problem, starts=8, seed=0)
    assert modes["log_posterior"] >= 33983.7
    assert abs(modes["mode_log_posterior"] - 33969.93).min() < 0.01


def test_the_prior_is_dynares(problem_from):
    problem = problem_from({"data": {"simulate": {}}})
    published = read_parameters(RESOURCES / "dsge/carvalho_lee_mode.csv", problem.model)
    assert problem.target.log_prior(published) == pytest.approx(-266.718873, abs=1e-6)
    assert problem.marks.simulated


def test_beas_tables_become_deviations_from_trend(problem_from, tmp_path):
    months = MONTHS.insert(0, MONTHS[0] - 1)
    wiggle = 0.01 * np.cos(np.linspace(0, 4 * np.pi, 36))  # symmetric, so it has no trend
    population = pd.read_csv(RESOURCES / "bundle/us_monthly.csv", index_col=0).CNP16OV
    quantity = np.r_[1, np.exp(wiggle + 0.01 * np.arange(36))] * population["1999-12":"2002-12"]
    tables = {"RG": np.exp(np.r_[0, np.cumsum(wiggle + 0.002)]), "RA": quantity, "RC": np.ones(37)}
    for code, values in tables.items():
        rows = {("Goods", f"DMOT{code}"): values, ("Care", f"DHLC{code}"): 3 * np.ones(37)}
        frame = pd.DataFrame(map(np.array, rows.values()), pd.MultiIndex.from_tuples(rows))
        frame.set_axis(months.strftime("%YM%m"), axis=1).to_csv(tmp_path / f"{code}.csv")
    files = dict(
        zip(
            ["prices", "quantities", "nominal"],
            map(str, (tmp_path / f"{c}.csv" for c in tables)),
            strict=True,
        )
    )
    data = files | {"categories": ["MOT", "HLC"], "weights": "sample"}
    problem = problem_from({"sample": SAMPLE, "data": data})
    for series in ("inflation", "consumption"):
        built = problem.observables[series].sel(sector="MOT")
        np.testing.assert_allclose(built, wiggle - wiggle.mean(), atol=1e-10)
    np.testing.assert_allclose(problem.model.economy.consumption_share, [0.25, 0.75])
    with pytest.raises(InputError, match=r"data\.prices: .* quantity values, not price"):
        problem_from({"sample": SAMPLE, "data": data | {"prices": files["quantities"]}})


def test_months_left_out_or_beyond_the_data_are_missing(problem_from):
    gap = [{"start": "2020-03", "end": "2020-12"}]
    entry = us3({"start": "2010-01", "end": "2022-12"}, allow_missing=True, leave_out=gap)
    data = problem_from(entry).observables
    assert int(data["hours"].isnull().sum()) == 10 + 3
    assert float(data["inflation"].mean()) == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        (us3({"start": "2000-01", "end": "2030-12"}), r"us_monthly.csv: .* to 2022-09.*2022-10"),
        (us3({"start": "1900-01", "end": "1910-12"}, allow_missing=True), "has 0 values"),
        (us3(hours={"file": "bundled:bundle/us_monthly.csv", "series": "HOURS"}), "csv.*HOURS"),
        (us3(categories=["cars"]), r"data\.categories: .* no sector 'cars'"),
        (us3() | {"priors": {"rho_supply[cars]": {"mean": 0.5}}}, r"priors.rho_supply\[cars\]"),
    ],
)
def test_bad_estimations_stop_before_sampling(problem_from, entry, message):
    with pytest.raises(InputError, match=message):
        _ = problem_from(entry).target


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"sampler": {"drws": 5}}, r"estimations\.x\.sampler\.drws: .*did you mean `draws`"),
        ({"priors": {"rho_a": {"sd": 0.6}}}, r"estimations\.x\.priors: `rho_a`: no beta"),
        ({"priors": {"rho_a": {"family": "normal", "mean": 9, "sd": 0.1}}}, "almost no mass"),
        ({"priors": {"rho_z": {"sd": 0.1}}}, "`rho_z` is no parameter"),
        ({"sample": {"start": "2001-01", "end": "2000-01"}}, "after it ends"),
    ],
)
def test_bad_config_names_the_key(entry, message):
    with pytest.raises(InputError, match=message):
        validate({"estimations": {"x": entry}})


def test_a_sectors_own_prior_refines_its_kinds(problem_from, small_entry):
    priors = {"rho_supply": {"mean": 0.5}, "rho_supply[HLC]": {"sd": 0.2}}
    target = problem_from(small_entry | {"priors": priors}).target
    shapes = {name: prior.shape for name, prior in zip(target.names, target.priors, strict=True)}
    assert shapes["rho_supply[MOT]"] == pytest.approx((12, 12))
    assert shapes["rho_supply[HLC]"] == pytest.approx((2.625, 2.625))


@pytest.mark.parametrize("style", ["ours", "dynare"])
def test_a_users_observables_are_read_as_given(problem_from, tmp_path, style):
    values = np.random.default_rng(0).normal(0, 0.01, (36, 6))
    names = [
        "rate",
        "hours",
        "inflation_MOT",
        "inflation_HLC",
        "consumption_MOT",
        "consumption_HLC",
    ]
    frame = pd.DataFrame(values, MONTHS.rename("month"), names)
    if style == "dynare":
        frame.columns = ["i", "h", "pi1", "pi2", "c1", "c2"]
    path = tmp_path / "mine.csv"
    entry = {"sample": SAMPLE, "data": {"observables": str(path), "categories": ["MOT", "HLC"]}}
    frame.iloc[:, ::-1].to_csv(path, index=style == "ours")
    np.testing.assert_allclose(problem_from(entry).likelihood.data, values)
    (1200 * frame).to_csv(path, index=style == "ours")
    with pytest.raises(InputError, match="divide an annual percentage"):
        problem_from(entry)


def test_an_economy_with_the_same_sectors_gives_the_network(problem_from, small_entry, tmp_path):
    economy = Economy(["HLC", "MOT"], [[0.1, 0.2], [0.3, 0.4]], [0.5, 0.5], [0.5, 0.5])
    store.save(economy.to_dataset(), tmp_path / "e.nc")
    entry = small_entry | {"model": {"network": {"economy": "e"}}}
    model = problem_from(entry, economy=str(tmp_path / "e.nc")).model
    np.testing.assert_allclose(model.economy.input_share, [[0.4, 0.3], [0.2, 0.1]])


def test_the_bridge_gives_margins_to_trade_and_transport(tmp_path):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("2012")
    sheet.append([None] * 2 + ["Producers' Value", "Transportation Costs", "Trade Margins"])
    sheet.append(["NIPA Line", "Commodity Code", None, None, "Wholesale", "Retail"])
    for row in [[5, "cars", 100, 5, 10, 40], [6, "Used", 50, 0, 0, 20], [62, "care", 70, 0, 0, 0]]:
        sheet.append(row)
    book.save(tmp_path / "bridge.xlsx")
    codes = ["cars", "care", "484", "42", "441", "445"]
    economy = Economy(codes, np.zeros((6, 6)), [0.2, 0.2, 0.1, 0.1, 0.3, 0.1], [0.5] * 6)
    spending = read_bridge(tmp_path / "bridge.xlsx", 2012, ["MOT", "HLC"], economy)
    np.testing.assert_allclose(spending, [[100, 0, 5, 10, 45, 15], [0, 70, 0, 0, 0, 0]])


def test_frequencies_come_from_items_or_else_from_the_parent(problem_from, tmp_path):
    items = tmp_path / "items.csv"
    items.write_text("NIPA in PCE bridge,Frequency,Weight\n5,30,3\n5,10,1\n79,0,1\n")
    assert np.isnan(read_consumer_frequencies(items, ["GAM"])["GAM"])
    (tmp_path / "s.csv").write_text("code,weight,parent\nNMV,1,MOT\nGAM,1,RCA\n")
    data = {"sectors": str(tmp_path / "s.csv"), "frequencies": str(items), "simulate": {}}
    problem = problem_from({"data": data}, parents=RESOURCES / "carvalho_lee_sectors.csv")
    np.testing.assert_allclose(problem.model.economy.frequency, [0.25, 1 - 0.899])
    assert len(problem.marks.stand_ins) == 2
