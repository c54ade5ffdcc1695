"""Moves for emcee, whose own mix poorly in 68 dimensions even with hundreds of walkers.

Each first draws the mixture component that a walker belongs to, and then leaves the joint
distribution of walker and component unchanged. The mixture affects only their efficiency.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from emcee import State
from emcee.moves import Move

from pricenet.inference.mixture import Mixture
from pricenet.inference.priors import Array
from pricenet.inference.target import Target

# A trajectory of this length takes a standard normal a little past an independent draw.
_DURATION = 1.9
# This share of trajectories takes small steps, which is the only way out of a narrow ridge.
_CAREFUL_SHARE = 0.1
_MOST_STEPS = 64
_DIVERGENT_ERROR = 1000.0


class _WalkerMove(Move):
    """A move of each walker on its own."""

    def propose(self, model: Any, state: State) -> tuple[State, Any]:
        accepted = np.zeros(len(state.coords), dtype=bool)
        for walker, start in enumerate(state.coords):
            if end := self._step(start.copy(), state.log_prob[walker], model.random):
                accepted[walker] = True
                state.coords[walker], state.log_prob[walker] = end
        return state, accepted

    def _step(
        self, u: Array, log_density: float, random: np.random.RandomState
    ) -> tuple[Array, float] | None:
        """The new position and its log density, or None to stay."""
        raise NotImplementedError


class HamiltonianMove(_WalkerMove):
    """Hamiltonian Monte Carlo, in the component's standard coordinates and with its step size.

    The step size and the trajectory's length are jittered, so that no direction resonates.
    `component`, `acceptance`, `diverging` and `steps` describe the last trajectory, and `energy`
    is the Hamiltonian where it left the walker.
    """

    def __init__(self, target: Target, mixture: Mixture, step_sizes: Array) -> None:
        self.target, self.mixture, self.step_sizes = target, mixture, step_sizes
        self.component, self.acceptance, self.diverging, self.steps = 0, 0.0, False, 0
        self.energy = 0.0
        self._last: tuple[Array, Array] | None = None  # a position, and the gradient there

    def gradient_at(self, u: Array) -> Array:
        """It costs nothing where the last trajectory left the walker."""
        if self._last is None or not np.array_equal(self._last[0], u):
            self._last = u, self.target.with_gradient(u)[1]
        return self._last[1]

    def _step(
        self, u: Array, log_density: float, random: np.random.RandomState
    ) -> tuple[Array, float] | None:
        self.component, log_share = self.mixture.draw_component(u, random)
        guide, gradient = self.mixture.components[self.component], self.gradient_at(u)
        step = self.step_sizes[self.component] * random.uniform(0.6, 1.2)
        if random.uniform() < _CAREFUL_SHARE:
            step /= 4
        duration = _DURATION * random.uniform(0.6, 1.4)
        self.steps = min(max(round(duration / step), 1), _MOST_STEPS)
        momentum = random.standard_normal(len(u))
        self.energy = float(momentum @ momentum) / 2 - log_density
        v, root = guide.straight(u), guide.root
        _, slope, turn = guide.bent(v)
        energy = self.energy - np.log(slope).sum()
        kick = step / 2 * (gradient * slope + turn) @ root
        with np.errstate(all="ignore"):  # a divergent trajectory overflows, and is rejected
            for _ in range(self.steps):
                momentum += kick
                v += step * (root @ momentum)
                u, slope, turn = guide.bent(v)
                log_density, gradient = self.target.with_gradient(u)
                if log_density == -np.inf:
                    break
                kick = step / 2 * (gradient * slope + turn) @ root
                momentum += kick
            end_energy = float(momentum @ momentum) / 2 - log_density
            error = end_energy - np.log(slope).sum() - energy
        self.diverging = not error < _DIVERGENT_ERROR
        self.acceptance = 0.0 if self.diverging else float(np.exp(-max(error, 0)))
        if self.diverging:
            return None
        log_ratio = self.mixture.log_shares(u)[self.component] - log_share - error
        if log_ratio < -random.standard_exponential():
            return None
        self._last, self.energy = (u, gradient), end_energy
        return u, log_density


class JumpMove(_WalkerMove):
    """A jump to the same standardised place in another component."""

    def __init__(self, target: Target, mixture: Mixture) -> None:
        self.target, self.mixture = target, mixture

    def _step(
        self, u: Array, log_density: float, random: np.random.RandomState
    ) -> tuple[Array, float] | None:
        mixture = self.mixture
        home, log_share = mixture.draw_component(u, random)
        away = random.choice(len(mixture), p=mixture.weights)
        if away == home:
            return None
        (z, log_volume), guide = mixture.components[home].standardised(u), mixture.components[away]
        end, slope, _ = guide.bent(guide.root @ z)
        with np.errstate(all="ignore"):
            end_density = self.target(end)
        log_ratio = (
            (end_density - log_density)
            + (mixture.log_shares(end)[away] - log_share)
            + (guide.log_volume + np.log(slope).sum() - log_volume)
            + np.log(mixture.weights[home] / mixture.weights[away])
        )
        return (end, end_density) if log_ratio > -random.standard_exponential() else None


class Sweep(Move):
    """Several moves in turn, as one step of the chain."""

    def __init__(self, moves: Sequence[Move]) -> None:
        self.moves = moves

    def propose(self, model: Any, state: State) -> tuple[State, Any]:
        moved = np.zeros(len(state.coords), dtype=bool)
        for move in self.moves:
            state, accepted = move.propose(model, state)
            moved |= accepted
        return state, moved
