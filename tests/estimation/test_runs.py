import errno
import multiprocessing
import os
import signal
import time
from dataclasses import replace

import numpy as np
import pytest
import xarray as xr
from scipy import stats

from pricenet import store
from pricenet.config.estimation import PriorChange, Sampler
from pricenet.errors import InputError, PricenetError, ResultWarning
from pricenet.estimation import estimate
from pricenet.estimation.modes import stored_modes
from pricenet.estimation.pooling import pool, summary_table
from pricenet.estimation.problem import Problem, drawn_vectors
from pricenet.estimation.runs import Run
from pricenet.inference.chain import Chain
from pricenet.inference.diagnostics import load_arviz
from pricenet.inference.modes import find_modes

SHORT = Sampler(runs=2, warmup=20, draws=20, max_draws=20)


def finished_run(small, folder, draws=20, sampler=SHORT):
    run = Run(*small, sampler, 1, folder)
    run.extend(draws)
    return run


def posterior_of(small, folder, sampler):
    finished = [Run(*small, sampler, k + 1, folder).sample_own_share() for k in range(sampler.runs)]
    return pool(*small, sampler, finished, folder)


def uninterrupted(small, draws, warmup=20):
    chain = Chain(small[0].target, stored_modes(small[1]), warmup, (0, 1))
    list(chain.advance(draws))
    return chain.draws(draws)[0]


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_twenty_kills_change_no_draw(small, tmp_path):
    sampler = Sampler(warmup=40, checkpoint_seconds=0.01)  # so that many kills land in a write
    state, random, reached = tmp_path / "1.state.nc", np.random.default_rng(0), []

    def identity():
        return state.stat().st_mtime_ns if state.exists() else None

    for delay in random.uniform(0, 0.08, 20):
        before = identity()
        job = multiprocessing.get_context("fork").Process(
            target=finished_run, args=(small, tmp_path, 10**6, sampler)
        )
        job.start()
        while job.is_alive() and identity() == before:
            time.sleep(0.002)
        time.sleep(delay)
        job.kill()
        job.join()
        assert job.exitcode == -signal.SIGKILL
        reached.append(store.load(state).sizes["step"])
    assert (np.diff(reached) > 0).all()
    draws = reached[-1] + 10
    resumed = finished_run(small, tmp_path, draws, sampler).chain.draws(draws)[0]
    np.testing.assert_array_equal(resumed, uninterrupted(small, draws, warmup=40))
    assert [file.name for file in tmp_path.iterdir()] == [state.name]


def test_more_draws_extend_a_run(small, tmp_path):
    finished_run(small, tmp_path)
    longer = Run(*small, SHORT.model_copy(update={"draws": 50}), 1, tmp_path)
    assert len(longer.chain) == 40
    longer.extend(50)
    np.testing.assert_array_equal(longer.chain.draws(50)[0], uninterrupted(small, 50))


@pytest.mark.parametrize("change", ["data", "priors", "warmup", "seed"])
def test_a_foreign_state_is_kept_but_never_continued(small, tmp_path, caplog, change):
    finished_run(small, tmp_path)
    (problem, modes), sampler = small, SHORT
    if change == "data":
        data = problem.observables
        problem = replace(problem, observables=data.assign(hours=data["hours"] + 1e-5))
    elif change == "priors":
        problem = replace(problem, priors={"phi_pi": PriorChange(sd=0.26)})
    elif change == "warmup":
        sampler = SHORT.model_copy(update={"warmup": 21})
    else:
        sampler = SHORT.model_copy(update={"seed": 1})
    assert len(Run(problem, modes, sampler, 1, tmp_path).chain) == 0
    assert "is not continued" in caplog.text
    assert store.load(tmp_path / "1.state.outdated.nc").sizes["step"] == 40
    finished_run((problem, modes), tmp_path, sampler=sampler)
    undone = finished_run(small, tmp_path, draws=0)
    np.testing.assert_array_equal(undone.chain.draws(20)[0], uninterrupted(small, 20))


@pytest.mark.parametrize("released", [False, True])
def test_a_state_continues_from_other_modes(small, tmp_path, caplog, released):
    state = finished_run(small, tmp_path).state
    if released:
        stored = store.load(state).drop_vars(["typical", "energy"])
        del stored.attrs["seed"], stored.attrs["run"]
        store.save(stored, state, config=SHORT.model_dump())
    problem, modes = small
    moved = finished_run((problem, modes.assign(centre=modes["centre"] + 0.01)), tmp_path, 25)
    np.testing.assert_allclose(moved.chain.draws(25)[0], uninterrupted(small, 25), rtol=1e-6)
    assert "may never reach" not in caplog.text
    Run(problem, modes.assign(centre=modes["centre"] - 1), SHORT, 1, tmp_path)
    assert "may never reach" in caplog.text


def test_the_energy_exceeds_the_potential_by_half_a_chi_square(small, tmp_path):
    statistics = finished_run(small, tmp_path, 150).chain.draws(150)[1]
    twice_kinetic = 2 * (statistics["energy"] + statistics["lp"])
    assert stats.kstest(twice_kinetic, stats.chi2(len(small[0].target.names)).cdf).pvalue > 0.001


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_runs_extended_in_parallel_have_the_same_draws(small, tmp_path, monkeypatch):
    sampler, pooled = SHORT.model_copy(update={"max_draws": 30}), []
    for processes in (1, 2):
        folder = tmp_path / str(processes)
        finished = [Run(*small, SHORT, k, folder).sample_own_share() for k in (1, 2)]
        steppers, advance = tmp_path / f"steppers-{processes}", Chain.advance
        steppers.mkdir()

        def noted(chain, draws, steppers=steppers, advance=advance):
            (steppers / str(os.getpid())).touch()
            return advance(chain, draws)

        with monkeypatch.context() as patch:
            patch.setattr(Chain, "advance", noted)
            pooled.append(pool(*small, sampler, finished, folder, processes)["posterior"])
        assert (steppers / str(os.getpid())).exists() == (processes == 1)
    assert pooled[0].sizes["draw"] == 30
    xr.testing.assert_equal(*pooled)


def test_a_truncated_state_is_reported_and_redone(small, tmp_path, caplog):
    state = finished_run(small, tmp_path).state
    state.write_bytes(state.read_bytes()[:5000])
    redone = finished_run(small, tmp_path)
    assert "1.state.nc: is truncated" in caplog.text
    np.testing.assert_array_equal(redone.chain.draws(20)[0], uninterrupted(small, 20))


def test_a_state_from_a_later_format_is_refused_and_left_alone(small, tmp_path, monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(store, "FORMAT_VERSION", store.FORMAT_VERSION + 1)
        state = finished_run(small, tmp_path).state
    with pytest.raises(InputError, match="Upgrade pricenet"):
        Run(*small, SHORT, 1, tmp_path)
    assert state.exists()


def test_a_full_disk_harms_no_saved_state(small, tmp_path, monkeypatch):
    state = finished_run(small, tmp_path).state
    saved = state.read_bytes()

    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(PricenetError, match=r"1\.state\.nc: cannot be written: No space left"):
        finished_run(small, tmp_path, draws=30)
    assert state.read_bytes() == saved
    assert list(tmp_path.iterdir()) == [state]


def test_a_spent_budget_is_loud_in_the_log_and_the_file(small, tmp_path, caplog):
    posterior = posterior_of(small, tmp_path, SHORT)
    assert "NOT CONVERGED" in caplog.text
    store.save(posterior, tmp_path / "posterior.nc")
    opened = load_arviz().from_netcdf(str(tmp_path / "posterior.nc"))
    assert opened.posterior.attrs["converged"] == 0
    assert "ESS is" in opened.posterior.attrs["warning"]
    assert dict(opened.posterior["rho_supply"].sizes) == {"chain": 2, "draw": 20, "sector": 2}
    assert list(opened.posterior["sector"].values) == ["MOT", "HLC"]
    assert opened.posterior.attrs["simulated"]


def test_runs_go_on_until_the_goals_hold_whatever_was_stored(small, tmp_path):
    sampler = Sampler(runs=2, warmup=60, draws=20, ess=60, r_hat=1.05)
    posterior = posterior_of(small, tmp_path, sampler)
    table = summary_table(posterior)
    assert posterior.attrs["converged"] == 1
    assert posterior["posterior"].sizes["draw"] > 20
    assert table[["ess_bulk", "ess_tail"]].min().min() > 60
    vectors = drawn_vectors(posterior)
    np.testing.assert_allclose(table["mean"], vectors.mean(axis=(0, 1)))
    assert Problem.behind(posterior).likelihood(vectors[0, 0]) == small[0].likelihood(vectors[0, 0])
    xr.testing.assert_identical(posterior_of(small, tmp_path, sampler), posterior)


def test_simulated15_covers_its_truth_as_often_as_it_claims(problem_from):
    ranks = []
    for seed in range(2):
        problem = problem_from({"data": {"simulate": {"seed": seed}}})
        chain = Chain(problem.target, find_modes(problem.target, 2, 0), warmup=60, seed=(seed,))
        list(chain.advance(200))
        ranks.extend((chain.draws(200)[0] < problem.observables["truth"].values).mean(axis=0))
    assert stats.kstest(ranks, stats.uniform.cdf).pvalue > 0.01
    assert np.mean(np.abs(np.array(ranks) - 0.5) < 0.45) == pytest.approx(0.9, abs=0.08)


def test_the_library_route_gives_the_workflows_posterior_and_warns(small, tmp_path):
    with pytest.warns(ResultWarning, match="NOT CONVERGED"):
        modes, posterior = estimate(
            small[0].model, small[0].observables, search={"starts": 2}, sampler=SHORT.model_dump()
        )
    xr.testing.assert_identical(modes, small[1])
    xr.testing.assert_identical(posterior, posterior_of(small, tmp_path, SHORT))
    with pytest.raises(InputError, match=r"sampler\.drws: unknown key"):
        estimate(small[0].model, small[0].observables, sampler={"drws": 1})
