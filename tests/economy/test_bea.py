import csv

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_allclose

from pricenet.data.economies import bea_economy, us2021
from pricenet.data.publishers.bea.codes import summary_parent, why_left_out
from pricenet.data.publishers.bea.flows import read_flows
from pricenet.data.publishers.bea.layout import years_in
from pricenet.data.tables import read_cells
from pricenet.errors import InputError, ResultWarning

# Households buy a tenth from government in the made-up tables.
pytestmark = pytest.mark.filterwarnings("ignore:.*dropped sectors hold 10.0%")

# Made up, in thousands so that a fault is larger than rounding. Government makes some of 22.
MAKE = """,211,22,GFE,Used,Total Industry Output
211,90,10,0,0,100
22,0,190,0,10,200
GFE,0,20,30,0,50
Total Commodity Output,90,220,30,10,350"""
USE = """,211,22,GFE,Total Intermediate,F010,F050
211,10,60,0,70,40,-20
22,20,-4,10,26,194,0
GFE,5,4,0,9,21,0
Used,5,0,0,5,5,0
Total Intermediate,40,60,10,110,0,0
V001,20,40,30,0,0,0
Total Value Added,60,140,40,0,0,0
Total Industry Output,100,200,50,0,0,0"""
DETAIL = {"211": "211000", "22": "221100", "GFE": "S00102", "Used": "S00401", "V001": "V00100"}
NAMES = {"211": "Oil and gas extraction", "22": "Utilities"}
# Costs are 50 and 100. Sector 211 makes all of commodity 211, and 5% of the private output of 22.
SHARES = [[11 / 50, 19 / 50], [60 / 100, 0]]


def grid(text, codes=None):
    header, *rows = (line.split(",") for line in text.splitlines())
    codes = codes or {}
    body = [[codes.get(row[0], row[0]), *(1000 * int(x) for x in row[1:])] for row in rows]
    return [[codes.get(cell, cell) for cell in header], *body]


@pytest.fixture
def write(tmp_path):
    def write(name, rows):
        with (tmp_path / name).open("w", newline="") as file:
            csv.writer(file).writerows(rows)
        return tmp_path / name

    return write


def workbook(path, text, detail):
    """BEA's layouts: detail has names above codes, summary the reverse, and totals no code."""
    header, *rows = grid(text, DETAIL if detail else None)

    def pair(label):
        return [None, label] if label.startswith("Total") else [label, f"Name of {label}"]

    codes, names = zip(*map(pair, header[1:]), strict=True)
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    for year in ("2012", "2017"):
        sheet = book.create_sheet(year)
        sheet.append(["A title"])
        sheet.append(["Industry", None, *names] if detail else [None, "Industries", *codes])
        sheet.append(["Code", "Description", *codes] if detail else ["IOCode", "Name", *names])
        for label, *values in rows:
            sheet.append([*pair(label), *(value or "..." for value in values)])
        sheet.append(["Note. Detail may not add to total."])
    book.save(path)
    return path


def test_government_is_dropped_before_shares_are_formed(write):
    with pytest.warns(ResultWarning, match="10.0% of household spending"):
        flows = read_flows(write("use.csv", grid(USE)), make=write("make.csv", grid(MAKE)))
    assert_allclose(flows.input_share, SHARES)
    assert_allclose(flows.consumption_share, np.array([40 + 9.7, 184.3]) / 234)
    assert_allclose(flows.commodity_input_share, [[0.2, 0.4], [0.01 + 0.57, 0.02]])
    assert "Dropped government: GFE." in flows.notes
    assert "Dropped scrap and used goods: Used." in flows.notes
    assert any("row 22, column 22, was -4,000" in note for note in flows.notes)
    assert sum(note.startswith("Checked") for note in flows.notes) == 4


@pytest.mark.parametrize("detail", [False, True])
def test_workbooks_in_both_layouts(tmp_path, detail):
    use, make = (workbook(tmp_path / f"{i}.xlsx", t, detail) for i, t in enumerate((USE, MAKE)))
    economy = bea_economy(use, make=make, year=2017)
    assert_allclose(economy.input_share, SHARES)
    assert economy.names[0] == f"Name of {economy.sectors[0]}"
    for year, problem in ((None, "give a `year`"), (2000, "no sheet for 2000")):
        with pytest.raises(InputError, match=f"{problem}. It has 2012, 2017"):
            read_flows(use, make=make, year=year)


def test_a_supply_table_with_names_for_codes(write):
    supply = write("supply.csv", zip(*grid(MAKE, NAMES), strict=True))
    assert_allclose(read_flows(write("use.csv", grid(USE)), supply=supply).input_share, SHARES)


def test_codes_as_a_spreadsheet_saves_them(write):
    use = write("use.csv", grid(USE, {"211": "211.0", "Used": "USED", "F050": "f050"}))
    assert_allclose(read_flows(use, make=write("make.csv", grid(MAKE))).input_share, SHARES)
    with pytest.raises(InputError, match="`year` cannot choose 2017"):
        read_flows(use, make=use.with_name("make.csv"), year=2017)


def test_a_commodity_that_only_government_makes_is_reported(write):
    codes = {"Used": "483"}
    make = MAKE.replace("0,10,200", "10,0,200").replace("30,0,50", "20,10,50")
    flows = read_flows(
        write("use.csv", grid(USE, codes)), make=write("make.csv", grid(make, codes))
    )
    assert "Dropped the commodity 483: no private industry makes it." in flows.notes
    assert_allclose(flows.input_share, SHARES)


@pytest.mark.parametrize(
    "use, message",
    [
        (grid(USE, DETAIL), "different schemas.*'211'.*only in .*make.csv.*'211000'.*use.csv"),
        (grid(USE.replace("211,10,60", "211,10,61")), "total intermediate fails for sector '22'"),
        (grid(USE.replace("40,-20", "45,-20")), "commodity output fails for sector '211'"),
        (grid(USE, {"22": "Power"}), "'Power' stands among the sectors"),
        (grid(USE, {"22": "211"}), "'211' is there twice"),
        (grid(MAKE), "a use table needs compensation of employees"),
    ],
)
def test_faulty_tables_name_the_sector_and_cause(write, use, message):
    with pytest.raises(InputError, match=message):
        read_flows(write("use.csv", use), make=write("make.csv", grid(MAKE)))


def test_detail_inherits_frequencies_unless_it_has_its_own(write):
    use, make = write("use.csv", grid(USE, DETAIL)), write("make.csv", grid(MAKE, DETAIL))
    header = [None, "BEACode", "Frequency (Monthly)"]
    parents = write("ppi.csv", [header, [1, "211", 0.7], [2, "22", 0.3], [3, "GFE", None]])
    one = write("one.csv", [["sector", "frequency"], ["221100", 0.2]])
    other = write("other.csv", [["sector", "frequency"], ["211000", 0.5], ["9", 0.5]])
    mixed = bea_economy(use, make=make, frequencies=[parents, one])
    assert_allclose(mixed.frequency, [0.7, 0.2])
    assert "summary parent" in str(mixed.marks)
    own = bea_economy(use, make=make, frequencies=[one, other])
    assert not own.marks
    assert own.notes[-1].endswith(": 9.")
    with pytest.raises(InputError, match="no frequency for the sector '211000'"):
        bea_economy(use, make=make, frequencies=one)


def test_the_bundled_economy():
    economy = us2021()
    assert len(economy) == 66
    assert "model-labelled" in str(economy.marks)
    assert_allclose(economy.frequency[economy.positions(["324", "622"])], [1 - 0.148, 1 - 0.95])
    assert economy.sectors[economy.input_share[economy.positions("324")].argmax()] == "211"


def test_every_published_year_builds(data_dir):
    summary = str(data_dir / "us/IO{}_Before_Redefinitions_PRO_1997-2023_Summary.xlsx")
    years = years_in(summary.format("Use"))
    assert years == list(range(1997, 2024))
    for year in years:
        assert len(bea_economy(summary.format("Use"), make=summary.format("Make"), year=year)) == 66


def test_the_published_detail_tables(data_dir):
    old_use = data_dir / "us/BEA_Detail_Use_2012_PRO_BeforeRedef.csv"
    old = bea_economy(old_use, make=data_dir / "us/BEA_Detail_Make_2012_BeforeRedef.csv")
    assert len(old) == 393
    assert sum("negative cell" in note for note in old.notes) == 5
    make = data_dir / "us/IOMake_Before_Redefinitions_2017_Detail.xlsx"
    use = data_dir / "us/IOUse_Before_Redefinitions_PRO_2017_Detail.xlsx"
    assert len(bea_economy(use, make=make, year=2017)) == 402 - 12
    with pytest.raises(InputError, match="different schemas, of 402 and 405 industries"):
        read_flows(old_use, make=make, year=2012)


def test_parents_agree_with_beas_concordance(data_dir):
    cells = read_cells(data_dir / "us/IOMake_Before_Redefinitions_2017_Detail.xlsx", "NAICS Codes")
    parents, parent = {}, None
    for sector, summary, middle, detail in cells.text[cells.find("U.Summary")[0] + 1 :, :4]:
        parent = summary if summary and not sector else parent
        if detail and not middle and not why_left_out(detail):
            parents[detail] = parent
    assert len(parents) >= 390
    assert {code: summary_parent(code) for code in parents} == parents
