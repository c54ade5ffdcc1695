"""The prepared observables, and splits of inflation into supply and demand."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure

from pricenet.observables.trends import SECTORAL, series_names
from pricenet.plots.style import COLOURS, GREY, finish, panels, plain

MOST_SECTORS = 50

_SCALES = {
    "per month": (1200, "% a year"),
    "logs per month": (1200, "% a year"),
    "logs": (100, "%"),
}
_PART_COLOURS = {"supply": COLOURS[1], "demand": COLOURS[0]}


def aggregates(observables: xr.Dataset, weights: xr.DataArray) -> Figure:
    """Each series with what was removed from it; a sectoral one as its weighted mean."""
    names = [name for name in series_names(observables) if observables[name].count()]
    figure, axes = panels(-(-len(names) // 2), min(len(names), 2), width=10, sharex=True)
    for panel, name in zip(axes, names, strict=False):
        series = observables[name]
        parts = observables[[name, f"{name}_trend"]]
        title = series.attrs["long_name"].removeprefix("sectoral ").capitalize()
        if "sector" in series.dims:
            shares = weights.where(series.count("month") > 0, drop=True)
            parts = (parts * shares / shares.sum()).sum("sector", skipna=False)
            title += ", weighted mean of the sectors"
        used, trend = parts[name], parts[f"{name}_trend"]
        scale, units = _SCALES.get(series.attrs["units"], (1, ""))
        if series.attrs["units"] == "logs" and series.attrs["removed"] != "nothing":
            trend, units = trend - trend[0], "% above the trend's start"
        step = series.attrs.get("average_of", 1)
        _line(panel, scale * (used + trend), step, color=COLOURS[0], label="Data")
        _line(panel, scale * trend, 1, color=GREY, linestyle="--", label="Mean or trend")
        _shade_left_out(panel, observables)
        panel.set(title=plain(f"{title}, quarterly" if step > 1 else title), ylabel=units)
    for panel in axes[len(names) :]:
        panel.set_visible(False)
    _years(axes, labelled=axes[max(len(names) - 2, 0) :])
    axes[0].legend(fontsize=8, frameon=False)
    return finish(figure, "The observables, and what is removed from them", observables)


def sectoral(observables: xr.Dataset, labels: Mapping[str, str]) -> Figure:
    """The deviations in the sectors that `labels` names, a row each, with their largest size."""
    chosen = observables.sel(sector=list(labels))
    names = [name for name in SECTORAL if chosen[name].count()]
    figure, axes = panels(1, len(names), width=10, height=1.4 + 0.45 * len(labels), sharex=True)
    for panel, name in zip(axes, names, strict=True):
        scale, units = _SCALES[chosen[name].attrs["units"]]
        step, largest = chosen[name].attrs.get("average_of", 1), abs(chosen[name]).max("month")
        for row, (code, size) in enumerate(zip(labels, largest.values, strict=True)):
            if size > 0:
                path = 0.55 * chosen[name].sel(sector=code) / size - row
                _line(panel, path, step, color=COLOURS[row % 2], linewidth=0.7)
                where = panel.get_yaxis_transform()
                panel.text(1.01, -row, f"±{scale * size:.3g}", transform=where, size=7, va="center")
        shown = [plain(label, 34) * (panel is axes[0]) for label in labels.values()]
        panel.set_yticks(-np.arange(len(labels)), shown)
        panel.set(title=f"{name.capitalize()}, {units}", ylim=(0.3 - len(labels), 0.7))
    _years(axes, labelled=axes)
    return finish(figure, "Each sector as the model sees it", observables)


def splits(by_source: Mapping[str, pd.DataFrame], *sources: Any) -> Figure:
    """A panel for each source's table of 12-month inflation, in points, by month and part."""
    width = max(7, 3.7 * len(by_source))
    figure, axes = panels(1, len(by_source), width=width, height=4, sharex=True, sharey=True)
    for panel, (source, parts) in zip(axes, by_source.items(), strict=True):
        months, (above, below) = parts.index.to_timestamp(), np.zeros((2, len(parts)))
        for part, values in parts.items():
            style = {"color": _PART_COLOURS.get(part, "#B4B4B4"), "linewidth": 0, "step": "mid"}
            up, down = values.clip(lower=0).to_numpy(), values.clip(upper=0).to_numpy()
            panel.fill_between(months, above, above + up, label=part.capitalize(), **style)
            panel.fill_between(months, below, below + down, **style)
            above, below = above + up, below + down
        panel.set_title(plain(source))
        panel.legend(fontsize=8, frameon=False, loc="upper left")
    axes[0].set_ylabel("Inflation over 12 months, points")
    _years(axes, labelled=axes)
    return finish(figure, "Supply or demand?", *sources)


def _line(panel: Axes, series: xr.DataArray, step: int, **style: Any) -> None:
    """Gaps break the line, but the months between a quarterly series' values do not."""
    series = series.isel(month=series["month"].dt.month % step == 0)
    usual: dict[str, Any] = {"linestyle": "-", "linewidth": 1}
    panel.plot(series["month"], series, **usual | style)


def _shade_left_out(panel: Axes, observables: xr.Dataset) -> None:
    if (hidden := observables["left_out"] > 0).any():
        style: dict[str, Any] = {"color": "#E8E8E8", "linewidth": 0, "label": "Left out"}
        edges = panel.get_xaxis_transform()
        panel.fill_between(observables["month"], 0, 1, hidden, transform=edges, **style)


def _years(axes: np.ndarray, labelled: np.ndarray) -> None:
    locator = AutoDateLocator(minticks=2, maxticks=6)
    formatter = ConciseDateFormatter(locator, show_offset=False)
    axes[0].xaxis.set(major_locator=locator, major_formatter=formatter)
    for panel in axes:
        panel.margins(x=0)
    for panel in labelled:
        panel.tick_params(labelbottom=True)
