"""Figures of the welfare cost of inflation."""

from collections.abc import Mapping, Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pricenet.plots.style import COLOURS, GREY, finish, finish_glance, glance, panels, plain

__all__ = ["cost_by_source"]

VARIANTS = {
    "baseline": "Baseline",
    "no_network": "No network",
    "no_drift": "No productivity drift",
    "calvo": "Pure Calvo",
    "menu_cost": "Pure menu cost",
    "one_sector": "One sector",
    "one_sector_menu_cost": "One sector, pure menu cost",
    "published_sector": "The paper's one sector",
    "published_sector_menu_cost": "The paper's one sector, pure menu cost",
}
MOMENTS = {
    "frequency": "Frequency",
    "sd": "Standard deviation",
    "kurtosis": "Kurtosis",
    "share_positive": "Share of rises",
}
_SOURCES = {"dispersion": "Price dispersion", "menu_costs": "Menu costs"}
_AXIS = {"cost": "against zero inflation", "cost_vs_flexible": "against flexible prices"}


def variant_costs(
    variants: xr.Dataset, names: Sequence[str], title: str, measure: str = "cost"
) -> Figure:
    """`measure` against inflation, a line for each of the named variants."""
    lines = {VARIANTS[name]: variants[measure].sel(variant=name) for name in names}
    return finish(_lines(lines, measure)[0], title, variants)


def counterfactual_costs(results: Mapping[str, xr.Dataset]) -> Figure:
    """The cost against inflation, a line for each counterfactual."""
    lines = {plain(name): result["cost"] for name, result in results.items()}
    title = "Cost of inflation under each counterfactual"
    return finish(_lines(lines, "cost")[0], title, *results.values())


def cost_by_source(result: xr.Dataset, title: str = "Sources of the cost of inflation") -> Figure:
    """The cost of inflation and its two parts, with the optimal rate if there is one.

    Args:
        result: from `pricenet.welfare.welfare_cost`.
        title: the figure's title.

    Returns:
        A Matplotlib figure, in percent of consumption against percent inflation a year.
    """
    figure, panel = _lines(_parts(result, "cost"), "cost")
    optimum = float(result.get("optimal_inflation", np.nan))
    if result["inflation"].min() <= optimum <= result["inflation"].max():
        label = f"Least cost, at {optimum:.1f}%"
        panel.plot(
            optimum, result["optimal_cost"], "o", color=COLOURS[0], linestyle="", label=label
        )
        panel.legend(fontsize=8, frameon=False)
    return finish(figure, title, result)


def at_a_glance(variants: xr.Dataset) -> Figure:
    """The cost of positive inflation, with and without the network."""
    figure, panel = glance()
    cost = variants["cost"].sel(inflation=slice(0, None))
    for name, label in (("baseline", "With the network"), ("no_network", "Without")):
        panel.plot(cost["inflation"], cost.sel(variant=name), label=label)
    panel.set(xlabel="Inflation, % a year", xmargin=0)
    return finish_glance(figure, "Cost against stable prices, % of consumption", variants)


def costliest_sectors(result: xr.Dataset, most: int = 15) -> Figure:
    """The sectors that add most to the cost at the focus rate, beside their share of sales."""
    rate = float(result["focus_inflation"])
    cost = result["cost_by_sector"].sel(inflation=rate).values
    order = np.argsort(-np.abs(cost), kind="stable")[:most][::-1]
    figure, axes = panels(1, 2, height=1.8 + 0.24 * len(order), sharey=True)
    rows = np.arange(len(order))
    axes[0].barh(rows, 100 * np.where(np.isfinite(cost), cost, np.nan)[order], color=COLOURS[0])
    axes[0].set_yticks(rows, [plain(name, 44) for name in result["sector_name"].values[order]])
    axes[0].set_xlabel("Cost, basis points of consumption")
    axes[1].barh(rows, result["domar_weight"].values[order], color=GREY)
    axes[1].set_xlabel("Domar weight: sales over GDP")
    return finish(figure, f"The sectors behind the cost of {rate:g}% inflation", result)


def moment_sensitivity(result: xr.Dataset) -> Figure:
    """The change in the cost at the focus rate when one moment is 1% larger in every sector."""
    rate = float(result["focus_inflation"])
    change = 100 * result["sensitivity"].sum("sector", skipna=False)
    figure, (panel,) = panels(width=7, height=2.8)
    labels = [MOMENTS[moment] for moment in change["moment"].values]
    bars = panel.barh(labels, change.values, color=COLOURS[0])
    panel.bar_label(bars, fmt="%+.3f", fontsize=8, padding=3)
    panel.axvline(0, color=GREY, linewidth=0.8, linestyle="-")
    panel.invert_yaxis()
    panel.use_sticky_edges = False
    panel.margins(x=0.15)
    panel.set_xlabel("Change in the cost if the moment is 1% larger, basis points of consumption")
    return finish(figure, f"What the cost of {rate:g}% inflation depends on", result)


def weights(result: xr.Dataset) -> Figure:
    """Histograms of the sectors' Domar weights and consumption shares."""
    figure, axes = panels(1, 2, sharey=True)
    names = {"domar_weight": "Domar weight", "consumption_share": "Consumption share"}
    for panel, (name, label) in zip(axes, names.items(), strict=True):
        panel.hist(result[name].values, bins=20, color=COLOURS[0], edgecolor="white")
        panel.set_xlabel(label)
    axes[0].set_ylabel("Sectors")
    return finish(figure, "The sizes of sectors", result)


def published_sector(variants: xr.Dataset) -> Figure:
    """The paper's one sector, with free price changes and with a pure menu cost."""
    both, menu = (variants.sel(variant=f"published_sector{kind}") for kind in ("", "_menu_cost"))
    figure, axes = panels(1, 3, width=11)
    _draw(axes[0], _parts(menu, "cost_vs_flexible"), "cost_vs_flexible")
    _draw(axes[1], {"With free changes": both["cost"], "Pure menu cost": menu["cost"]}, "cost")
    _draw(axes[2], _parts(both, "cost"), "cost")
    for panel, title in zip(axes, ("Pure menu cost", "Both", "With free changes"), strict=True):
        panel.set_title(title)
    return finish(figure, "The cost of inflation in one sector")


def _parts(result: xr.Dataset, measure: str) -> dict[str, xr.DataArray]:
    by_source = result[f"{measure}_by_source"]
    parts = {label: by_source.sel(source=key) for key, label in _SOURCES.items()}
    return {"Total": result[measure], **parts}


def _lines(lines: Mapping[str, xr.DataArray], measure: str) -> tuple[Figure, Axes]:
    figure, (panel,) = panels(width=7, height=3.8)
    _draw(panel, lines, measure)
    return figure, panel


def _draw(panel: Axes, lines: Mapping[str, xr.DataArray], measure: str) -> None:
    for label, line in lines.items():
        panel.plot(line["inflation"], line, label=label)
    panel.axhline(0, color=GREY, linewidth=0.8, linestyle="-", zorder=1)
    panel.set_xlabel("Inflation, percent a year")
    panel.set_ylabel(f"Cost {_AXIS[measure]},\npercent of consumption")
    panel.legend(fontsize=8, frameon=False)
