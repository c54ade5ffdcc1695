"""The files behind the local projections, from simulated firms to the publishers' own."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

from pricenet.config.formation import Projection
from pricenet.errors import InputError, ResultWarning
from pricenet.evidence import firms
from pricenet.evidence.cyclicality import network_cyclicality
from pricenet.evidence.files.annual_shocks import read_public_shocks, read_shocks
from pricenet.evidence.files.network_panels import read_costs, read_links
from pricenet.evidence.files.study import projections_of
from pricenet.evidence.sectors import input_intensity, sector_cyclicality
from pricenet.paths import RESOURCES, resolve
from pricenet.report.projections import projection_exhibits


def write(path, text):
    path.write_text(text)
    return path


def write_workbook(path, sheets):
    workbook = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    workbook.save(path)
    return path


def test_a_file_of_simulated_firms_gives_back_their_response(tmp_path):
    links, shocks = firms.simulate_firms(firms=80, years=120)
    links.to_csv(tmp_path / "links.csv", index=False)
    shocks.to_csv(tmp_path / "shocks.csv")
    panel = firms.count_suppliers(read_links(tmp_path / "links.csv"))
    assert panel.isna().any(axis=None)
    result = network_cyclicality(
        panel, read_shocks(tmp_path / "shocks.csv"), "suppliers", horizon=2
    )
    linear = firms.with_truth(result).sel(form="linear", term="linear")
    assert (np.abs(linear.coefficient - linear.true_response) < 3 * linear.standard_error).all()
    assert (linear.p_value.sel(horizon=0) < 0.01).all()


def test_suppliers_are_counted_once_and_only_while_a_firm_exists(tmp_path):
    text = """buyer,supplier,year
007,7,2000
007,7,2000
007,x,2000
007,007,2000
7,x,2001
007,x,2003
late,x,2003
"""
    counts = firms.count_suppliers(read_links(write(tmp_path / "links.csv", text)))
    assert list(counts.index) == [2000, 2001, 2003] and list(counts) == ["007", "7", "late"]
    np.testing.assert_array_equal(counts.T, [[2, 0, 1], [0, 1, np.nan], [np.nan, np.nan, 1]])


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (read_links, "buyer,supplier,year\na,b,2000\na,,2001", "line 3, column 'supplier'"),
        (read_links, "buyer,supplier,year\na,b,95", "'95' is not a year"),
        (read_links, "buyer,supplier,year\na,a,1995", "no row links two different firms"),
        (read_links, "buyer,seller,year\na,b,1995", "no column 'supplier'"),
        (read_shocks, "year,mony\n2000,1\n2001,2", "'mony' is not among the columns"),
        (read_shocks, "year,gdp\n2000,1\n2001,2", "no column of shocks"),
        (read_costs, "code,111CA\nV001,1", "a sheet for each of many years"),
    ],
)
def test_bad_files_are_refused_by_name(tmp_path, read, text, message):
    with pytest.raises(InputError, match=f"bad.csv.*{message}"):
        read(write(tmp_path / "bad.csv", text))


def test_intensity_counts_all_inputs_of_private_industries(tmp_path):
    def sheet(pay):
        return [
            ["The Use of Commodities by Industries"],
            [None, "Commodities/Industries", "111CA", "22", "GFE", "F010"],
            ["IOCode", "Name", "Farms", "Utilities", "Federal government enterprises", "PCE"],
            ["111CA", "Farms", 10, "...", 1, 5],
            ["22", "Utilities", 15, 20, 1, 5],
            ["GFE", "Federal government enterprises", 5, "...", 1, 5],
            [None, "Total Intermediate", 30, 20, 3, "..."],
            ["V001", "Compensation of employees", pay, 60, 9, "..."],
            ["V003", "Gross operating surplus", 99, 99, 9, "..."],
        ]

    path = write_workbook(tmp_path / "use.xlsx", {"1998": sheet(30), "1997": sheet(10)})
    expected = pd.DataFrame({"111CA": [0.75, 0.5], "22": 0.25}, [1997, 1998])
    pd.testing.assert_frame_equal(input_intensity(read_costs(path)), expected)


def test_public_shocks_are_annual_and_an_easing_is_positive(tmp_path):
    annual = [["date", "dY", "dtfp_util"], [1999], [2000, 3, 1], [2001, 2, -0.5], [2002, 1, 2]]
    months = "".join(f"{2000 + m // 12}m{m % 12 + 1},,0.25\n" for m in range(18))
    rates = "".join(f"2000-{m:02},{m}\n" for m in range(1, 13))
    shocks = read_public_shocks(
        write_workbook(tmp_path / "tfp.xlsx", {"readme": [["Notes"]], "annual": annual}),
        write(tmp_path / "rr.txt", "date,resid,resid_full\n" + months),
        write(tmp_path / "rates.csv", "month,FEDFUNDS\n" + rates),
    )
    assert list(shocks) == ["productivity", "money", "gdp", "tfp", "interest_rate"]
    expected = [[1, -3, 3, 1, 6.5], [-0.5, np.nan, 5, 0.5, np.nan]]
    np.testing.assert_allclose(shocks.loc[2000:2001], expected)


def test_the_real_panel_and_its_shorter_sample(data_dir):
    us = data_dir / "us"
    panel = input_intensity(
        read_costs(us / "IOUse_Before_Redefinitions_PRO_1997-2023_Summary.xlsx")
    )
    assert panel.shape == (27, 66) and ((panel > 0) & (panel < 1)).all(axis=None)
    shocks = read_public_shocks(
        us / "quarterly_tfp.xlsx",
        us / "RR_monetary_shock_monthly.txt",
        RESOURCES / "bundle/us_monthly.csv",
    )
    with pytest.warns(ResultWarning, match="money, sign_size form, full controls"):
        result = network_cyclicality(panel, shocks, "input intensity")
    linear = result.sel(form="linear", controls="full", horizon=0)
    assert list(linear.last_year) == [2023, 2006] and linear.response.notnull().all()
    assert np.isfinite(list(projection_exhibits(result, "us_sectors")._scores.values())).all()


def test_both_layouts_of_the_production_account_give_the_same_costs(tmp_path):
    costs = {"Farms": ([6, 12], [2, 4]), "Utilities": ([3, 3], [6, 2]), "Federal": ([1, 1], [1, 1])}
    header = ["yr", "indnum", "Description", "go.", "ii.", "vlcol.", "vln."]
    rows = [
        [2000 + t, 1, name, 99, inputs[t], labour[t] / 2, labour[t] / 2]
        for name, (inputs, labour) in costs.items()
        for t in (0, 1)
    ]
    long = {"notes": [["Notes"]], "1947-2000": [header, rows[0]], "2000-2001": [header, *rows]}

    def sheet(part, share):
        values = [[name, *np.multiply(both[part], share)] for name, both in costs.items()]
        return [["A title"], ["Industry Description", "2000", 2001], *values, ["A footnote"]]

    wide = {f"{kind} Compensation": sheet(0, 1 / 3) for kind in ("Energy", "Materials", "Service")}
    wide |= {f"Labor_{kind} Compensation": sheet(1, 1 / 2) for kind in ("Col", "NoCol")}
    pd.DataFrame(rows, columns=header).to_csv(tmp_path / "long.csv", index=False)
    expected = pd.DataFrame({"Farms": [0.75, 0.75], "Utilities": [1 / 3, 0.6]}, [2000, 2001])
    for path in (
        write_workbook(tmp_path / "long.xlsx", long),
        write_workbook(tmp_path / "wide.xlsx", wide),
        tmp_path / "long.csv",
    ):
        pd.testing.assert_frame_equal(input_intensity(read_costs(path)), expected)

    for changed, message in ((rows[1:], "'Farms' is .* absent in 2000"), (rows * 2, "twice")):
        with pytest.raises(InputError, match=message):
            read_costs(write_workbook(tmp_path / "bad.xlsx", {"2000-2001": [header, *changed]}))


def test_each_broad_group_gets_its_own_response(tmp_path):
    random, years = np.random.default_rng(0), range(1950, 2010)
    codes = ["111CA", "22", "321", "311FT", "42", "511", "61"]
    shocks = pd.DataFrame({"productivity": random.normal(size=60)}, years)
    effect = 0.01 * np.array([1, 1, 2, 3, 4, 5, 6])
    share = 0.5 + shocks.to_numpy() * effect + random.normal(0, 1e-5, (60, 7))
    inputs = pd.DataFrame(share, years, codes)
    costs = pd.concat({"inputs": inputs, "labour": 1 - inputs}, axis=1)
    result = sector_cyclicality(costs, shocks, 1960, horizon=1)
    impact = result.group_response.sel(shock="productivity", horizon=0, size=1)
    np.testing.assert_allclose(impact, effect[1:], atol=1e-4)
    np.testing.assert_allclose(result.aggregate_intensity, share.mean(axis=1))
    assert result.first_year.min() == 1961
    projection_exhibits(result, "mine").write(tmp_path)
    assert (tmp_path / "history.png").exists() and (tmp_path / "groups.png").exists()
    with pytest.raises(InputError, match="panel ends in 2009"):
        sector_cyclicality(costs, shocks, 2020)


def test_the_papers_sample_and_series_give_its_response(data_dir):
    use = "data:us/industry-production-account-experimental.xlsx"
    responses = []
    for adjusted in (False, True):
        asked = Projection(use=use, start=1987, utilisation_adjusted=adjusted, horizon=1)
        files = {key: resolve(file, data_dir) for key, file in asked.files().items()}
        result = projections_of(files, asked.model_dump())
        case = result.sel(shock="productivity", controls="full", form="linear", size=1)
        responses.append(case.response.values)
    assert responses[0][0] > 0 and responses[0][1] == pytest.approx(0.004, rel=0.25)
    assert (responses[1] < 0).all()
