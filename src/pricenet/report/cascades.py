"""Tables, figures and findings of the cascades model."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import xarray as xr

from pricenet.exhibits import Exhibits
from pricenet.plots import cascades as plots
from pricenet.plots import cascades_sectors as sector_plots
from pricenet.report.cascades_scores import PAPERS_ECONOMY, PAPERS_REPRICING, scores


def cascade_exhibits(
    name: str,
    economy: xr.Dataset,
    studies: Mapping[str, xr.Dataset],
    scenarios: Mapping[tuple[str, ...], xr.Dataset],
) -> Exhibits:
    """An economy's studies by name, and its transitions by scenario and counterfactual."""
    exhibits = Exhibits("cascades", name)
    for study in studies.values():
        if unsolved := study.attrs.get("unsolved", "").splitlines():
            more = f" So are {len(unsolved) - 1} more shocks." * (len(unsolved) > 1)
            exhibits.warning(f"In {name}: {unsolved[0]} It is left out of the figures.{more}")
    if "sizes" in studies:
        _sizes(exhibits, name, studies["sizes"])
    if "sectors" in studies:
        _sectors(exhibits, name, studies["sectors"])
    if "extensions" in studies:
        _extensions(exhibits, studies["extensions"])
    if scenarios:
        _scenarios(exhibits, scenarios)
    if name == PAPERS_ECONOMY:
        for key, value in scores(economy, studies).items():
            exhibits.score(key, value)
    return exhibits


def example_exhibits(result: xr.Dataset) -> Exhibits:
    """The paper's section 3.3."""
    exhibits = Exhibits("cascades")
    caption = (
        "The share of prices changed in the month of the shock, averaged over sectors of equal "
        "size. Productivity decays at 0.9 a month; money is permanent."
    )
    exhibits.figure("examples", plots.example_economies(result), caption, result)
    return exhibits


def _sizes(exhibits: Exhibits, name: str, sweep: xr.Dataset) -> None:
    captions = {
        plots.impact_by_size: "Responses in the month of a permanent money shock, or of a shock "
        "to all producers' productivity that decays at 0.9. Flexible prices count as changed.",
        plots.network_components: "Impact inflation with the network less that without, split "
        "into the size of price changes (Calvo), their number (extensive) and who makes them "
        "(selection). The price index adds a second-order term.",
        plots.phillips_curves: "Each point is one money shock. A curve bends back where so many "
        "firms reprice that a larger shock moves output less.",
    }
    for plot, caption in captions.items():
        exhibits.figure(plot.__name__, plot(sweep), caption, sweep)

    rows = []
    for shock, size, label in (("money", 0.1, "money +10%"), ("tfp", -0.1, "productivity -10%")):
        if size not in sweep["size"] or sweep["gdp"].sel(shock=shock, size=size).isnull().any():
            continue
        impact = 100 * sweep[["frequency", "inflation", "gdp"]].sel(shock=shock, size=size)
        for variant in sweep["variant"].values:
            cell = impact.sel(variant=variant)
            row = {
                "Shock": label,
                "Variant": plots.VARIANTS[variant],
                "Inflation, points": float(cell.inflation),
                "GDP, %": float(cell.gdp),
                "Prices changed, %": float(cell.frequency),
            }
            if name == PAPERS_ECONOMY:
                row["In the paper, %"] = PAPERS_REPRICING.get((shock, variant), np.nan)
            rows.append(row)
        linked, alone = impact.frequency.sel(variant=["baseline", "no_network"]).values
        effect = "amplifies" if linked > alone else "dampens"
        exhibits.finding(
            f"In {name}, the network {effect if abs(linked - alone) >= 0.5 else 'barely changes'} "
            f"repricing after {label}: {linked:.0f}% of prices change at once, against "
            f"{alone:.0f}% without it and {float(sweep.steady_frequency):.0%} in a normal month.",
            sweep,
        )
    if rows:
        title, caption = "Impact of large shocks", "In the month of the shock."
        exhibits.table("large_shocks", pd.DataFrame(rows), title, caption, sweep)
    calibration = pd.DataFrame(
        {
            "Sector": sweep["sector"].values,
            "Name": sweep["sector_name"].values,
            "SD of price changes": sweep["sd"].values,
            "SD of firm-level shocks": sweep["sigma"].values,
            "Menu cost, % of a month's costs": 100 * sweep["menu_cost"].values,
        }
    )
    caption = "Each sector matches its frequency and standard deviation. Blank if flexible."
    exhibits.table("calibration", calibration, "Calibrated menu costs", caption, sweep)


def _sectors(exhibits: Exhibits, name: str, result: xr.Dataset) -> None:
    captions = {
        sector_plots.sector_responses: "Up to 24 sectors, from the highest customer centrality "
        "(top) to the lowest.",
        sector_plots.against_customer_centrality: "After +10% money and -5% productivity, holding "
        "fixed a sector's markup, suppliers' markups and pricing moments. Size dependence is the "
        "root of the price response per unit of shock, less that for a shock of 0.1%.",
        sector_plots.sectoral_shocks: "The sectors whose own shock raises repricing most; that "
        "rise against the supplier Herfindahl, holding fixed supplier centrality and pricing "
        "moments; and inflation outside the commodity sectors shown.",
    }
    for plot, caption in captions.items():
        exhibits.figure(plot.__name__, plot(result), caption, result)
    linked, alone = (result.sel(variant=variant) for variant in ("baseline", "no_network"))
    table = pd.DataFrame(
        {
            "Sector": result["sector"].values,
            "Name": result["sector_name"].values,
            "Supplier Herfindahl": result["supplier_herfindahl"].values,
            "Rise in repricing, points": 100 * linked["caused_repricing"].values,
            "Of which in other sectors": 100 * linked["spillover"].values,
            "Without the network": 100 * alone["caused_repricing"].values,
            "Inflation, points": 100 * linked["caused_inflation"].values,
        }
    )
    table = table.dropna().sort_values("Rise in repricing, points", ascending=False)
    caption = "The whole economy's impact response to a fall of 20% in one sector's productivity."
    exhibits.table("sectoral_shock_effects", table, "Shocks to single sectors", caption, result)
    _, first, _, rise, _, without, _ = table.iloc[0]
    exhibits.finding(
        f"In {name}, the sector whose 20% fall in productivity sets off the most repricing is "
        f"{first}: {rise:.1f} points, against {without:.1f} without the network.",
        result,
    )


def _extensions(exhibits: Exhibits, result: xr.Dataset) -> None:
    caption = (
        "Above, three quarters of steady-state price changes are free. Below, the elasticity of "
        "substitution between sectors is 0.001 in both consumption and production."
    )
    exhibits.figure("extensions", plots.extensions_by_size(result), caption, result)
    caption = (
        "Above, a shock of -500 basis points a year to the rule. Below, productivity is 5% lower "
        "for one month."
    )
    exhibits.figure("taylor_rule", plots.taylor_paths(result), caption, result)


def _scenarios(exhibits: Exhibits, scenarios: Mapping[tuple[str, ...], xr.Dataset]) -> None:
    for name in dict.fromkeys(scenario for scenario, _ in scenarios):
        runs = {key[1]: result for key, result in scenarios.items() if key[0] == name}
        caption = "Perfect-foresight paths from the steady state, by counterfactual."
        exhibits.figure(
            f"scenario_{name}", plots.scenario_paths(name, runs), caption, *runs.values()
        )
    table = pd.DataFrame(
        {
            "Scenario": scenario,
            "Counterfactual": counterfactual,
            "Impact inflation, points": 100 * float(result["inflation"][0]),
            "Price level at its furthest, %": _furthest(result["price_level"]),
            "12-month inflation at its furthest, %": _furthest(result["annual_inflation"]),
            "Impact GDP, %": 100 * float(result["gdp"][0]),
            "Cumulative GDP, % of a month's": 100 * float(result["gdp"].sum()),
            "Prices changed on impact, %": 100 * float(result["frequency"][0]),
            "In a normal month, %": 100 * float(result["steady_frequency"]),
        }
        for (scenario, counterfactual), result in scenarios.items()
    )
    caption = "Prices and inflation are above trend, and impact inflation is monthly. "
    caption += "Cumulative GDP is summed over the horizon."
    exhibits.table("scenarios", table, "Scenarios", caption, *scenarios.values())


def _furthest(path: xr.DataArray) -> float:
    """The value that is furthest from zero."""
    return float(path.values[np.abs(path.values).argmax()])
