"""The track record, and the effect of policy under other priors."""

from collections.abc import Mapping

import numpy as np
import xarray as xr
from matplotlib.figure import Figure
from scipy.special import ndtri

from pricenet.plots.analysis import month_axis
from pricenet.plots.style import COLOURS, finish, panels, plain


def forecaster_names(record: xr.Dataset) -> dict[str, str]:
    return {
        "model": "The model",
        "last_12_months": "The last 12 months",
        "autoregression": "An autoregression",
        "constant": f"A constant {record.attrs['constant']:g}%",
        "survey": "Professional forecasters",
    }


def track_record(record: xr.Dataset) -> Figure:
    """Forecasts a year ahead against their outcomes, and every forecaster's errors."""
    figure, (path, errors) = panels(1, 2, width=10, height=4.2, width_ratios=[2, 1])
    names, year = forecaster_names(record), record.sel(horizon=12)
    due = year["origin"].values.astype("datetime64[M]") + 12
    mean, sd = (year[name].sel(forecaster="model").values for name in ("forecast", "sd"))
    half = ndtri(0.95) * sd
    path.fill_between(due, mean - half, mean + half, color=COLOURS[0], alpha=0.22, linewidth=0)
    path.plot(due, mean, "-", color=COLOURS[0], lw=1.1, label="Forecast a year before, 90% band")
    path.plot(due, year["outcome"], "-", color="black", lw=1.1, label="Outcome")
    path.set_title("Inflation over 12 months, %")
    path.legend(fontsize=8, frameon=False, loc="upper left")
    month_axis(path)
    places, rmse = np.arange(record.sizes["horizon"]), record["rmse"]
    for k, name in enumerate(record["forecaster"].values):
        errors.bar(places + 0.2 * (k - 1.5), rmse[k], 0.18, color=COLOURS[k], label=names[name])
    errors.set_xticks(places, record["horizon"].values)
    errors.set(title="Root mean squared error, points a year", xlabel="Months ahead")
    errors.set_ylim(0, 1.4 * float(rmse.max()))
    errors.legend(fontsize=8, frameon=False)
    return finish(figure, "Has the model forecast well?", record)


def policy_effects(results: Mapping[str, xr.Dataset]) -> Figure:
    """The rate, GDP and prices after a tightening, with a line for each set of priors."""
    titles = {"rate": "Interest rate, points a year", "gdp": "GDP, %", "price": "Prices, %"}
    titles = {key: title for key, title in titles.items() if key in results["baseline"]}
    figure, axes = panels(1, len(titles), width=10)
    for panel, (key, title) in zip(axes, titles.items(), strict=True):
        for name, result in results.items():
            label, width = plain(name.replace("_", " ").capitalize()), 1.1 + (name == "baseline")
            panel.plot(result["horizon"], result[key], label=label, linewidth=width)
        panel.set(title=title, xlabel="Months after the shock")
    axes[0].legend(fontsize=8, frameon=False)
    return finish(figure, "How the effect of a tightening depends on the priors", *results.values())
