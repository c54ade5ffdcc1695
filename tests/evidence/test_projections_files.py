"""The files behind the local projections, from simulated firms to the publishers' own."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

from pricenet.errors import InputError, ResultWarning
from pricenet.evidence import firms
from pricenet.evidence.cyclicality import network_cyclicality
from pricenet.evidence.files.annual_shocks import read_public_shocks, read_shocks
from pricenet.evidence.files.network_panels import read_input_intensity, read_links
from pricenet.paths import RESOURCES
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
        (read_input_intensity, "code,111CA\nV001,1", "a sheet for each of many years"),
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
    pd.testing.assert_frame_equal(read_input_intensity(path), expected)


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
    panel = read_input_intensity(us / "IOUse_Before_Redefinitions_PRO_1997-2023_Summary.xlsx")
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
