"""BEA's supply-use pairs, use tables alone, and import matrices."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from pricenet.data.economies import bea_economy, us2021
from pricenet.errors import InputError, ResultWarning

SUMMARY = "us/IO{}_Before_Redefinitions_PRO_1997-2023_Summary.xlsx"
TRADE = ["42", "441", "445", "452", "4A0"]

# At basic prices, wholesale adds 10% to all oil and 25% to all fuel, and retail 30 to households'.
SUPPLY = """,211,324,42,445,T007,MCIF,T013,Trade
211,100,0,0,0,100,20,120,12
324,0,200,0,0,200,0,200,87.5
42,0,0,69.5,0,69.5,0,69.5,-69.5
445,0,0,0,30,30,0,30,-30"""
USE = """,211,324,42,445,F010,F040
211,0,110,0,0,0,22
324,25,0,12.5,0,180,70
42,,,,,,
445,,,,,,
V001,50,40,30,20,,"""
IMPORTS = """,211,324,42,445,F010
211,0,20,0,0,0
324,0,0,0,0,0
42,0,0,0,0,0
445,0,0,0,0,0"""


@pytest.fixture
def files(tmp_path):
    def write(**texts):
        for name, text in texts.items():
            (tmp_path / f"{name}.csv").write_text(text)
        return {name: tmp_path / f"{name}.csv" for name in texts}

    return write


def test_blank_rows_are_zeros_and_retail_gets_its_margin(cases):
    tables = {"use": cases / "bea/use.xlsx", "supply": cases / "bea/supply.xlsx", "year": 2017}
    as_published, moved = bea_economy(**tables, margins=False), bea_economy(**tables)
    for economy in (as_published, moved):
        assert_allclose(economy.labour_share, [0.5, 0.25, 2 / 3, 0.75])
    assert_allclose(as_published.consumption_share, [0.297297, 0.489189, 0, 0.213514], atol=1e-6)
    assert_allclose(moved.consumption_share, np.array([110 - 40, 181 - 40, 80, 79]) / 370)


@pytest.mark.parametrize("has_margins", [True, False])
def test_margins_reach_their_earners_and_goods_their_basic_prices(files, has_margins):
    supply = SUPPLY if has_margins else SUPPLY.replace("Trade", "T099")
    economy = bea_economy(**files(use=USE, supply=supply))
    assert_allclose(economy.labour_share, [50 / 75, 40 / 150, 30 / 42.5, 1])
    assert_allclose(economy.input_share[1], np.array([100, 0, 10, 0]) / 150)
    assert economy.consumption_share[3] == pytest.approx(30 / 180)
    # Wholesale's 57.5 on fuel is a fifth of all purchases of it.
    assert_allclose(economy.input_share[0], np.array([0, 20, 5, 0]) / 75)
    assert economy.consumption_share[2] == pytest.approx(36 / 180)


def test_a_use_table_alone_has_its_own_cells_as_links(files):
    economy = bea_economy(**files(use=USE))
    assert_allclose(economy.input_share[:, :2], [[0, 1 / 3], [11 / 15, 0], [0, 5 / 17], [0, 0]])


def test_an_import_matrix_gives_the_import_content(files):
    economy = bea_economy(**files(use=USE, supply=SUPPLY, imports=IMPORTS))
    assert economy.imports.input_share[1, 0] == pytest.approx(20 / 150)
    assert economy.import_content == pytest.approx(economy.domestic_sales[1] * 20 / 150)
    with pytest.warns(ResultWarning, match="exceed all purchases.*one year"):
        bea_economy(**files(use=USE, supply=SUPPLY, imports=IMPORTS.replace("20", "200")))
    with pytest.raises(InputError, match="import matrix lacks '324'"):
        bea_economy(**files(use=USE, supply=SUPPLY, imports=IMPORTS.replace("324", "325")))


def test_the_bundled_economy_is_close_to_beas_own_at_producers_prices(data_dir):
    use, make = (data_dir / SUMMARY.format(kind) for kind in ("Use", "Make"))
    ours, theirs = us2021(), bea_economy(use, make=make, year=2021)
    gap = ours.consumption_share - theirs.consumption_share
    assert abs(gap[ours.positions(TRADE)].sum()) < 0.03
    assert abs(ours.domar_weight - theirs.domar_weight).sum() < 0.15 * theirs.domar_weight.sum()


def test_the_2007_use_table_has_the_papers_density(data_dir):
    economy = bea_economy(data_dir / "us/IOUse_Before_Redefinitions_PRO_2007_Detail.xlsx")
    assert 100 < (economy.input_share > 0).sum(axis=1).mean() < 140


def test_an_import_matrix_of_another_year_is_refused(data_dir):
    imports = data_dir / "us/BEA_Import_Matrix_Before_Redefinitions_Summary_2024.xlsx"
    with pytest.raises(InputError, match="Take both from one year"):
        bea_economy(data_dir / "us/BEA_Summary_Use_2021_PRO_BeforeRedef.csv", imports=imports)
