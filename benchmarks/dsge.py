"""One evaluation of the DSGE's posterior, and effective draws a second, beside their peers."""

import itertools
import re
import shutil
import subprocess
import tempfile
import time
import tracemalloc
from collections.abc import Generator, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from statsmodels.tsa.statespace.kalman_filter import KalmanFilter

from benchmarks.harness import Row, seconds
from pricenet.config.estimation import Estimation, Sampler
from pricenet.dsge import Model, simulate, single_share_economy
from pricenet.dsge.likelihood import Likelihood
from pricenet.dsge.model import Array
from pricenet.dsge.observables import observables
from pricenet.dsge.parameters import as_vector
from pricenet.dsge.solution import stable_solution
from pricenet.estimation.dynare import export
from pricenet.estimation.prepare import prepare, read_parameters
from pricenet.estimation.problem import Problem
from pricenet.inference.chain import Chain
from pricenet.inference.diagnostics import effective_sizes
from pricenet.inference.modes import Mode, find_modes
from pricenet.inference.target import Target
from pricenet.paths import HOME, RESOURCES, resolve

REFERENCE = HOME / "tests/dsge/reference"


def run(data_dir: Path | None) -> Iterator[Row]:
    yield from _paper(data_dir)
    yield from _extended(data_dir)
    yield from _scaling()


def _paper(data_dir: Path | None) -> Iterator[Row]:
    model, _ = _prepare(Estimation(data={"simulate": {}}), None)
    values = pd.read_csv(REFERENCE / "observed.csv").to_numpy()
    months = pd.period_range("1983-01", periods=len(values), freq="M")
    problem = Problem(model, observables(values, months, model.system, model.sectors), {}, {})
    mode = read_parameters(str(RESOURCES / "dsge/carvalho_lee_mode.csv"), model)
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(REFERENCE, folder, dirs_exist_ok=True)
        dynare = yield from _evaluation(problem, mode, Path(folder) / "multisector.mod", 200)
    if data_dir:
        problem = Problem(*_prepare(Estimation(), data_dir), {}, {})
    name, modes = "us15" if data_dir else "simulated data", find_modes(problem.target, 8, 0)
    yield from _sampling(problem.target, modes, name, dynare, 1500, 200_000)


def _extended(data_dir: Path | None) -> Iterator[Row]:
    reference = str(REFERENCE / "extended_mode.csv")
    data = {} if data_dir else {"simulate": {"truth": reference}}
    asked = Estimation(model={"specification": "extended"}, data=data)
    problem = Problem(*_prepare(asked, data_dir), {}, {})
    mode = read_parameters(reference, problem.model)
    with tempfile.TemporaryDirectory() as folder:
        export(problem, mode, folder)
        exported, timed = (
            Path(folder) / "estimation.mod",
            (REFERENCE / "multisector.mod").read_text(),
        )
        exported.write_text(exported.read_text() + timed[timed.index("verbatim;") :])
        dynare = yield from _evaluation(problem, mode, exported, 50)
    name = "us15_extended" if data_dir else "extended, on simulated data"
    yield from _sampling(
        problem.target, find_modes(problem.target, 1, 0), name, dynare, 300, 80_000
    )


def _evaluation(
    problem: Problem, mode: Array, mod_file: Path, goal: int
) -> Generator[Row, None, float | None]:
    """Rows on one evaluation. It returns Dynare's milliseconds, if Dynare is installed."""
    # A shared machine's speed drifts, so the two take turns, and each counts with its best median.
    our_times, dynare_times = [], []
    for _ in range(2):
        our_times += [seconds(lambda: problem.target.log_posterior(mode), 500) for _ in range(3)]
        dynare_times += _dynare_milliseconds(mod_file, problem.likelihood(mode))
    ours, dynare = 1e3 * min(our_times), min(dynare_times, default=None)
    what = f"{problem.model.specification}, 15 sectors, 312 months: one posterior evaluation"
    peer = "Dynare, at its fastest setting" if dynare else "Dynare is not installed"
    yield Row(what, ours, "ms", peer, dynare, f"ratio {goal}")
    theirs = _statsmodels_milliseconds(problem.likelihood, mode, 10)
    yield Row(what, ours, "ms", "statsmodels' filter alone", theirs)
    with_gradient = 1e3 * seconds(lambda: problem.likelihood.with_gradient(mode), 300)
    count = len(mode) + 1
    yield Row(
        "the same with its gradient", with_gradient, "ms", f"{count} evaluations", count * ours
    )
    return dynare


def _prepare(asked: Estimation, data_dir: Path | None):
    files = {key: resolve(file, data_dir) for key, file in asked.data.files().items()}
    return prepare(asked.sample, asked.data, asked.model, files)


def _dynare_milliseconds(mod_file: Path, expected: float) -> list[float]:
    """The median time under each of three filter settings; none without Dynare."""
    dynare = Path("/usr/lib/dynare/matlab")
    if not (shutil.which("octave") and dynare.is_dir()):
        return []
    script = f"pkg load io; addpath {dynare}; dynare {mod_file.stem}"
    printed = subprocess.run(
        ["octave", "--no-gui", "--eval", script],
        cwd=mod_file.parent,
        capture_output=True,
        text=True,
    )
    found = re.findall(r"log_likelihood (\S+) .* median_ms (\S+)", printed.stdout)
    values, times = np.array(found, float).T
    np.testing.assert_allclose(values, expected, rtol=0, atol=1e-3)
    return list(times)


def _statsmodels_milliseconds(likelihood: Likelihood, vector: Array, repeats: int) -> float:
    solution = stable_solution(likelihood.system, vector)
    states, shocks = len(solution.transition), len(solution.sigma)
    # Its default tolerance takes these small covariances for converged, and gives a wrong value.
    peer = KalmanFilter(len(solution.design), states, shocks, tolerance=0)
    peer.bind(np.ascontiguousarray(likelihood.data))
    peer["design"], peer["transition"] = solution.design, solution.transition
    peer["selection"] = np.eye(states, shocks, shocks - states)
    peer["state_cov"] = np.diag(solution.sigma**2)
    peer.initialize_known(np.zeros(states), solution.covariance)
    values = []
    elapsed = seconds(lambda: values.append(peer.loglike()), repeats, warm=False)
    np.testing.assert_allclose(values, likelihood(vector), rtol=1e-7)
    return 1e3 * elapsed


def _scaling() -> Iterator[Row]:
    """Time, and the memory that a gradient allocates at its peak, on simulated data."""
    cases = itertools.product(("paper", "extended"), (3, 15, 50), (312, 3120))
    for specification, size, months in cases:
        random = np.random.default_rng(size)
        economy = single_share_economy(
            [f"s{k}" for k in range(size)],
            random.uniform(1, 5, size),
            random.uniform(0.3, 0.95, size),
        )
        model = Model(economy, specification=specification)
        persistences = [name for name in model.parameter_names if name.startswith("rho")]
        truth = {name: random.uniform(0.5, 0.98) for name in persistences}
        likelihood = Likelihood(model, simulate(model, truth, months, seed=0))
        vector, repeats = as_vector(likelihood.system, truth), max(300 // size, 5)
        ours = 1e3 * seconds(partial(likelihood, vector), repeats)
        gradient = 1e3 * seconds(partial(likelihood.with_gradient, vector), repeats)
        tracemalloc.start()
        likelihood.with_gradient(vector)
        megabytes = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        what = (
            f"{specification}, {size} sectors, {months} months "
            f"(with gradient {gradient:.3g} ms and {megabytes:.3g} MB)"
        )
        theirs = _statsmodels_milliseconds(likelihood, vector, max(15 // size, 1))
        yield Row(what, ours, "ms", "statsmodels", theirs)


def _sampling(
    target: Target, modes: list[Mode], name: str, dynare: float | None, goal: int, evaluations: int
) -> Iterator[Row]:
    """Seconds per effective draw of the worst parameter, by the lesser of bulk and tail ESS."""
    sampler, start = Sampler(), time.perf_counter()
    chains = [Chain(target, modes, sampler.warmup, (0, run)) for run in range(sampler.runs)]
    for chain in chains:
        list(chain.advance(sampler.draws))
    elapsed = time.perf_counter() - start
    draws = np.array([chain.draws(sampler.draws)[0] for chain in chains])
    ours = elapsed / np.min(effective_sizes(draws))
    what = f"{name}: an effective draw, warm-up included ({1 / ours:.3g} a second)"

    start = time.perf_counter()
    walk = _random_walk(target, target.unbounded(draws.reshape(-1, draws.shape[-1])), evaluations)
    elapsed, effective = time.perf_counter() - start, np.min(effective_sizes(walk))
    yield Row(what, ours, "s", "tuned random walk on our likelihood", elapsed / effective)
    if dynare:
        peer = f"that walk ({effective:.0f} effective draws) at Dynare's cost"
        yield Row(what, ours, "s", peer, evaluations * dynare / 1e3 / effective, f"ratio {goal:,}")


def _random_walk(target: Target, posterior: Array, evaluations: int, chains: int = 4) -> Array:
    """Metropolis with the posterior's own covariance at the optimal scale, and no burn-in."""
    random, size = np.random.default_rng(0), posterior.shape[1]
    root = np.linalg.cholesky(np.cov(posterior.T)) * 2.38 / np.sqrt(size)
    path = np.empty((chains, evaluations // chains, size))
    for chain, u in zip(path, random.choice(posterior, chains), strict=True):
        density = target(u)
        for place in chain:
            proposal = u + root @ random.standard_normal(size)
            if (proposed := target(proposal)) - density > -random.standard_exponential():
                u, density = proposal, proposed
            place[:] = u
    return path[:, ::10]
