"""An economy driven through an episode: its drivers as shocks, and the outcomes that follow."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from pricenet.cascades.drivers import WAGES, Driver, Episode
from pricenet.cascades.kernels import Array
from pricenet.cascades.network import ces_index
from pricenet.cascades.parameters import Numerics, Parameters
from pricenet.cascades.scenario import Scenario, Shock, paths_of
from pricenet.cascades.series import contract_logs, logs_with_history
from pricenet.cascades.shapley import shapley, subsets
from pricenet.cascades.solver import Model
from pricenet.cascades.surprises import live_through
from pricenet.economy.economy import Economy
from pricenet.errors import ConvergenceError, InputError
from pricenet.progress import Progress

HISTORY = 240
"""Months before an episode from which contracts are followed, if the data allow."""

REPRICING, INFLATION = 0, 1
"""Rows of the outcomes. Each check's inflation follows."""


class Driven:
    """An episode's outcomes in one model, with any subset of its drivers.

    Attributes:
        paths: each driver in logs over `episode.span`. Money and prices are nominal, above trend.
    """

    def __init__(
        self,
        economy: Economy,
        episode: Episode,
        parameters: Parameters | None = None,
        numerics: Numerics | None = None,
    ) -> None:
        self.episode = episode
        self.model = Model(economy, replace(parameters or Parameters(), taylor_rule=None), numerics)
        self.paths = {name: self._shaped(name, driver) for name, driver in episode.drivers.items()}
        self._money = sum(
            (self.paths[name] for name in episode.anchor), np.zeros(len(episode.span))
        )
        self.imposed = _imposed_sectors(episode, self.model.economy)
        self._baskets = _baskets(episode, self.model.economy)
        self._solved: dict[Any, Array] = {}
        self._progress = Progress("runs through the episode")

    def but(
        self, economy: Economy | None = None, episode: Episode | None = None, **parameters: Any
    ) -> "Driven":
        """The same with something changed. What the change leaves alone is not solved again.

        `episode` may differ in its drivers' shapes and its `baseline`.
        """
        model = self.model
        changed = replace(model.parameters, **parameters)
        other = Driven(economy or model.economy, episode or self.episode, changed, model.numerics)
        if economy is None:
            other._solved, other._progress = self._solved, self._progress
        return other

    def measured(self, name: str) -> Array:
        """A driver over the span, as its part measures it: a price may be relative to money."""
        relative = self.episode.parts == "relative" and name in self.episode.prices
        return self.paths[name] - relative * self._money

    def outcomes(
        self, active: Collection[str] | None = None, months: int | None = None, label: str = ""
    ) -> Array:
        """(2 + checks, months) repricing above its steady state, and annual inflation.

        By default all drivers are active, through the whole sample. A failure names `label`.
        """
        episode = self.episode
        names = [name for name in episode.names if active is None or name in active]
        lived = episode.warm_up + (months or len(episode.months))
        shocks = tuple((name, self.measured(name).tobytes()) for name in names)
        key = (self.model.parameters, episode.baseline, lived, shocks)
        if key not in self._solved:
            try:
                self._solved[key] = self._summarise(*self._solve(names, lived))
            except ConvergenceError as error:
                label = label or f"with {', '.join(names)}"
                raise ConvergenceError(f"The episode ({label}): {error}") from error
            self._progress(len(self._solved))
        return self._solved[key][:, episode.warm_up :]

    def parts(self) -> Array:
        """(drivers, 2 + checks, months) the Shapley parts of the outcomes."""
        names = self.episode.names
        return shapley(names, {active: self.outcomes(active) for active in subsets(names)})

    def _shaped(self, name: str, driver: Driver) -> Array:
        episode, span = self.episode, self.episode.span
        subject = f"The driver {name!r}"
        spot = logs_with_history(driver.series, span, subject, HISTORY, driver.bridge)
        trend = (
            driver.trend / 12 + (name not in episode.tfp) * self.model.parameters.trend_inflation
        )
        logs = contract_logs(spot, driver.contract_months)[HISTORY:] - trend * np.arange(len(span))
        return logs - logs[span.year == episode.base_year if episode.base_year else 0].mean()

    def _solve(self, active: list[str], months: int) -> tuple[Array, Array]:
        """Sectors' nominal prices above trend and their frequencies, over the first `months`."""
        episode, model = self.episode, self.model
        money = self._money * any(name in active for name in episode.anchor)
        scenario, start = self._scenario(active, money, months), model.at_rest(money[0])
        if not active:
            economy = model.economy
            return np.zeros((len(economy), months)), np.outer(economy.frequency, np.ones(months))
        if episode.baseline == "foresight":
            solved = model.run_to_rest(scenario, months, start)
            price, frequency = (solved.price + solved.money)[:, :months], solved.frequency
            return price - money[0], frequency[:, :months]
        lived = []
        paths = paths_of(scenario, model.economy, months)
        try:
            for solved in live_through(model, paths, episode.persistence, start):
                lived.append([solved.price[:, 0] + solved.money[0], solved.frequency[:, 0]])
        except ConvergenceError as error:
            month = episode.span[1 + len(lived)]
            raise ConvergenceError(f"in the surprise of {month}: {error}") from error
        price, frequency = np.moveaxis(np.array(lived), 0, -1)
        return price - money[0], frequency

    def _scenario(self, active: list[str], money: Array, months: int) -> Scenario:
        episode, lived = self.episode, slice(1, months + 1)
        if episode.parts == "nominal":
            real = {name: self.paths[name] * (name in active) - money for name in self.imposed}
        else:
            real = {name: self.paths[name] - self._money for name in self.imposed if name in active}
        return Scenario(
            money=Shock(money[lived]),
            prices=[
                Shock(path[lived], episode.persistence, self.imposed[name])
                for name, path in real.items()
            ],
            tfp=[
                Shock(self.paths[name][lived], episode.persistence, driver.sectors)
                for name, driver in episode.tfp.items()
                if name in active
            ],
        )

    def _summarise(self, price: Array, frequency: Array) -> Array:
        """Before the episode, prices grew at trend."""
        parameters = self.model.parameters
        level = ces_index(self._baskets, price, 1 - parameters.consumption_elasticity)
        level = np.pad(level, ((0, 0), (12, 0)))
        annual = level[:, 12:] - level[:, :-12] + 12 * parameters.trend_inflation
        return np.vstack([self._baskets[0] @ frequency - self.model.steady_frequency, annual])


def _imposed_sectors(episode: Episode, economy: Economy) -> dict[str, list[str]]:
    """By driver, the sectors whose price it sets."""
    for name, driver in {**episode.prices, **episode.tfp}.items():
        try:
            economy.positions(() if driver.sectors is None else driver.sectors)
        except InputError as error:
            raise InputError(f"The driver {name!r}: {error}") from error
    union = economy.labour_union
    imposed = {WAGES: [union]} if episode.wages is not None and union else {}
    for name, driver in episode.prices.items():
        if driver.sectors is None or not len(driver.sectors):
            raise InputError(f"The driver {name!r} is a price, and so needs `sectors`.")
        codes = [economy.sectors[i] for i in economy.positions(driver.sectors)]
        for other, taken in imposed.items():
            if both := set(codes) & set(taken):
                raise InputError(
                    f"The drivers {other!r} and {name!r} both set the price of {min(both)!r}."
                )
        imposed[name] = codes
    return imposed


def _baskets(episode: Episode, economy: Economy) -> Array:
    """(1 + checks, n) households' weights: on everything, and within each check."""
    baskets = [economy.consumption_share]
    for name, check in episode.checks.items():
        weight = np.zeros(len(economy))
        try:
            covered = economy.positions(economy.sectors if check.sectors is None else check.sectors)
            weight[covered] = economy.consumption_share[covered]
            weight[economy.positions(check.excluding)] = 0
        except InputError as error:
            raise InputError(f"The check {name!r}: {error}") from error
        if not weight.any():
            raise InputError(f"The check {name!r} covers nothing that households buy.")
        baskets.append(weight / weight.sum())
    return np.array(baskets)
