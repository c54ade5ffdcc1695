"""Figures of the endogenous-network model: the paper's Figures 6 to 8 and 13, and the margin."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from pricenet.plots.style import COLOURS, GREY, LINES, finish, panels

_SHOWN_YEARS = 20
_BASELINES = {
    "productivity": ("", "Productivity"),
    "past_money": ("_past_money", "Past money shock"),
}


def plot_networks(result: xr.Dataset) -> Figure:
    """Suppliers and input intensity over time in each baseline (Figures 6 and 13)."""
    rows = [*_BASELINES.values(), ("_transitory", "One-year productivity")]
    figure, axes = panels(3, 2, height=8.6)
    for (suffix, label), left, right in zip(rows, axes[::2], axes[1::2], strict=True):
        _fan(left, result[f"suppliers_path{suffix}"])
        _fan(right, result[f"intensity_path{suffix}"])
        left.set(title=f"{label}: suppliers", ylabel="Change in the mean number")
        right.set(title=f"{label}: input intensity", ylabel="Change in share of cost")
        right.legend(fontsize=8, ncols=2, frameon=False, loc="best")
    return finish(figure, "Suppliers and input intensity across baselines", result)


def plot_small_shocks(result: xr.Dataset) -> Figure:
    """GDP after the same small monetary expansion in different baselines (Figure 7)."""
    figure, axes = panels(2, 2)
    for (dim, (suffix, label)), left, right in zip(
        _BASELINES.items(), axes[::2], axes[1::2], strict=True
    ):
        _fan(left, result[f"small_shock_gdp{suffix}"].isel({dim: [0, -1]}))
        left.set(title="Response of GDP", ylabel="% per 1% shock to money growth")
        left.legend(title=label, fontsize=8, title_fontsize=8, frameon=False)
        right.plot(100 * result[dim], result[f"peak_vs_lowest{suffix}"], marker="o")
        right.set(title="Its peak", xlabel=f"{label}, %", ylabel="Over the lowest baseline's")
        right.ticklabel_format(useOffset=False)
    return finish(figure, "A small monetary expansion across baselines", result)


def plot_large_shocks(result: xr.Dataset) -> Figure:
    """The peak response of GDP over a fixed network's (Figure 8)."""
    figure, (panel,) = panels(width=7)
    panel.axhline(1, color=GREY, linewidth=0.8, linestyle="-")
    panel.plot(100 * result["money"], result["gdp_vs_fixed"], marker="o")
    panel.set(xlabel="Shock to money growth, %", ylabel="Peak GDP over a fixed network's")
    panel.ticklabel_format(useOffset=False)
    return finish(figure, "Large monetary shocks against a fixed network", result)


def plot_margins(result: xr.Dataset) -> Figure:
    """The three headline results against the mean margin."""
    figure, axes = panels(1, 3)
    titles = {
        "extra_suppliers": "Extra suppliers, productivity +1%",
        "boom_vs_slump": "Peak GDP, boom over slump",
        "gdp_vs_fixed": "Money +8%, over a fixed network",
    }
    margins = result["margin"].values
    for panel, (name, title) in zip(axes, titles.items(), strict=True):
        panel.set(title=title, xlabel="Mean margin, logs", xscale="log")
        panel.axvline(result["mean_margin"].item(), color=GREY, linewidth=0.8, linestyle="-")
        for reading in result["reading"].values:
            values = result[f"{name}_by_margin"].sel(reading=reading)
            panel.plot(margins, values, marker="o", label=f"Frequencies {reading}")
        ticks = margins[:: 1 + len(margins) // 7]
        panel.set_xticks(ticks, [f"{tick:.3g}" for tick in ticks])
        panel.minorticks_off()
        panel.ticklabel_format(axis="y", useOffset=False)
    axes[1].legend(fontsize=8, edgecolor="none", framealpha=1)
    return finish(figure, "How the results move with the links' margin", result)


def _fan(panel: Axes, paths: xr.DataArray) -> None:
    """One line a shock: blue for expansions, orange for contractions, solid for the largest."""
    paths = paths.isel(year=slice(_SHOWN_YEARS + 1))
    sizes = paths[paths.dims[0]].values
    magnitudes = list(np.unique(np.abs(sizes))[::-1])
    for size, path in zip(sizes[::-1], paths.values[::-1], strict=True):
        if size:
            style = LINES[magnitudes.index(abs(size))]
            colour = COLOURS[int(size < 0)]
            panel.plot(paths["year"], path, color=colour, linestyle=style, label=f"{size:+.0%}")
    panel.set_xlabel("Year")
    panel.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
