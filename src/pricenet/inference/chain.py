"""One independent Markov chain: its warm-up, its draws, and a state from which it resumes."""

import json
from collections.abc import Iterator, Sequence

import emcee
import numpy as np
import xarray as xr

from pricenet.inference.components import Component
from pricenet.inference.mixture import Mixture
from pricenet.inference.modes import Mode
from pricenet.inference.moves import HamiltonianMove, JumpMove, Sweep
from pricenet.inference.priors import Array
from pricenet.inference.target import Target
from pricenet.labels import variable

STATISTICS = {
    "lp": "log density in the sampler's coordinates",
    "acceptance_rate": "probability of accepting the trajectory",
    "diverging": "1 if the trajectory's energy error exploded",
    "n_steps": "leapfrog steps",
    "energy": "the Hamiltonian at the end of the step",
}
_ACCEPTANCE_GOAL = 0.8
_REFITS = (0.2, 0.45, 0.8)  # shares of the warm-up after which the mixture is fitted again
_PARTS = ("centre", "root", "bend")
_MOST_HALVINGS = 50
_POINTS_TESTED = 12
_LOG_TOLERANCE = 1e-4  # above rounding in any likelihood, and far below what draws could show


class Chain:
    """A chain whose every step is a function of its `seed` alone, however often it is stopped.

    It is one emcee walker. During `warmup` steps it tunes its mixture and step sizes; then they
    are frozen, so the draws are those of a fixed Markov kernel.
    """

    def __init__(
        self, target: Target, modes: Sequence[Mode], warmup: int, seed: Sequence[int]
    ) -> None:
        self._searched, self.warmup = target, warmup
        self._typical = target.natural(Mixture.around(modes).stacked("centre"))
        self.target = target = target.straightened(self._typical)
        modes = [mode.translated(self._searched, target) for mode in modes]
        self._positions: list[Array] = []
        self._gradients: list[Array] = []  # at the warm-up's positions
        self._statistics: list[Sequence[float]] = []
        self._refits = [round(share * warmup) for share in _REFITS]

        mixture = Mixture.around(modes)
        random = np.random.RandomState(np.random.MT19937(np.random.SeedSequence(list(seed))))
        # Starts are wider than the posterior, over modes and within one, so that R-hat has power.
        odds = np.sqrt(mixture.weights)
        home = modes[random.choice(len(mixture), p=odds / odds.sum())]
        deviation = 1.5 * home.root @ random.standard_normal(len(home.centre))
        for _ in range(_MOST_HALVINGS):
            if target(home.centre + deviation) > home.log_density - 5 * len(deviation):
                break
            deviation /= 2
        start = home.centre + deviation
        self._state = emcee.State([start], np.array([target(start)]), None, random.get_state())

        self._set_moves(mixture, np.full(len(mixture), 0.7 * len(start) ** -0.25))

    def _set_moves(self, mixture: Mixture, step_sizes: Array) -> None:
        self._hamiltonian = HamiltonianMove(self.target, mixture, step_sizes)
        self._jump = JumpMove(self.target, mixture)
        moves = Sweep([self._jump] * min(len(mixture) - 1, 3) + [self._hamiltonian])
        self._sampler = emcee.EnsembleSampler(1, len(self.target.names), self.target, moves=moves)

    def __len__(self) -> int:
        """The steps taken, warm-up included."""
        return len(self._positions)

    def advance(self, draws: int) -> Iterator[None]:
        """Step until there are `draws` draws after the warm-up, yielding after each step."""
        remaining = max(self.warmup + draws - len(self), 0)
        move = self._hamiltonian
        for state in self._sampler.sample(
            self._state, iterations=remaining, store=False, skip_initial_state_check=True
        ):
            self._state = state
            self._positions.append(state.coords[0].copy())
            self._statistics.append(
                (state.log_prob[0], move.acceptance, move.diverging, move.steps, move.energy)
            )
            if len(self) <= self.warmup:
                self._tune()
            yield

    def draws(self, count: int) -> tuple[Array, dict[str, Array]]:
        """The first `count` draws after the warm-up, in natural parameters, with statistics."""
        kept = slice(self.warmup, self.warmup + count)
        statistics = np.array(self._statistics[kept], dtype=float).T
        natural = self.target.natural(np.array(self._positions[kept]))
        return natural, dict(zip(STATISTICS, statistics, strict=True))

    def _tune(self) -> None:
        move = self._hamiltonian
        since_refit = len(self) - max(step for step in (0, *self._refits) if step < len(self))
        gain = (since_refit * move.mixture.weights[move.component] + 3) ** -0.75
        move.step_sizes[move.component] *= np.exp(gain * (move.acceptance - _ACCEPTANCE_GOAL))
        self._gradients += map(move.gradient_at, self._positions[len(self._gradients) :])
        if len(self) in self._refits:
            first = len(self) // 4
            window, gradients = np.array(self._positions[first:]), np.array(self._gradients[first:])
            move.mixture = self._jump.mixture = move.mixture.refitted(window, gradients)

    def to_dataset(self) -> xr.Dataset:
        """Everything that `restore` needs, and the `value` of each parameter for a person."""
        positions, move = np.array(self._positions), self._hamiltonian
        by_step, by_mode = ("step", "parameter"), ("mode", "parameter", "axis")
        statistics = zip(STATISTICS.items(), np.array(self._statistics, float).T, strict=True)
        name, words, *rest = self._state.random_state
        centres, roots, bends = map(move.mixture.stacked, _PARTS)
        return xr.Dataset(
            {
                "value": variable(by_step, self.target.natural(positions), "1", "parameter value"),
                "position": variable(by_step, positions, "1", "the sampler's coordinates"),
                "weight": variable("mode", move.mixture.weights, "1", "share of the mixture"),
                "centre": variable(by_mode[:2], centres, "1", "component's centre"),
                "root": variable(by_mode, roots, "1", "root of its covariance"),
                "bend": variable(by_mode[:2], bends, "1", "its skew"),
                "typical": variable(by_mode[:2], self._typical, "1", "what sets the coordinates"),
                "step_size": variable("mode", move.step_sizes, "1", "leapfrog step size"),
                **{key: variable("step", values, "1", text) for (key, text), values in statistics},
            },
            {"parameter": list(self.target.names), "step": np.arange(len(self)) - self.warmup},
            {"random_state": json.dumps([name, words.tolist(), *rest])},
        )

    def can_continue(self, state: xr.Dataset) -> bool:
        """Whether a state has this warm-up, and this density at the points that it stores."""
        names, steps = tuple(state["parameter"].values), state["step"].values
        if names != self.target.names or steps[0] != -self.warmup:
            return False
        tested = state.isel(step=np.linspace(0, len(steps) - 1, _POINTS_TESTED).astype(int))
        positions = tested["position"].values
        with np.errstate(all="ignore"):
            target = self._searched.straightened(self._typical_of(state))
            return np.allclose(
                target.natural(positions), tested["value"], rtol=1e-9, atol=1e-12
            ) and np.allclose([target(u) for u in positions], tested["lp"], 0, _LOG_TOLERANCE)

    def distance_to(self, x: Array) -> float:
        """How far x is from the nearest component, in standard deviations an axis."""
        u, components = self.target.unbounded(x), self._hamiltonian.mixture.components
        return float(np.sqrt(min(np.mean(part.standardised(u)[0] ** 2) for part in components)))

    def _typical_of(self, state: xr.Dataset) -> Array:
        if "typical" in state:
            return state["typical"].values
        # Version 1.0 did not store them. A value is linear in its typical one, so two tries tell.
        u, x = state["position"].values[-1], state["value"].values[-1]
        guess = self._typical.min(axis=0)
        at_guess, above = (self._searched.straightened(guess[None] + k).natural(u) for k in (0, 1))
        slope = np.where(above == at_guess, np.inf, above - at_guess)
        return np.tile(guess + (x - at_guess) / slope, (state.sizes["mode"], 1))

    def restore(self, state: xr.Dataset) -> None:
        """Go on from a state that this chain `can_continue`, whatever modes either began at."""
        self._typical = self._typical_of(state)
        self.target = self._searched.straightened(self._typical)
        if "energy" not in state:
            # Version 1.0 did not store it. Given the position, the kinetic part is this chi-square.
            random = np.random.default_rng(state["position"].values[0].view(np.uint64))
            kinetic = random.chisquare(len(self.target.names), state.sizes["step"]) / 2
            state = state.assign(energy=kinetic - state["lp"])
        self._positions, self._gradients = list(state["position"].values), []
        self._statistics = list(np.column_stack([state[key].values for key in STATISTICS]))
        if "bend" not in state:
            state = state.assign(bend=0 * state["centre"])
        components = map(Component, *(state[key].values.copy() for key in _PARTS))
        mixture = Mixture(state["weight"].values.copy(), list(components))
        self._set_moves(mixture, state["step_size"].values.copy())
        name, words, *rest = json.loads(state.attrs["random_state"])
        random_state = (name, np.array(words, dtype=np.uint32), *rest)
        log_density = state["lp"].values[-1:].copy()
        self._state = emcee.State([self._positions[-1].copy()], log_density, None, random_state)
