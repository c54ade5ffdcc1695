"""An economy's input-output matrix."""

import numpy as np
import xarray as xr
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from pricenet.plots.style import finish, panels, plain

_MOST_LABELS = 70
_SMALLEST = 1e-4


def heat_map(economy: xr.Dataset) -> Figure:
    """Input shares on a log scale; those below 0.01% are white."""
    share, n = economy["input_share"].values, economy.sizes["sector"]
    figure, (panel,) = panels(width=9.5, height=8.8 if n > 15 else 5.5)
    image = panel.imshow(
        np.ma.masked_less(share, _SMALLEST),
        norm=LogNorm(_SMALLEST, 1),
        cmap="Blues",  # it fades into the white of absent links
        interpolation="nearest",
    )
    ticks = np.arange(0, n, -(-n // _MOST_LABELS))
    names = [plain(name, 26) for name in economy["sector_name"].values[ticks]]
    size = 6 if len(ticks) > 40 else 8
    panel.set_xticks(ticks, names, rotation=90, fontsize=size)
    panel.set_yticks(ticks, names, fontsize=size)
    panel.set(xlabel="Supplier", ylabel="Buyer")
    panel.grid(False)
    figure.colorbar(image, label="Share of the buyer's cost", shrink=0.6)
    return finish(figure, "Who buys from whom", economy)
