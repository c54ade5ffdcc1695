"""Priors against posteriors, with a row for each parameter."""

import numpy as np
import xarray as xr
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from scipy.ndimage import gaussian_filter1d

from pricenet.estimation.problem import drawn_vectors
from pricenet.plots.chains import parameter_panels
from pricenet.plots.rows import legend_above
from pricenet.plots.style import COLOURS, finish

_STYLES = {"prior": ("#C8C8C8", 1.0), "posterior": (COLOURS[0], 0.85)}
_BINS = 60


def prior_and_posterior(posterior: xr.DataTree) -> Figure:
    """Densities scaled to one height, and the truth if the data are simulated.

    Each row spans its own parameter's range, in logs for a standard deviation.
    """
    summary = posterior["summary"].to_dataset()
    names = summary["parameter"].values
    units = [posterior["posterior"][name.partition("[")[0]].attrs["units"] for name in names]
    in_logs = np.array(units) == "logs"

    def on_axis(values: np.ndarray) -> np.ndarray:
        return np.log(values, out=values.astype(float), where=in_logs)

    draws = {g: on_axis(drawn_vectors(posterior, g).reshape(-1, len(names))) for g in _STYLES}
    ends = np.concatenate(
        [np.quantile(values, [0.002, 0.998], axis=0) for values in draws.values()]
    )
    low, span = ends.min(axis=0), np.ptp(ends, axis=0)
    data = posterior["observed_data"].to_dataset()
    truth = data["truth"].to_series().reindex(names).to_numpy() if "truth" in data else None
    figure, columns = parameter_panels(posterior)
    for panel, chosen in columns:
        for group, (colour, alpha) in _STYLES.items():
            placed = ((draws[group] - low) / span)[:, chosen]
            outlines = [_ridge(row, values) for row, values in enumerate(placed.T)]
            panel.add_collection(PolyCollection(outlines, color=colour, alpha=alpha, linewidth=0.4))
        if truth is not None:
            placed = ((on_axis(truth) - low) / span)[chosen]
            panel.plot(placed, np.arange(len(chosen)), "|", color=COLOURS[1], mew=1.6, ms=9)
        for row, median in enumerate(summary["median"].values[chosen]):
            panel.text(1.02, row, f"{median:.3g}", va="center", size=7, color=COLOURS[0])
        panel.set(xlim=(0, 1.28), xticks=[], xlabel="Low to high, and the posterior median")
    keys: list[Patch | Line2D] = [
        Patch(color=colour, label=group.capitalize()) for group, (colour, _) in _STYLES.items()
    ]
    if truth is not None:
        keys.append(Line2D([], [], ls="", marker="|", mew=1.6, color=COLOURS[1], label="Truth"))
    legend_above(panel, len(keys), handles=keys)
    return finish(figure, "Priors and posteriors", posterior)


def _ridge(row: int, values: np.ndarray) -> np.ndarray:
    low, high = np.quantile(values, [0.002, 0.998])
    counts, edges = np.histogram(values, _BINS, (low, high))
    density = gaussian_filter1d(counts.astype(float), 1.2)
    x = np.r_[edges[0], (edges[1:] + edges[:-1]) / 2, edges[-1]]
    return np.column_stack([x, row + 0.45 - 0.9 * np.pad(density / density.max(), 1)])
