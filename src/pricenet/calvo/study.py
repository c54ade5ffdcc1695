"""All that the workflow stores for one economy."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import xarray as xr

from pricenet.calvo.expansions import expansions
from pricenet.calvo.model import Model
from pricenet.calvo.policies import Policy, PolicyError, PriceIndex, TaylorRule
from pricenet.calvo.responses import Shock, impulse_response
from pricenet.calvo.sectoral import sectoral_shocks
from pricenet.calvo.sensitivity import sensitivity
from pricenet.economy.economy import Economy
from pricenet.economy.imports import priced_abroad
from pricenet.errors import InputError
from pricenet.labels import mark, variable


@dataclass(frozen=True)
class Settings:
    """The config's keys of the same names, under `calvo`."""

    months: int
    discount_rate: float
    frisch_elasticity: float | None
    shock_duration: float
    exact_sectors: int
    finite_frisch: float
    taylor_response: float
    taylor_duration: float


@dataclass(frozen=True)
class Experiment:
    """The sectors whose shocks policy answers, and an index to stabilise besides the CPI."""

    sectors: Sequence[str] | None = None
    price_index: Mapping[str, float] | None = None

    def among(self, economy: Economy) -> "Experiment":
        """The experiment without the sectors that a counterfactual has dropped or merged."""
        known = priced_abroad(economy).sectors
        sectors = [code for code in self.sectors or () if code in known]
        index = {code: weight for code, weight in (self.price_index or {}).items() if code in known}
        return Experiment(sectors or None, index or None)

    def shocked(self, economy: Economy) -> list[str]:
        """The sectors, or else a flexible and a sticky central supplier."""
        try:
            economy.positions([*(self.sectors or ()), *(self.price_index or ())])
        except InputError as error:
            raise InputError(f"calvo.experiments: {error}") from None
        return list(dict.fromkeys(self.sectors or _contrasting_suppliers(economy)))


def solve(economy: Economy, settings: Settings, experiment: Experiment) -> xr.Dataset:
    """The response to a unit of money, with the other analyses under prefixes.

    A policy with no equilibrium in this economy has NaN, and a line in the `unsolved` attribute.
    """
    economy = priced_abroad(economy)
    frisch, months = settings.frisch_elasticity or math.inf, settings.months
    model = Model(economy, discount_rate=settings.discount_rate, frisch_elasticity=frisch)
    elastic = model if frisch == math.inf else replace(model, frisch_elasticity=math.inf)
    rate = 1 / settings.shock_duration
    unsolved: list[str] = []
    money = impulse_response(model, months=months)
    result = xr.merge(
        [
            money,
            prefixed("policy", under_policies(model, experiment, settings, unsolved)),
            prefixed("shock", sectoral_shocks(model, decay_rate=rate, months=months)),
            prefixed("expansion", expansions(elastic, decay_rate=rate, months=months)),
            prefixed("sensitivity", sensitivity(model, exact=settings.exact_sectors)),
            prefixed("regime", _regimes(model, money, settings, unsolved)),
        ],
        compat="no_conflicts",
        join="exact",
    )
    result["repricing_rate"] = variable("sector", economy.repricing_rate, "per month", "theta")
    result["consumption_share"] = variable("sector", economy.consumption_share, "share", "beta")
    result.attrs = {"unsolved": "\n".join(dict.fromkeys(unsolved)), "shock_decay_rate": rate}
    return mark(result, economy)


def prefixed(prefix: str, result: xr.Dataset) -> xr.Dataset:
    """`result` with the prefix on each variable's name."""
    return result.rename({name: f"{prefix}_{name}" for name in result.data_vars})


def _contrasting_suppliers(economy: Economy) -> list[str]:
    """The most and least flexible of the more central half of the suppliers."""
    sticky = economy.producers & (economy.frequency < 1)
    candidates = np.flatnonzero(sticky if sticky.any() else economy.producers)
    order = np.argsort(-economy.supplier_centrality[candidates], kind="stable")
    central = candidates[order[: max(2, len(order) // 2)]]
    speed = economy.adjusted_frequency()[central]
    return [economy.sectors[central[i]] for i in (speed.argmax(), speed.argmin())]


def under_policies(
    model: Model, experiment: Experiment, settings: Settings, unsolved: list[str]
) -> xr.Dataset:
    """Responses, by `policy` and `shocked` sector, to a unit fall in productivity."""
    shocked, months = experiment.shocked(model.economy), settings.months
    rate = 1 / settings.shock_duration
    policies: dict[str, Policy] = {"money": "money", "cpi": "cpi", "gdp_gap": "gdp_gap"}
    if experiment.price_index:
        policies["price_index"] = PriceIndex(experiment.price_index)
    paths = np.full((3, len(policies), len(shocked), months + 1), np.nan)
    for row, (name, policy) in enumerate(policies.items()):
        under = model if policy == "money" else None
        for column, code in enumerate(shocked):
            try:
                under = under or replace(model, policy=policy)
                response = impulse_response(under, Shock("productivity", -1, code, rate), months)
            except PolicyError as error:
                unsolved.append(f"Policy {name}: {error}")
                continue
            own = response["sector_inflation"].sel(sector=code)
            paths[:, row, column] = response["inflation"], response["gdp_gap"], own
    dims = ("policy", "shocked", "month")
    return xr.Dataset(
        {
            "inflation": variable(dims, paths[0], "logs per month", "CPI inflation"),
            "gdp_gap": variable(dims, paths[1], "logs", "GDP less its flexible-price level"),
            "own_inflation": variable(dims, paths[2], "logs per month", "the sector's inflation"),
        },
        coords={"policy": list(policies), "shocked": shocked},
    )


def _regimes(
    model: Model, money: xr.Dataset, settings: Settings, unsolved: list[str]
) -> xr.Dataset:
    """A unit of money with a finite Frisch elasticity, and a rate cut that sums to one unit."""
    kept, months = ["cir", "impact_inflation", "half_life", "gdp", "inflation"], settings.months
    finite = impulse_response(
        replace(model, frisch_elasticity=settings.finite_frisch), months=months
    )
    rate = 1 / settings.taylor_duration
    try:
        under = replace(model, policy=TaylorRule(settings.taylor_response))
        taylor = impulse_response(under, Shock("interest_rate", -rate, decay_rate=rate), months)
    except PolicyError as error:
        unsolved.append(f"Taylor rule: {error}")
        taylor = xr.full_like(money[kept], np.nan)
    both = xr.concat([finite[kept], taylor[kept]], "regime", data_vars="all")
    return both.assign_coords(regime=["finite_frisch", "taylor"])
