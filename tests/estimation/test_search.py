"""A mode search that is killed, or starts from an earlier answer."""

import itertools
from dataclasses import replace

import pytest
import xarray as xr

from pricenet.config.estimation import PriorChange
from pricenet.estimation import modes
from pricenet.estimation.modes import search_modes
from pricenet.inference.modes import Search
from pricenet.inference.target import Target


@pytest.fixture
def gradients(monkeypatch):
    calls, usual = [], Target.with_gradient
    monkeypatch.setattr(Target, "with_gradient", lambda *given: calls.append(0) or usual(*given))
    return calls


def kill_after(steps, problem, state, monkeypatch):
    def few(search, usual=Search.steps):
        yield from itertools.islice(usual(search), steps)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(modes, "_CHECKPOINT_SECONDS", 0)
        patch.setattr(Search, "steps", few)
        search_modes(problem, 2, 0, state=state)


@pytest.mark.parametrize("steps", [1, 6])
def test_a_killed_search_resumes_to_the_same_modes(small, tmp_path, monkeypatch, gradients, steps):
    search_modes(small[0], 2, 0)
    whole = len(gradients)
    kill_after(steps, small[0], tmp_path / "state.nc", monkeypatch)
    resumed = search_modes(small[0], 2, 0, state=tmp_path / "state.nc")
    xr.testing.assert_identical(resumed, small[1])
    assert len(gradients) == 2 * whole, "no work was done twice"
    assert list(tmp_path.iterdir()) == []


def test_the_state_of_another_density_is_ignored(small, tmp_path, monkeypatch):
    other = replace(small[0], priors={"phi_pi": PriorChange(sd=0.3)})
    kill_after(3, other, tmp_path / "state.nc", monkeypatch)
    xr.testing.assert_identical(search_modes(small[0], 2, 0, state=tmp_path / "state.nc"), small[1])


def test_a_refit_from_an_earlier_mode_reaches_one_that_a_whole_search_finds(small, gradients):
    problem, earlier = small
    shorter = replace(problem, observables=problem.observables.isel(month=slice(0, 48)))
    found = search_modes(shorter, 2, 0)["mode_log_posterior"]
    whole = len(gradients)
    for start in (earlier, problem.target.natural(earlier["centre"].values[0])):
        gradients.clear()
        refit = search_modes(shorter, 0, 0, start=start)
        assert abs(found - refit["log_posterior"]).min() < 1e-3
        assert len(gradients) < whole / 3
