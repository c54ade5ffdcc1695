"""Figures of the panel local projections: the paper's Figures 1, 9 to 12, and 14 to 19."""

import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from pricenet.plots.style import COLOURS, GREY, LINES, finish, panels

_SHOCKS = {"productivity": ("Productivity", "%"), "money": ("Monetary easing", " pp")}
# The NBER's peaks and troughs, as (year, month).
_RECESSIONS = (
    ((1969, 12), (1970, 11)),
    ((1973, 11), (1975, 3)),
    ((1980, 1), (1980, 7)),
    ((1981, 7), (1982, 11)),
    ((1990, 7), (1991, 3)),
    ((2001, 3), (2001, 11)),
    ((2007, 12), (2009, 6)),
    ((2020, 2), (2020, 4)),
)


def fullest(result: xr.Dataset, shock: str, form: str) -> xr.Dataset:
    """The estimates with the full controls, or the short ones if those reach more horizons."""
    case = result.sel(shock=shock, form=form)
    return case.isel(controls=case["response"].notnull().sum(["horizon", "size"]).values.argmax())


def plot_linear(result: xr.Dataset) -> Figure:
    """The response to a unit shock, under both sets of controls."""
    figure, axes = panels(1, result.sizes["shock"])
    for panel, shock in zip(axes, result["shock"].values, strict=True):
        for at, controls in enumerate(result["controls"].values):
            case = result.sel(shock=shock, form="linear", controls=controls, size=1)
            _band(panel, case, at, f"{controls.capitalize()} controls, {_sample(case)}")
        if "true_response" in result:
            truth = result["true_response"].sel(shock=shock)
            panel.plot(result["horizon"], truth, color="black", linestyle=":", label="True")
        name, unit = _SHOCKS[shock]
        _label(panel, f"{name}, +1{unit}", result)
    return finish(figure, f"Linear response of {result.attrs['measure']}", result)


def plot_sign_and_size(result: xr.Dataset) -> Figure:
    """Responses to shocks of either sign and two sizes, and tests of the non-linear terms."""
    figure, axes = panels(result.sizes["shock"], 3, width=10.5)
    for row, shock in zip(axes.reshape(-1, 3), result["shock"].values, strict=True):
        case, (name, unit) = fullest(result, shock, "sign_size"), _SHOCKS[shock]
        for panel, sign, kind in ((row[0], 1, "expansions"), (row[1], -1, "contractions")):
            for at, size in enumerate((sign, 3 * sign)):
                _band(panel, case.sel(size=size), at, f"{size:+d}{unit}")
            _label(panel, f"{name.removesuffix(' easing')} {kind}", result)
        for term in ("sign", "size"):
            row[2].plot(case["horizon"], case["p_value"].sel(term=term), marker="o", label=term)
        _label(
            row[2],
            f"{case['controls'].item().capitalize()} controls, {_sample(case)}",
            result,
            0.05,
        )
        row[2].set(ylabel="p-value of the term", ylim=(0, 1))
    return finish(figure, f"Sign and size effects on {result.attrs['measure']}", result)


def plot_history(result: xr.Dataset) -> Figure:
    """The share of inputs in all industries' cost, with US recessions shaded (Figure 1)."""
    figure, (panel,) = panels(width=7)
    panel.plot(result["year"] + 0.5, result["aggregate_intensity"], marker=".")
    panel.set(xlim=panel.get_xlim(), xlabel="Year", ylabel="Inputs over inputs and labour")
    for ends in _RECESSIONS:
        peak, trough = (year + (month - 0.5) / 12 for year, month in ends)
        panel.axvspan(peak, trough, color=GREY, alpha=0.2, linewidth=0)
    return finish(figure, "The share of inputs in cost", result)


def plot_groups(result: xr.Dataset) -> Figure:
    """Each broad group's response to a large shock of either sign (Figures 14 to 19)."""
    figure, axes = panels(result.sizes["shock"], 2, sharex=True, sharey="row")
    for row, shock in zip(axes.reshape(-1, 2), result["shock"].values, strict=True):
        name, unit = _SHOCKS[shock]
        for panel, size in zip(row, (3, -3), strict=True):
            for line in result["group_response"].sel(shock=shock, size=size):
                panel.plot(result["horizon"], line, label=line["group"].item())
            panel.axhline(0, color=GREY, linewidth=0.8, linestyle="-")
            panel.set_title(f"{name}, {size:+d}{unit}")
        row[0].set_ylabel("Input intensity")
    for panel in axes[-2:]:
        panel.set_xlabel("Years after the shock")
    axes[1].legend(fontsize=8, frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    return finish(figure, "Input intensity in six broad groups of sectors", result)


def _band(panel: Axes, case: xr.Dataset, at: int, label: str) -> None:
    horizon, colour = case["horizon"], COLOURS[at]
    panel.fill_between(horizon, case["lower"], case["upper"], color=colour, alpha=0.14, linewidth=0)
    panel.plot(
        horizon, case["response"], color=colour, linestyle=LINES[at], marker=".", label=label
    )


def _label(panel: Axes, title: str, result: xr.Dataset, reference: float = 0) -> None:
    panel.axhline(reference, color=GREY, linewidth=0.8, linestyle="-")
    panel.set(
        title=title, xlabel="Years after the shock", ylabel=result.attrs["measure"].capitalize()
    )
    panel.xaxis.set_major_locator(MaxNLocator(integer=True))
    panel.legend(fontsize=8, frameon=False)


def _sample(case: xr.Dataset) -> str:
    impact = case.isel(horizon=0)
    if impact["response"].isnull().all():
        return "too few years"
    return f"{impact['first_year'].item():.0f}-{impact['last_year'].item():.0f}"
