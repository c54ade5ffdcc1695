"""Flow tables in the publishers' layouts, and users' own."""

import csv
import json
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from pricenet import limits
from pricenet.data.economies import read_economy, table_economy
from pricenet.economy.files.kinds import kind_of
from pricenet.errors import InputError, ResultWarning

LABELS = {
    "CPA_A01": "Products of agriculture",
    "CPA_C10-12": "Food, beverages and tobacco products",
    "CPA_C10": "Food products",
    "CPA_C11": "Beverages",
    "CPA_G47": "Retail trade services",
    "TOTAL": "Total",
    "IMP": "Imports",
    "D21X31": "Taxes less subsidies on products",
    "D1": "Compensation of employees",
    "B1G": "Value added, gross",
    "P1": "Output",
    "P7": "Imports of goods and services",
    "P3_S14": "Final consumption expenditure by households",
    "P3_S13": "Final consumption expenditure by government",
    "P52": "Changes in inventories",
    "P6": "Exports of goods and services",
}
OWN = """Millions,Farms,Food,Shops,Households,Government,Exports
Farms,10,50,2,25,0,1
Food,14,45,18,120,0,1
Shops,6,25,35,135,20,1
Compensation of employees,20,40,110,,,
"""


def assert_is_the_case(economy):
    assert_allclose(economy.consumption_share, [0.089286, 0.428571, 0.482143], atol=1e-6)
    assert_allclose(economy.labour_share, [0.4, 0.25, 2 / 3])
    assert_allclose(economy.domar_weight, [0.482494, 0.915838, 0.867065], atol=1e-6)
    assert economy.input_share[1, 0] == pytest.approx(0.3125)


@pytest.fixture
def read(tmp_path):
    def read(text, **keys):
        if isinstance(keys.get("imports"), str):
            (tmp_path / "imports.csv").write_text(keys["imports"])
            keys["imports"] = tmp_path / "imports.csv"
        (tmp_path / "table.csv").write_text(text)
        return table_economy(tmp_path / "table.csv", **keys)

    return read


@pytest.fixture
def oecd(cases):
    return (cases / "oecd/total.csv").read_text()


@pytest.fixture
def long(cases):
    """Eurostat's observations, with C10-12 also in two parts, which follow it."""
    table = pd.read_csv(cases / "eurostat/long.csv", dtype={"TIME_PERIOD": str})
    for side in ("prd_use", "prd_ava"):
        food = table[table[side] == "CPA_C10-12"]
        for code, part in (("CPA_C10", 0.75), ("CPA_C11", 0.25)):
            table = pd.concat([table, food.assign(**{side: code}, OBS_VALUE=food.OBS_VALUE * part)])
    order = {code: i for i, code in enumerate(LABELS)}
    table = table.sort_values(["prd_use", "prd_ava"], key=lambda codes: codes.map(order))
    return table.assign(OBS_FLAG="").reset_index(drop=True)


def as_sdmx(table, path):
    table.to_csv(path, index=False)


def as_tsv(table, path):
    names = ["freq", "unit", "stk_flow", "prd_use", "prd_ava", "geo"]
    lines = [",".join(names) + "\\TIME_PERIOD\t2019 \t2020 "]
    for _, row in table.iterrows():
        value = ":" if np.isnan(row.OBS_VALUE) else row.OBS_VALUE
        lines.append(f"{','.join(row[names])}\t: \t{value} {row.OBS_FLAG}")
    path.write_text("\n".join(lines))


def as_json_stat(table, path):
    table = table.rename(columns={"TIME_PERIOD": "time"})
    names = ["unit", "stk_flow", "prd_use", "prd_ava", "geo", "time"]
    places, codes = zip(*(pd.factorize(table[name]) for name in names), strict=True)
    cells = np.ravel_multi_index(places, size := [len(c) for c in codes]).astype(str)
    dimensions = {
        name: {
            "category": {"index": list(c), "label": {code: LABELS.get(code, code) for code in c}}
        }
        for name, c in zip(names, codes, strict=True)
    }
    observed = list(zip(cells, table.OBS_VALUE, table.OBS_FLAG, strict=True))
    values = {cell: value for cell, value, _ in observed if not np.isnan(value)}
    flags = {cell: flag for cell, _, flag in observed if flag}
    document = {"class": "dataset", "id": names, "size": size, "dimension": dimensions}
    path.write_text(json.dumps(document | {"value": values, "status": flags}))


def as_workbook(table, path):
    """The Data Browser's default: a sheet for each flow, labels with no codes, and flags."""
    book = openpyxl.Workbook()
    book.active.append(["Contents"])
    for flow, block in table.groupby("stk_flow"):
        sheet, buyers = book.create_sheet(), block.prd_use.unique()
        cells = block.set_index(["prd_ava", "prd_use"])
        for about in (["Stocks and flows", None, LABELS[flow]], ["Time", None, "2020"], []):
            sheet.append(about)
        sheet.append(["PRD_USE (Labels)", *(x for code in buyers for x in (LABELS[code], None))])
        sheet.append(["PRD_AVA (Labels)"])
        for supplier in block.prd_ava.unique():
            row = cells.loc[supplier].reindex(buyers)
            pairs = zip(
                row.OBS_VALUE.astype(object).fillna(":"), row.OBS_FLAG.fillna(""), strict=True
            )
            sheet.append([LABELS[supplier], *(x for pair in pairs for x in pair)])
    book.save(path)


FORMS = [as_sdmx, as_tsv, as_json_stat, as_workbook]


@pytest.mark.parametrize("file", ["oecd/total.csv", "eurostat/long.csv", "eurostat/wide.xlsx"])
def test_the_publishers_layouts_give_one_economy(cases, file):
    economy = table_economy(cases / file, frequencies=(cases / file).with_name("frequencies.csv"))
    assert_is_the_case(economy)
    assert economy.sectors in (("A01", "C10T12", "G"), ("A01", "C10-12", "G47"))
    assert_allclose(economy.frequency, [0.5, 0.2, 0.1])
    assert not economy.marks
    assert economy.imports is None


def test_value_added_stands_in_for_compensation_with_a_warning(cases, tmp_path):
    path = cases / "oecd/domestic_and_imports.csv"
    with pytest.warns(ResultWarning, match="no row of compensation.*name a `compensation` file"):
        economy = table_economy(path)
    assert_allclose(economy.labour_share, [0.638554, 0.387755, 0.757709], atol=1e-6)
    assert_allclose(economy.domar_weight, [0.310563, 0.696501, 0.701610], atol=1e-6)
    assert "value added for labour" in economy.marks.stand_ins
    (paid := tmp_path / "paid.csv").write_text("sector,compensation\nA01,20\nC10T12,40\nDOM_G,110")
    economy = table_economy(path, compensation=paid, imports=True)
    assert_is_the_case(economy)
    assert_allclose(economy.imports.input_share[1], np.array([10, 15, 0]) / 160)


@pytest.mark.parametrize("write", FORMS)
def test_eurostats_forms_count_an_aggregate_once(long, tmp_path, write):
    write(long, path := tmp_path / "table")
    economy = table_economy(path, imports=True)
    assert_is_the_case(economy)
    assert_allclose(economy.imports.consumption_share, np.array([5, 30, 5]) / 280)
    assert_allclose(economy.frequency, [0.283, 0.137, 0.092])
    assert "model-labelled" in str(economy.marks)


@pytest.mark.parametrize("write", FORMS)
def test_only_a_needed_confidential_cell_is_refused(long, tmp_path, write):
    def hide(supplier):
        cell = (long.prd_ava == supplier) & (long.prd_use == "CPA_A01") & (long.stk_flow == "TOTAL")
        long.loc[cell, ["OBS_VALUE", "OBS_FLAG"]] = np.nan, "c"
        write(long, tmp_path / "table")
        return table_economy(tmp_path / "table")

    assert_is_the_case(hide("CPA_C11"))
    with pytest.raises(InputError, match=r"confidential.*(G47 to A01|Retail.* to Prod).*estimates"):
        hide("CPA_G47")


def test_a_file_of_several_tables_says_what_to_select(long, tmp_path):
    others = [long.assign(geo="BE", OBS_VALUE=1), long.assign(TIME_PERIOD="2021", OBS_VALUE=1)]
    as_sdmx(pd.concat([long, *others]), path := tmp_path / "all.csv")
    with pytest.raises(InputError, match=r"geo \('AT', 'BE'\); time \('2020', '2021'\).*`select"):
        table_economy(path)
    assert_is_the_case(table_economy(path, select={"geo": "AT"}, year=2020))


def test_an_imports_file_goes_with_domestic_or_total_flows(long, tmp_path):
    cells = long.set_index(["stk_flow", "prd_use", "prd_ava"]).sort_index()
    domestic = cells.loc["TOTAL"].assign(stk_flow="DOM")
    domestic["OBS_VALUE"] -= cells.loc["IMP", "OBS_VALUE"].reindex(domestic.index, fill_value=0)
    files = {
        "dom": domestic.reset_index().query("prd_ava != 'P7'")[long.columns],
        "total": long[long.stk_flow == "TOTAL"],
        "imp": long[long.stk_flow == "IMP"],
        "later": long[long.stk_flow == "IMP"].assign(TIME_PERIOD="2021"),
    }
    for name, table in files.items():
        as_sdmx(table, tmp_path / name)
    one, other = (table_economy(tmp_path / x, imports=tmp_path / "imp") for x in ("dom", "total"))
    assert_is_the_case(one)
    assert_allclose(one.imports.input_share, other.imports.input_share)
    for table, imports, message in [
        ("dom", False, "only domestic flows.*`imports`"),
        ("imp", False, "only imported flows"),
        ("total", True, "no imported rows"),
        ("dom", tmp_path / "total", "total flows, and no imported ones"),
        ("dom", tmp_path / "later", "2021.*2020.*one country and year"),
    ]:
        with pytest.raises(InputError, match=message):
            table_economy(tmp_path / table, imports=imports)


def test_a_users_table_may_run_either_way(read):
    assert_is_the_case(economy := read(OWN))
    assert "suppliers in rows and buyers in columns" in economy.notes[0]
    turned = "\n".join(map(",".join, zip(*csv.reader(OWN.splitlines()), strict=True)))
    assert_is_the_case(economy := read(turned))
    assert "buyers in rows" in economy.notes[0]


@pytest.mark.parametrize(
    "change",
    [
        lambda text: "A title\n\n" + text.replace(",", ";"),
        lambda text: text.replace("Farms,Food,Shops", "FARMS,food, Shops"),
        lambda text: text.replace("Exports", "Exports,Remarks").replace(",1\n", ",1,checked\n"),
        lambda text: text + "Total,50,160,165,280,20,3\nSource: made up\n",
        lambda text: text.replace("Farms", "1").replace("Food", "2").replace("Shops", "3"),
        lambda text: "".join(f"{i or ''},{line}\n" for i, line in enumerate(text.splitlines())),
    ],
)
def test_a_table_saved_again_reads_the_same(read, change):
    assert_is_the_case(read(change(OWN)))


def test_a_misspelt_sector_is_not_lost(read):
    with pytest.raises(InputError, match="'Farms' has a column but no row"):
        read(OWN.replace("\nFarms", "\nFrams"))


def test_a_users_subtotal_is_left_out(read):
    text = """,Farms,Food,Goods,Shops,Households
Farms,10,50,60,2,25
Food,14,45,59,18,120
Goods,24,95,119,20,145
Shops,6,25,31,35,135
Labour,20,40,60,110,"""
    assert_is_the_case(read(text))


def test_a_users_totals_show_whether_imports_are_in_the_table(read):
    imports = ",Farms,Food,Shops,Households\nFarms,0,20,0,5\nFood,0,0,0,0\nShops,0,0,0,0"
    totals = "Value added,40,50,120,,,\nOutput,70,170,175,,,"
    domestic = OWN.replace("50,2,25", "30,2,20")
    for text in (OWN + totals, domestic + totals, domestic):
        assert_is_the_case(economy := read(text, imports=imports))
        assert economy.imports.input_share[1, 0] == pytest.approx(20 / 160)


def test_one_row_of_imports_is_spread_with_a_warning(read):
    with pytest.warns(ResultWarning, match="by buyer but not by product"):
        economy = read(OWN + "Imports,30,0,0,70,,", imports=True)
    assert_allclose(economy.imports.input_share.sum(axis=1), [30 / 80, 0, 0])
    assert economy.imports.consumption_share.sum() == pytest.approx(0.2)


def test_a_product_that_is_only_imported_is_kept(read, oecd):
    economy = read(oecd.replace('"TTL_T",0,0,0,0,0,0,0,0,0', '"TTL_T",0,0,0,0,70,0,0,0,-70'))
    assert (economy.sectors[-1], economy.frequency[-1]) == ("T", 1)
    assert economy.consumption_share[-1] == pytest.approx(0.2)


def test_a_small_gap_along_a_row_is_only_a_warning(read, oecd):
    with pytest.warns(ResultWarning, match="does not balance.*'A01'.*so it is used"):
        assert_is_the_case(read(oecd.replace("-2,16", "-2,24")))


def test_oecds_older_codes(read, oecd):
    header, body = oecd.split("\n", 1)
    for old, new in (("A01", "01T03"), ("C10T12", "10T12"), ("G", "45T47")):
        header = header.replace(f'"{old}"', f'"D{new}"')
        body = body.replace(f'"TTL_{old}"', f'"TTL_{new}: Words, and more"')
    assert_is_the_case(economy := read(f"{header}\n{body}"))
    assert_allclose(economy.frequency, [0.283, 0.137, 0.092])


@pytest.mark.parametrize(
    "old, new, message",
    [
        ("10,50,2", "10,80,2", r"does not balance.*'C10T12' \(154 against 124\).*mistyped"),
        ("18,0,120", "18,0,20", "does not balance.*final uses.*'C10T12'"),
        ("84,200", "84,2000", "does not balance.*output fails for 'C10T12'"),
        ("10,50,2", "10,c,2", "confidential or unknown: 'A01 to C10T12'.*Put estimates"),
        ('"LABR",20', '"LABR",n/a', "confidential or unknown: 'LABR to A01'"),
        ("10,50,2", "10,fifty,2", "line 2, column 'C10T12': 'fifty' is not a finite number"),
        ('"(LABR|VALU)".*\n', "", "no row of compensation.*nor of value added.*Add a row"),
        ("HFCE", "HH", "no column of household consumption.*'HH'"),
        ("TTL_G", "TTL_H", "'G' has a column but no row"),
        ("TTL_T", "TTL_G", "the row 'G' is there twice"),
        ("TTL_[A-Z]", "X", "no flow table"),
    ],
)
def test_a_fault_names_its_cause_and_cure(read, oecd, old, new, message):
    with pytest.raises(InputError, match=rf"table\.csv.*{message}"):
        read(re.sub(old, new, oecd))


@pytest.mark.parametrize("rows", [slice(None), slice(3)])
def test_coefficients_are_refused(read, cases, rows):
    table = pd.read_csv(cases / "oecd/total.csv", index_col=0).drop(columns="T", index="TTL_T")
    shares = table / table.loc["OUTPUT"].where(lambda output: output > 0, table.loc["TTL_INT_FNL"])
    with pytest.raises(InputError, match=r"coefficients.*flows in money.*`buyers: columns`"):
        read(shares[rows].round(4).to_csv())


def test_too_many_sectors_are_refused(read, oecd, long, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_SECTORS", 2)
    as_json_stat(long, tmp_path / "table.json")
    for build in (lambda: read(oecd), lambda: table_economy(tmp_path / "table.json")):
        with pytest.raises(InputError, match="more than the limit of 2"):
            build()


def test_a_flow_table_given_as_inputs_is_pointed_to_table(cases):
    with pytest.raises(InputError, match="give it as `table`"):
        read_economy(cases / "own/sectors.csv", cases / "oecd/total.csv")


@pytest.mark.parametrize(
    "code, name, kind",
    [
        ("B", "", "energy"),
        ("B08", "", "other goods"),
        ("C31T33", "", "other goods"),
        ("D35", "", "all items"),
        ("L68A", "", "services"),
        ("R_S", "", "services"),
        ("x", "Coke and refined petroleum products", "energy"),
        ("x", "Accommodation and food services", "services"),
        ("x", "Widgets", "all items"),
    ],
)
def test_kinds_of_product(code, name, kind):
    assert kind_of(code, name) == kind


def test_czechia(data_dir):
    dom, imp, total = (
        data_dir / f"euro/naio_10_cp1700_CZ_2022_{flow}.json" for flow in ("dom", "imp", "total")
    )
    economy = table_economy(dom, imports=imp)
    assert len(economy) == 61
    assert economy.import_content == pytest.approx(0.577, abs=0.005)
    assert economy.imports.consumption_share.sum() == pytest.approx(0.152, abs=0.0005)
    assert_allclose(economy.input_share, table_economy(total).input_share, atol=1e-3)


def test_belgium(data_dir):
    economy = table_economy(data_dir / "euro/BEL2022ttl.csv")
    assert len(economy) == 50
    assert economy.sectors[economy.input_share[economy.positions("C19")].argmax()] == "B06"
    assert not set(economy.names) & set(economy.sectors)
