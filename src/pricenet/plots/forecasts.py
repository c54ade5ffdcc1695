"""Forecasts in percent a year, with or without conditions."""

import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pricenet.errors import InputError
from pricenet.plots.analysis import band, month_axis, plot_data
from pricenet.plots.style import GREY, finish, panels, plain

__all__ = ["forecast_figure"]


def forecast_figure(result: xr.Dataset, title: str = "Where inflation is heading") -> Figure:
    """The recent data and the forecast's mean and band, for inflation, the rate and GDP.

    `result` is that of `pricenet.analysis.forecast` or `conditional_forecast`. A conditional
    forecast is drawn beside the unconditional one, with a panel for each series that it fixes.
    """
    if "yearly" not in result:
        raise InputError("This is no forecast in percent: give the result of `forecast`.")
    fixed = result.attrs.get("fixed", "").splitlines()
    has_data = result["recent"][:, -12:].notnull().any("past_month").to_series()
    others = [x for x in ("rate", "gdp") if has_data.get(x)]
    others = [x for x in dict.fromkeys([*fixed, *others]) if x != "inflation"][:3]
    figure, axes = panels(max(len(others), 1), 2, width=10, height=4.9, width_ratios=[1.9, 1])
    grid, main = axes[0].get_gridspec(), axes[0]
    for unused in [*axes[2::2], *axes[1::2][len(others) :]]:
        unused.remove()
    main.set_subplotspec(grid[:, 0] if others else grid[:, :])
    for panel, name in zip([main, *axes[1::2]], ["inflation", *others], strict=False):
        _series(panel, result, name)
    if mean := result.attrs["mean_inflation"]:
        label = f"The sample's mean, {mean:.1f}%"
        main.axhline(mean, color=GREY, linestyle=":", linewidth=1, label=label)
    else:
        main.set_ylabel("Points above steady state")
    main.legend(fontsize=8, frameon=False)
    return finish(figure, title, result)


def _series(panel: Axes, result: xr.Dataset, name: str) -> None:
    chosen = result.sel(series=name)
    title = plain(chosen["series_name"].item(), 40)
    past, future = chosen["recent"], chosen["yearly"]
    if name == "rate":
        past, future, title = chosen["recent_monthly"], chosen["monthly"], f"{title}, % a year"
    else:
        title += f"{'' if name.startswith('inflation') else ', growth'} over 12 months, %"
    plot_data(panel, past)
    share = f"{100 * result.attrs['probability']:g}% band"
    if "variant" in future.dims:
        band(panel, future.sel(variant="unconditional"), 0, f"Unconditional, and its {share}")
        band(panel, future.sel(variant="conditional"), 1, f"Conditional, and its {share}")
    else:
        band(panel, future, 0, f"Forecast, and its {share}")
    panel.set_title(title)
    month_axis(panel)
