"""Traces and ranks of the sampler's runs, with a row for each parameter."""

from collections.abc import Iterator

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from pricenet.economy.economy import Economy
from pricenet.estimation.problem import drawn_vectors
from pricenet.plots.rows import label_rows, legend_above, rows_height
from pricenet.plots.style import COLOURS, finish, panels

MOST_PARAMETERS = 240

_POINTS = 120
_BINS = 10
_ROWS = 42


def traces(posterior: xr.DataTree) -> Figure:
    """Thinned draws of every run. Each row spans its own parameter's range."""
    figure, columns = _columns(posterior)
    for panel, chains in columns:
        runs, length, rows = chains.shape
        steps = np.unique(np.linspace(0, length - 1, _POINTS).astype(int))
        shown = chains[:, steps]
        low, span = shown.min(axis=(0, 1)), np.ptp(shown, axis=(0, 1))
        height = np.arange(rows) + 0.45 - 0.9 * (shown - low) / np.where(span > 0, span, 1)
        for run in range(runs):
            lines = np.stack(np.broadcast_arrays(steps, height[run].T), axis=-1)
            panel.add_collection(LineCollection(list(lines), color=_colour(run), linewidth=0.3))
        panel.set(xlim=(0, length - 1), xlabel="Draw")
        panel.locator_params("x", nbins=4)
    return finish(figure, "Traces of the independent runs", posterior)


def ranks(posterior: xr.DataTree) -> Figure:
    """Each run's histogram of its draws' ranks among all draws, flat if the runs agree."""
    figure, columns = _columns(posterior)
    for panel, chains in columns:
        runs, length, rows = chains.shape
        order = chains.reshape(-1, rows).argsort(axis=0, kind="stable").argsort(axis=0)
        bins = (order * _BINS // (runs * length)).reshape(chains.shape)
        edges = np.repeat(np.linspace(0.05, 0.95, _BINS + 1), 2)
        for run in range(runs):
            counts = np.array([np.bincount(row, minlength=_BINS) for row in bins[run].T])
            tops = np.pad(np.repeat(counts * _BINS / length, 2, axis=1), ((0, 0), (1, 1)))
            height = np.arange(rows)[:, None] + 0.4 - 0.5 * np.minimum(tops, 1.9)
            outlines = np.stack(np.broadcast_arrays(run + edges, height), axis=-1)
            panel.add_collection(PolyCollection(list(outlines), color=_colour(run), linewidth=0))
        panel.hlines(np.arange(rows) - 0.1, 0, runs, color="black", linewidth=0.3)
        panel.set(xlim=(0, runs), xticks=[], xlabel="Rank, low to high in each run")
    return finish(figure, "Ranks of each run's draws among all runs", posterior)


def parameter_panels(posterior: xr.DataTree) -> tuple[Figure, list[tuple[Axes, np.ndarray]]]:
    """Panels with a labelled row for each parameter, each with its parameters' places."""
    r_hat, names = posterior["summary"].to_dataset()["r_hat"].values, parameter_labels(posterior)
    worst_first = np.argsort(-np.nan_to_num(r_hat, nan=np.inf), kind="stable")
    shown = np.sort(worst_first[:MOST_PARAMETERS])
    columns = np.array_split(shown, min(len(shown), np.clip(-(-len(shown) // _ROWS), 2, 4)))
    height = rows_height(len(columns[0]), 0.26 if len(columns) == 2 else 0.2)
    figure, axes = panels(1, len(columns), width=max(9, 4 * len(columns)), height=height)
    for panel, chosen in zip(axes, columns, strict=True):
        label_rows(panel, [names[k] for k in chosen], len(columns[0]), 40)
        panel.grid(False)
    return figure, list(zip(axes, columns, strict=True))


def parameter_labels(posterior: xr.DataTree) -> list[str]:
    """Each parameter's name, with its sector's in place of the code."""
    economy = Economy.from_dataset(posterior["constant_data"].to_dataset())
    sectors = dict(zip(economy.sectors, economy.names, strict=True))
    parts = (
        str(entry).partition("[") for entry in posterior["summary"].to_dataset()["parameter"].values
    )
    return [f"{name}, {sectors[code[:-1]]}" if code else name for name, _, code in parts]


def _columns(posterior: xr.DataTree) -> tuple[Figure, Iterator[tuple[Axes, np.ndarray]]]:
    """Labelled panels, each with its (runs, draws, rows) of the posterior."""
    chains, (figure, columns) = drawn_vectors(posterior), parameter_panels(posterior)
    runs = range(min(len(chains), len(COLOURS)))
    keys = [Line2D([], [], color=_colour(run), label=f"Run {run + 1}") for run in runs]
    legend_above(columns[-1][0], len(keys), handles=keys)
    return figure, ((panel, chains[..., chosen]) for panel, chosen in columns)


def _colour(run: int) -> str:
    return COLOURS[run % len(COLOURS)]
