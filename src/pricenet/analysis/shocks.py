"""The declared shocks in their groups, and the paths that given shocks bring about."""

import numpy as np

from pricenet.analysis.series import sentence
from pricenet.dsge.declaration import MEASUREMENT_ERROR
from pricenet.dsge.filter_kernels import accumulate
from pricenet.dsge.matrix_kernels import Array, Index
from pricenet.dsge.model import Model
from pricenet.dsge.solution import Solution
from pricenet.dsge.system import System


class Shocks:
    """Positions are those of `names`, which is the order of every array.

    Attributes:
        groups: each group's positions, with any measurement error last.
        aggregate: the positions of the shocks that are neither by sector nor errors.
        sectoral: the positions of each kind of shock by sector, but for errors.
        money: the position of the monetary shock, if there is one.
    """

    def __init__(self, model: Model, system: System) -> None:
        self.names, declared = list(system.shock_names), list(system.shocks.values())
        owners = [shock for shock in declared for _ in shock.entries]
        self.group_of = [shock.group for shock in owners]
        self.plain_names = [
            f"{name}: {shock.meaning}" if shock.by_sector else sentence(shock.meaning)
            for shock in declared
            for name in model.economy.names[: len(shock.entries)]
        ]
        groups = sorted(dict.fromkeys(self.group_of), key=MEASUREMENT_ERROR.__eq__)
        self.groups = {x: np.flatnonzero(np.equal(self.group_of, x)) for x in groups}
        self.errors = np.flatnonzero(np.equal(self.group_of, MEASUREMENT_ERROR))
        real = [shock for shock in declared if shock.group != MEASUREMENT_ERROR]
        self.aggregate = [self.names.index(x.name) for x in real if not x.by_sector]
        self.sectoral = {
            x.name: [self.names.index(entry) for entry in x.entries] for x in real if x.by_sector
        }
        monetary = (k for k in self.aggregate if self.group_of[k] == "monetary policy")
        self.money = self.names.index("mu") if "mu" in self.names else next(monetary, None)


def replay(
    solution: Solution,
    levels: Array,
    chosen: Index | slice = slice(None),
    start: Array | float = 0.0,
) -> Array:
    """(T, observables) from the (T, shocks) levels of the `chosen` shocks, and r[-1]."""
    lagged, levels = len(solution.exposure), levels[:, chosen]
    states = np.empty((len(levels), lagged))
    states[0], states[1:] = start, levels[:-1] @ solution.on_shock[:lagged, chosen].T
    accumulate(states, solution.on_lag[:lagged].T.copy(), False)
    return states @ solution.observed_lag.T + levels @ solution.observed_shock[:, chosen].T


def innovation_response(solution: Solution, shock: int, months: int) -> Array:
    """(months, observables) after one shock's innovation of one standard deviation."""
    levels = np.zeros((months, len(solution.rho)))
    levels[:, shock] = solution.sigma[shock] * solution.rho[shock] ** np.arange(months)
    return replay(solution, levels)
