"""Transitions of the dynamic model (section 4.1).

The equilibrium is that of the paper's Algorithm 1. Where that sweeps backwards a year at a time,
this solves all years' prices at once for a path of networks, lets firms choose again, and repeats.
"""

from dataclasses import dataclass

import numpy as np
import xarray as xr

from pricenet.economy.checks import Array
from pricenet.errors import InputError
from pricenet.formation.links import Customers, Ranking, Rewiring
from pricenet.formation.model import FormationModel
from pricenet.formation.pricing import Pricing
from pricenet.formation.settle import settle
from pricenet.labels import mark, variable

MAX_SHOCK = 1.0


@dataclass(frozen=True)
class Path:
    """An equilibrium: (T,) money and GDP, (n, T) prices over money, and the network's changes."""

    money: Array
    gdp: Array
    price: Array
    rewiring: Rewiring


class Solver:
    """Solves many transitions of one model."""

    def __init__(self, model: FormationModel) -> None:
        self.model = model
        self.ranking = Ranking(model)
        self.pricing = Pricing(model)
        self._year = np.arange(model.years)
        self._unit_money = np.cumsum(model.money_persistence**self._year)

    def path(
        self,
        productivity: float = 0.0,
        money: float = 0.0,
        past_money: float = 0.0,
        fixed_network: bool = False,
    ) -> Path:
        """See `transition`."""
        model, ranking = self.model, self.ranking
        supply = money * self._unit_money + past_money / (1 - model.money_persistence)
        efficiency = productivity * model.productivity_persistence**self._year
        cost = -efficiency * model.economy.producers[:, None]
        latest: Path | None = None

        def prices_under(customers: Customers) -> Array:
            nonlocal latest
            rewiring = ranking.rewiring(customers)
            guess = latest.price if latest else None
            price = self.pricing.solve(supply, cost - rewiring.gain, rewiring, guess)
            latest = Path(supply, self._gdp(price), price, rewiring)
            return self.pricing.over_wage(price)

        settle(
            ranking.steady,
            prices_under,
            (lambda _: ranking.steady) if fixed_network else ranking.customers,
            lambda changing: (
                f"the customers of {model.economy.sectors[supplier]!r} in year {year}"
                for supplier, year in np.argwhere(changing)
            ),
        )
        assert latest is not None
        return latest

    def small_shock_gdp(self, baseline: Path) -> Array:
        """(T,) GDP per unit of a money shock too small to change the baseline's networks."""
        return self._gdp(self.pricing.solve(self._unit_money, 0.0, baseline.rewiring))

    def _gdp(self, price: Array) -> Array:
        return -self.model.economy.consumption_share @ price


def transition(
    model: FormationModel,
    *,
    productivity: float = 0.0,
    money: float = 0.0,
    past_money: float = 0.0,
    fixed_network: bool = False,
) -> xr.Dataset:
    """The economy's path from its steady state after shocks in year 0, all in logs.

    Args:
        model: from `calibrate`.
        productivity: zeta, which moves every sector's productivity and then decays.
        money: epsilon, which moves money's growth and then decays.
        past_money: such a shock that has run its course while prices stood still, so that money is
            higher by past_money / (1 - rho_m) from the start.
        fixed_network: keep the steady state's links.

    Returns:
        By `year`, `money`, `gdp` and each sector's `price`, in logs above the old steady state.
        Each sector's `extra_suppliers` and `extra_intensity` (inputs' share of cost), and whether
        each `link` is formed.
    """
    shocks = {"productivity": productivity, "money": money, "past_money": past_money}
    for name, size in shocks.items():
        if not abs(size) < MAX_SHOCK:
            raise InputError(f"{name} is in logs, between -1 and 1: 1% is 0.01. It is {size}.")
    solver, economy = Solver(model), model.economy
    path = solver.path(productivity, money, past_money, fixed_network)
    relative_price = solver.pricing.over_wage(path.price).T * (not fixed_network)
    by_sector, codes = ("year", "sector"), list(economy.sectors)
    result = xr.Dataset(
        {
            "money": variable("year", path.money, "logs", "money above its old level"),
            "gdp": variable("year", path.gdp, "logs", "real GDP above its steady state"),
            "price": variable(
                by_sector, (path.price + path.money).T, "logs", "price above its old level"
            ),
            "extra_suppliers": variable(
                by_sector, path.rewiring.suppliers.T, "suppliers", "above the steady state"
            ),
            "extra_intensity": variable(
                by_sector, path.rewiring.intensity.T, "share", "inputs in cost, above steady state"
            ),
            "link": variable(
                ("year", "buyer", "supplier"),
                relative_price[:, None, :] < model.link_margin,
                "1",
                "whether the link is formed",
            ),
        },
        coords={"year": range(model.years), "sector": codes, "buyer": codes, "supplier": codes},
    )
    return mark(result, model)
