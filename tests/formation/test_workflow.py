"""From a user's files to the fixed result path, and from a result to its exhibits."""

import inspect
import json

import pandas as pd
import pytest

from pricenet import store
from pricenet.config.formation import Calibration
from pricenet.config.study import validate
from pricenet.errors import InputError
from pricenet.formation import calibrate, experiments
from pricenet.formation.files import read_markups
from pricenet.paths import RESOURCES
from pricenet.report.formation import formation_exhibits

PUBLISHED = RESOURCES / "published/ghassibe.csv"


def test_a_users_economy_with_markups(snakemake, tmp_path):
    (tmp_path / "sectors.csv").write_text("sector,consumption_share,frequency\n01,0.4,0.1\nb,0.6,1")
    (tmp_path / "inputs.csv").write_text("sector,01,b\n01,0.2,0\nb,0.3,0.1")
    (tmp_path / "markups.csv").write_text("sector,markup\nb,1.5\n01,1.1\nunused,2")
    config = {
        "economies": {"mine": {"sectors": "sectors.csv", "inputs": "inputs.csv"}},
        "formation": {"margin": 0.01, "margins": [], "markups": {"mine": "markups.csv"}},
    }
    snakemake(tmp_path, "results/formation/mine/baseline.nc", config=config)
    result = store.load(tmp_path / "results/formation/mine/baseline.nc")
    assert list(result.markup) == [1.1, 1.5] and "markup" not in result.stand_ins
    assert result.mean_margin == 0.01
    assert result.extra_suppliers.dims == ("productivity",) and result.gdp_vs_fixed.dims == (
        "money",
    )
    assert result.extra_suppliers.sel(productivity=0.03) == 0.5  # the one absent link forms


def test_the_comparable_economy_is_scored_on_every_row_of_section_4(random_economy, tmp_path):
    result = experiments(calibrate(random_economy(10, 0), years=10), margins=[])
    formation_exhibits(result, PUBLISHED, "us2007_detail", "baseline").write(tmp_path)
    scores = json.loads((tmp_path / "index.json").read_text())["scores"]
    paper = pd.read_csv(PUBLISHED)
    assert set(scores) == set(paper.id[paper["where"].str.match("Figure [678]|Section 4")])
    large = result.gdp_vs_fixed.sel(money=0.08).item()
    assert scores["gh_vs_fixed+8"] == pytest.approx(100 * (large - 1))


def test_the_config_and_the_library_have_the_same_defaults():
    _, *keywords = inspect.signature(calibrate).parameters.values()
    assert Calibration().model_dump() == {keyword.name: keyword.default for keyword in keywords}


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"formation": {"margin": -1}}, "formation.margin: Input should be greater than 0"),
        ({"projections": {"mine": {}}}, "projections.mine: give exactly one of"),
    ],
)
def test_bad_config_is_named(config, message):
    with pytest.raises(InputError, match=message):
        validate(config)


@pytest.mark.parametrize(
    ("rows", "message"),
    [("a,1.1\nb,20", "line 3.*write 20% as 1.2"), ("a,1.1", "no row for the sectors 'b'")],
)
def test_bad_markups_are_refused(tmp_path, rows, message):
    (tmp_path / "markups.csv").write_text(f"sector,markup\n{rows}")
    with pytest.raises(InputError, match=f"markups.csv.*{message}"):
        read_markups(tmp_path / "markups.csv", ["a", "b"])
