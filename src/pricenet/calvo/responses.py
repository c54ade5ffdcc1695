"""Responses to one shock, under any policy: Propositions 3 and 4, and Sections 4 and 5."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
import xarray as xr

from pricenet.calvo.dynamics import Drivers, Dynamics, Outcomes
from pricenet.calvo.model import Model, dynamics_of
from pricenet.calvo.policies import TaylorRule
from pricenet.calvo.trajectory import Trajectory
from pricenet.economy.checks import Array
from pricenet.errors import InputError
from pricenet.labels import variable

Kind = Literal["money", "productivity", "wedge", "interest_rate"]


@dataclass(frozen=True)
class Shock:
    """A surprise of `size` exp(-`decay_rate` t). By default it is a permanent unit of money.

    Attributes:
        kind: "money", "productivity", "wedge" or "interest_rate". The last is the residual of a
            Taylor rule, and a positive one is a tightening.
        size: on impact, in logs; per month for the interest rate.
        sectors: the codes that a productivity or wedge shock hits; by default every producer.
        decay_rate: per month. An interest-rate shock needs one above zero.
    """

    kind: Kind = "money"
    size: float = 1.0
    sectors: str | Sequence[str] | None = None
    decay_rate: float = 0.0

    def __post_init__(self) -> None:
        if self.kind not in get_args(Kind):
            raise InputError(f"Unknown shock {self.kind!r}: use {', '.join(get_args(Kind))}.")
        if not (math.isfinite(self.size) and 0 <= self.decay_rate < math.inf):
            raise InputError("A shock needs a finite size, and a decay rate of zero or more.")
        if self.kind in ("money", "interest_rate") and self.sectors is not None:
            raise InputError(f"A {self.kind} shock hits the whole economy, and takes no sectors.")
        if self.kind == "interest_rate" and self.decay_rate == 0:
            raise InputError("An interest-rate shock must fade: give it a decay rate above zero.")


UNIT_MONEY = Shock()


def impulse_response(model: Model, shock: Shock = UNIT_MONEY, months: int = 120) -> xr.Dataset:
    """Prices, inflation and GDP at months 0 to `months`, with their summary statistics.

    For a unit of money and infinitely elastic labour, GDP is beta' exp(-D t) 1, and `cir`, its
    integral, is beta' D^-1 1. Inflation is the instantaneous rate. Flexible prices also jump on
    impact, which shows in `price_level` at month 0 and is no part of `inflation`.

    Args:
        model: the economy and its policy.
        shock: by default a permanent unit of money.
        months: the last month of the paths, which start at 0.

    Returns:
        By `month`, `gdp`, `gdp_gap`, `price_level` and `sector_price` in logs, and `inflation` and
        `sector_inflation` in logs per month. The summaries are `cir` in logs x months,
        `impact_inflation`, and in months `half_life` (of CPI inflation), `gdp_half_life` and
        `sector_half_life`.
    """
    dynamics = dynamics_of(model)
    drivers, rate = _drivers(dynamics, shock), shock.decay_rate
    forcing, level = _bounded(dynamics, dynamics.forcing(drivers)[:, 0], rate)
    trajectory = Trajectory(dynamics.decay, dynamics.push(forcing, rate), rate, start=-level)
    consumption = model.economy.consumption_share

    def outcomes(states: Array) -> Outcomes:
        return dynamics.outcomes(states[:-1], drivers.times(states[-1]))

    def fading(states: Array) -> Array:
        inflation = outcomes(trajectory.slope(states)).prices
        return np.vstack([consumption @ inflation, outcomes(states).gdp_gap, inflation])

    states = trajectory.monthly(months)
    slopes = trajectory.slope(states)
    levels, inflation = outcomes(states), outcomes(slopes).prices
    half_lives = trajectory.half_lives(fading)
    final = level if rate > 0 else level + _long_run(dynamics, drivers)
    cir = dynamics.cumulative_gap(slopes[:-1, 0], final)
    paths = path_variables(levels._replace(prices=levels.prices + level), inflation, consumption)
    summary = {
        "cir": variable((), cir, "logs x months", "cumulative response of the GDP gap"),
        "impact_inflation": variable(
            (), consumption @ inflation[:, 0], "logs per month", "CPI inflation on impact"
        ),
        "half_life": variable((), half_lives[0], "months", "half-life of CPI inflation"),
        "gdp_half_life": variable((), half_lives[1], "months", "half-life of the GDP gap"),
        "sector_half_life": variable(
            "sector", half_lives[2:], "months", "half-life of the sector's inflation"
        ),
    }
    return dynamics.labelled(summary | paths, month=np.arange(months + 1))


def path_variables(
    levels: Outcomes, inflation: Array, consumption: Array
) -> dict[str, xr.Variable]:
    """The variables by month that every response has."""
    by_sector = ("sector", "month")
    return {
        "gdp": variable("month", levels.gdp, "logs", "GDP"),
        "gdp_gap": variable("month", levels.gdp_gap, "logs", "GDP less its flexible-price level"),
        "inflation": variable("month", consumption @ inflation, "logs per month", "CPI inflation"),
        "price_level": variable("month", consumption @ levels.prices, "logs", "CPI"),
        "sector_price": variable(by_sector, levels.prices, "logs", "the sector's price"),
        "sector_inflation": variable(by_sector, inflation, "logs per month", "its inflation"),
    }


def _drivers(dynamics: Dynamics, shock: Shock) -> Drivers:
    economy = dynamics.economy
    if shock.kind == "money" and dynamics.policy != "money":
        raise InputError(f"Money is endogenous under {dynamics.policy!r}, so it cannot be shocked.")
    if shock.kind == "interest_rate" and not isinstance(dynamics.policy, TaylorRule):
        raise InputError("An interest-rate shock needs a model whose policy is a TaylorRule.")
    hit = np.zeros((len(economy), 1))
    hit[economy.producers if shock.sectors is None else economy.positions(shock.sectors)] = 1
    money = shock.size * (shock.kind == "money")
    if shock.kind == "interest_rate":
        money = -shock.size / shock.decay_rate  # the fading part of its integral
    return dynamics.drivers(
        productivity=hit * shock.size * (shock.kind == "productivity"),
        wedge=hit * shock.size * (shock.kind == "wedge"),
        money=np.array([money]),
    )


def _bounded(dynamics: Dynamics, forcing: Array, rate: float) -> tuple[Array, float]:
    """The forcing to solve with, and the lasting shift in all prices under a Taylor rule.

    That rule leaves the level of money free. It must put the explosive mode on its one bounded
    path, which stays a solution when the mode's eigenvalue is replaced by 1.
    """
    if (mode := dynamics.explosive) is None:
        return forcing, 0.0
    bounded = mode.left @ forcing / (mode.value - rate * (rate + dynamics.discount_rate))
    return forcing + (1 - mode.value) * bounded * mode.right, -bounded / mode.left.sum()


def _long_run(dynamics: Dynamics, drivers: Drivers) -> Array:
    """(k,) sticky prices long after a permanent shock, when every gap has closed."""
    rule, costs = dynamics.rule, drivers.costs[dynamics.sticky.mask, 0]
    if rule.on_wage != 0:
        wage = dynamics.wage_and_gaps(costs[:, None], drivers)[0][0]
        return costs + wage * rule.divisor / rule.on_wage
    # A stabilisation policy holds this index at zero throughout.
    index = np.linalg.solve(dynamics.sticky.phillips.T, rule.on_gaps)
    return costs - index @ costs / index.sum()
