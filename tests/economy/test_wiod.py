import numpy as np
import pytest
from numpy.testing import assert_allclose

from pricenet.data.economies import wiod_economy
from pricenet.economy.files.wiod import published_sectors
from pricenet.errors import InputError, ResultWarning

PUBLISHED = published_sectors()
CODES = [*PUBLISHED.index, "F"]


def member(path, seed, idle=None):
    """A made-up national table for two years. Returns 2014's flows, households last, and VA."""
    rng, lines = np.random.default_rng(seed), []

    def line(year, code, origin, values):
        numbers = (f"{value:,}".replace(",", " ") for value in values)
        lines.append(";".join([str(year), code, "Words", origin, *numbers]))

    for year in (2013, 2014):
        flows = rng.integers(500, 1500, (2, 39, 40)) * (np.array([*CODES, ""]) != idle)
        flows[:, PUBLISHED.index.get_loc("C20")] *= 30  # a supplier central enough for Table B.1
        flows[:, PUBLISHED.index.get_loc("C19")] *= 30
        value_added = rng.integers(1000, 9000, 40)
        for origin, block in zip(("Domestic", "Imports"), flows, strict=True):
            for code, row in zip(CODES, block, strict=True):
                line(year, code, origin, row)
        line(year, "II_fob", "TOT", flows.sum(axis=(0, 1)))
        line(year, "VA", "TOT", value_added)
    header = ";".join(["Year", "Code", "Description", "Origin", *CODES, "CONS_h"])
    labels = ";" * 4 + ";".join(["Words"] * 40)
    path.write_text("\n".join([header, labels, *lines]), encoding="utf-8-sig")
    return flows.sum(axis=0), value_added


def test_members_and_imports_are_summed(tmp_path):
    paths = [tmp_path / "a.csv", tmp_path / "b.csv"]
    flows, value_added = map(sum, zip(*map(member, paths, (0, 1)), strict=True))
    economy = wiod_economy(paths, 2014)
    bought = np.column_stack([flows[:38, :38].T, value_added[:38]])
    assert_allclose(economy.input_share[:38], bought / bought.sum(axis=1, keepdims=True))
    assert_allclose(economy.consumption_share[:38], flows[:38, -1] / flows[:38, -1].sum())
    assert any(note.endswith("paper's 38: F.") for note in economy.notes)
    assert len(economy.marks.stand_ins) == 2
    frequency = economy.frequency[economy.positions(["A01", "B", "C33", "H49", "LU"])]
    assert_allclose(frequency, [0.12, 1, 0.12, 0.06, 1 / 12])


def test_published_shares_reproduce_customer_centrality(tmp_path):
    member(tmp_path / "a.csv", 0)
    economy = wiod_economy([tmp_path / "a.csv"], 2014, published_shares=True)
    assert_allclose(economy.customer_centrality[:38], PUBLISHED["customer_centrality"])


def test_a_users_files_replace_the_stand_ins(tmp_path):
    flows, _ = member(tmp_path / "a.csv", 0, idle="A03")
    rows = "".join(f"{code},0.3,7000\n" for code in [*CODES, "LU"])
    (file := tmp_path / "mine.csv").write_text("sector,frequency,compensation\n" + rows)
    economy = wiod_economy([tmp_path / "a.csv"], 2014, frequencies=file, compensation=file)
    assert not economy.marks
    assert "Dropped the sectors that buy no inputs in 2014: A03." in economy.notes
    assert_allclose(economy.frequency, 0.3)
    inputs = flows[:38, 0].sum() - flows[1, 0]
    assert economy.input_share[0, -1] == pytest.approx(7000 / (7000 + inputs))


def test_faults_are_named(tmp_path):
    member(path := tmp_path / "a.csv", 0)
    with pytest.raises(InputError, match=r"no table for 2020\. It has 2013, 2014"):
        wiod_economy([path], 2020)
    with pytest.raises(InputError, match="listed twice"):
        wiod_economy([path, path], 2014)
    text = path.read_text(encoding="utf-8-sig")
    path.write_text(text.replace("2014;B;Words;Imports;", "2014;B;Words;Imports;-"))
    with pytest.raises(InputError, match="total intermediate fails for sector 'A01'"):
        wiod_economy([path], 2014)
    path.write_text(text.replace("2014;B;Words;Imports;", "2015;B;Words;Imports;"))
    with pytest.raises(InputError, match="the sector 'B' needs a column"):
        wiod_economy([path], 2014)


def test_the_euro_area_matches_table_b1(data_dir):
    members = sorted((data_dir / "euro/wiod").glob("*.csv"))
    with pytest.warns(ResultWarning, match="44.9% of household spending"):
        economy = wiod_economy(members, 2014, published_shares=True)
    for name in ("supplier_centrality", "supplier_herfindahl"):
        assert_allclose(getattr(economy, name)[:38], PUBLISHED[name], atol=2e-4, rtol=0)


@pytest.mark.filterwarnings("ignore:.*dropped sectors hold")
@pytest.mark.parametrize("year, keep, least", [(2000, "paper", 30), (2014, "all", 53)])
def test_every_member_builds_alone(data_dir, year, keep, least):
    paths = (data_dir / "euro/wiod").glob("*.csv")
    sizes = [len(wiod_economy([path], year, keep=keep, imports=True)) for path in paths]
    assert len(sizes) == 19
    assert min(sizes) > least


def test_much_lost_spending_is_a_warning_and_all_can_be_kept(cases):
    table = [cases / "wiod/national.csv"]
    with pytest.warns(ResultWarning, match=r"41\.5% of household spending.*`keep: all`"):
        assert wiod_economy(table, 2014).consumption_share[0] == pytest.approx(0.026316, abs=1e-6)
    economy = wiod_economy(table, 2014, keep="all")
    assert economy.producers.sum() == 56
    assert_allclose(economy.consumption_share[economy.positions(["A01", "L68"])], [1 / 65, 8 / 65])
    assert economy.names[economy.positions("D35")[0]] == "Electricity and gas"
    with pytest.raises(InputError, match="do not go with `keep: all`"):
        wiod_economy(table, 2014, keep="all", published_shares=True)


def test_one_member_can_have_its_imports_priced_abroad(cases, tmp_path):
    path = tmp_path / "a.csv"
    text = (cases / "wiod/national.csv").read_text()
    path.write_text(
        text.replace("Domestic", "x").replace("Imports", "Domestic").replace("x", "Imports")
    )
    assert wiod_economy([path], 2014, keep="all", imports=True).import_content == pytest.approx(1)
    with pytest.raises(InputError, match="needs a single WIOD table"):
        wiod_economy([path, cases / "wiod/national.csv"], 2014, imports=True)
