"""Responses, variances, checks and counterfactuals of an estimated model."""

from collections.abc import Iterable
from itertools import cycle
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure

from pricenet.plots.rows import label_rows, legend_above, rows_height
from pricenet.plots.style import COLOURS, GREY, LINES, finish, panels, plain

MOST_SECTORS = 60

# Each aggregate's title, and the factor that turns it into the title's units.
_AGGREGATES = {
    "inflation": ("Inflation, % at an annual rate", 1200),
    "gdp": ("GDP, %", 100),
    "rate": ("Interest rate, % a year", 1200),
    "hours": ("Hours, %", 100),
}
_GROUP_COLOURS = {
    "aggregate": COLOURS[0],
    "monetary policy": COLOURS[0],
    "aggregate demand": COLOURS[5],
    "productivity": "#7A4FA3",
    "sectoral supply": COLOURS[1],
    "sectoral demand": COLOURS[2],
    "markups": COLOURS[4],
    "initial conditions": "#B4B4B4",
    "measurement error": COLOURS[3],
}
_OTHER_COLOURS = ("#F0E442", "#6B4226", "#004D40", "#882255", "#44AA99", "#555555")


def group_colours(groups: np.ndarray) -> dict[str, str]:
    """A group of shocks has one colour in every figure."""
    others = [group for group in dict.fromkeys(groups) if group not in _GROUP_COLOURS]
    return _GROUP_COLOURS | dict(zip(others, cycle(_OTHER_COLOURS)))


def rows_by_kind(result: xr.Dataset) -> dict[str, list[int]]:
    """The positions of the aggregates, under "", and of the first sectors in each observable."""
    rows: dict[str, list[int]] = {}
    for k, name in enumerate(result["series"].values):
        rows.setdefault(name.partition("[")[0] if "[" in name else "", []).append(k)
    return {kind: chosen[:MOST_SECTORS] for kind, chosen in rows.items()}


def short_names(names: Iterable[str]) -> list[str]:
    """Names such as "Motor vehicles: inflation", cut in the sector's part to fit a row's label."""
    parts = (str(name).rpartition(": ") for name in names)
    return [
        f"{sector[: 27 - len(kind)].rstrip()}…: {kind}"
        if sector and len(sector + kind) > 28 and len(kind) < 24
        else sector + colon + kind
        for sector, colon, kind in parts
    ]


def band(panel: Axes, values: xr.DataArray, style: int = 0, label: str | None = None) -> None:
    """The mean and band of values by `statistic` and one other dimension."""
    mean, lower, upper = values.sel(statistic=["mean", "lower", "upper"]).values
    x, style = values[values.dims[1]].values, style % len(COLOURS)
    colour = COLOURS[style]
    panel.fill_between(x, lower, upper, color=colour, alpha=0.22, linewidth=0)
    panel.plot(x, mean, color=colour, linestyle=LINES[style], linewidth=1.1, label=label)


def plot_data(panel: Axes, values: xr.DataArray) -> None:
    """A black line, with dots for the values that stand alone, as quarterly ones do."""
    seen = np.pad(values.notnull().values, 1)
    alone = seen[1:-1] & ~seen[2:] & ~seen[:-2]
    style: dict[str, Any] = {"marker": "o", "ms": 2, "markevery": alone} if alone.any() else {}
    x = values[values.dims[0]].values
    panel.plot(x, values.values, color="black", ls="-", lw=1.1, label="Data", **style)


def month_axis(panel: Axes) -> None:
    locator = AutoDateLocator(minticks=3, maxticks=8)
    panel.xaxis.set(major_locator=locator, major_formatter=ConciseDateFormatter(locator))
    panel.margins(x=0)


def responses(result: xr.Dataset) -> Figure:
    """The aggregates after each aggregate shock, and sectors' prices after two kinds of shock."""
    figure, axes = panels(2, 3, width=10, height=5.8)
    names = dict(zip(result["shock"].values, result["shock_name"].values, strict=True))
    sources = list(result["source"].values)
    aggregate = [source for source in sources if source in names]
    for panel, (name, (title, scale)) in zip(axes[[0, 1, 3, 4]], _AGGREGATES.items(), strict=True):
        panel.set_visible(name in result["aggregate"])
        for style, shock in enumerate(aggregate if panel.get_visible() else ()):
            values = scale * result["response"].sel(shock=shock, aggregate=name)
            band(panel, values, style, plain(names[shock]))
        panel.set_title(title)
    causes = {x: f"a shock to {names[x].lower()}" for x in aggregate[:1]}
    causes |= {x: f"its {x} shock" for x in sources[len(aggregate) :][:1]}
    for panel in axes[[2, 5]]:
        panel.set_visible(False)
    for panel, (source, cause) in zip(axes[[2, 5]], causes.items(), strict=False):
        if "sector_price" in result:
            prices = 100 * result["sector_price"].sel(statistic="mean", source=source).values
            lines = np.stack(np.broadcast_arrays(result["horizon"].values, prices), axis=-1)
            panel.add_collection(LineCollection(list(lines), color=GREY, linewidth=0.8))
            panel.autoscale_view()
            panel.set(title=f"Each sector's price, %,\nafter {plain(cause)}", visible=True)
    for panel in axes[3:]:
        panel.set_xlabel("Months after the shock")
    if aggregate:
        axes[0].legend(fontsize=8, frameon=False)
    return finish(figure, "Responses to shocks of one standard deviation", result)


def variances(result: xr.Dataset) -> Figure:
    """Mean shares of the unconditional variance, and the band of the aggregate shocks' share."""
    result, rows = result.sel(horizon=np.inf), rows_by_kind(result)
    aggregates, sectoral = rows.pop(""), list(rows.values())
    sides = [aggregates[k::2] + [row for kind in sectoral[k::2] for row in kind] for k in range(2)]
    sides = [side for side in sides if side]
    figure, axes = panels(1, len(sides), width=10, height=rows_height(len(sides[0])) + 0.6)
    # Aggregate groups come first, so that the band of their sum lies at the end of their bars.
    groups = sorted(result["group"].values, key=lambda x: x not in result["shock_group"].values)
    colours = group_colours(result["group"].values)
    for panel, side in zip(axes, sides, strict=True):
        chosen, y = 100 * result.isel(series=side), np.arange(len(side))
        means = chosen["share"].sel(statistic="mean", group=groups).values
        for group, mean, end in zip(groups, means, means.cumsum(axis=0), strict=True):
            style = {"color": colours[group], "label": plain(group.capitalize())}
            bars(panel, end - mean, end, **style)
        limits = chosen["aggregate_share"].sel(statistic=["lower", "upper"]).values
        panel.hlines(y, *limits, color="black", linewidth=1.2)
        panel.set(xlim=(0, 100), xlabel="% of the variance")
        label_rows(panel, short_names(chosen["series_name"].values))
    legend_above(axes[-1], 8, handlelength=1.2, columnspacing=1)
    return finish(figure, "Which shocks move each series", result)


def bars(panel: Axes, left: np.ndarray, right: np.ndarray, **style: Any) -> None:
    """A bar a row, as one artist, which is drawn much faster than a patch each."""
    y = np.arange(len(left))[:, None] + 0.375 * np.array([-1, -1, 1, 1])
    corners = np.stack([np.column_stack([left, right, right, left]), y], axis=-1)
    panel.add_collection(PolyCollection(list(np.nan_to_num(corners)), linewidth=0, **style))


def checks(result: xr.Dataset) -> Figure:
    """Each moment of the data against its band in simulated samples."""
    result = result.isel(series=np.concatenate(list(rows_by_kind(result).values())))
    result = result.isel(series=result["observed"].notnull().any("moment"))
    y = np.arange(result.sizes["series"])
    height = rows_height(len(y), 0.19 if len(y) < 54 else 0.13) + 0.4
    figure, axes = panels(1, result.sizes["moment"], width=10, height=height)
    for panel, moment in zip(axes, result["moment"].values, strict=True):
        _, lower, median, upper = result["replicated"].sel(moment=moment).values
        observed, title = result["observed"].sel(moment=moment).values, moment.capitalize()
        if moment == "standard deviation":
            lower, upper, observed = lower / median, upper / median, observed / median
            title += ",\nover the simulated median"
        outside = (observed < lower) | (observed > upper)
        panel.hlines(y, lower, upper, color=COLOURS[5], linewidth=4, label="Simulated samples")
        panel.plot(observed[~outside], y[~outside], "o", color="black", ms=3, label="Data, inside")
        panel.plot(
            observed[outside], y[outside], "X", color=COLOURS[1], ms=5, label="Data, outside"
        )
        panel.set_xlabel(title)
        panel.locator_params("x", nbins=4)
        names = short_names(result["series_name"].values) if panel is axes[0] else []
        label_rows(panel, names, len(y))
    legend_above(axes[-1], 3)
    return finish(figure, "The data against samples from the posterior", result)


def counterfactual(name: str, result: xr.Dataset) -> Figure:
    """Inflation through history, and GDP after a monetary shock, in both economies."""
    figure, (history, money) = panels(1, 2, width=10, width_ratios=[2.2, 1])
    money.set_visible("money_response" in result and "gdp" in result["aggregate"])
    for style, variant in enumerate(("baseline", "counterfactual")):
        chosen = result.sel(variant=variant)
        band(history, 100 * chosen["annual_inflation"], style, variant.capitalize())
        if money.get_visible():
            band(money, 100 * chosen["money_response"].sel(aggregate="gdp"), style)
    history.set_title("Inflation over 12 months, points above steady state")
    month_axis(history)
    money.set(title="GDP after a monetary shock, %", xlabel="Months after the shock")
    history.legend(fontsize=8, frameon=False)
    return finish(figure, f"History replayed: {name.replace('_', ' ')}", result)
