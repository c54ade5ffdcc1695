"""The perfect-foresight equilibrium of a calibrated economy, on plain arrays."""

import warnings
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache

import numba
import numpy as np
from numpy.typing import NDArray
from threadpoolctl import ThreadpoolController

from pricenet.cascades.anderson import fixed_point
from pricenet.cascades.kernels import DEMAND, FREQUENCY, INDEX, Array
from pricenet.cascades.network import Network, money_under_rule
from pricenet.cascades.parameters import Numerics, Parameters
from pricenet.cascades.scenario import Paths, Scenario, paths_of
from pricenet.cascades.sectors import FLEXIBLE_FROM, Sector, calibrate_sector
from pricenet.economy.economy import Economy
from pricenet.economy.imports import priced_abroad
from pricenet.errors import ConvergenceError, InputError, PricenetError, ResultWarning, listing
from pricenet.labels import Marks

_AT_REST = 1e-3
"""The share of the largest markup that may be left in the last month."""

_USUALLY_ENOUGH = 100
"""Months in which a menu-cost economy comes to rest."""

_PASSED_ON = 0.7
"""Roughly the share of a change in cost that sticky firms pass on within a few months."""

_UNCHANGED = 1e-13
"""A sector whose costs and sales moved less than this since the last iteration is not redone."""

_thread_pools = cache(ThreadpoolController)


@dataclass(frozen=True)
class State:
    """What a month hands to the next: each sector's firms, and its nominal cost above trend."""

    firms: list[Array]
    cost: Array


@dataclass(frozen=True)
class Equilibrium:
    """A solved transition, in logs above the steady state. Arrays are (n, T) unless noted.

    Attributes:
        money, consumer_price: (T,). Prices and costs are relative to money.
        sales: over their steady level, not in logs.
        rows: (n, len(ROWS), T) the kernels' outputs.
        after_impact: the state at the end of month 0.
        unsettled: the largest markup in the last month, as a share of the largest in any.
    """

    money: Array
    consumer_price: Array
    price: Array
    cost: Array
    sales: Array
    rows: Array
    after_impact: State
    unsettled: float
    residual: float
    iterations: int

    @property
    def inflation(self) -> Array:
        """(T,) above trend, from the steady state."""
        return np.diff(self.money + self.consumer_price, prepend=0)

    @property
    def frequency(self) -> Array:
        """The share of each sector's firms that reprice, free of interpolation's overshoot."""
        return np.clip(self.rows[:, FREQUENCY], 0, 1)


class Model:
    """An economy calibrated sector by sector, ready for any number of transitions.

    Known imports become one more sector of `economy`.
    """

    def __init__(
        self,
        economy: Economy,
        parameters: Parameters | None = None,
        numerics: Numerics | None = None,
    ) -> None:
        self.economy = economy = priced_abroad(economy)
        self.parameters = parameters or Parameters()
        self.numerics = numerics or Numerics()
        self.sticky = economy.frequency < FLEXIBLE_FROM
        self.marks = economy.marks
        if np.isnan(economy.sd[self.sticky]).any():
            assumed = f"a standard deviation of price changes of {self.parameters.default_sd:g}"
            self.marks |= Marks(stand_ins=(assumed,))
        self.sectors = [self._calibrate(i) for i in range(len(economy))]
        self.steady = np.array([sector.steady for sector in self.sectors])
        self.steady_frequency = float(economy.consumption_share @ economy.frequency)
        self._steady_gap = self._mean_gap(self.steady[:, [INDEX]])
        steady_ratio = self._cost_ratio(self.steady[:, :, None])[:, 0]
        self.network = Network(economy, self.parameters, steady_ratio)
        self._spreads: dict[bytes, Array] = {}

    def _mean_gap(self, index: Array) -> Array:
        """The gap of the sector's price index. A sales tax offsets it in the steady state."""
        return np.log(index) / (1 - self.parameters.elasticity)

    def _cost_ratio(self, rows: Array) -> Array:
        """Cost over sales, which is price dispersion over the markup, (14)."""
        return rows[:, DEMAND] / rows[:, INDEX] * np.exp(self._steady_gap)

    def _calibrate(self, i: int) -> Sector:
        economy, numerics = self.economy, self.numerics
        sd = self.parameters.default_sd if np.isnan(economy.sd[i]) else economy.sd[i]
        try:
            return calibrate_sector(
                economy.frequency[i], sd, self.parameters, numerics.grid_step, numerics.grid_width
            )
        except PricenetError as error:
            raise type(error)(f"Sector {economy.sectors[i]!r}: {error}") from error

    def run(self, scenario: Scenario, months: int, start: State | None = None) -> Equilibrium:
        """A transition of so many months, with a warning if they are too few."""
        equilibrium = self.solve(paths_of(scenario, self.economy, months), start)
        if equilibrium.unsettled > 10 * _AT_REST:
            warnings.warn(
                f"After {months} months, markups are still {equilibrium.unsettled:.1%} of their "
                "largest distance from the steady state. Raise the horizon.",
                ResultWarning,
                stacklevel=3,
            )
        return equilibrium

    def run_to_rest(
        self, scenario: Scenario, lead: int = 0, start: State | None = None
    ) -> Equilibrium:
        """A transition that outlasts `lead` months of shocks: briefly, or else by the horizon."""
        if self.parameters.pricing == "menu_cost" and self.numerics.horizon > _USUALLY_ENOUGH:
            brief = self.solve(paths_of(scenario, self.economy, lead + _USUALLY_ENOUGH), start)
            if brief.unsettled <= _AT_REST:
                return brief
        return self.run(scenario, lead + self.numerics.horizon, start)

    def at_rest(self, money: float = 0.0) -> State:
        """The steady state, with money at this level above trend."""
        return State([sector.firms for sector in self.sectors], np.full(len(self.sectors), money))

    def solve(
        self, paths: Paths, start: State | None = None, guess: Array | None = None
    ) -> Equilibrium:
        """Find the prices and sales that firms' choices reproduce, by default from rest.

        `guess` is (2, n, T): the prices and sales from which to iterate.
        """
        self._check_policy(paths)
        (n, months), eps = paths.tfp.shape, self.parameters.elasticity
        rule, network = self.parameters.taylor_rule, self.network
        start = start or self.at_rest()
        choosing = np.flatnonzero(self.sticky & ~paths.imposed)
        spread = self._spread(paths.imposed)
        threads = max(
            min(self.numerics.threads or numba.config.NUMBA_NUM_THREADS, len(choosing)), 1
        )
        # A sector that nobody buys from prices as if its sales were steady.
        sold = (network.steady_sales > 1e-12)[:, None]
        steady_sales = np.where(sold, network.steady_sales[:, None], 1)

        rows = np.repeat(self.steady[:, :, None], months, axis=2)
        firms, fits = list(start.firms), np.ones(n, dtype=bool)
        money, cost, scale = paths.money.copy(), np.zeros((n, months)), np.zeros((n, months))
        drift, outcome = np.zeros((n, months + 1)), np.zeros((2, n, months))
        last_scale, last_drift = np.full_like(scale, np.inf), np.zeros_like(drift)

        def respond(sectors: list[int]) -> None:
            for i in sectors:
                firms[i] = start.firms[i].copy()
                fits[i] = self.sectors[i].respond(scale[i], drift[i], firms[i], rows[i])

        def update(x: Array) -> Array:
            price, sales = x.reshape(2, n, months)
            if rule:
                consumer_price = network.consumer_price(price)
                money[:] = money_under_rule(rule, consumer_price, paths.interest_rate)
            cost[:] = network.input_cost(price) - paths.tfp
            drift[:] = self.parameters.trend_inflation
            drift[:, :-1] += np.diff(cost + money, prepend=start.cost[:, None])
            scale[:] = np.maximum(sales, 1e-3) * np.exp((eps - 1) * (price - cost))
            if not np.isfinite(drift.sum() + scale.sum()):
                return np.full_like(x, np.nan)
            moved = np.abs(scale - last_scale).max(axis=1) + np.abs(drift - last_drift).max(axis=1)
            due = choosing[moved[choosing] > _UNCHANGED].tolist()
            last_scale[due], last_drift[due] = scale[due], drift[due]
            others = [pool.submit(respond, due[thread::threads]) for thread in range(1, threads)]
            respond(due[::threads])
            for other in others:
                other.result()
            markup = self._mean_gap(rows[:, INDEX]) - self._steady_gap
            outcome[0] = np.where(paths.imposed[:, None], paths.price, cost + markup)
            ratio = self._cost_ratio(rows)
            improved = network.improve_sales(sales * steady_sales * sold, outcome[0], ratio)
            outcome[1] = np.where(sold, improved / steady_sales, 1)
            return np.append(price + spread @ (outcome[0] - price), outcome[1])

        first = np.array([paths.price, np.ones((n, months))] if guess is None else guess)
        first[0, paths.imposed] = paths.price[paths.imposed]
        # BLAS threads would spin against ours.
        one_blas_thread = _thread_pools().limit(limits=1, user_api="blas")
        with one_blas_thread, ThreadPoolExecutor(threads) as pool, np.errstate(all="ignore"):
            residual, iterations = fixed_point(
                update, first.ravel(), self.numerics.tolerance, self.numerics.max_iterations
            )
        price, sales = outcome
        self._check_solution(residual, iterations, fits, sales)
        markup = np.abs(price - cost)[choosing].max(axis=0, initial=0)
        return Equilibrium(
            money,
            network.consumer_price(price),
            price,
            cost,
            sales,
            rows,
            State(firms, cost[:, 0] + money[0]),
            markup[-1] / max(markup.max(), 1e-3),
            residual,
            iterations,
        )

    def _spread(self, imposed: NDArray[np.bool_]) -> Array:
        """(n, n) how a correction to one price runs down the supply chain.

        Stepping by it changes no solution, and saves waiting an iteration for each link.
        """
        if (key := imposed.tobytes()) not in self._spreads:
            passed_on = np.where(self.sticky, _PASSED_ON, 1) * ~imposed
            feedback = passed_on[:, None] * self.economy.input_share
            self._spreads[key] = np.linalg.inv(np.eye(len(imposed)) - feedback)
        return self._spreads[key]

    def _check_policy(self, paths: Paths) -> None:
        if self.parameters.taylor_rule and paths.money.any():
            raise InputError("Under a Taylor rule money is not set: shock `interest_rate` instead.")
        if not self.parameters.taylor_rule and paths.interest_rate.any():
            raise InputError("A shock to `interest_rate` needs a `taylor_rule`.")

    def _check_solution(
        self, residual: float, iterations: int, fits: NDArray[np.bool_], sales: Array
    ) -> None:
        status = f"the residual is {residual:.2e} after {iterations} iterations"
        codes = np.array(self.economy.sectors)
        if not fits.all():
            raise ConvergenceError(
                f"Firms in {listing(codes[~fits].tolist())} reach the edge of the grid, a gap of "
                f"{self.numerics.grid_width:g}; {status}. Raise grid_width or shrink the shock."
            )
        if not residual <= self.numerics.tolerance:
            raise ConvergenceError(
                f"The transition did not converge: {status}, against a tolerance of "
                f"{self.numerics.tolerance:g}. Raise max_iterations, or shrink the shock: there is "
                "no equilibrium if it makes production use more inputs than it makes."
            )
        if sales.min() <= 0:
            raise ConvergenceError(
                f"The shock leaves no equilibrium with positive sales ({status}): prices lag so "
                "far behind costs that production uses more inputs than it makes."
            )
