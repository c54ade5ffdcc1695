"""The marginal likelihood: the integral of a posterior density."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import optimize
from scipy.special import expit, logsumexp

from pricenet.errors import ConvergenceError
from pricenet.inference.mixture import Mixture
from pricenet.inference.modes import Mode
from pricenet.inference.priors import Array
from pricenet.inference.target import Target

_FITTING_DRAWS_A_PARAMETER = 5
_FURTHER_FITTING_DRAWS = 200
_BATCHES = 20
_LEAST_OVERLAP = 1.0


def laplace(modes: Sequence[Mode]) -> float:
    """The log of the sum of Laplace's approximations around all the modes."""
    return float(logsumexp([mode.log_mass for mode in modes]))


def bridge_sampling(
    target: Target, modes: Sequence[Mode], chains: Array, evaluations: int, seed: int
) -> tuple[float, float]:
    """The log marginal likelihood and its standard error, from (runs, draws, parameters) of x.

    Meng and Wong's optimal bridge, to a skewed normal at each mode. The first third of each
    run fits that proposal, and the rest enters the estimate: using a draw for both would bias it.
    Up to half of the `evaluations` of the density are at posterior draws, the rest at proposals.
    """
    random, (runs, length, size) = np.random.default_rng(seed), chains.shape
    wanted = _FITTING_DRAWS_A_PARAMETER * size + _FURTHER_FITTING_DRAWS
    fitting = target.unbounded(_thinned(chains[:, : length // 3], wanted // runs))
    proposal = _fit_proposal(target, modes, fitting.reshape(-1, size))
    held = target.unbounded(_thinned(chains[:, length // 3 :], evaluations // (2 * runs)))
    held = held.reshape(-1, size)
    counts = random.multinomial(max(evaluations - len(held), len(held)), proposal.weights)
    proposed = np.vstack(
        [
            part.bent(random.standard_normal((count, size)) @ part.root.T)[0]
            for part, count in zip(proposal.components, counts, strict=True)
        ]
    )
    at_held, at_proposed = (
        np.array([target(u) for u in points]) - _log_density(proposal, points)
        for points in (held, proposed)
    )
    return _bridge(at_held, at_proposed)


def _bridge(at_held: Array, at_proposed: Array) -> tuple[float, float]:
    """From the log ratios of the density to the proposal's, at draws from each of the two."""
    odds = np.log(len(at_held) / len(at_proposed))

    def mistaken(log_mass: float) -> tuple[Array, Array]:
        """The probability that each point came from the other distribution."""
        return expit(log_mass - odds - at_held), expit(at_proposed + odds - log_mass)

    def imbalance(log_mass: float) -> float:
        held, proposed = mistaken(log_mass)
        return held.sum() - proposed.sum()

    possible = at_proposed[np.isfinite(at_proposed)]
    if not (np.isfinite(at_held).all() and len(possible)):
        raise ConvergenceError(
            "Bridge sampling failed: the density is zero at a posterior draw, or at every "
            "proposal. The draws and the modes may belong to different estimations."
        )
    low, high = sorted([at_held.min(), possible.max()])
    log_mass = optimize.brentq(imbalance, low - 50, high + 50, maxiter=1000)
    held, proposed = mistaken(log_mass)
    if not held.sum() >= _LEAST_OVERLAP:
        raise ConvergenceError(
            f"Bridge sampling failed: the posterior and its approximation share {held.sum():.2g} "
            "draws. Sample for longer, or allow more evaluations."
        )
    # Frühwirth-Schnatter's (2004) error. A few long batches allow for slow moves between modes.
    batches = np.array([part.mean() for part in np.array_split(held, min(_BATCHES, len(held)))])
    variance = sum(part.var(ddof=1) / len(part) / part.mean() ** 2 for part in (batches, proposed))
    return float(log_mass), float(np.sqrt(variance))


def _thinned(chains: Array, most: int) -> Array:
    length = chains.shape[1]
    return chains[:, np.linspace(0, length, min(max(most, 1), length), endpoint=False).astype(int)]


def _fit_proposal(target: Target, modes: Sequence[Mode], draws: Array) -> Mixture:
    gradients = np.array([target.with_gradient(u)[1] for u in draws])
    mixture = Mixture.around(modes).refitted(draws, gradients)
    owned = np.exp(mixture.log_shares(draws)).sum(axis=1) + 1
    return replace(mixture, weights=owned / owned.sum())


def _log_density(mixture: Mixture, points: Array) -> Array:
    """Of the mixture with normal components, which overlap more than its own Student-t ones."""
    standardised = (part.standardised(points) for part in mixture.components)
    each = [-log_volume - np.vecdot(z, z) / 2 for z, log_volume in standardised]
    level = np.log(mixture.weights) - points.shape[1] * np.log(2 * np.pi) / 2
    return logsumexp(level[:, None] + each, axis=0)
