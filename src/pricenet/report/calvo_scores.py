"""Our values for the rows of `resources/published/afrouzi_bhattarai.csv`, and a variant's."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import xarray as xr
from scipy.optimize import root

from pricenet.calvo.appendix import ablations
from pricenet.calvo.model import Model
from pricenet.calvo.responses import impulse_response
from pricenet.calvo.study import Experiment, Settings, solve
from pricenet.economy.economy import Economy
from pricenet.economy.steps import drop_stickiest
from pricenet.errors import ConvergenceError

STRETCHED = (
    "the stand-in rates stretched to Figure 2's two economies without a network (a fitted input)"
)

_TABLE_3 = (
    *("524200", "332800", "493000", "333242", "311930", "333993", "337215", "332710", "33451A"),
    *("334290", "332720", "334515", "334220", "33399B", "333314", "336413", "339990", "327999"),
    *("332200", "334516"),
)
_BY_SECTOR = {
    "t1": ("shock_spillover", ("211000", "524200", "561300", "541100")),
    "t2": ("shock_half_life", ("333993", "327999", "332800", "333242")),
    "t3_adjusted": ("expansion_adjusted_frequency", _TABLE_3),
    "tf1": ("sector_inflation", ("331313", "111900", "52A000", "211000")),
    "tf2": ("sector_half_life", ("524200", "332800", "333242", "493000")),
}
# Figure 2's cumulative responses with no network, for the paper's frequencies and for their mean.
_NO_NETWORK, _NEITHER = 132 / 4.1, 132 / 6.9


def scores(results: Mapping[str, xr.Dataset]) -> dict[str, float]:
    """Whatever these results allow. They are by counterfactual, and include the baseline."""
    base = results["baseline"]
    scaled = {name: each["cir"] / each["impact_inflation"] for name, each in results.items()}
    ratio = {name: scaled["baseline"] / cir for name, cir in scaled.items()}
    values = {
        "cir": scaled["baseline"],
        "impact_gdp": base["gdp"][0] / base["impact_inflation"],
        "half_life": base["half_life"],
    }
    for name in {"no_network", "same_frequency", "no_network_same_frequency"} & set(results):
        values[name] = ratio[name]
    if "no_network" in results:
        values["half_life_ratio"] = base["half_life"] / results["no_network"]["half_life"]
    if {"same_frequency", "no_network_same_frequency"} <= set(results):
        values["network_effect"] = ratio["no_network_same_frequency"] / ratio["same_frequency"]
    if "drop_stickiest_3" in results:
        dropped = ~base["sector"].isin(results["drop_stickiest_3"]["sector"].values)
        values["drop_3"] = 100 * (ratio["drop_stickiest_3"] - 1)
        values["drop_3_share"] = 100 * base["consumption_share"][dropped].sum()
    impact = base.isel(month=0)
    for table, (name, codes) in _BY_SECTOR.items():
        for code in np.intersect1d(codes, base["sector"]):
            values[f"{table}_{code}"] = impact[name].sel(sector=code)
    slowest = np.sort(base["expansion_eigenvalue"].values)[: len(_TABLE_3)]
    values |= {f"t3_eigenvalue_{rank}": value for rank, value in enumerate(slowest, start=1)}
    return {f"ab_{key}": float(value) for key, value in values.items()}


def stretched_scores(economy: Economy, settings: Settings) -> dict[str, float]:
    """The scores of the economy with `stretched` rates."""
    economy = stretched(economy)
    others = ablations(economy) | {"drop_stickiest_3": drop_stickiest(economy, 3)}
    del others["baseline"]
    results = {
        name: impulse_response(Model(other, discount_rate=settings.discount_rate), months=1)
        for name, other in others.items()
    }
    brief = replace(settings, months=1, exact_sectors=0)
    return scores(results | {"baseline": solve(economy, brief, Experiment())})


def stretched(economy: Economy) -> Economy:
    """The economy with log rates a + b log(rate), in the sectors whose rates are not printed.

    With no network, the scaled cumulative response is mean(1 / rate) / mean(rate), by consumption
    shares. So Figure 2 gives both means, and they give a and b.
    """
    free = ~np.isin(economy.sectors, _TABLE_3)
    rate, share = economy.repricing_rate, economy.consumption_share
    mean = _NEITHER**-0.5

    def rates(line: np.ndarray) -> np.ndarray:
        return np.where(free, np.exp(line[0]) * rate ** line[1], rate)

    def misses(line: np.ndarray) -> np.ndarray:
        return np.log([share @ rates(line) / mean, share @ (1 / rates(line)) / _NO_NETWORK / mean])

    found = root(misses, [0.0, 1.0])
    if not np.abs(found.fun).max() < 1e-8:
        raise ConvergenceError("These rates of price changes cannot be stretched to Figure 2's.")
    return replace(economy, frequency=-np.expm1(-rates(found.x)))
