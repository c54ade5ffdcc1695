import emcee
import numpy as np
import pytest
from scipy import stats

from pricenet.inference.chain import Chain
from pricenet.inference.components import Component
from pricenet.inference.diagnostics import effective_sizes, r_hat
from pricenet.inference.mixture import Mixture
from pricenet.inference.modes import find_modes, peak
from pricenet.inference.moves import HamiltonianMove, JumpMove
from pricenet.inference.priors import prior
from pricenet.inference.target import Target

TWO_MODES = ([0.7, 0.3], [[-6, 0], [8, 3]], [[[1, 0.8], [0.8, 1]], [[0.04, 0], [0, 4]]])
OVERLAPPING = ([0.6, 0.4], [[0, 0], [2, 1]], [[[1, 0.5], [0.5, 1]], [[0.2, 0], [0, 2]]])


@pytest.mark.parametrize("kind", ["hamiltonian", "jump"])
def test_each_move_keeps_exact_draws_exact(mixture_target, kind):
    """The guide is wrong on purpose: only the acceptance ratios can keep the distribution."""
    weights, means, covariances = OVERLAPPING
    target, random = mixture_target(*OVERLAPPING), np.random.default_rng(0)

    def exact_draws(size):
        parts = zip(random.multinomial(size, weights), means, covariances, strict=True)
        return np.vstack([random.multivariate_normal(m, c, n) for n, m, c in parts])

    centres = target.unbounded(np.array([[0.3, 0.2], [1.6, 1.0]]))
    roots = np.array([0.08, 0.04])[:, None, None] * np.eye(2)
    bends = np.array([[0.6, -0.7], [-0.5, 0.8]])
    guide = Mixture(np.array([0.3, 0.7]), list(map(Component, centres, roots, bends)))
    move = JumpMove(target, guide) if kind == "jump" else HamiltonianMove(target, guide, np.ones(2))
    start = target.unbounded(exact_draws(2500))
    sampler = emcee.EnsembleSampler(len(start), 2, target, moves=move)
    state = emcee.State(start.copy(), random_state=np.random.RandomState(1).get_state())
    end = sampler.run_mcmc(state, 12 if kind == "jump" else 3, store=False).coords
    assert (end != start).any(axis=1).mean() > 0.5
    for moved, exact in zip(target.natural(end).T, exact_draws(50_000).T, strict=True):
        assert stats.ks_2samp(moved, exact).pvalue > 0.01


def test_chains_recover_both_modes_and_their_masses(mixture_target):
    target = mixture_target(*TWO_MODES)
    modes = find_modes(target, starts=6, seed=0)
    np.testing.assert_allclose([peak(target, mode) for mode in modes], TWO_MODES[1], atol=1e-3)
    masses = np.exp([mode.log_mass for mode in modes]) * 60**2
    np.testing.assert_allclose(masses, TWO_MODES[0], rtol=0.02)

    chains = [Chain(target, modes, warmup=100, seed=(0, run)) for run in range(4)]
    for chain in chains:
        list(chain.advance(700))
    draws = np.array([chain.draws(700)[0] for chain in chains])
    right = draws[draws[..., 0] > 0]
    assert len(right) / 2800 == pytest.approx(0.3, abs=0.03)
    np.testing.assert_allclose(right.std(axis=0), [0.2, 2], rtol=0.1)
    assert np.corrcoef(draws[draws[..., 0] < 0].T)[0, 1] == pytest.approx(0.8, abs=0.03)
    assert r_hat(draws).max() < 1.01
    assert np.min(effective_sizes(draws)) > 800


def test_a_chain_recovers_skewed_priors_when_the_data_are_silent():
    class Silent:
        def __call__(self, x):
            return 0.0

        def with_gradient(self, x):
            return 0.0, np.zeros(len(x))

    priors = {"a": prior("beta", 0.9, 0.05), "b": prior("gamma", 1, 1)}
    priors["c"] = prior("normal", 0, 1, lower=0)
    target = Target(priors, Silent())
    chain = Chain(target, find_modes(target, 1, 0), warmup=100, seed=(3,))
    list(chain.advance(3000))
    thinned = chain.draws(3000)[0][::3]
    assert stats.kstest(thinned[:, 0], stats.beta(*priors["a"].shape).cdf).pvalue > 0.01
    assert stats.kstest(thinned[:, 1], stats.expon.cdf).pvalue > 0.01
    assert stats.kstest(thinned[:, 2], stats.halfnorm.cdf).pvalue > 0.01


def test_pushes_find_a_mode_that_the_prior_hides(mixture_target):
    covariances = [[[0.1**2]], [[0.001**2]]]
    target = mixture_target(
        [1e-9, 1], [[0.6], [0.997]], covariances, {"x": prior("beta", 0.6, 0.15)}
    )
    found = [peak(target, mode)[0] for mode in find_modes(target, starts=3, seed=0)]
    assert found == pytest.approx([0.997, 0.61], abs=0.01)


def test_diagnostics_notice_runs_that_disagree():
    draws = np.random.default_rng(0).normal(size=(4, 500, 2))
    draws[0, :, 1] += 1
    assert r_hat(draws)[0] < 1.01 < r_hat(draws)[1]
    assert effective_sizes(draws)[0][1] < 100 < effective_sizes(draws)[0][0]


def test_only_noise_that_the_data_pull_up_leaves_the_log_scale():
    class SeesTheFirst:
        def with_gradient(self, x):
            return x[0] ** 2, np.array([2 * x[0], 0.0])

    priors = dict.fromkeys("ab", prior("inverse_gamma", 1, 1))
    target = Target(priors, SeesTheFirst(), additive="ab").straightened(np.ones((1, 2)))
    seen, unseen = target.natural(np.array([8.0, 8.0]))
    assert seen == pytest.approx(2, abs=1e-3)
    assert unseen == pytest.approx(np.exp(8))
