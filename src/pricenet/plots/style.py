"""The one style of all figures. Nothing here changes Matplotlib's global settings."""

import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pricenet.labels import marks_of

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
LINES = ("-", "--", "-.", ":", (0, (5, 1)), (0, (3, 1, 1, 1, 1, 1)), (0, (1, 3)))
GREY = "#767676"
MARK_COLOUR = "#8A3B00"
DIVERGING = "RdBu_r"

_CHARACTERS_PER_INCH = 16


def panels(
    rows: int = 1, columns: int = 1, *, width: float = 9.0, height: float | None = None, **grid: Any
) -> tuple[Figure, np.ndarray]:
    """A figure and its axes, as a flat array. Sizes are in inches; `grid` goes to `subplots`."""
    figure = Figure(figsize=(width, height or 1.0 + 2.7 * rows), layout="constrained")
    axes = figure.subplots(rows, columns, squeeze=False, **grid).ravel()
    for panel in axes:
        panel.set_prop_cycle(color=COLOURS, linestyle=LINES)
        panel.spines[["top", "right"]].set_visible(False)
        panel.grid(color="#E8E8E8", linewidth=0.6)
        panel.set_axisbelow(True)
        panel.tick_params(labelsize=8)
    return figure, axes


def finish(figure: Figure, title: str, *sources: Any) -> Figure:
    """Add the title, and a footnote on whatever in `sources` is simulated or a stand-in."""
    for panel in figure.axes:
        panel.title.set_fontsize(min(10, float(panel.title.get_fontsize())))
        panel.xaxis.label.set_fontsize(9)
        panel.yaxis.label.set_fontsize(9)
    figure.set_label(title)
    figure.suptitle(plain(title), fontsize=12, fontweight="bold")
    if marks := marks_of(*sources):
        note = textwrap.fill(str(marks), int(figure.get_figwidth() * _CHARACTERS_PER_INCH))
        figure.supxlabel(plain(note), fontsize=7.5, color=MARK_COLOUR, x=0.01, ha="left")
    return figure


def glance() -> tuple[Figure, Axes]:
    """A small figure for the report's first screen, and its one panel."""
    figure, (panel,) = panels(width=5.6, height=2.25)
    return figure, panel


def finish_glance(figure: Figure, units: str, *sources: Any, note: str = "") -> Figure:
    """Add the units and the legend. The footnote is brief, as the page lists the marks in full."""
    panel, marks = figure.axes[0], marks_of(*sources)
    panel.set_title(units, fontsize=8.5, loc="left", pad=3)
    panel.xaxis.label.set_fontsize(8)
    panel.legend(fontsize=7.5, frameon=False, loc="upper left", bbox_to_anchor=(1, 1.05))
    notes = ["Simulated data." * bool(marks.simulated), "Uses stand-ins." * bool(marks.stand_ins)]
    if text := textwrap.fill(" ".join(filter(None, [*notes, note])), 118):
        figure.supxlabel(plain(text), fontsize=6.3, color=MARK_COLOUR, x=0.01, ha="left")
    return figure


def plain(text: object, width: int | None = None) -> str:
    """A user's text as a label: never read as mathematics, and cut to `width` characters."""
    label = str(text)
    if width is not None and len(label) > width:
        label = label[: width - 1].rstrip() + "…"
    # Legends skip labels that start with an underscore.
    return ("\u200b" if label.startswith("_") else "") + label.replace("$", r"\$")
