"""What version 1.0.0 left in a results folder is carried on."""

import shutil
from pathlib import Path

import numpy as np

from pricenet import store

STATE = Path(__file__).parent / "cases/us3_run_1_from_1.0.0.state.nc"


def test_a_half_finished_run_continues_with_its_draws(tmp_path, snakemake):
    runs = tmp_path / "results/estimation/us3/runs"
    runs.mkdir(parents=True)
    shutil.copy(STATE, runs / "1.state.nc")
    config = {"estimations": {"us3": {"sampler": {"draws": 320, "ess": 0}}}}
    snakemake(tmp_path, "results/estimation/us3/runs/1.nc", config=config)
    before, after = store.load(STATE), store.load(runs / "1.nc")
    assert (before.sizes["step"], after.sizes["step"]) == (700, 720)
    for name in ("position", "lp"):
        np.testing.assert_array_equal(after[name][:700], before[name])
    np.testing.assert_allclose(after["value"][:700], before["value"], rtol=1e-12)
    log = (tmp_path / "results/logs/estimation/us3/run-1.log").read_text()
    assert "resumes after 700 steps" in log and "WARNING" not in log
