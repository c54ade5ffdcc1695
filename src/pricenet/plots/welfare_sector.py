"""The four-panel view of one sector's firms."""

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from pricenet.plots.style import COLOURS, GREY, finish, panels

__all__ = ["firm_view"]

_GAP = "Price gap, logs"


def firm_view(solution: xr.Dataset) -> Figure:
    """Value, gaps, price changes and waiting time, in one sector.

    Args:
        solution: from `pricenet.welfare.solve_firm` or `solve_sector`.

    Returns:
        A Matplotlib figure, against price gaps and changes in logs.
    """
    figure, (value, gaps, changes, wait) = panels(2, 2, height=6)
    reset = float(solution["reset_gap"])
    edges = [float(solution[name]) for name in ("lower_edge", "upper_edge")]
    for panel, name, title, label in (
        (value, "value", "Value of the firm", "Months of sales"),
        (gaps, "gap_density", "Distribution of price gaps", "Density"),
        (wait, "months_to_change", "Time to the next price change", "Months"),
    ):
        panel.plot(solution["gap"], solution[name])
        panel.axvline(reset, color=COLOURS[1], linestyle="--", linewidth=1, label="Reset point")
        for k, edge in enumerate(filter(np.isfinite, edges)):
            panel.axvline(edge, color=GREY, linestyle=":", label="Edge" if k == 0 else None)
        panel.set(title=title, xlabel=_GAP, ylabel=label)
    value.legend(fontsize=8, loc="lower center", framealpha=1, edgecolor="none")
    wait.set_ylim(0, 1.1 * float(solution["months_to_change"].max()))

    changes.plot(solution["price_change"], solution["free_change_density"])
    for edge, name in zip(edges, ("share_paid_rises", "share_paid_cuts"), strict=True):
        if np.isfinite(edge):
            changes.plot(reset - edge, 0, "o", color=COLOURS[1], clip_on=False, zorder=3)
            changes.annotate(
                f"{float(solution[name]):.1%}\npaid",
                (reset - edge, 0),
                xytext=(0, 9),
                textcoords="offset points",
                ha="center",
                fontsize=8,
                color=COLOURS[1],
            )
    changes.margins(x=0.1)
    changes.set_ylim(bottom=0)
    changes.set(
        title="Distribution of price changes",
        xlabel="Price change, logs",
        ylabel="Density of free changes",
    )
    name = solution["sector_name"].item()[:60] if "sector_name" in solution.coords else "A firm"
    return finish(figure, f"{name} at {float(solution['inflation']):g}% inflation", solution)
