"""Consumer prices after a tariff or a depreciation."""

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from pricenet.plots.rows import label_rows
from pricenet.plots.style import COLOURS, GREY, finish, finish_glance, glance, panels

__all__ = ["import_prices"]

PRICING_NAMES = {"menu_cost": "Menu costs", "calvo": "Calvo"}
SHOWN_MONTHS = 48
_SHOWN_SECTORS = 12


def import_prices(result: xr.Dataset, title: str = "Consumer prices after the shock") -> Figure:
    """The price level and inflation in each case, and the products behind them after a year.

    Args:
        result: from `pricenet.import_shocks.import_response`.
        title: the figure's title.

    Returns:
        A Matplotlib figure, in percent above trend.
    """
    figure, (level, inflation, products) = panels(1, 3, width=12, height=4.3)
    shown = result.isel(month=slice(SHOWN_MONTHS + 1))
    for colour, (pricing, name) in zip(COLOURS, PRICING_NAMES.items(), strict=False):
        for network, line, label in (("with", "-", name), ("without", "--", f"{name}, no network")):
            case = shown.sel(pricing=pricing, network=network)
            for panel, key in ((level, "price_level"), (inflation, "annual_inflation")):
                panel.plot(case["month"], case[key], color=colour, linestyle=line, label=label)
    direct = shown["direct"].isel(pricing=0, network=0)
    level.fill_between(shown["month"], direct, color=GREY, alpha=0.25, lw=0, label="Direct part")
    level.set(title="Consumer price level", ylabel="Percent above trend")
    inflation.set(title="12-month inflation", ylabel="Percentage points above trend")
    for panel in (level, inflation):
        panel.set(xlabel="Months after the shock", xticks=shown["month"][::12])
    inflation.legend(*level.get_legend_handles_labels(), fontsize=8, frameon=False)

    year = after_a_year(result).sel(pricing="menu_cost", network="with")
    parts = np.array([year["sector_direct"], year["sector_indirect"]])
    largest = np.argsort(-np.abs(parts.sum(axis=0)), kind="stable")[:_SHOWN_SECTORS]
    rows, (imported, domestic) = np.arange(len(largest)), parts[:, largest]
    products.barh(rows, imported, color=GREY, alpha=0.5, label="Direct: imported")
    start = imported * (imported * domestic > 0)
    products.barh(rows, domestic, left=start, color=COLOURS[0], label="Indirect: made at home")
    label_rows(products, year["sector_name"].values[largest], max(len(largest), 6))
    products.set(title="After a year, with menu costs", xlabel="Percentage points of the level")
    products.legend(fontsize=8, frameon=False, loc="lower right")
    return finish(figure, title, result)


def at_a_glance(result: xr.Dataset) -> Figure:
    """The price level under menu costs, with and without the network."""
    figure, panel = glance()
    level = result["price_level"].isel(month=slice(SHOWN_MONTHS + 1)).sel(pricing="menu_cost")
    for network, label in (("with", "With the network"), ("without", "Without")):
        line = "-" if network == "with" else "--"
        panel.plot(level["month"], level.sel(network=network), line, color=COLOURS[0], label=label)
    panel.axhline(0, color=GREY, linewidth=0.8, linestyle="-")
    panel.set(xlabel="Months after the shock", xticks=level["month"][::12], xmargin=0)
    return finish_glance(figure, "Consumer prices, % above trend", result)


def after_a_year(result: xr.Dataset) -> xr.Dataset:
    """The twelfth month, which is month 11, or the last of a shorter horizon."""
    return result.isel(month=min(11, result.sizes["month"] - 1))
