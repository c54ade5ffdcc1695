"""Figures of an episode."""

import math
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure

from pricenet.plots.cascades import VARIANTS, legend
from pricenet.plots.style import COLOURS, GREY, finish, finish_glance, glance, panels, plain

__all__ = ["what_drove_inflation"]

_INFLATION = "Annual inflation, % in logs"
_REPRICING = "Repricing above steady state, points"
_PARTS = (*COLOURS[:6], GREY, "#F0E442")
_BESIDE = {"fontsize": 8, "frameon": False, "loc": "upper left", "bbox_to_anchor": (1, 1)}


def what_drove_inflation(result: xr.Dataset, since: str | None = None) -> Figure:
    """An episode's parts, stacked on trend inflation, under the model's and the data's lines.

    Args:
        result: from `decompose_episode` or `decompose_with_bands`. Training months are shaded.
        since: the first month to show, such as "2019-01"; by default the sample's.

    Returns:
        A Matplotlib figure of annual inflation, in log changes times 100.
    """
    figure, (panel,) = panels(height=4.6)
    _parts_under_lines(panel, result.sel(month=slice(since, None)), _INFLATION)
    panel.legend(**_BESIDE | {"fontsize": 9})
    return finish(figure, "What drove inflation", result)


def at_a_glance(result: xr.Dataset) -> Figure:
    """The same from two years before the peak is sought, with the first sentence of the note."""
    figure, panel = glance()
    since = str(pd.Period(result.attrs["peak_from"], "M") - 24)
    _parts_under_lines(panel, result.sel(month=slice(since, None)), "")
    note = "".join(result.attrs.get("note", "").partition(". ")[:2])
    return finish_glance(figure, _INFLATION, result, note=note)


def _parts_under_lines(panel: Axes, shown: xr.Dataset, ylabel: str) -> None:
    model, trend = 100 * shown["inflation"].sel(variant=["baseline", "no_shock"]).values
    _stack(panel, shown["contribution"], trend)
    panel.plot(shown["month"], trend, ":", color=GREY, linewidth=1, label="Trend")
    panel.plot(shown["month"], model, "--", color="black", linewidth=1.3, label="Model")
    _data(panel, shown["observed_inflation"], color="black", linewidth=1.8, zorder=3)
    _dated(panel, shown, ylabel, explain=True)
    panel.margins(x=0)


def variants(result: xr.Dataset) -> Figure:
    """Figure 12, with the further variants."""
    figure, (inflation, repricing) = panels(2, 1, sharex=True)
    shown = distinct_variants(result).drop_sel(variant="no_shock")
    _lines(inflation, shown["inflation"])
    _data(inflation, result["observed_inflation"])
    _lines(repricing, shown["frequency_rise"])
    if "observed_repricing_rise" in result.attrs:
        months = result["month"][result["month"].dt.year == result.attrs["repricing_year"]]
        level = np.full(len(months), 100 * result.attrs["observed_repricing_rise"])
        repricing.plot(months, level, "-", color=GREY, linewidth=3)
    _dated(inflation, result, _INFLATION, explain=True)
    _dated(repricing, result, _REPRICING)
    inflation.legend(**_BESIDE)
    return finish(figure, "Inflation and repricing, by variant", result)


def contributions(result: xr.Dataset) -> Figure:
    """The Shapley parts of inflation and of repricing, stacked above and below zero."""
    figure, axes = panels(2, 1, sharex=True)
    measures = {
        "contribution": "Annual inflation above trend, points",
        "repricing_contribution": _REPRICING,
    }
    for panel, (measure, label) in zip(axes, measures.items(), strict=True):
        _stack(panel, result[measure], 0)
        total = 100 * result[measure].sum("shock")
        panel.plot(result["month"], total, "-", color="black", linewidth=1, label="Total")
        _dated(panel, result, label)
    axes[0].legend(**_BESIDE)
    return finish(figure, "Shapley decomposition, by shock", result)


def drivers_and_moments(result: xr.Dataset) -> Figure:
    """What goes in, and how much the assumed pricing moments matter, if others were tried."""
    tried = result.sizes["moments"] > 1
    figure, axes = panels(1, 1 + tried, height=4)
    shown = {"driver": "Driver, % in logs", "moments_inflation": _INFLATION}
    for panel, (measure, label) in zip(axes, shown.items(), strict=False):
        _lines(panel, result[measure])
        _dated(panel, result, label)
        legend(panel)
    title = "The drivers" + ", and inflation on other pricing moments" * tried
    return finish(figure, title, result)


def bands(result: xr.Dataset) -> Figure:
    """The 90% bands of inflation, and of its parts."""
    figure, (whole, parts) = panels(2, 1, sharex=True)

    def band(panel: Axes, values: xr.DataArray, colour: str, alpha: float, label: str) -> None:
        low, _, high = 100 * values.values
        panel.fill_between(result["month"], low, high, color=colour, alpha=alpha, lw=0, label=label)

    band(whole, result["predictive_band"], COLOURS[0], 0.2, "With the error process")
    band(whole, result["inflation_band"], COLOURS[0], 0.8, "From the scalars alone")
    _data(whole, result["observed_inflation"], color="black", linewidth=1.3)
    for shock, colour in zip(result["shock"].values, _PARTS, strict=False):
        band(parts, result["contribution_band"].sel(shock=shock), colour, 0.5, label_of(shock))
        part = 100 * result["contribution"].sel(shock=shock)
        parts.plot(result["month"], part, "-", color=colour, linewidth=0.8)
    _dated(whole, result, _INFLATION, explain=True)
    _dated(parts, result, "Part of inflation, points")
    whole.legend(**_BESIDE)
    parts.legend(**_BESIDE)
    return finish(figure, "Inflation and its parts, with 90% bands", result)


def checks(result: xr.Dataset) -> Figure:
    """Each price index that nothing was fitted to, in the model and in the data."""
    count = result.sizes["check"]
    columns = min(count, 3)
    rows = math.ceil(count / columns)
    figure, axes = panels(rows, columns, height=1.6 + 1.7 * rows)
    for panel, name in zip(axes, result["check"].values, strict=False):
        check = result.sel(check=name)
        _data(panel, check["check_observed"], linewidth=2)
        panel.plot(check["month"], 100 * check["check_inflation"], "-", label="Model")
        trend = 100 * check["inflation"].sel(variant="no_shock")
        panel.plot(check["month"], trend, ":", color="black", linewidth=1, label="Constant")
        _dated(panel, result, "")
        panel.set_title(label_of(name))
    for panel in axes[count:]:
        panel.remove()
    for panel in axes[::columns]:
        panel.set_ylabel("% in logs")
    legend(axes[0])
    return finish(figure, "Annual inflation in indexes that nothing was fitted to", result)


def distinct_variants(result: xr.Dataset) -> xr.Dataset:
    """The result without the variant `surprise`, where that is the baseline."""
    repeated = result.attrs.get("baseline") == "surprise"
    return result.drop_sel(variant="surprise") if repeated else result


def label_of(name: str) -> str:
    """A driver, variant or check as a reader would write it."""
    return plain(name[:1].upper() + name[1:].replace("_", " "), 28)


def _stack(panel: Axes, parts: xr.DataArray, base: np.ndarray | float) -> None:
    """Rises go above the base and falls below, as steps, so that none covers another."""
    edges = pd.date_range(parts["month"].values[0], periods=parts.sizes["month"] + 1, freq="MS")
    edges -= pd.Timedelta(days=15)
    above = below = base + np.zeros(parts.sizes["month"])
    for shock, part, colour in zip(parts["shock"].values, 100 * parts.values, _PARTS, strict=False):
        start = np.where(part > 0, above, below)
        low, high = (np.append(side, side[-1]) for side in (start, start + part))
        panel.fill_between(edges, low, high, step="post", color=colour, lw=0, label=label_of(shock))
        above, below = above + part.clip(min=0), below + part.clip(max=0)


def _lines(panel: Axes, values: xr.DataArray) -> None:
    names = VARIANTS if values.dims[0] == "variant" else {}
    labelled = zip(values[values.dims[0]].values, values.values, strict=True)
    for number, (label, path) in enumerate(labelled):
        name = names.get(label) or label_of(label)
        # Beyond the palette, lines would repeat both a colour and a style.
        style: dict[str, Any] = {"linestyle": "--"} if number == len(COLOURS) else {}
        panel.plot(values["month"], 100 * path, label=name, linewidth=1.2, **style)


def _data(panel: Axes, observed: xr.DataArray, **style: Any) -> None:
    if observed.notnull().any():
        usual: dict[str, Any] = {"color": GREY, "linewidth": 3, "zorder": 1.5}
        panel.plot(observed["month"], 100 * observed, "-", label="Data", **usual | style)


def _dated(panel: Axes, result: xr.Dataset, ylabel: str, explain: bool = False) -> None:
    """Dates along the bottom, and the training months shaded."""
    locator = AutoDateLocator(minticks=3, maxticks=7)
    panel.xaxis.set(major_locator=locator, major_formatter=ConciseDateFormatter(locator))
    panel.set_ylabel(ylabel)
    if "estimate" in result:
        window = result.sel(window="training")
        months = result["month"].loc[window["window_start"].item() : window["window_end"].item()]
        if len(months):
            label = "Training months" if explain else None
            panel.axvspan(*months.values[[0, -1]], color="#EFEFEF", lw=0, zorder=0, label=label)
