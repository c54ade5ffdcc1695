"""Figures of sectors' parts in pricing cascades."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pricenet.plots.cascades import SHOCKS, VARIANTS, legend, small_panels
from pricenet.plots.style import COLOURS, GREY, finish, plain

_OUTCOMES = {"repricing": "Root of the rise in repricing", "size_dependence": "Size dependence"}


def _dots(panel: Axes, values: xr.DataArray) -> None:
    """One row a sector, with and without the network."""
    rows = np.arange(values.sizes["sector"])
    panel.hlines(rows, *(100 * values.values), color=GREY, linewidth=0.8)
    for variant, marker in zip(values["variant"].values, "ox", strict=True):
        shown = 100 * values.sel(variant=variant)
        panel.plot(shown, rows, marker, markersize=4, label=VARIANTS[variant])
    panel.set_yticks(rows, [plain(name, 34) for name in values["sector_name"].values])
    panel.set_ylim(len(rows) - 0.5, -0.5)


def _fit(panel: Axes, x: xr.DataArray, y: xr.DataArray, slope: float) -> None:
    if np.isnan(slope):
        message = "Too few distinct sectors\nfor a regression"
        panel.text(0.5, 0.5, message, ha="center", va="center", transform=panel.transAxes)
        return
    x, y = x[y.notnull()], y[y.notnull()]
    panel.plot(x, y, "o", markersize=3.5, color=COLOURS[0])
    ends = np.array([x.min(), x.max()])
    line = float(y.mean()) + slope * (ends - float(x.mean()))
    panel.plot(ends, line, "-", color=COLOURS[1], label=f"Slope {slope:.3g}")
    legend(panel)


def sector_responses(result: xr.Dataset, most: int = 24) -> Figure:
    """Figures E.2 and E.3, for sectors spread over the range of customer centrality."""
    ranked = result.sortby("customer_centrality", ascending=False)
    count = ranked.sizes["sector"]
    shown = ranked.isel(sector=np.linspace(0, count - 1, min(most, count)).round().astype(int))
    figure, axes = small_panels(1, 4, width=10, height=2.2 + 0.17 * min(most, count), sharey=True)
    measures = {"repricing_rise": "Rise in repricing, points", "price_rise": "Price, %"}
    titles = {"money": "Money +10%", "tfp": "Productivity -10%"}
    for row, (shock, title) in zip(axes.reshape(2, 2), titles.items(), strict=True):
        for panel, (measure, label) in zip(row, measures.items(), strict=True):
            _dots(panel, shown[measure].sel(shock=shock))
            panel.set(xlabel=label, title=title)
    figure.legend(*axes[0].get_legend_handles_labels(), loc="upper left", fontsize=8, frameon=False)
    return finish(figure, "Sectors' impact responses", result)


def against_customer_centrality(result: xr.Dataset) -> Figure:
    """Figures E.4 and E.5."""
    figure, axes = small_panels(2, 2)
    for row, shock in zip(axes.reshape(2, 2), result["shock"].values, strict=True):
        for panel, (outcome, label) in zip(row, _OUTCOMES.items(), strict=True):
            fit = result.sel(shock=shock, outcome=outcome)
            _fit(
                panel, fit.customer_centrality, fit.centrality_outcome, float(fit.centrality_slope)
            )
            panel.set(xlabel="Customer centrality", ylabel=label, title=f"{SHOCKS[shock]} shock")
    return finish(figure, "Sectors' responses against customer centrality", result)


def sectoral_shocks(result: xr.Dataset, most: int = 12) -> Figure:
    """Figures 10 and 11."""
    figure, (ranking, fit, core) = small_panels(1, 3, width=11, height=4)
    caused = result["caused_repricing"].dropna("sector")
    _dots(ranking, caused.sortby(-caused.sel(variant="baseline")).isel(sector=slice(most)))
    ranking.set(xlabel="Rise in all repricing, points", title="Productivity -20% in one sector")
    ranking.legend(fontsize=8, frameon=False, loc="lower right")
    slope = 100 * float(result["herfindahl_slope"])
    _fit(fit, result["supplier_herfindahl"], 100 * result["herfindahl_outcome"], slope)
    fit.set(xlabel="Supplier Herfindahl", ylabel="Rise in all repricing, points")
    for code in result["commodity"].values:
        path = 100 * result["core_inflation"].sel(commodity=code)
        name = result["sector_name"].sel(sector=code).item()
        core.plot(-100 * result["commodity_size"], path, label=plain(name, 28))
    core.set(xlabel="Fall in productivity, %", ylabel="Core inflation on impact, points")
    legend(core)
    return finish(figure, "Shocks to single sectors", result)
