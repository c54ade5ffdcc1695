"""Separate ensembles of emcee's walkers, for a posterior of a few parameters that is cheap."""

from collections.abc import Callable, Sequence

import emcee
import numpy as np

from pricenet.inference.priors import Array, Prior

THINNING = 10
"""Steps between the draws that are kept."""


def sample_ensembles(
    log_likelihood: Callable[[Array], Array],
    priors: Sequence[Prior],
    ensembles: int,
    steps: int,
    seed: int,
) -> tuple[Array, Array]:
    """Draws (ensembles, steps / THINNING, walkers, parameters), and their log posterior.

    `log_likelihood` maps (points, parameters) to (points,). Each ensemble starts from draws of its
    own from the prior, and warms up for half as many steps as it keeps.
    """
    walkers = max(32, 6 * len(priors))
    terms = np.array([prior.terms for prior in priors]).T
    lower, upper = np.array([(prior.lower, prior.upper) for prior in priors]).T

    def log_posterior(points: Array) -> Array:
        inside = ((points > lower) & (points < upper)).all(axis=1)
        density, x = np.full(len(points), -np.inf), points[inside]
        with np.errstate(all="ignore"):  # a family has no weight on the terms outside its domain
            bases = np.array([x**0, x, x * x, 1 / x, 1 / (x * x), np.log(x), np.log1p(-x)])
        log_prior = (np.where(terms[:, None] != 0, bases, 0) * terms[:, None]).sum(axis=(0, 2))
        density[inside] = log_prior + log_likelihood(x)
        return density

    draws, densities = [], []
    for sequence in np.random.SeedSequence(seed).spawn(ensembles):
        random = np.random.default_rng(sequence)
        # The best of many draws, since a walker that starts far out in a tail can stay there.
        tried = np.column_stack([prior.draw(random, 20 * walkers) for prior in priors])
        start = tried[np.argsort(-log_posterior(tried))[:walkers]]
        stream = np.random.RandomState(random.integers(2**32)).get_state()
        moves = [(emcee.moves.DEMove(), 0.8), (emcee.moves.StretchMove(), 0.2)]
        sampler = emcee.EnsembleSampler(
            walkers, len(priors), log_posterior, moves=moves, vectorize=True
        )
        warm = sampler.run_mcmc(emcee.State(start, random_state=stream), steps // 2, store=False)
        sampler.run_mcmc(warm, steps // THINNING, thin_by=THINNING)
        draws.append(sampler.get_chain())
        densities.append(sampler.get_log_prob())
    return np.array(draws), np.array(densities)
