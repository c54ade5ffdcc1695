"""The built-in episodes, against the data."""

import pytest
import yaml

from pricenet import store
from pricenet.cascades import episode_errors, episode_summary
from pricenet.paths import HOME


def built(snakemake, folder, name, config=None):
    snakemake(folder, f"results/episodes/{name}.nc", config=config)
    result = store.load(folder / f"results/episodes/{name}.nc")
    assert result["r_hat"].max() < 1.01
    assert not result.attrs["doubts"]
    above_trend = result["inflation"].sel(variant="baseline") - 0.02
    assert abs(result["contribution"].sum("shock") - above_trend).max() < 1e-12
    return result


def test_the_us_surge(snakemake, tmp_path):
    errors = episode_errors(built(snakemake, tmp_path, "us_surge"))["surge"]
    assert errors["baseline"] < 0.012
    assert errors["no_shock"] == pytest.approx(0.026, abs=0.0005)


def test_the_euro_surge(snakemake, data_dir, tmp_path):
    config = yaml.safe_load((HOME / "config/replication.yaml").read_text())
    config["episodes"]["euro_surge"] |= {"moment_factors": [], "variants": []}
    result = built(snakemake, tmp_path, "euro_surge", config | {"data_dir": str(data_dir)})
    errors, peak = episode_errors(result), episode_summary(result).loc["baseline", "peak_month"]
    assert errors.loc["baseline", "surge"] < 0.01
    assert errors.loc["baseline", "training"] < 0.005
    assert episode_errors(result, "check")["surge"]["core", "model"] < 0.008
    assert "2022-08" <= peak <= "2022-12"
    assert result["contribution"].sel(month=peak).min() > -0.005
