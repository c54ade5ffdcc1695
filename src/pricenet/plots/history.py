"""Smoothed shocks and historical decompositions."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.dates import date2num
from matplotlib.figure import Figure

from pricenet.plots.analysis import band, group_colours, month_axis, plot_data, short_names
from pricenet.plots.rows import label_rows, legend_above
from pricenet.plots.style import DIVERGING, finish, finish_glance, glance, panels, plain

__all__ = ["decomposition"]

_MOST_LABELS = 45
_MOST_LEVELS = 6
_LARGEST_SHOCKS = 10
_MARGIN = np.timedelta64(366, "D")


def shocks(result: xr.Dataset) -> Figure:
    """The levels of the aggregate shocks, and a map of the sectoral innovations."""
    real = result["shock_group"].values != "measurement error"
    by_sector = np.array(["[" in name for name in result["shock"].values])
    levels = result["level"].isel(shock=np.flatnonzero(real & ~by_sector)[:_MOST_LEVELS])
    # A model with no sectoral shocks maps its aggregate ones.
    mapped = real & by_sector if (real & by_sector).any() else real
    sectoral = result["innovation"].sel(statistic="mean", shock=mapped)
    count, above = len(sectoral), levels.sizes["shock"]
    ratios = [1] * above + [0.4 + 0.125 * min(count, _MOST_LABELS)]
    figure, axes = panels(above + 1, 1, height=2 + sum(ratios), height_ratios=ratios, sharex=True)
    for k, name in enumerate(levels["shock_name"].values):
        band(axes[k], 100 * levels.isel(shock=k))
        axes[k].set_title(f"{plain(name)} shock, %")
    panel, (first, last) = axes[-1], date2num(result["month"].values[[0, -1]])
    image = panel.imshow(
        sectoral.values,
        extent=(first - 15, last + 15, count - 0.5, -0.5),
        aspect="auto",
        interpolation="nearest",
        cmap=DIVERGING,
        vmin=-4,
        vmax=4,
    )
    step = -(-count // _MOST_LABELS)
    names = short_names(sectoral["shock_name"].values)
    label_rows(panel, [name if k % step == 0 else "" for k, name in enumerate(names)])
    panel.set_title("Innovations")
    panel.grid(False)
    month_axis(panel)
    figure.colorbar(image, ax=panel, label="Standard deviations", pad=0.01, extend="both")
    return finish(figure, "The shocks behind the data", result)


def decomposition(result: xr.Dataset) -> Figure:
    """Inflation and GDP as the sum of their parts' posterior means.

    Args:
        result: from `pricenet.analysis.historical_decomposition`, or a stored `history.nc`.

    Returns:
        A Matplotlib figure, in points of 12-month inflation and percent of GDP above steady state.
    """
    figure, axes = panels(1 + ("gdp" in result["series"]), 1, width=10, sharex=True)
    _stack_inflation(axes[0], result, slice(None))
    for gdp in axes[1:]:
        _stack(gdp, result["contribution"].sel(series="gdp"), result["data"].sel(series="gdp"))
        gdp.set_ylabel("GDP, % above trend")
    legend = {
        label: x
        for panel in axes
        for x, label in zip(*panel.get_legend_handles_labels(), strict=True)
    }
    style = {"handles": list(legend.values()), "handlelength": 1.2, "columnspacing": 1}
    legend_above(axes[0], 7, **style)
    axes[0].set_title(" \n" * ((len(legend) - 1) // 7) + " ")
    return finish(figure, "What moved inflation and GDP", result)


def window(result: xr.Dataset) -> Figure:
    """Inflation around the window of interest, and the shocks that added most to its mean."""
    start, end = (result.attrs[key] for key in ("window_start", "window_end"))
    first, last = np.datetime64(start, "D"), np.datetime64(end, "D")
    figure, (path, bars) = panels(1, 2, width=10, height=4.3, width_ratios=[1.8, 1])
    _stack_inflation(path, result, slice(first - _MARGIN, last + _MARGIN))
    for edge in (first, last):
        path.axvline(edge, color="black", linestyle=":", linewidth=0.8)
    path.legend(fontsize=7, ncols=3, loc="upper center", bbox_to_anchor=(0.5, -0.1), frameon=False)

    mean, lower, _, upper = 100 * result["window_inflation_by_shock"].values
    largest = np.argsort(-np.abs(mean))[:_LARGEST_SHOCKS]
    palette, y = group_colours(result["part"].values), np.arange(len(largest))
    colours = [palette[group] for group in result["shock_group"].values[largest]]
    bars.barh(y, mean[largest], 0.7, color=colours)
    bars.hlines(y, lower[largest], upper[largest], color="black", linewidth=1.2)
    bars.set(title="The largest contributions", xlabel="Points a year, mean over the window")
    label_rows(bars, short_names(result["shock_name"].values[largest]))
    return finish(figure, f"Inflation from {start} to {end}", result)


def at_a_glance(result: xr.Dataset) -> Figure:
    """The parts of inflation from two years before the window of interest."""
    figure, panel = glance()
    _stack_inflation(panel, result, slice(np.datetime64(result.attrs["window_start"]) - 24, None))
    panel.set_ylabel("")
    return finish_glance(figure, "Inflation over 12 months, points above steady state", result)


def _stack_inflation(panel: Axes, result: xr.Dataset, months: slice) -> None:
    data = result["data"].sel(series="inflation").rolling(month=12).sum()
    _stack(panel, result["annual_inflation"].sel(month=months), data.sel(month=months))
    panel.set_ylabel("Inflation over 12 months,\npoints above steady state")


def _stack(panel: Axes, parts: xr.DataArray, data: xr.DataArray) -> None:
    """Positive parts piled above zero and negative ones below. Parts that are zero are skipped."""
    months, means = parts["month"].values, 100 * parts.sel(statistic="mean").values
    above, below = np.zeros((2, len(months)))
    colours = group_colours(parts["part"].values)
    for name, values in zip(parts["part"].values, means, strict=True):
        if (np.abs(values) > 1e-10).any():
            style: dict[str, Any] = {"color": colours[name], "linewidth": 0}
            label = plain(name.capitalize())
            panel.fill_between(months, above, above + values.clip(0), label=label, **style)
            panel.fill_between(months, below, below + values.clip(None, 0), **style)
            above, below = above + values.clip(0), below + values.clip(None, 0)
    if (data.isnull() & ~np.isnan(above)).any():
        panel.plot(months, above + below, ":", color="black", lw=1, label="Estimate in a gap")
    plot_data(panel, 100 * data)
    month_axis(panel)
