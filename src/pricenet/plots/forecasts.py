"""Forecasts in percent a year, with or without conditions."""

import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pricenet.errors import InputError
from pricenet.plots.analysis import band, month_axis, plot_data, short_names
from pricenet.plots.rows import label_rows
from pricenet.plots.style import COLOURS, GREY, finish, finish_glance, glance, panels, plain

__all__ = ["forecast_figure"]

_MOST_CAUSES = 9


def forecast_figure(result: xr.Dataset, title: str = "Where inflation is heading") -> Figure:
    """The recent data and the forecast with its band, for inflation, the rate and consumption.

    Args:
        result: from `pricenet.analysis.forecast` or `conditional_forecast`. A conditional forecast
            is drawn beside the unconditional one, with a panel for each series that it fixes.
        title: the figure's title.

    Returns:
        A Matplotlib figure, in percent a year.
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


def at_a_glance(result: xr.Dataset) -> Figure:
    """Inflation's last six years, and its forecast."""
    figure, panel = glance()
    inflation = result.sel(series="inflation")
    plot_data(panel, inflation["recent"])
    band(panel, inflation["yearly"], 0, f"Forecast,\n{100 * result.attrs['probability']:g}% band")
    month_axis(panel)
    units = "%" if result.attrs["mean_inflation"] else "points above steady state"
    note = "It returns to the sample's mean by assumption."
    return finish_glance(figure, f"Inflation over 12 months, {units}", result, note=note)


def _series(panel: Axes, result: xr.Dataset, name: str) -> None:
    chosen = result.sel(series=name)
    # The model's GDP is consumption, and so are the data drawn here.
    title = "Consumption" if name == "gdp" else plain(chosen["series_name"].item(), 40)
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


def news_figure(result: xr.Dataset, news: xr.Dataset) -> Figure:
    """The new forecast beside the previous one, and the change a year ahead by its causes."""
    figure, axes = panels(2, 2, width=10, height=5.2, width_ratios=[1.7, 1])
    axes[2].remove()
    axes[0].set_subplotspec(axes[0].get_gridspec()[:, 0])
    _series(axes[0], result.isel(past_month=slice(-36, None)), "inflation")
    label = f"Forecast with data to {news.attrs['since']}"
    axes[0].plot(news["month"], news["previous"], "--", color=COLOURS[1], lw=1.1, label=label)
    axes[0].legend(fontsize=8, frameon=False)
    change = news.isel(month=min(news.sizes["month"] - 1, 12))
    causes = {
        "by the news in each series": change["by_release"].swap_dims(release="release_name"),
        "by the shocks that the model infers": change["by_part"],
    }
    for panel, (title, values) in zip(axes[1::2], causes.items(), strict=True):
        ranked = values.to_series().sort_values(key=abs, ascending=False)
        if len(ranked) > _MOST_CAUSES:
            rest = ranked.iloc[_MOST_CAUSES - 1 :].sum()
            ranked = ranked.iloc[: _MOST_CAUSES - 1].copy()
            ranked["all others"] = rest
        panel.barh(range(len(ranked)), ranked, 0.7, color=COLOURS[0])
        label_rows(panel, short_names([name[:1].upper() + name[1:] for name in ranked.index]))
        panel.locator_params("x", nbins=4)
        panel.set_title(f"The change, {title}")
    axes[3].set_xlabel(f"Points of inflation in the year to {str(change['month'].values)[:7]}")
    return finish(figure, "What the new data changed", result)
