"""Aggregate and sectoral responses under Calvo pricing: the paper's Figures 2, 3 and 5."""

from collections.abc import Mapping

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from pricenet.plots.style import finish, finish_glance, glance, panels, plain

__all__ = ["counterfactuals"]

POLICIES = {
    "money": "Fixed nominal GDP",
    "cpi": "Stable CPI",
    "gdp_gap": "No GDP gap",
    "price_index": "Stable chosen index",
}
REGIMES = {"finite_frisch": "Finite Frisch elasticity", "taylor": "Taylor rule"}


def paper_scale(result: xr.Dataset) -> float:
    """The money that raises inflation by one unit on impact; NaN if no price is sticky."""
    impact = float(result["impact_inflation"])
    return 1 / impact if impact > 0 else np.nan


def label(result: xr.Dataset, code: str, width: int = 44) -> str:
    """A sector's name, fit for a figure."""
    return plain(result["sector_name"].sel(sector=code).item(), width)


def counterfactuals(results: Mapping[str, xr.Dataset]) -> Figure:
    """Inflation and GDP after a monetary expansion, as in the paper's Figure 2.

    Args:
        results: those of `pricenet.calvo.impulse_response` to money, by the label of their line.

    Returns:
        A Matplotlib figure, in percent: per 1% of money, and per 1% of inflation on impact.
    """
    figure, axes = panels(2, 2, sharex=True)
    for name, result in results.items():
        shown = _early(result, 60)
        for pair, scale in ((axes[:2], 1.0), (axes[2:], paper_scale(result))):
            pair[0].plot(shown["month"], scale * shown["inflation"], label=plain(name, 40))
            pair[1].plot(shown["month"], scale * shown["gdp"])
    for pair, shock in (
        (axes[:2], "1% more money"),
        (axes[2:], "scaled to 1% inflation on impact"),
    ):
        pair[0].set(title=f"Inflation, {shock}", ylabel="% a month")
        pair[1].set(title=f"GDP, {shock}", ylabel="%")
    for panel in axes[2:]:
        panel.set_xlabel("Months")
    axes[0].legend(fontsize=8, frameon=False, ncols=1 + len(results) // 12)
    return finish(figure, "A monetary expansion, by counterfactual", *results.values())


def at_a_glance(baseline: xr.Dataset, no_network: xr.Dataset) -> Figure:
    """GDP after 1% more money, with and without the network."""
    figure, panel = glance()
    for text, result in (("With the network", baseline), ("Without", no_network)):
        shown = _early(result, 48)
        panel.plot(shown["month"], shown["gdp"], label=text)
    panel.set(xlabel="Months after the shock", xticks=range(0, 49, 12), xmargin=0)
    return finish_glance(figure, "GDP after 1% more money, %", baseline)


def against_baseline(name: str, result: xr.Dataset, baseline: xr.Dataset) -> Figure:
    """One counterfactual's inflation and GDP beside the baseline's, per 1% of money."""
    figure, (left, right) = panels(1, 2)
    for text, shown in (("baseline", _early(baseline, 60)), (name, _early(result, 60))):
        left.plot(shown["month"], shown["inflation"], label=plain(text, 40))
        right.plot(shown["month"], shown["gdp"])
    left.set(title="Inflation", xlabel="Months", ylabel="% a month")
    right.set(title="GDP", xlabel="Months", ylabel="%")
    left.legend(fontsize=8, frameon=False)
    return finish(figure, f"A monetary expansion under {name}", result, baseline)


def sector_inflation(result: xr.Dataset) -> Figure:
    """Figure 3: sectors from the quickest response to the slowest, and the CPI."""
    shown, scale = _early(result, 36), paper_scale(result)
    impact = shown["sector_inflation"].isel(month=0)
    ranked = impact.sortby(impact, ascending=False)["sector"].values
    spread = ranked[np.linspace(0, len(ranked) - 1, 4).round().astype(int)]
    figure, (panel,) = panels(height=4.4)
    for code in list(dict.fromkeys([*result["shocked"].values, *spread]))[:6]:
        path = scale * shown["sector_inflation"].sel(sector=code)
        panel.plot(shown["month"], path, label=label(result, code, 60))
    panel.plot(shown["month"], scale * shown["inflation"], "k-", linewidth=2.5, label="CPI")
    panel.set(xlabel="Months", ylabel="% a month, for 1% CPI inflation on impact")
    panel.legend(fontsize=8, frameon=False)
    return finish(figure, "Sectoral inflation after a monetary expansion", result)


def policies(
    result: xr.Dataset, title: str = "A sector's productivity falls, under each policy"
) -> Figure:
    """Figure 5: a row for each shocked sector, and a line for each policy."""
    shown, codes = _early(result, 36), result["shocked"].values
    figure, axes = panels(len(codes), 3, width=10, sharex=True)
    columns = {
        "policy_inflation": "CPI inflation, % a month",
        "policy_gdp_gap": "GDP gap, %",
        "policy_own_inflation": "Its own inflation, % a month",
    }
    for row, code in zip(axes.reshape(-1, 3), codes, strict=True):
        own = float(result["policy_own_inflation"].sel(policy="money", shocked=code, month=0))
        size = "1% own inflation on impact" if own > 0 else "productivity 1% lower"
        for panel, (key, heading) in zip(row, columns.items(), strict=True):
            for policy in result["policy"].values:
                path = shown[key].sel(policy=policy, shocked=code) / (own if own > 0 else 1)
                name = POLICIES[policy] + " (not feasible)" * bool(path.isnull().all())
                panel.plot(shown["month"], path, label=name)
            panel.set_title(heading)
        row[0].set_ylabel(f"{label(result, code, 28)}\n({size})")
        row[2].legend(fontsize=8, frameon=False)
    for panel in axes[-3:]:
        panel.set_xlabel("Months")
    return finish(figure, title, result)


def regimes(result: xr.Dataset) -> Figure:
    """Section 5's extensions beside the main model."""
    shown = _early(result, 48)
    figure, axes = panels(1, 2)
    for panel, key in zip(axes, ("inflation", "gdp"), strict=True):
        panel.plot(shown["month"], shown[key], label="Main model")
        for regime, name in REGIMES.items():
            panel.plot(shown["month"], shown[f"regime_{key}"].sel(regime=regime), label=name)
    axes[0].set(title="Inflation", xlabel="Months", ylabel="% a month")
    axes[1].set(title="GDP", xlabel="Months", ylabel="%")
    axes[0].legend(fontsize=8, frameon=False)
    return finish(figure, "A 1% monetary expansion in the extended models", result)


def _early(result: xr.Dataset, months: int) -> xr.Dataset:
    return result.sel(month=slice(months))
