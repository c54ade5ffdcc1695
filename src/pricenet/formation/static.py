"""The static model (section 3): prices are sticky for one period. It is solved exactly.

In logs, with money m and a price of labour w (equal to m unless wages are sticky),

    q_k = w - a_k + sum_{r in S_k} [omega_kr (p_r - w) - b_kr]            unit cost
    P_k^(1-theta) = alpha_k P_k0^(1-theta) + (1 - alpha_k) (mu_k Q_k)^(1-theta)      (10)

so sector k buys from r exactly when omega_kr (p_r - w) < b_kr.
"""

from dataclasses import dataclass

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike, NDArray

from pricenet.economy import checks
from pricenet.economy.checks import Array
from pricenet.errors import ConvergenceError, InputError
from pricenet.formation.settle import settle
from pricenet.labels import variable

Links = NDArray[np.bool_]

_NEWTON_STEPS = 100
_TOLERANCE = 1e-13


@dataclass(frozen=True, eq=False)
class StaticModel:
    """A Cobb-Douglas economy of n sectors. One number stands for every sector's or link's.

    Attributes:
        potential_share: (n, n) omega by [buyer, supplier], the cost share of a link if it is
            formed. Zero rules a link out. The rest of the cost is labour.
        link_productivity: (n, n) b, what a link adds to the buyer's log productivity.
        stickiness: (n,) alpha, the share of firms that keep their initial price.
        consumption_share: (n,), sums to one.
        productivity: (n,) a, log productivity with no supplier.
        markup: (n,) mu, the desired price over unit cost (section 3.4).
        initial_price: (n,) log P_0.
        elasticity: theta, between the firms of a sector. 1 is the limit from above.
        wage_stickiness: the share of labour unions that keep `initial_wage` (section 3.5).
        initial_wage: in logs.
    """

    potential_share: ArrayLike
    link_productivity: ArrayLike
    stickiness: ArrayLike
    consumption_share: ArrayLike
    productivity: ArrayLike = 0.0
    markup: ArrayLike = 1.0
    initial_price: ArrayLike = 0.0
    elasticity: float = 6.0
    wage_stickiness: float = 0.0
    initial_wage: float = 0.0

    def __post_init__(self) -> None:
        share = self._by_link("potential_share")
        sectors = [str(number) for number in self._sectors]
        checks.check_input_shares(sectors, share)
        checks.check_consumption_shares(sectors, self._by_sector("consumption_share"))
        stickiness, markup = self._by_sector("stickiness"), self._by_sector("markup")
        outside = (stickiness < 0) | (stickiness > 1)
        checks.refuse(sectors, outside, stickiness, "stickiness must lie between 0 and 1")
        checks.refuse(sectors, markup <= 0, markup, "markup is price over cost, above zero")
        self._by_link("link_productivity")
        for name in ("productivity", "initial_price", "initial_wage"):
            self._by_sector(name)
        if not 1 <= self.elasticity < np.inf:
            raise InputError(f"elasticity must be at least 1, not {self.elasticity}.")
        if not 0 <= self.wage_stickiness <= 1:
            raise InputError(f"wage_stickiness must lie in [0, 1], not {self.wage_stickiness}.")

    @property
    def _sectors(self) -> range:
        return range(1, len(np.atleast_1d(self.potential_share)) + 1)

    def _by_sector(self, name: str) -> Array:
        return _finite(name, getattr(self, name), (len(self._sectors),))

    def _by_link(self, name: str) -> Array:
        return _finite(name, getattr(self, name), (len(self._sectors),) * 2)


def solve_static(
    model: StaticModel, money: float = 0.0, *, network: ArrayLike | None = None
) -> xr.Dataset:
    """The static model's equilibrium. A firm that is indifferent does not form the link.

    Args:
        model: the economy, whose sectors are numbered from 1 in the result.
        money: nominal GDP, in logs.
        network: (n, n) booleans by [buyer, supplier], to impose instead of letting firms choose.

    Returns:
        Whether each `link` is formed, and the logs of each sector's `price`, `unit_cost` and
        `consumption`, of the `wage` and of real `gdp`. They are levels, and not deviations.
    """
    money = float(_finite("money", money, ()))
    share, gain = model._by_link("potential_share"), model._by_link("link_productivity")
    stickiness, initial = model._by_sector("stickiness"), model._by_sector("initial_price")
    productivity, markup = model._by_sector("productivity"), np.log(model._by_sector("markup"))
    wage, _ = _price_index(model.initial_wage, money, model.wage_stickiness, model.elasticity)

    def unit_cost(links: Links, price: Array) -> Array:
        return wage - productivity + (links * (share * (price - wage) - gain)).sum(axis=1)

    def prices_under(links: Links) -> Array:
        # The price equation is increasing and concave, so Newton's method needs no damping.
        price = initial
        for _ in range(_NEWTON_STEPS):
            reset = markup + unit_cost(links, price)
            index, pass_through = _price_index(initial, reset, stickiness, model.elasticity)
            miss = np.abs(index - price).max()
            if miss <= _TOLERANCE * (1 + np.abs(price).max()):
                return index
            slope = np.eye(len(price)) - pass_through[:, None] * links * share
            price = price + np.linalg.solve(slope, index - price)
        raise ConvergenceError(f"The static model's prices miss their equation by {miss:.2g}.")

    if network is None:
        links, price = settle(
            np.zeros(share.shape, dtype=bool),
            prices_under,
            lambda price: (share > 0) & (share * (price - wage) < gain),
            lambda changing: (f"{k + 1} buying from {r + 1}" for k, r in np.argwhere(changing)),
        )
    else:
        links = (_finite("network", network, share.shape) != 0) & (share > 0)
        price = prices_under(links)

    weight = model._by_sector("consumption_share")
    return xr.Dataset(
        {
            "link": variable(("buyer", "supplier"), links, "1", "whether the link is formed"),
            "price": variable("sector", price, "logs", "price index"),
            "unit_cost": variable("sector", unit_cost(links, price), "logs", "unit cost"),
            "consumption": variable(
                "sector", money - price, "logs", "consumption over its share of spending"
            ),
            "wage": variable((), wage, "logs", "the price of labour to firms"),
            "gdp": variable((), money - weight @ price, "logs", "real GDP"),
        },
        coords=dict.fromkeys(("sector", "buyer", "supplier"), np.array(model._sectors)),
    )


def _price_index(
    kept: Array | float, reset: Array | float, stickiness: Array | float, elasticity: float
) -> tuple[Array, Array]:
    """The log index of kept and reset prices, and its derivative in the reset price."""
    adjusting = 1 - np.asarray(stickiness)
    if elasticity == 1:
        return kept + adjusting * (reset - kept), adjusting
    power = 1 - elasticity
    with np.errstate(divide="ignore"):
        keepers, adjusters = np.log(stickiness) + power * kept, np.log(adjusting) + power * reset
    total = np.logaddexp(keepers, adjusters)
    return total / power, np.exp(adjusters - total)


def _finite(name: str, values: ArrayLike, shape: tuple[int, ...]) -> Array:
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be numbers: {error}") from error
    if array.shape not in ((), shape):
        raise InputError(f"{name} needs shape {shape}, not {array.shape}.")
    if not np.isfinite(array).all():
        raise InputError(f"{name} must be finite.")
    return np.broadcast_to(array, shape)
