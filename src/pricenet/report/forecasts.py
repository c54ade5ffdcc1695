"""What the report shows of forecasts."""

from collections.abc import Mapping

import pandas as pd
import xarray as xr

from pricenet.errors import listing
from pricenet.exhibits import Exhibits
from pricenet.plots.forecasts import at_a_glance, forecast_figure, news_figure
from pricenet.plots.history import window

SPLIT = (
    "The split between supply and demand is the model's reading, and no finding: on US data it "
    "calls nearly all of 2022's inflation supply, which outside evidence disputes."
)
_RARE = 0.05


def add_forecast(exhibits: Exhibits, name: str, result: xr.Dataset) -> None:
    """The figure of an unconditional forecast, and its inflation a year ahead."""
    caption = (
        f"The forecast of {name} from {month_of(result['past_month'][-1])}. {_reading(result)} "
        "The band covers the parameters, today's state and future shocks."
    )
    exhibits.figure("forecast", forecast_figure(result), caption, result)
    ahead = _year_ahead(result)
    exhibits.finding(
        f"{name} expects inflation of {_percent(result, ahead['yearly'])} over the 12 months to "
        f"{month_of(ahead['month'])}.",
        result,
    )
    text = f"Expect {_percent(result, ahead['yearly'])} in the year to {month_of(ahead['month'])}."
    exhibits.answer("outlook", at_a_glance(result), text, result)
    exhibits.trust("outlook", "No track record yet", "checks")


def describe_conditional(name: str, results: Mapping[str, xr.Dataset]) -> Exhibits:
    """A figure and a finding for each of an estimation's conditional forecasts."""
    exhibits = Exhibits("estimation", name)
    for key, result in results.items():
        fixed = result["series_name"].sel(series=result.attrs["fixed"].splitlines())
        needed = result["innovation"].sel(statistic="mean")
        chance = float(result["p_value"].sel(statistic="mean"))
        odds = f"{chance:.2f}" if chance >= 0.01 else "under 0.01"
        unusual = (
            f"The largest innovation needed is {float(abs(needed).max()):.1f} standard deviations, "
            f"and a path as unusual has a chance of {odds}."
        )
        if chance < _RARE:
            unusual += " The model has seen little like it, and people would come to expect it."
        caption = (
            f"Fixed: {listing(fixed.values)}. The shocks that deliver it come as surprises: "
            f"{listing(result['shock_name'].values)}. {unusual} {_reading(result)}"
        )
        title = key.replace("_", " ")
        figure = forecast_figure(result, f"Conditional forecast: {title}")
        exhibits.figure(f"conditional_{key}", figure, caption, result)
        ahead = _year_ahead(result)
        free, held = (ahead["yearly"].sel(variant=x) for x in ("unconditional", "conditional"))
        exhibits.finding(
            f'Under "{title}", {name} expects inflation of {_percent(result, held)} over the 12 '
            f"months to {month_of(ahead['month'])}, against {float(free[0]):.1f} without it. "
            f"{unusual}",
            result,
        )
    return exhibits


def describe_update(
    name: str, result: xr.Dataset, history: xr.Dataset, news: xr.Dataset
) -> Exhibits:
    """The forecast and decomposition with the new data, and what changed."""
    exhibits, counts = Exhibits("estimation", name), news.attrs
    if warning := result.attrs["warning"]:
        exhibits.warning(f"{name}: {warning}")
    change = news.isel(month=min(news.sizes["month"] - 1, 12))
    causes = change["by_release"].swap_dims(release="release_name").to_series()
    text = (
        f"With data to {month_of(news['month'][0])}, {name} has {counts['new_values']} new values "
        f"and {counts['revised_values']} revised ones since {counts['since']}."
    )
    if counts["new_values"] or counts["revised_values"]:
        text += (
            f" Its forecast of inflation over the 12 months to {month_of(change['month'])} moves "
            f"from {float(change['previous']):.2f} to {float(change['updated']):.2f}. The largest "
            f'cause, {causes[causes.abs().idxmax()]:+.2f} points, is "{causes.abs().idxmax()}".'
        )
    exhibits.finding(text, news)
    caption = (
        "Parameters, means and trends are the stored estimation's. The previous forecast and the "
        f"change are at the posterior mean. {_reading(result)}"
    )
    exhibits.figure("update", news_figure(result, news), caption, result)
    table = causes.round(4).rename_axis("News").to_frame("Points")
    exhibits.table("update_news", table, "Why the forecast changed", text, news)
    exhibits.figure("update_history", window(history), f"With the new data. {SPLIT}", history)
    return exhibits


def month_of(date: xr.DataArray) -> str:
    return f"{pd.Timestamp(date.values):%B %Y}"


def _year_ahead(result: xr.Dataset) -> xr.Dataset:
    return result.sel(series="inflation").isel(month=min(result.sizes["month"], 12) - 1)


def _percent(result: xr.Dataset, values: xr.DataArray) -> str:
    mean, lower, _, upper = values.values
    units = "%" if result.attrs["mean_inflation"] else " points above steady state"
    share = f"{100 * result.attrs['probability']:g}%"
    return f"{mean:.1f}{units} ({share} band: {lower:.1f} to {upper:.1f})"


def _reading(result: xr.Dataset) -> str:
    if not result.attrs["mean_inflation"]:
        return "The data came without their means, so these are deviations from the steady state."
    return (
        "Inflation is in logs with fixed spending weights, so it differs a little from the "
        "published figure, and it returns to the sample's mean by assumption."
    )
