"""Priors against posteriors, with a row for each shock."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from scipy.ndimage import gaussian_filter1d

from pricenet.estimation.problem import drawn_vectors
from pricenet.plots.rows import label_rows, rows_height
from pricenet.plots.style import COLOURS, finish, panels

MOST_SHOCKS = 120

_STYLES = {"prior": ("#C8C8C8", 1.0), "posterior": (COLOURS[0], 0.85)}
_BINS = 60


def prior_and_posterior(posterior: xr.DataTree) -> Figure:
    """Densities scaled to one height, and the truth if the data are simulated."""
    names = posterior["summary"].to_dataset()["parameter"].values
    draws = {
        group: drawn_vectors(posterior, group).reshape(-1, len(names))
        for group in _STYLES
    }
    data = posterior["observed_data"].to_dataset()
    truth = data["truth"].values if "truth" in data else None
    count = (len(names) - 2) // 2
    shocks = np.arange(min(count, MOST_SHOCKS))
    height = rows_height(len(shocks), 0.22 if count < 50 else 0.14)
    figure, axes = panels(2, 2, height=height + 1.3, height_ratios=[0.6, height - 1.6])
    contents = [
        (np.array([0]), "Response to inflation, phi_pi"),
        (np.array([1]), "Response to consumption, phi_c"),
        (2 + shocks, "Persistence, rho"),
        (2 + count + shocks, "Standard deviation of innovations, sigma"),
    ]
    for panel, (chosen, title) in zip(axes, contents, strict=True):
        in_logs = panel is axes[-1]
        for group, (colour, alpha) in _STYLES.items():
            _ridges(panel, draws[group][:, chosen], in_logs, colour, alpha)
        if truth is not None:
            panel.plot(truth[chosen], np.arange(len(chosen)), "|", color=COLOURS[1], mew=1.6, ms=9)
        panel.set(title=title, xscale="log" if in_logs else "linear")
        panel.autoscale_view()
        panel.minorticks_off()
        labels = [name.removeprefix("rho_") for name in names[chosen]] if panel is axes[2] else []
        label_rows(panel, labels, len(chosen))
    keys: list[Patch | Line2D] = [
        Patch(color=colour, label=group.capitalize()) for group, (colour, _) in _STYLES.items()
    ]
    if truth is not None:
        keys.append(Line2D([], [], ls="", marker="|", mew=1.6, color=COLOURS[1], label="Truth"))
    axes[1].legend(handles=keys, loc="upper right", fontsize=7, frameon=False, borderpad=0)
    return finish(figure, "Priors and posteriors", posterior)


def _ridges(panel: Axes, draws: np.ndarray, in_logs: bool, colour: str, alpha: float) -> None:
    outlines = []
    for row, values in enumerate(np.log(draws.T) if in_logs else draws.T):
        low, high = np.quantile(values, [0.001, 0.999])
        counts, edges = np.histogram(values, _BINS, (low, high))
        density = gaussian_filter1d(counts.astype(float), 1.2)
        x = np.r_[edges[0], (edges[1:] + edges[:-1]) / 2, edges[-1]]
        y = row + 0.45 - 0.9 * np.pad(density / density.max(), 1)
        outlines.append(np.column_stack([np.exp(x) if in_logs else x, y]))
    panel.add_collection(PolyCollection(outlines, color=colour, alpha=alpha, linewidth=0.4))
