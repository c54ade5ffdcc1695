"""What the report shows of forecasts."""

import pandas as pd
import xarray as xr

from pricenet.exhibits import Exhibits
from pricenet.plots.forecasts import forecast_figure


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
