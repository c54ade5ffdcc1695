"""A mixture of Student-t distributions, a component a mode, that guides the moves."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pricenet.inference.components import Component
from pricenet.inference.modes import Mode
from pricenet.inference.priors import Array

_DEGREES_OF_FREEDOM = 10
_LEAST_MASS = 1e-3
_MOST_COMPONENTS = 12
_LEAST_DRAWS_TO_REFIT = 30


@dataclass(frozen=True)
class Mixture:
    """`components[k]`, whose z is Student's t, has the probability `weights[k]`."""

    weights: Array
    components: Sequence[Component]

    @classmethod
    def around(cls, modes: Sequence[Mode]) -> "Mixture":
        """Laplace's approximations at those of the sorted `modes` that hold any mass."""
        mass = np.exp([mode.log_mass - modes[0].log_mass for mode in modes[:_MOST_COMPONENTS]])
        mass = mass[mass >= _LEAST_MASS]
        kept = [Component(x.centre, x.root, np.zeros(len(x.root))) for x in modes[: len(mass)]]
        return cls(mass / mass.sum(), kept)

    def __len__(self) -> int:
        return len(self.weights)

    def stacked(self, part: str) -> Array:
        """One attribute of every component."""
        return np.array([getattr(component, part) for component in self.components])

    def log_shares(self, u: Array) -> Array:
        """The log probability of each component, given the points u. Its axis comes first."""
        if len(self) == 1:
            return np.zeros((1, *u.shape[:-1]))
        power, joint = (u.shape[-1] + _DEGREES_OF_FREEDOM) / 2, []
        for weight, component in zip(self.weights, self.components, strict=True):
            z, log_volume = component.standardised(u)
            tail = power * np.log1p(np.vecdot(z, z) / _DEGREES_OF_FREEDOM)
            joint.append(np.log(weight) - log_volume - tail)
        return joint - np.logaddexp.reduce(joint)

    def draw_component(self, u: Array, random: np.random.RandomState) -> tuple[int, float]:
        """A component drawn given u, and its log probability."""
        log_shares = self.log_shares(u)
        component = int(np.argmax(log_shares + random.gumbel(size=len(self))))
        return component, log_shares[component]

    def refitted(self, draws: Array, gradients: Array) -> "Mixture":
        """Fit each component again to its own (n, d) draws and the gradients at them."""
        owner, components = self.log_shares(draws).argmax(axis=0), list(self.components)
        for k in range(len(self)):
            if (own := owner == k).sum() >= _LEAST_DRAWS_TO_REFIT:
                components[k] = components[k].refitted(draws[own], gradients[own])
        return Mixture(self.weights, components)
