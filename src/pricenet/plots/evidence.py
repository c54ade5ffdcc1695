"""Figures of how fast sectoral prices respond."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from pricenet.plots.rows import legend_above
from pricenet.plots.style import COLOURS, GREY, finish, panels

SPECIFICATIONS = {
    "first_pass": "None (first pass)",
    "taylor": "Taylor rule",
    "inputs": "Inputs",
    "labour": "Sectoral labour",
    "taylor_inputs": "Taylor rule, inputs",
    "taylor_labour": "Taylor rule, sectoral labour",
    "inputs_labour": "Inputs, sectoral labour",
    "all": "All three",
    "all_common_labour": "All, but one labour market",
    "all_firm_labour": "All, with firm-specific labour",
}
_MARKERS = ("o", "^")
_SPEED = "Speed (months 0-5 over 19-24)"


def plot_favar(result: xr.Dataset) -> Figure:
    """Responses to both parts of inflation, their speeds, and how prices and quantities comove."""
    figure, axes = panels(2, 2)
    axes[1].sharey(axes[0])
    for k, source in enumerate(result["source"].values):
        part = result.sel(source=source)
        _responses(axes[k], -part["response"], COLOURS[k])
        axes[k].set(title=f"Innovation to the {source} part", ylabel="Price (first move = -1)")
        style = {"color": COLOURS[k], "marker": _MARKERS[k], "s": 18, "label": source.capitalize()}
        axes[2].scatter(part["frequency"], part["speed"], **style)
        axes[3].scatter(part["frequency"], part["comovement"], **style)
    axes[2].set(ylabel=_SPEED, ylim=(0, None))
    axes[3].set(ylabel="Correlation with consumption growth", ylim=(-1.05, 1.05))
    axes[3].axhline(0, color=GREY, linewidth=0.8)
    for panel in axes[2:]:
        panel.set_xlabel("Monthly frequency of price changes")
        legend_above(panel, 2)
    return finish(figure, "Sectoral prices in the FAVAR", result)


def plot_ingredients(result: xr.Dataset) -> Figure:
    """Each specification's speeds, and the responses of the model with every ingredient."""
    figure, (speeds, responses) = panels(1, 2, height=4.2, width_ratios=(3, 2))
    rows = np.arange(result.sizes["specification"])
    for k, source in enumerate(result["source"].values):
        speed = result["speed"].sel(source=source)
        place, label = rows + 0.3 * k - 0.15, f"{source.capitalize()} shock"
        speeds.hlines(place, *speed.quantile([0.1, 0.9], "sector"), color=COLOURS[k], linewidth=1)
        speeds.scatter(
            speed.mean("sector"), place, color=COLOURS[k], marker=_MARKERS[k], label=label
        )
        response = result["response"].sel(specification="all", source=source)
        scaled = -response / response.isel(horizon=0)
        responses.plot(result["horizon"], scaled.mean("sector"), label=label)
    speeds.set_yticks(rows, [SPECIFICATIONS[name] for name in result["specification"].values])
    speeds.set(title="By ingredients", xlabel=_SPEED, xlim=(0, None), ylim=(len(rows) - 0.4, -1.4))
    speeds.legend(fontsize=8, ncols=2, loc="upper center", frameon=False)
    responses.set(title="With all three", xlabel="Months", ylabel="Mean price (first move = -1)")
    responses.legend(fontsize=8)
    title = f"What sets the speed of prices, with {result.sizes['sector']} sectors"
    return finish(figure, title, result)


def _responses(panel: Axes, response: xr.DataArray, colour: str) -> None:
    months = response["horizon"].values
    paths = [np.column_stack([months, path]) for path in response.transpose("sector", ...).values]
    panel.add_collection(LineCollection(paths, color=colour, linewidth=0.7, alpha=0.5))
    panel.plot(months, response.mean("sector"), color="black", linewidth=2, label="Mean of sectors")
    panel.set_xlabel("Months")
    panel.legend(fontsize=8, loc="lower left")
