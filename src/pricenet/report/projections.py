"""Exhibits of the panel local projections, and their values for the scorecard."""

import numpy as np
import pandas as pd
import xarray as xr

from pricenet.exhibits import Exhibits
from pricenet.labels import marks_of
from pricenet.plots.projections import (
    fullest,
    plot_groups,
    plot_history,
    plot_linear,
    plot_sign_and_size,
)
from pricenet.report.subjects import PROJECTIONS_PANEL

_SHOCKS = {"productivity": "a 1% rise in productivity", "money": "an easing of one point"}


def projection_exhibits(result: xr.Dataset, name: str) -> Exhibits:
    """Everything to show of one `network_cyclicality` result."""
    exhibits = Exhibits("projections", name)
    aggregates = result.attrs["aggregates"]
    controls = (
        "Short controls are a trend and lags of the outcome and the shock. Full ones add a lead "
        f"of the shock{aggregates and f', and lagged aggregates ({aggregates})'}. The 95% bands "
        "allow for shocks common to all units, but are too narrow in samples of few years."
    )
    if series := result.attrs.get("productivity_series"):
        controls += f" Productivity is Fernald's {series} series, and his other one differs."
    if _chosen(result, name):
        controls += " This one was chosen because it gives the paper's response."
    exhibits.figure("linear", plot_linear(result), f"The paper's equation (20). {controls}", result)
    exhibits.figure(
        "sign_and_size",
        plot_sign_and_size(result),
        "The paper's equation (21). A response to a shock beyond the sample's largest, which the "
        "table of samples gives, is an extrapolation.",
        result,
    )
    exhibits.table("samples", _samples(result), "Samples of the projections", controls, result)
    if "aggregate_intensity" in result:
        caption = "Private industries together, with US recessions shaded. The paper's Figure 1."
        exhibits.figure("history", plot_history(result), caption, result)
    if "group_response" in result and result["group_response"].notnull().any():
        caption = (
            "Equation (21) with the full controls, as in the paper's Appendix D.1. The groups' "
            "members are model-labelled. Their bands are in the result file, and are wide."
        )
        exhibits.figure("groups", plot_groups(result), caption, result)
    if result.attrs["warning"]:
        exhibits.warning(f"{name}: {result.attrs['warning']}")
    if not marks_of(result).simulated:
        for shock in result["shock"].values:
            _finding(exhibits, result, name, shock)
        if name == PROJECTIONS_PANEL:
            _score(exhibits, result)
    return exhibits


def _chosen(result: xr.Dataset, name: str) -> bool:
    return (name, result.attrs.get("productivity_series")) == (PROJECTIONS_PANEL, "unadjusted")


def _samples(result: xr.Dataset) -> pd.DataFrame:
    columns = {
        "first_year": "First year",
        "last_year": "Last year",
        "observations": "Observations",
        "degrees_of_freedom": "Degrees of freedom",
        "largest_shock": "Largest shock",
    }
    impact = result[list(columns)].sel(horizon=0, drop=True)
    table = impact.to_dataframe(["shock", "controls", "form"]).rename(columns=columns)
    return table.rename_axis(["Shock", "Controls", "Form"])


def _finding(exhibits: Exhibits, result: xr.Dataset, name: str, shock: str) -> None:
    case = fullest(result, shock, "linear").sel(size=1)
    if case["response"].isnull().all():
        return
    series = result.attrs.get("productivity_series")
    peak = case.isel(horizon=np.nanargmax(np.abs(case["response"].values)))
    response, lower, upper, first, last = (
        peak[key].item() for key in ("response", "lower", "upper", "first_year", "last_year")
    )
    exhibits.finding(
        f"In {name}, the largest response of {result.attrs['measure']} to {_SHOCKS[shock]} is "
        f"{response:+.2g}, in year {peak['horizon'].item()} (95% band {lower:.2g} to {upper:.2g}, "
        f"from the shocks of {first:.0f} to {last:.0f}). On impact it is "
        f"{case['response'][0].item():+.2g}."
        + f" This is with Fernald's {series} series."
        * bool(series and shock == "productivity"),
        result,
    )


def _score(exhibits: Exhibits, result: xr.Dataset) -> None:
    """The paper reports the peak after an expansion, and the trough after a contraction."""
    for shock in result["shock"].values:
        linear = fullest(result, shock, "linear")["response"].sel(size=1)
        values = {"_peak": linear.max(), "_peak_year": linear.idxmax()}
        response = fullest(result, shock, "sign_size")["response"]
        for size, extreme in ((1, "max"), (3, "max"), (-3, "min")):
            values[f"{size:+}"] = getattr(response.sel(size=size), extreme)()
        chosen = shock == "productivity" and _chosen(result, PROJECTIONS_PANEL)
        fitted = "the choice of the unadjusted productivity series, to Figure 9a" * chosen
        for key, value in values.items():
            exhibits.score(f"gh_lp_{shock}{key}", value, fitted=fitted)
