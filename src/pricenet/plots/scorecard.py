"""The papers' headline claims, ours against theirs."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from pricenet.plots.style import COLOURS, GREY, finish, panels, plain
from pricenet.report import verdicts

_WIDEST = 4
_MARKERS = {
    "Reproduced": ((verdicts.REPRODUCED,), "o", COLOURS[0]),
    "On a fitted input": ((verdicts.FITTED_AGREES, verdicts.FITTED_DIFFERS), "s", COLOURS[2]),
    "Differs": ((verdicts.EXPLAINED, verdicts.UNEXPLAINED), "D", COLOURS[1]),
}


def plot_headlines(claims: pd.DataFrame) -> Figure:
    """A row a claim, under its paper. `claims` is by paper, with the columns of `compare`."""
    starts = ~claims.index.duplicated()
    rows = np.arange(len(claims)) + starts.cumsum()
    figure, (panel,) = panels(width=10, height=1.5 + 0.22 * (rows[-1] + 1))
    panel.axvspan(0.95, 1.05, color="#E8E8E8", linewidth=0)
    panel.axvline(1, color=GREY, linewidth=0.8, linestyle="-")
    ratio = (claims["ours"] / claims["published"]).clip(1 / _WIDEST, _WIDEST)
    for label, (among, marker, colour) in _MARKERS.items():
        if (chosen := claims["verdict"].isin(among).to_numpy()).any():
            panel.scatter(
                ratio[chosen], rows[chosen], marker=marker, color=colour, label=label, zorder=3
            )
    place = {"transform": panel.get_yaxis_transform(), "va": "center", "size": 8}
    for row, first, claim in zip(rows, starts, claims.itertuples(), strict=True):
        if first:
            panel.text(-0.02, row - 1, plain(claim.Index), ha="right", weight="bold", **place)
        panel.text(-0.02, row, plain(claim.headline), ha="right", **place)
        panel.text(1.02, row, f"{claim.ours:.3g} against {claim.published:g}", **place)
    panel.set(xscale="log", xlim=(0.9 / _WIDEST, _WIDEST / 0.9), ylim=(rows[-1] + 0.7, -0.3))
    panel.set_xticks(
        [1 / _WIDEST, 0.5, 1, 2, _WIDEST], ["1/4 or less", "1/2", "1", "2", "4 or more"]
    )
    panel.set(yticks=[], xlabel="Ours over the paper's")
    panel.minorticks_off()
    panel.legend(fontsize=8, frameon=False, ncols=3, loc="lower center", bbox_to_anchor=(0.5, 1))
    return finish(figure, "The papers' headline claims: ours against theirs")
