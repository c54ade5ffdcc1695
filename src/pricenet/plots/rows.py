"""Panels with a labelled row for each of many things, which cost far less than an axes each."""

from collections.abc import Collection
from typing import Any

from matplotlib.axes import Axes

from pricenet.plots.style import plain


def rows_height(count: int, inches_a_row: float = 0.2) -> float:
    """A figure's height, with room for its titles."""
    return 1.6 + inches_a_row * max(count, 8)


def label_rows(
    panel: Axes, labels: Collection[object], rows: int | None = None, width: int = 30
) -> None:
    """Put row i at y = i, from the top. Plain text is much faster to draw than ticks."""
    panel.set(ylim=((rows or len(labels)) - 0.4, -0.6), yticks=[])
    place = panel.get_yaxis_transform()
    for row, label in enumerate(labels):
        panel.text(
            -0.015, row, plain(label, width), transform=place, ha="right", va="center", size=7
        )


def legend_above(panel: Axes, columns: int, **options: Any) -> None:
    """A legend that ends at the panel's top right corner, and may be wider than the panel."""
    panel.set_title(" ")  # keeps the room for it
    place: dict[str, Any] = {"loc": "lower right", "bbox_to_anchor": (1, 1), "borderaxespad": 0}
    panel.legend(ncols=columns, fontsize=8, frameon=False, **place, **options).set_in_layout(False)
