"""Shocks, and their paths over a transition."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pricenet.cascades.kernels import Array
from pricenet.economy.economy import Economy
from pricenet.errors import InputError
from pricenet.labels import Marks

PERSISTENCE = 0.9
"""Of productivity and of imposed prices, unless a shock says otherwise."""

_LARGEST = 5.0


@dataclass(frozen=True, eq=False)
class Shock:
    """A path in logs: `size` in month 0, or a sequence for the first months, and then decay.

    Attributes:
        size: in logs, so 0.10 is about 10%.
        persistence: the share that is left a month later. By default 1 for money, 0 for the
            interest rate, and 0.9 for productivity and prices.
        sectors: the codes that are hit. By default productivity hits all but a labour union.
    """

    size: ArrayLike
    persistence: float | None = None
    sectors: Sequence[str] | None = None

    def __post_init__(self) -> None:
        values = np.atleast_1d(np.asarray(self.size, dtype=float))
        if values.ndim != 1 or not len(values):
            raise InputError("A shock's size must be a number or a sequence of numbers.")
        if len(bad := np.flatnonzero(~(np.abs(values) <= _LARGEST))):
            raise InputError(
                f"A shock is {values[bad[0]]:g} in month {bad[0]}. Sizes are in logs, within "
                f"{_LARGEST:g} of zero: 0.10 is about 10%."
            )
        if self.persistence is not None and not 0 <= self.persistence <= 1:
            raise InputError(f"A shock's persistence must be from 0 to 1, not {self.persistence}.")

    def path(self, months: int, default_persistence: float) -> Array:
        """Its value in each of `months` months. `default_persistence` applies if it has none."""
        values = np.atleast_1d(np.asarray(self.size, dtype=float))
        if len(values) > months:
            raise InputError(f"A path of {len(values)} months exceeds the horizon of {months}.")
        persistence = default_persistence if self.persistence is None else self.persistence
        return np.append(values, values[-1] * persistence ** np.arange(1, months - len(values) + 1))


Shocks = float | Shock | Sequence[Shock]


@dataclass(frozen=True, kw_only=True, eq=False)
class Scenario:
    """What is announced in month 0. A number stands for `Shock(number)`; shocks add up.

    Attributes:
        money: the level of money, and so of nominal GDP, above its trend.
        tfp: total factor productivity.
        prices: sectors' prices relative to money. They are imposed in place of the sectors' own
            choices, whose repricing and markup stay at their steady state.
        interest_rate: the shock to a Taylor rule, a month: -0.05 / 12 is 500 basis points a year.
        marks: whether the paths are simulated or stand-ins.
    """

    money: Shocks = ()
    tfp: Shocks = ()
    prices: Shocks = ()
    interest_rate: Shocks = ()
    marks: Marks = Marks()  # noqa: RUF009


@dataclass(frozen=True)
class Paths:
    """A scenario by month: `money`, `interest_rate` (T,); `tfp`, `price` (n, T); `imposed` (n,)."""

    money: Array
    interest_rate: Array
    tfp: Array
    price: Array
    imposed: NDArray[np.bool_]


def paths_of(scenario: Scenario, economy: Economy, months: int) -> Paths:
    """Lay a scenario out over an economy's sectors."""
    tfp, price = np.zeros((2, len(economy), months))
    imposed = np.zeros(len(economy), dtype=bool)
    for shock in _listed(scenario.tfp):
        hit = economy.producers if shock.sectors is None else economy.positions(shock.sectors)
        tfp[hit] += shock.path(months, PERSISTENCE)
    for shock in _listed(scenario.prices):
        if shock.sectors is None:
            raise InputError("An imposed price needs `sectors`.")
        hit = economy.positions(shock.sectors)
        price[hit] += shock.path(months, PERSISTENCE)
        imposed[hit] = True

    def aggregate(name: str, persistence: float) -> Array:
        shocks = _listed(getattr(scenario, name))
        if any(shock.sectors is not None for shock in shocks):
            raise InputError(f"A shock to {name} takes no `sectors`.")
        return sum((shock.path(months, persistence) for shock in shocks), np.zeros(months))

    return Paths(aggregate("money", 1), aggregate("interest_rate", 0), tfp, price, imposed)


def _listed(shocks: Shocks) -> Sequence[Shock]:
    if isinstance(shocks, Sequence):
        if not all(isinstance(shock, Shock) for shock in shocks):
            raise InputError("A list in a scenario holds shocks; write a path as Shock([...]).")
        return shocks
    return [shocks if isinstance(shocks, Shock) else Shock(shocks)]
