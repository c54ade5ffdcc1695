"""The figures of Afrouzi and Bhattarai's Appendix F that the main text has no form of."""

import xarray as xr
from matplotlib.figure import Figure

from pricenet.plots import calvo
from pricenet.plots.style import COLOURS, GREY, finish, panels

REGIMES = {"money": "Main model"} | calvo.REGIMES
ABLATIONS = {
    "baseline": "Baseline",
    "no_network": "No network",
    "same_frequency": "Same frequency",
    "no_network_same_frequency": "No network, same frequency",
}


def eigenvalues(result: xr.Dataset) -> Figure:
    """Figure F.1: the eigenvalues against those of the disconnected economy."""
    figure, (panel,) = panels(width=6, height=4.6)
    adjusted = result["expansion_adjusted_frequency"]
    ends = [adjusted.min(), adjusted.max()]
    panel.plot(ends, ends, color=GREY, linewidth=0.8)
    panel.scatter(adjusted, result["expansion_eigenvalue"], s=12, color=COLOURS[0], zorder=3)
    panel.set(xlabel="Adjusted frequency, per month", ylabel="Eigenvalue, per month")
    return finish(figure, "Exact and approximate eigenvalues", result)


def regimes(appendix: xr.Dataset) -> Figure:
    """A row a regime: inflation and GDP in the four economies, and two sectors' inflation."""
    shown = appendix.sel(month=slice(48))
    figure, axes = panels(len(REGIMES), 3, width=11, sharex=True, sharey="col")
    for row, (regime, name) in zip(axes.reshape(-1, 3), REGIMES.items(), strict=True):
        case = shown.sel(regime=regime)
        for ablation, text in ABLATIONS.items():
            row[0].plot(case["month"], case["inflation"].sel(ablation=ablation), label=text)
            row[1].plot(case["month"], case["gdp"].sel(ablation=ablation))
        for code, colour in zip(case["shocked"].values, COLOURS[4:], strict=False):
            path = case["sector_inflation"].sel(sector=code)
            row[2].plot(case["month"], path, color=colour, label=calvo.label(case, code, 36))
        row[0].set_ylabel(name)
    titles = ("Inflation, % a month", "GDP, %", "Sectors' inflation in the baseline")
    for top, bottom, title in zip(axes[:3], axes[-3:], titles, strict=True):
        top.set_title(title)
        bottom.set_xlabel("Months")
    for panel in axes[:3:2]:
        panel.legend(fontsize=8, frameon=False)
    return finish(figure, "What amplifies a monetary expansion, by regime", appendix)
