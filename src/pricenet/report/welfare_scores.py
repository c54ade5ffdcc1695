"""Our values for the rows of `resources/published/afrouzi_bhattarai_wu.csv`."""

from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from pricenet.economy.economy import Economy
from pricenet.report.subjects import WELFARE_ECONOMY
from pricenet.welfare.cost import welfare_cost
from pricenet.welfare.variants import PERCENTILES, welfare_variants

MAPPED = "the stand-in frequencies mapped to the percentiles of Table 3 (a fitted input)"

_TABLE_3_FREQUENCIES = (0.0768, 0.1175, 0.1915, 0.2295)
_ENDS = (2, 8)
_RATES = (2, 4, 6, 8)
_TABLE_10 = ("log_dispersion", "frequency", "sd", "kurtosis", "share_positive")
_PERCENTILE_TABLES = {
    "t3": ("baseline", ("log_dispersion", "frequency", "share_paid")),
    "t7": ("no_drift", ("log_dispersion", "frequency", "share_paid")),
    "ta1": ("baseline", ("sd", "kurtosis", "share_positive")),
}

Scores = dict[str, xr.DataArray]


def scores(economy: str, result: xr.Dataset, variants: xr.Dataset) -> dict[str, float]:
    """The paper's one sector is in every result; its other numbers are for one economy."""
    values = _one_sector(variants)
    if economy == WELFARE_ECONOMY:
        values |= _tables(variants) | _text(result)
    return {f"abw_{key}": float(value) for key, value in values.items()}


def mapped_scores(economy: Economy, **arguments: Any) -> dict[str, float]:
    """The scores of the economy with `mapped` frequencies. `arguments` are `welfare_cost`'s."""
    economy, arguments["inflation"] = mapped(economy), (0, *_RATES)
    result, variants = welfare_cost(economy, **arguments), welfare_variants(economy, **arguments)
    return scores(WELFARE_ECONOMY, result, variants)


def mapped(economy: Economy) -> Economy:
    """Scale each frequency by the paper's percentile over ours, interpolated between the four."""
    ours = np.percentile(economy.frequency, PERCENTILES)
    scale = np.interp(economy.frequency, ours, _TABLE_3_FREQUENCIES / ours)
    return replace(economy, frequency=np.minimum(economy.frequency * scale, 1))


def _one_sector(variants: xr.Dataset) -> Scores:
    sector = variants.sel(variant="published_sector")
    menu = variants.sel(variant="published_sector_menu_cost", percentile=20)  # of one sector
    values = {f"t1_one_sector_{rate}": sector["cost"].sel(inflation=rate) for rate in _RATES}
    for rate in (0, *_RATES):
        values[f"t8_one_sector_{rate}"] = sector["cost_vs_flexible"].sel(inflation=rate)
        values |= {f"t10_{name}_{rate}": menu[name].sel(inflation=rate) for name in _TABLE_10}
    for rate in (0, 2, 4, 8):
        values[f"menu_sector_flexible_{rate}"] = menu["cost_vs_flexible"].sel(inflation=rate)
    paid = menu["cost_vs_flexible_by_source"].sel(source="menu_costs", inflation=2)
    return values | {"t10_menu_costs": paid, "one_sector_2_to_4": _rise(sector["cost"])}


def _tables(variants: xr.Dataset) -> Scores:
    def cost(variant: str, rate: int, measure: str = "cost") -> xr.DataArray:
        return variants[measure].sel(variant=variant, inflation=rate)

    values = {f"t1_network_{rate}": cost("baseline", rate) for rate in _RATES}
    for rate in _ENDS:
        values[f"t1_ratio_{rate}"] = cost("baseline", rate) / cost("one_sector", rate)
        values[f"t4_no_network_{rate}"] = cost("no_network", rate)
        values[f"t4_ratio_{rate}"] = cost("no_network", rate) / cost("one_sector", rate)
        values[f"t5_no_drift_{rate}"] = cost("no_drift", rate)
        values[f"t5_ratio_{rate}"] = cost("baseline", rate) / cost("no_drift", rate)
        for variant in ("calvo", "menu_cost"):
            values[f"{variant}_ratio_{rate}"] = cost(variant, rate) / cost("baseline", rate)
        for table, (variant, names) in _PERCENTILE_TABLES.items():
            for name in names:
                values[f"{table}_{name}_{rate}"] = cost(variant, rate, name).sel(percentile=60)
    for table, variant, measure, rates in (
        ("t2", "baseline", "cost", _ENDS),
        ("t6", "no_drift", "cost", _ENDS),
        ("t9", "baseline", "cost_vs_flexible", (0, 8)),
    ):
        for rate in rates:
            dispersion, menu_costs = cost(variant, rate, f"{measure}_by_source")
            values[f"{table}_dispersion_{rate}"] = dispersion
            values[f"{table}_menu_costs_{rate}"] = menu_costs
            values[f"{table}_menu_share_{rate}"] = 100 * menu_costs / (dispersion + menu_costs)
    for rate in (0, 8):
        values[f"t8_network_{rate}"] = cost("baseline", rate, "cost_vs_flexible")
    return values


def _text(result: xr.Dataset) -> Scores:
    paid = result["cost_vs_flexible_by_source"].sel(source="menu_costs")
    return {
        "network_2_to_4": _rise(result["cost"]),
        "menu_share_2_to_4": 100 * _rise(paid) / _rise(result["cost"]),
        "menu_costs_over_sales": paid.sel(inflation=2) / result["domar_weight"].sum(),
    }


def _rise(cost: xr.DataArray) -> xr.DataArray:
    """From 2% to 4% inflation, in basis points."""
    return 100 * (cost.sel(inflation=4) - cost.sel(inflation=2))
