"""The paper's Appendix F: its main experiments under other regimes and other frequencies."""

import math
from dataclasses import replace

import numpy as np
import xarray as xr
from scipy.optimize import brentq

from pricenet.calvo.model import Model
from pricenet.calvo.policies import PolicyError, TaylorRule
from pricenet.calvo.responses import UNIT_MONEY, Shock, impulse_response
from pricenet.calvo.study import Experiment, Settings, prefixed, under_policies
from pricenet.economy.economy import Economy
from pricenet.economy.imports import priced_abroad
from pricenet.economy.steps import equalise_frequencies, remove_network, set_frequencies
from pricenet.labels import mark, variable

_DURATIONS = (0.1, 1200.0)
_KEPT = ["cir", "impact_inflation", "half_life", "gdp", "inflation"]


def ablations(economy: Economy) -> dict[str, Economy]:
    """The four economies of Figure 2."""
    same = equalise_frequencies(economy)
    return {
        "baseline": economy,
        "no_network": remove_network(economy),
        "same_frequency": same,
        "no_network_same_frequency": remove_network(same),
    }


def matching_cut(taylor: Model, half_life: float) -> Shock:
    """The fading rate cut after which inflation is one on impact, and has this half-life."""

    def cut(log_duration: float) -> xr.Dataset:
        shock = Shock("interest_rate", -1.0, decay_rate=math.exp(-log_duration))
        return impulse_response(taylor, shock, months=1)

    def excess(log_duration: float) -> float:
        return float(cut(log_duration)["half_life"]) - half_life

    low, high = np.log(_DURATIONS)
    if not excess(low) < 0 < excess(high):
        raise PolicyError(f"No rate cut gives inflation a half-life of {half_life:.3g} months.")
    found = brentq(excess, low, high, xtol=1e-6)
    size = -1 / float(cut(found)["impact_inflation"])
    return Shock("interest_rate", size, decay_rate=math.exp(-found))


def appendix(economy: Economy, settings: Settings, experiment: Experiment) -> xr.Dataset:
    """Responses by `regime` and `ablation`, and policies by `frequencies`.

    Shocks to money give 1% inflation on impact in each economy. Under the Taylor rule, all four
    get the rate cut that matches the baseline's impact and half-life of inflation under money.
    """
    economy = priced_abroad(economy)
    frisch = settings.frisch_elasticity or math.inf
    model = Model(economy, discount_rate=settings.discount_rate, frisch_elasticity=frisch)
    economies, months = ablations(economy), settings.months
    unsolved: list[str] = []

    def responses(under: Model, shock: Shock) -> xr.Dataset:
        models = [under, *(replace(under, economy=other) for other in [*economies.values()][1:])]
        every = [impulse_response(each, shock, months) for each in models]
        both = xr.concat([response[_KEPT] for response in every], "ablation", data_vars="all")
        both["sector_inflation"] = every[0]["sector_inflation"]
        if shock is UNIT_MONEY:
            impact = both["impact_inflation"].where(both["impact_inflation"] > 0)
            for name in ("cir", "impact_inflation", "gdp", "inflation"):
                both[name] = both[name].copy(data=both[name] / impact)
            both["sector_inflation"].values /= float(impact[0])
        return both

    money = responses(model, UNIT_MONEY)
    finite = responses(replace(model, frisch_elasticity=settings.finite_frisch), UNIT_MONEY)
    try:
        under = replace(model, policy=TaylorRule(settings.taylor_response))
        cut = matching_cut(under, float(money["half_life"][0]))
        taylor, duration = responses(under, cut), 1 / cut.decay_rate
    except PolicyError as error:
        unsolved.append(f"Taylor rule: {error}")
        taylor, duration = xr.full_like(money, np.nan), math.nan
    result = xr.concat([money, finite, taylor], "regime", data_vars="all").assign_coords(
        regime=["money", "finite_frisch", "taylor"], ablation=list(economies)
    )
    result["taylor_duration"] = variable((), duration, "months", "mean life of the matched cut")
    result = result.merge(_policies(model, settings, experiment, unsolved), compat="no_conflicts")
    result.attrs = {"unsolved": "\n".join(dict.fromkeys(unsolved))}
    return mark(result, economy)


def _policies(
    model: Model, settings: Settings, experiment: Experiment, unsolved: list[str]
) -> xr.Dataset:
    """Figure 5 with one frequency for all, and with the last shocked sector's for the first."""
    economy, shocked = model.economy, experiment.shocked(model.economy)
    last = economy.frequency[economy.positions(shocked[-1])[0]]
    economies = {
        "same": equalise_frequencies(economy),
        "swapped": set_frequencies(economy, {shocked[0]: last}),
    }
    asked = replace(experiment, sectors=shocked)
    paths = [
        under_policies(replace(model, economy=changed), asked, settings, unsolved)
        for changed in economies.values()
    ]
    both = xr.concat(paths, "frequencies", data_vars="all")
    return prefixed("policy", both.assign_coords(frequencies=list(economies)))
