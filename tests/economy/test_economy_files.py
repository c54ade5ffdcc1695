import pytest
from numpy.testing import assert_allclose

from pricenet.data.economies import read_economy
from pricenet.errors import InputError, ResultWarning

SECTORS = "sector,consumption_share,frequency,name,sd\n011,0.4,0.1,Oil,0.08\n11,0.6,1,,\n"
INPUTS = "sector,11,011,Remarks\n11,,0.3,See table 2\n011,0.2,0.1,\n"


@pytest.fixture
def read(tmp_path):
    def read(sectors=SECTORS, inputs=INPUTS):
        (tmp_path / "sectors.csv").write_text(sectors)
        (tmp_path / "inputs.csv").write_text(inputs)
        return read_economy(tmp_path / "sectors.csv", tmp_path / "inputs.csv")

    return read


def test_codes_stay_text_and_match_in_any_order(read):
    economy = read()
    assert (economy.sectors, economy.names) == (("011", "11"), ("Oil", "11"))
    assert_allclose(economy.input_share, [[0.1, 0.2], [0.3, 0]])
    assert_allclose(economy.sd, [0.08, float("nan")])


def test_codes_match_in_any_letter_case_unless_case_tells_them_apart(read):
    sectors = "sector,consumption_share,frequency\noil,0.5,0.1\na,0.2,0.1\nA,0.3,0.1\n"
    economy = read(sectors, "SECTOR,A,a,OIL\nA,0,0.2,0\na,0,0,0.3\nOil,0.1,0,0\n")
    assert_allclose(economy.input_share, [[0, 0, 0.1], [0.3, 0, 0], [0, 0.2, 0]])


def test_rounded_shares_are_rescaled(read):
    with pytest.warns(ResultWarning, match="summed to 0.99"):
        economy = read(SECTORS.replace("0.6", "0.59"), INPUTS.replace("0.2", "0.900001"))
    assert_allclose(economy.consumption_share, [40 / 99, 59 / 99])
    assert economy.input_share[0].sum() == pytest.approx(1, abs=1e-12)


@pytest.mark.parametrize(
    "files, message",
    [
        ({"inputs": INPUTS.replace("0.2", "0.95")}, "inputs.csv.*above one: sector '011' has 1.05"),
        ({"inputs": INPUTS + "z,0,0,\n"}, "inputs.csv: the row 'z' is no sector of .*sectors.csv"),
        ({"inputs": INPUTS.replace("See table 2", "0.1")}, "the column 'Remarks' is no sector"),
        ({"inputs": "sector,11\n11,0\n011,0\n"}, "the sector '011' of .*sectors.csv has no column"),
        ({"sectors": SECTORS + "z,0,0.1,,\n"}, "the sector 'z' of .*sectors.csv has no row"),
        ({"sectors": SECTORS.replace("011", "0011")}, "removed leading zeros"),
        ({"sectors": SECTORS.replace("0.1,", "10,")}, "sectors.csv.*percent.*sector '011' has 10"),
        ({"sectors": SECTORS.replace("0.1,", ",")}, "sectors.csv.*frequency.*sector '011'"),
        ({"sectors": SECTORS.replace("0.4", "40")}, "sectors.csv.*above one: sector '011' has 40"),
        ({"sectors": SECTORS.replace("0.4", "0.2")}, "sectors.csv.*sum to one, not 0.8"),
    ],
)
def test_a_fault_names_the_file_sector_and_cause(read, files, message):
    with pytest.raises(InputError, match=message):
        read(**files)


@pytest.mark.parametrize(
    "sectors, inputs, buyers",
    [
        ("sectors", "buyers_in_columns", "columns"),
        ("sectors", "blank_corner", "rows"),
        ("percent_sectors", "percent_inputs", "rows"),
    ],
)
def test_a_matrix_as_people_write_it(cases, sectors, inputs, buyers):
    economy = read_economy(cases / f"own/{sectors}.csv", cases / f"own/{inputs}.csv", buyers=buyers)
    assert_allclose(economy.domar_weight, [0.330049, 0.633826, 0.964696], atol=1e-6)
    assert_allclose(economy.labour_share, [0.7, 0.3, 0.6])
    assert_allclose(economy.frequency, [0.7, 0.2, 0.08])
    assert f"buyers in {buyers}" in economy.notes[0]


def test_shares_that_fit_only_the_other_way_say_so(read):
    with pytest.raises(InputError, match="write `buyers: columns`"):
        read(inputs="sector,011,11\n011,0.6,0.6\n11,0.1,0.1\n")
