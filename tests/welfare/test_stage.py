import csv
import json

import numpy as np
import pytest

from pricenet import store
from pricenet.config.study import validate
from pricenet.economy import Economy
from pricenet.errors import InputError
from pricenet.paths import RESOURCES
from pricenet.report.subjects import WELFARE_ECONOMY
from pricenet.report.welfare import welfare_exhibits
from pricenet.report.welfare_scores import mapped
from pricenet.welfare import welfare_cost, welfare_variants

RATES = [-4, 0, 2, 4, 6, 8]


def test_a_new_grid_and_network_recalibrate_nothing(snakemake, tmp_path):
    (tmp_path / "sectors.csv").write_text(
        "sector,consumption_share,frequency\na,0.5,0.1\nb,0.5,1\n"
    )
    (tmp_path / "deciles.csv").write_text("frequency,sd,kurtosis,share_positive\n0.1,0.09,3,0.6\n")
    target, costs = "results/welfare/mine/baseline.nc", []
    for share, rates, solved in ((0, [3], 5), (0.5, [-1], 0)):
        (tmp_path / "inputs.csv").write_text(f"sector,a,b\na,{share},0\nb,0,0\n")
        config = {
            "economies": {"mine": {"sectors": "sectors.csv", "inputs": "inputs.csv"}},
            "welfare": {"inflation": rates, "deciles": "deciles.csv"},
        }
        assert f"] {solved} new calibrations" in snakemake(tmp_path, target, config=config).stdout
        result = store.load(tmp_path / target)
        assert set(result.inflation.values) == {0, 2, 4, 6, 8, *rates}
        costs.append(result.cost.sel(inflation=2))
    assert costs[1] == pytest.approx(2 * costs[0])
    assert result.fitted.sel(sector="a", moment="sd") == pytest.approx(0.09)


def test_exhibits_cover_the_papers_figures_and_every_published_row(chain, tmp_path):
    result, variants = welfare_cost(chain, RATES), welfare_variants(chain, RATES)
    results = {"baseline": result, "same": result}
    welfare_exhibits(WELFARE_ECONOMY, results, variants, ["goods"]).write(tmp_path)
    index = json.loads((tmp_path / "index.json").read_text())
    figures = [item for item in index["items"] if item["kind"] == "figure"]
    captions = " ".join(figure["caption"] for figure in figures)
    assert all(f"Figure {number}" in captions for number in range(1, 10))
    assert all("interpolated" in figure["marks"] for figure in figures[:-1])
    assert "A.7" in figures[-1]["caption"]  # the paper's own sector rests on no stand-in
    with (RESOURCES / "published/afrouzi_bhattarai_wu.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert {row["id"] for row in rows} == set(index["scores"])
    for row in filter(lambda row: row["kind"] == "exact", rows):
        tolerance = 0.0002 if "one_sector_" in row["id"] and row["id"][4] == "t" else 0.001
        if row["id"] != "abw_one_sector_2_to_4":  # in basis points, and implied by Table 1
            assert index["scores"][row["id"]] == pytest.approx(
                float(row["published"]), abs=tolerance
            )


def test_a_range_of_rates_includes_both_ends():
    study = validate({"welfare": {"inflation": {"start": -0.3, "stop": 0, "step": 0.1}}})
    assert study.welfare.computation()["inflation"] == [-0.3, -0.2, -0.1, 0, 2, 4, 6, 8]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"inflation": {"step": 1e-9}}, "welfare.inflation: .*larger step"),
        ({"inflation": {"start": 5, "stop": 1}}, "welfare.inflation: .*above its stop"),
        ({"inflation": {"stpe": 1}}, "welfare.inflation.stpe: unknown key"),
        ({"inflation": [-100]}, "welfare.inflation.0"),
        ({"elasticity": 1}, "welfare.elasticity"),
        ({"focus_inflation": 0}, "welfare.focus_inflation: .*another rate"),
    ],
)
def test_bad_settings_name_their_key(settings, message):
    with pytest.raises(InputError, match=message):
        validate({"welfare": settings})


def test_mapped_frequencies_have_table_3s_percentiles():
    frequency = np.linspace(0.1, 0.4, 11)
    economy = Economy(list("abcdefghijk"), np.zeros((11, 11)), np.full(11, 1 / 11), frequency)
    ours = np.percentile(mapped(economy).frequency, [20, 40, 60, 80])
    np.testing.assert_allclose(ours, [0.0768, 0.1175, 0.1915, 0.2295])


def test_imports_carry_no_cost_of_inflation():
    known = Economy(["a"], [[0.5]], [1], 0.15, imports=([[0.2]], [0.1]))
    alone = welfare_cost(Economy(["a"], [[0.0]], [1], 0.15), [4]).cost.item()
    assert welfare_cost(known, [4]).cost.item() == pytest.approx(alone * 0.9 / 0.7)
    cost = welfare_variants(known, [4]).cost.sel(variant="baseline")
    assert cost.item() == pytest.approx(alone * 0.9 / 0.7)
