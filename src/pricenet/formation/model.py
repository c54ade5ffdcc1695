"""Calibrating the dynamic model (section 4.2) to an `Economy`.

Sector k buys from r when omega_kr (p_r - w) < b_kr. Observed links only bound b, so write

    b_kr = omega_kr (steady-state p_r - w + margin_kr),

with a positive margin for a link that exists and a negative one for a link that does not. The
link is then formed exactly when r's price over the wage has risen by less than its margin.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pricenet.economy import checks
from pricenet.economy.checks import Array
from pricenet.economy.economy import Economy
from pricenet.economy.imports import refuse_imports
from pricenet.errors import InputError
from pricenet.labels import Marks

ELASTICITY = 6.0
"""theta, between the firms of one sector."""

MARGIN = 1 / (ELASTICITY - 1)
"""A 1% dearer sector loses (1 / margin)% of its customers, as a firm loses (theta - 1)% of its
revenue. This ties the margin to the one demand elasticity that the model has."""

MARKUP = ELASTICITY / (ELASTICITY - 1)

IMPUTED_LABOUR = 0.95
"""The part of its labour that a sector would replace by forming every link that it lacks."""

MAX_YEARS = 200


class Margins(NamedTuple):
    """A Weibull distribution of the margins' sizes, in logs. A shape of one is the exponential.

    Below one, many links are close to changing and the rest very far, so responses are concave.
    """

    mean: float
    shape: float = 1.0

    @property
    def scale(self) -> float:
        return self.mean / math.gamma(1 + 1 / self.shape)


_EXPONENTIAL = Margins(MARGIN)


@dataclass(frozen=True, eq=False, repr=False)
class FormationModel:
    """What `calibrate` makes of an economy of n sectors.

    Attributes:
        economy: whose links are those of the steady state.
        potential_share: (n, n) omega by [buyer, supplier]: observed, or else imputed. It is zero
            where there is nothing to choose, as in a labour union's row and column.
        link_margin: (n, n) in logs; minus infinity where there is nothing to choose.
        margin: the mean size of `link_margin` where links are absent.
        markup: (n,) the desired price over unit cost.
        convert_frequency: whether monthly frequencies are compounded to annual ones.
        discount: beta, per year.
        productivity_persistence: rho_z, the annual persistence of productivity's level.
        money_persistence: rho_m, the annual persistence of money's growth.
        years: T. Prices are flexible in the last of them.
        marks: which inputs are simulated or stand-ins.
        absent: the distribution of absent links' margins.
        present: that of present links' margins.
        fitted_to: what those were fitted to, if anything.
    """

    economy: Economy
    potential_share: Array
    link_margin: Array
    margin: float
    markup: Array
    convert_frequency: bool
    discount: float
    productivity_persistence: float
    money_persistence: float
    years: int
    marks: Marks
    absent: Margins = _EXPONENTIAL
    present: Margins = _EXPONENTIAL
    fitted_to: str = ""

    @property
    def observed(self) -> NDArray[np.bool_]:
        """(n, n) the links of the steady state."""
        return self.link_margin > 0

    @property
    def stickiness(self) -> Array:
        """(n,) alpha, the probability that a price lasts another year."""
        return (1 - self.economy.frequency) ** (12 if self.convert_frequency else 1)

    @property
    def base_productivity(self) -> float:
        """log B_0, which makes steady-state real GDP one."""
        return float(self.economy.consumption_share @ self._unscaled_price)

    @property
    def steady_price(self) -> Array:
        """(n,) log price over the wage."""
        return self._unscaled_price - self.base_productivity * self.economy.producers

    @property
    def link_productivity(self) -> Array:
        """(n, n) b, what a link adds to the buyer's log productivity."""
        margin = np.where(self.potential_share > 0, self.link_margin, 0)
        return self.potential_share * (self.steady_price + margin)

    @property
    def _unscaled_price(self) -> Array:
        saving = self.potential_share * np.maximum(self.link_margin, 0)
        return (np.log(self.markup) - saving.sum(axis=1)) * self.economy.producers


def calibrate(
    economy: Economy,
    *,
    margin: float = MARGIN,
    present_margin: float | None = None,
    markup: float | Mapping[str, float] = MARKUP,
    min_share: float = 0.0,
    convert_frequency: bool = True,
    discount: float = 0.99,
    productivity_persistence: float = 0.86,
    money_persistence: float = 0.8,
    years: int = 50,
    seed: int = 0,
) -> FormationModel:
    """The model whose steady state has exactly the links of `economy`.

    Args:
        economy: one without known imports.
        margin: the mean change in a supplier's price over the wage that makes or breaks a link, in
            logs. The links' own margins are drawn from an exponential distribution with this mean.
        present_margin: a separate mean for the links that exist. The larger it is, the harder they
            are to break.
        markup: price over cost, as one number or by sector code. Given the margins, markups move
            steady-state prices and link productivities, and no response to a shock.
        min_share: an input share below this counts as labour, and its link as absent.
        convert_frequency: compound monthly frequencies to annual ones, or else read them as annual.
        discount: the annual discount factor.
        productivity_persistence: the annual persistence of productivity's level.
        money_persistence: the annual persistence of money's growth.
        years: the length of a transition. Prices are flexible in its last year.
        seed: fixes the margins' draws.
    """
    refuse_imports(economy, "The formation model")
    present_margin = margin if present_margin is None else present_margin
    for name, value in (("margin", margin), ("present_margin", present_margin)):
        _require(name, value, 0 < value < np.inf, "above zero")
    _require("min_share", min_share, 0 <= min_share < 1, "at least 0 and below 1")
    _require("discount", discount, 0 < discount <= 1, "above 0 and at most 1")
    _require("years", years, years in range(2, MAX_YEARS + 1), f"from 2 to {MAX_YEARS}")
    _require("seed", seed, isinstance(seed, int | np.integer) and seed >= 0, "a count from 0")
    for name, value in (("productivity", productivity_persistence), ("money", money_persistence)):
        _require(f"{name}_persistence", value, 0 <= value < 1, "at least 0 and below 1")

    if min_share:
        economy = _without_small_links(economy, min_share)
    share = _potential_shares(economy)
    observed = (economy.input_share > 0) & (share > 0)
    random = np.random.default_rng(seed)
    link_margin = np.full(share.shape, -np.inf)
    for links, mean in ((observed, present_margin), ((share > 0) & ~observed, -margin)):
        link_margin[links] = mean * _exponential_by_supplier(links, random)

    stand_ins = ["link productivities drawn within the bounds that observed links set"]
    if not isinstance(markup, Mapping):
        stand_ins.append("one markup for all sectors")
    return FormationModel(
        economy,
        share,
        link_margin,
        margin,
        _markups(economy, markup),
        convert_frequency,
        discount,
        productivity_persistence,
        money_persistence,
        int(years),
        economy.marks | Marks(stand_ins=tuple(stand_ins)),
        Margins(margin),
        Margins(present_margin),
    )


def with_margins(model: FormationModel, absent: Margins, present: Margins) -> FormationModel:
    """The same draws, each at its own quantile of these distributions."""
    old, new = model.link_margin, model.link_margin.copy()
    for links, was, now in ((old < 0, model.absent, absent), (old > 0, model.present, present)):
        size = now.scale * (np.abs(old[links]) / was.scale) ** (was.shape / now.shape)
        new[links] = np.copysign(size, old[links])
    return replace(model, link_margin=new, margin=absent.mean, absent=absent, present=present)


def _without_small_links(economy: Economy, min_share: float) -> Economy:
    small = economy.input_share * (economy.input_share < min_share) * economy.producers
    to_union = np.outer(small.sum(axis=1), ~economy.producers)
    return replace(economy, input_share=economy.input_share - small + to_union)


def _potential_shares(economy: Economy) -> Array:
    """Observed shares, with most of each buyer's labour spread over the links that it lacks."""
    producers = economy.producers
    possible = np.outer(producers, producers)
    lacking = possible & (economy.input_share == 0)
    labour = economy.labour_share if producers.all() else economy.input_share[:, ~producers][:, 0]
    labour = np.where(labour > checks.ROUNDING, labour, 0)
    imputed = IMPUTED_LABOUR * labour / np.maximum(lacking.sum(axis=1), 1)
    return np.where(lacking, imputed[:, None], economy.input_share * possible)


def _exponential_by_supplier(links: NDArray[np.bool_], random: np.random.Generator) -> Array:
    """Standard exponential draws for the true entries of `links`.

    A supplier with m such links gets one draw from each m-th of the distribution, in random
    order, so that counts of links depend little on the seed.
    """
    rank = np.where(links, random.random(links.shape), 2).argsort(axis=0).argsort(axis=0)
    quantile = (rank + random.uniform(1e-9, 1, links.shape)) / np.maximum(links.sum(axis=0), 1)
    return -np.log(quantile[links])


def _markups(economy: Economy, markup: float | Mapping[str, float]) -> Array:
    """Codes that the economy lacks are passed over: a counterfactual may have dropped them."""
    if isinstance(markup, Mapping):
        given = {economy.labour_union or "": 1.0, **markup}
        if missing := [repr(code) for code in economy.sectors if code not in given]:
            raise InputError(f"There is no markup for the sectors {checks.listing(missing)}.")
        values = np.array([given[code] for code in economy.sectors], dtype=float)
    else:
        values = np.full(len(economy), markup, dtype=float)
    valid = (values > 0) & np.isfinite(values)
    checks.refuse(economy.sectors, ~valid, values, "A markup is price over cost, such as 1.2")
    return np.where(economy.producers, values, 1.0)


def _require(name: str, value: float, valid: bool, expected: str) -> None:
    if not valid:
        raise InputError(f"{name} must be {expected}, not {value!r}.")
