"""Series as their publishers serve them. The files in downloads/ hold made-up numbers."""

import csv
import gzip
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pricenet.data.formats.cells import read_cells, sheet_names
from pricenet.data.layouts import read_cube
from pricenet.data.series import read_frame, read_series

FILES = Path(__file__).parent / "downloads"
AUSTRIA = {"geo": "AT", "coicop": "CP00"}

# File, name, options; then the first and last periods, and the last value.
RIGHT = [
    ("fred_md.csv", "PRICES", {}, "2021-01", "2021-12", 218.0),
    ("ons.csv", None, {"frequency": "M"}, "2020-01", "2021-12", 106.9),
    ("ons.csv", "ZZ9A", {}, "2020-01", "2021-12", 106.9),
    ("ons.csv", "ZZ9A", {"frequency": "Q"}, "2020Q1", "2021Q4", 106.6),
    ("ons.csv", "A made-up price index", {"frequency": "Y"}, "2020", "2021", 105.25),
    ("eurostat.tsv", None, {"select": AUSTRIA}, "2021-02", "2021-06", 112.4),
    ("eurostat.tsv", "CP01.AT", {}, "2021-01", "2021-05", 109.3),
    ("eurostat.xlsx", "Austria", {}, "2021-02", "2021-04", 111.3),
    ("world_bank.xlsx", "Crude oil, Brent", {}, "1960-01", "1960-06", 2.6),
    ("world_bank.xlsx", "Coal", {}, "1960-03", "1960-06", 13),
    ("ecb.csv", None, {}, "2021-01", "2021-12", 107.75),
    ("ecb.csv", "ZZZ.M.U2.N.000000.4.INX", {}, "2021-01", "2021-12", 107.75),
    ("sdmx.csv", "CP01", {}, "2014-12", "2016-06", 102.32),
    ("sdmx.csv", "CP11", {"select": {"geo": "AT"}}, "2014-12", "2016-06", 103.16),
    ("bea_viewer.csv", "Final sales", {}, "2020Q3", "2021Q2", 2270.5),
    ("bea_viewer.csv", "Goods", {"select": {"line": "5"}}, "2020Q3", "2021Q2", 150.5),
    ("bea_section.csv", "A191RG", {}, "2020Q3", "2021Q2", 103.875),
    ("bea_section.csv", "Goods", {}, "2020Q4", "2021Q2", 98.5),
    ("eurostat.json", "Türkiye", {}, "2021-01", "2021-04", 105.5),
    ("eurostat.json", None, {"select": {"geo": "AT"}}, "2021-02", "2021-03", 110.9),
]


def as_text(series):
    return {str(period): value for period, value in series.dropna().items()}


def resaved(path, write):
    """The file as other programs would save it again."""
    if path.suffix == ".json":
        text = path.read_text(encoding="utf-8")
        yield from (write(text, encoding=name) for name in ("utf-8-sig", "utf-16"))
        yield write(json.dumps(json.loads(text), sort_keys=True))
    else:
        rows = read_cells(path, (sheet_names(path) or [None])[-1]).text.tolist()

        def numbers(change):
            return [[change(c) if c.replace(".", "").isdigit() else c for c in r] for r in rows]

        yield write(rows, encoding="utf-8-sig", quoting=csv.QUOTE_ALL)
        yield write(rows, encoding="utf-16", delimiter="\t")
        yield write([["My download"], [], *rows, [""] * 3], lineterminator="\r")
        yield write(numbers(lambda cell: cell.replace(".", ",")), delimiter=";")
        yield write({"Notes": [["Saved again"]], "Data": [[None, *r] for r in numbers(float)]})
    if path.suffix != ".xlsx":
        yield write(gzip.compress(path.read_bytes()))


@pytest.mark.parametrize(("file", "name", "options", "first", "last", "value"), RIGHT)
def test_a_download_gives_its_values_however_saved(write, file, name, options, first, last, value):
    series = read_series(FILES / file, name, **options)
    assert (str(series.index[0]), str(series.index[-1]), series.iloc[-1]) == (first, last, value)
    for path in resaved(FILES / file, write):
        assert as_text(read_series(path, name, **options)) == as_text(series)


def test_flags_are_dropped_from_series_and_kept_for_tables():
    series = read_series(FILES / "eurostat.tsv", select=AUSTRIA)
    np.testing.assert_array_equal(series, [110.2, 110.9, np.nan, 111.6, 112.4])
    cube = read_cube(FILES / "eurostat.tsv").select(AUSTRIA)
    assert list(cube.flags) == ["", "", "b", "c", "", "p"]
    assert cube.where(np.flatnonzero(cube.confidential).item()).endswith("line 2, column 5")
    cube = read_cube(FILES / "eurostat.json")
    assert cube.where(np.flatnonzero(cube.confidential).item()).endswith("I15, AT, 2021-04")
    assert read_cube(FILES / "fred_md.csv") is None


@pytest.mark.parametrize(
    "how", [{"names": ["CP01", "CP11"]}, {"select": {"coicop": ["CP01", "CP11"]}}]
)
def test_several_series_from_one_file(how):
    frame = read_frame(FILES / "sdmx.csv", **how)
    assert frame.loc["2016-06"].to_dict() == {"CP01": 102.32, "CP11": 103.16}


@pytest.mark.parametrize(
    ("file", "name", "options", "message"),
    [
        ("fred_md.csv", None, {}, "ambiguous which of the series 'OUTPUT', 'PRICES', 'RATE'"),
        ("fred_md.csv", "PRICE", {}, "The closest are 'PRICES'"),
        ("ons.csv", "D7BT", {}, "no selected series has the code or label 'D7BT'"),
        ("eurostat.tsv", "AT", {}, "Select one value of each of: coicop ('CP00', 'CP01')"),
        ("eurostat.tsv", "CP01", {"select": {"geo": "FI"}}, "no selected series has the code"),
        ("eurostat.tsv", None, {"select": {"country": "FI"}}, "no dimension 'country'"),
        ("bea_viewer.csv", "Goods", {}, "line ('3', '5')"),
        ("bea_section.csv", "Goods", {"frequency": "M"}, "is quarterly, but monthly"),
    ],
)
def test_a_refusal_says_what_to_choose(refusal, file, name, options, message):
    assert message in refusal(read_series, FILES / file, name, **options)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("x", "sasdate,x\nfactors,1\ntransform,5\n3/1/2020,1.125\n6/1/2020,2.5\n9/1/2020,3\n,\n"),
        (
            "B",
            "Title,a,b\nCDID,A,B\n2020,1,9\n2020 Q1,1,1.125\n"
            "2020 Q2,,2.5\n2020 Q3,,3\n2020 JAN,1,\n",
        ),
        ("AT", "unit,geo\\time\t2020Q3 \t2020Q2 \t2020Q1 \nI,AT\t3 p\t2.5 @N\t1.125 \n"),
        ("AT", "freq,geo\\TIME_PERIOD,2020-Q1,2020-Q2,2020-Q3\nQ,AT,1.125,2.5 b,3\n"),
        ("x", "Line,,2020,,\n,,I,II,III\n1,x,1.125,2.5,3\n"),
        (
            "A191RC",
            "%SeriesCode,Period,Value\nA191RC,2020Q1,1.125\nB,2020Q1,9\n"
            "A191RC,2020Q2,2.5\nA191RC,2020Q3,3\n",
        ),
        (
            "A.Q.U2.X",
            ",A.Q.U2.X\n,Title\nPeriod\\Unit:,[Index]\n2020Q3,3\n2020Q2,2.5\n2020Q1,1.125\n",
        ),
        (
            "A.Q.U2.X",
            "DATE,TIME PERIOD,a (A.Q.U2.X) - Modified value (Quarterly),b (B.Q.U2.X)\n"
            "2020-03-31,2020Q1,1.125,\n2020-06-30,2020Q2,2.5,7\n2020-09-30,2020Q3,3,8\n",
        ),
        (
            "A.Q",
            "DATE,TIME PERIOD,OBS.VALUE,SERIES KEY\n2020-03-31,2020Q1,1.125,A.Q\n"
            "2020-03-31,2020Q1,9,B.Q\n2020-06-30,2020Q2,2.5,A.Q\n2020-09-30,2020Q3,3,A.Q\n",
        ),
        (
            "Austria",
            "STRUCTURE,STRUCTURE_ID,STRUCTURE_NAME,geo,Country,TIME_PERIOD,Time,OBS_VALUE,Value\n"
            "d,X,x,AT,Austria,2020-Q1,,1.125,\nd,X,x,BE,Belgium,2020-Q1,,9,\n"
            "d,X,x,AT,Austria,2020-Q2,,2.5,\nd,X,x,AT,Austria,2020-Q3,,3,\n",
        ),
        (
            "Austria",
            "geo: Country,TIME_PERIOD: Time,OBS_VALUE\nAT: Austria,2020-Q1,1.125\n"
            "BE: Belgium,2020-Q1,9\nAT: Austria,2020-Q2,2.5\nAT: Austria,2020-Q3,3\n",
        ),
        (
            "Austria",
            "GEO (Labels),Austria,,Belgium,\nTIME,,,,\n2020-Q1,1.125,p,9,\n2020-Q2,2.5,,9,\n"
            "2020-Q3,3,,:,c\nSpecial value\n:,not available\n",
        ),
        (
            "Food",
            "World Bank Commodity Price Data,,\n,Total,\n,,Food **\n,iOVERALL,iFOOD\n"
            "2020Q1,9,1.125\n2020Q2,9,2.5\n2020Q3,9,3\n",
        ),
        ("x", "date,line,x\n2020Q1,2001,1.125\n2020Q2,2002,2.5\n2020Q3,2003,3\n"),
    ],
)
def test_the_publishers_other_layouts(write, name, content):
    series = read_series(write(content), name)
    assert as_text(series) == {"2020Q1": 1.125, "2020Q2": 2.5, "2020Q3": 3}


def test_eurostats_sheets_are_one_dataset(write):
    def sheet(purpose, value):
        return [
            ["Dataset:", "Made up [x]"],
            ["Purpose [COICOP]", None, purpose],
            ["TIME", "TIME", "2021-01", None, "2021-02"],
            ["GEO (Codes)", "GEO (Labels)"],
            ["AT", "Austria", value, "p", value + 1],
            ["FI", "Finland", 9, None, 9],
        ]

    structure = [["Dimension", "Label"], ["Country", "Austria"], *[["Time", "2021-01"]] * 3]
    sheets = {"Structure": structure, "1": sheet("Food [CP01]", 1), "2": sheet("Fuel [CP07]", 3)}
    path = write(sheets)
    frame = read_frame(path, ["CP01", "Fuel"], select={"geo": "AT"})
    assert frame.to_numpy().tolist() == [[1, 3], [2, 4]]
    assert read_series(path, "Austria", select={"coicop": "CP07"}).tolist() == [3, 4]
    assert read_series(path, sheet="1", select={"geo": "Austria"}).tolist() == [1, 2]
    assert read_frame(path).shape == (2, 4)


def test_a_bulk_file_is_split_at_its_tabs(write):
    months = pd.period_range("1990-01", periods=400, freq="M").astype(str)
    rows = [[f"M,I15,G{geo}", *["100.125 "] * 400] for geo in range(120)]
    path = write([["freq,unit,geo\\TIME_PERIOD", *months], *rows], delimiter="\t")
    assert read_series(path, "G119").tolist() == [100.125] * 400


def test_frequency_chooses_in_a_dataset_that_has_several(write, refusal):
    path = write("freq,TIME_PERIOD,OBS_VALUE\nA,2020,5\nM,2020-01,1\nM,2020-02,2\n")
    assert read_series(path, frequency="M").tolist() == [1, 2]
    assert "freq ('A', 'M')" in refusal(read_series, path)


def test_a_doubtful_thousand_is_refused_if_the_file_has_both_marks(write, refusal):
    path = write("Line;;2020Q1;2020Q2\n1;x;101.125;101,5\n2;y;100.5;100,75\n")
    assert "Use one decimal mark" in refusal(read_series, path, "x")


def test_json_stat_1_with_arrays(write):
    dimension = {
        "id": ["Tid", "region", "what"],
        "size": [2, 2, 1],
        "role": {"time": ["Tid"]},
        "Tid": {"category": {"index": ["2020M01", "2020M02"]}},
        "region": {"category": {"index": ["N", "S"]}},
        "what": {"category": {"label": {"cpi": "Prices"}}},
    }
    path = write(json.dumps({"dataset": {"dimension": dimension, "value": [1, 2, 3, None]}}))
    np.testing.assert_array_equal(read_frame(path, ["N", "S"]), [[1, 2], [3, np.nan]])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"size": [1, 4, 2]}, "'size' is [1, 4, 2]"),
        ({"value": [1, 2]}, "2 entries for 8 cells"),
        ({"value": {"-1": 2}}, "outside the 8 cells"),
        ({"value": {"1": [2]}}, "at I15, AT, 2021-02: the value is not a finite number"),
        ({"value": {}, "status": {}}, "has no values"),
        ({"id": ["unit", "geo", "year"]}, "it lacks 'year'"),
    ],
)
def test_faulty_json_stat_is_refused(write, refusal, change, message):
    dataset = json.loads((FILES / "eurostat.json").read_bytes()) | change
    assert message in refusal(read_series, write(json.dumps(dataset)), "AT")


def test_other_json_is_refused(write, refusal):
    assert "server's message" in refusal(read_series, write('{"error": {"label": "Too big"}}'))
    assert "not JSON-stat" in refusal(read_series, write('[{"date": "2020-01"}]'))
    assert "cut short" in refusal(read_series, write('{"value": [1,'))


def test_real_downloads_agree_with_pandas(data_dir):
    path = data_dir / "us/FRED-MD_2026-01.csv"
    peer = pd.read_csv(path, skiprows=[1], index_col=0)
    np.testing.assert_allclose(read_frame(path)[peer.columns], peer)
    path, sheet = data_dir / "euro/CMO-Historical-Data-Monthly.xlsx", "Monthly Prices"
    peer = pd.read_excel(path, sheet, header=4, skiprows=[5, 6])["Natural gas, Europe"]
    np.testing.assert_allclose(read_series(path, "NGAS_EUR"), peer.astype(float))
    path, sheet = data_dir / "us/Section2All_xls_survey_2021-08.xlsx", "T20304-Q"
    peer = pd.read_excel(path, sheet, header=7, index_col=2).loc["DDURRG"].iloc[2:]
    assert as_text(read_series(path, "Durable goods", sheet=sheet)) == peer.to_dict()
