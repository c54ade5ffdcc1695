"""Figures of aggregate responses in the cascades model."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from pricenet.plots.style import COLOURS, GREY, finish, panels, plain

VARIANTS = {
    "baseline": "Baseline",
    "no_network": "No network",
    "calvo": "Calvo pricing",
    "first_buyers": "First buyers only",
    "flexible": "Flexible prices",
    "foresight": "Foresight",
    "surprise": "Monthly surprises",
    "no_shock": "No shock",
}
SHOCKS = {"money": "Money", "tfp": "Productivity", "interest_rate": "Interest rate"}
_AXES = {
    "frequency": "Prices changed, %",
    "inflation": "Monthly inflation, points",
    "gdp": "GDP, %",
    "interest_rate": "Monthly rate, points",
}
_EXTENSIONS = {"free_changes": "Free changes", "ces": "CES"}
_COMPONENTS = {
    "calvo": "Calvo",
    "extensive": "Extensive margin",
    "selection": "Selection",
    "index": "Price index",
}


def small_panels(rows: int, columns: int, **options: Any) -> tuple[Figure, np.ndarray]:
    """`panels` with few ticks, which take most of the time that drawing does."""
    figure, axes = panels(rows, columns, **options)
    for panel in axes:
        panel.locator_params(nbins=5, min_n_ticks=3)
    return figure, axes


def legend(panel: Axes, columns: int = 1) -> None:
    """A small legend with no frame."""
    panel.legend(fontsize=8, frameon=False, ncols=columns)


def _by_variant(panel: Axes, values: xr.DataArray, x: xr.DataArray) -> None:
    for variant in values["variant"].values:
        panel.plot(x, 100 * values.sel(variant=variant), label=VARIANTS[variant])


def scenario_paths(name: str, results: Mapping[str, xr.Dataset], months: int = 25) -> Figure:
    """One scenario's paths in each counterfactual."""
    figure, axes = small_panels(1, 4, width=11)
    in_percent = {
        "price_level": "Price level, % above trend",
        "annual_inflation": "12-month inflation, % above trend",
    }
    shown = in_percent | {measure: _AXES[measure] for measure in ("gdp", "frequency")}
    for panel, (measure, label) in zip(axes, shown.items(), strict=True):
        for counterfactual, result in results.items():
            path = result[measure][:months] * (1 if measure in in_percent else 100)
            panel.plot(path["month"], path, label=plain(counterfactual.replace("_", " "), 28))
        panel.set(xlabel="Months after the shock", ylabel=label)
        panel.set_xticks(range(0, months, 12))
    legend(axes[3])
    return finish(figure, f"Scenario {name}", *results.values())


def impact_by_size(sweep: xr.Dataset) -> Figure:
    """Figures 4a, 5, 8a and 9."""
    figure, axes = small_panels(2, 3)
    for row, shock in zip(axes.reshape(2, 3), sweep["shock"].values, strict=True):
        for panel, measure in zip(row, ("frequency", "inflation", "gdp"), strict=True):
            _by_variant(panel, sweep[measure].sel(shock=shock), 100 * sweep["size"])
            panel.set(xlabel=f"{SHOCKS[shock]} shock, %", ylabel=_AXES[measure])
    legend(axes[1])
    return finish(figure, "Impact responses, by size of shock", sweep)


def network_components(sweep: xr.Dataset) -> Figure:
    """Figures 4b and 8b, in points rather than shares, which explode near a zero effect."""
    figure, axes = small_panels(1, 2)
    parts = 100 * sweep["inflation_component"]
    effect = parts.sel(variant="baseline") - parts.sel(variant="no_network")
    for panel, shock in zip(axes, sweep["shock"].values, strict=True):
        size, shown = 100 * sweep["size"], effect.sel(shock=shock)
        panel.plot(size, shown.sum("component"), "-", color=GREY, linewidth=3, label="Total")
        for component, label in _COMPONENTS.items():
            panel.plot(size, shown.sel(component=component), label=label)
        panel.set(xlabel=f"{SHOCKS[shock]} shock, %", ylabel="Impact inflation, points")
    legend(axes[1])
    return finish(figure, "What the network adds to inflation, by margin", sweep)


def phillips_curves(sweep: xr.Dataset) -> Figure:
    """Figure 6. The Calvo economy's far larger output gaps get their own panel."""
    figure, axes = small_panels(1, 2)
    money = sweep.sel(shock="money")
    for panel, count in zip(axes, (2, 3), strict=True):
        for variant in sweep["variant"].values[:count]:
            curve = 100 * money[["cumulative_gdp", "inflation"]].sel(variant=variant)
            panel.plot(curve.cumulative_gdp, curve.inflation, marker=".", label=VARIANTS[variant])
        panel.set(xlabel="Cumulative GDP, % of a month's", ylabel="Impact inflation, points")
    legend(axes[1])
    return finish(figure, "Non-linear Phillips curves", sweep)


def extensions_by_size(result: xr.Dataset) -> Figure:
    """Figures D.3 to D.6."""
    figure, axes = small_panels(2, 4, width=10)
    shown = [("money", "frequency"), ("money", "gdp"), ("tfp", "frequency"), ("tfp", "inflation")]
    for row, extension in zip(axes.reshape(2, 4), result["extension"].values, strict=True):
        for panel, (shock, measure) in zip(row, shown, strict=True):
            values = result[measure].sel(extension=extension, shock=shock)
            _by_variant(panel, values, 100 * result["size"])
            panel.set(xlabel=f"{SHOCKS[shock]} shock, %", ylabel=_AXES[measure])
            panel.set_title(_EXTENSIONS[extension])
    legend(axes[3])
    return finish(figure, "Impact responses with free price changes, and with CES", result)


def taylor_paths(result: xr.Dataset, months: int = 13) -> Figure:
    """Figures D.1 and D.2."""
    figure, axes = small_panels(2, 4, width=10)
    result = result.isel(month=slice(months))
    for row, shock in zip(axes.reshape(2, 4), result["taylor_shock"].values, strict=True):
        for panel, (measure, label) in zip(row, _AXES.items(), strict=True):
            _by_variant(panel, result[f"taylor_{measure}"].sel(taylor_shock=shock), result["month"])
            panel.set(xlabel="Months", ylabel=label, title=f"{SHOCKS[shock]} falls")
            panel.xaxis.set_major_locator(MaxNLocator(4, integer=True))
    legend(axes[0])
    return finish(figure, "Responses under a Taylor rule", result)


def example_economies(result: xr.Dataset) -> Figure:
    """Figure 2."""
    figure, (single, pair, chain) = small_panels(1, 3, height=4, sharey=True)
    size, roundabout = 100 * result["size"], 100 * result["roundabout"]
    for colour, shock in zip(COLOURS, result["shock"].values, strict=False):
        for line, share in zip((":", "-"), result["labour_share"].values, strict=True):
            label = f"{SHOCKS[shock]}, labour {share:g}"
            values = roundabout.sel(shock=shock, labour_share=share)
            single.plot(size, values, color=colour, linestyle=line, label=label)
    single.set(title="One sector", xlabel="Shock, %", ylabel=_AXES["frequency"], ylim=(0, 145))
    single.set_yticks(np.arange(0, 101, 20))
    for origin in result["origin"].values:
        pair.plot(size, 100 * result["two_sectors"].sel(origin=origin), label=f"Shock {origin}")
    pair.set(title="A chain of two", xlabel="Productivity shock, %")
    chain.bar(result["position"], 100 * result["ten_sectors"], color=COLOURS[0])
    chain.set(title="A chain of ten", xlabel="Sector hit by -20% (1 is upstream)")
    chain.set_xticks(result["position"])
    legend(single)
    legend(pair)
    return finish(figure, "Repricing on impact in three example economies", result)
