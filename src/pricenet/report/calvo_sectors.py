"""One Calvo result in full: the sectoral figures, rankings and policies."""

import pandas as pd
import xarray as xr

from pricenet.exhibits import Exhibits
from pricenet.plots import calvo as plots
from pricenet.plots.calvo_sectors import rank_correlations, sensitivities

_TOP = 20

# Each ranking: its name, the paper's table, its column, its title and its caption.
_RANKINGS = (
    (
        "spillover",
        "1",
        "Spillover",
        "Sectors whose shocks spill over most to the CPI",
        "CPI inflation on impact for 1% of the sector's own, less its consumption share.",
    ),
    (
        "shock_half_life",
        "2",
        "Half-life of CPI inflation",
        "Sectors whose shocks leave the most persistent inflation",
        "Months, after a fall in the sector's productivity.",
    ),
    (
        "money_impact",
        "F.1",
        "Inflation on impact",
        "Sectors whose prices answer money first",
        "Percent a month, when CPI inflation is 1% on impact.",
    ),
    (
        "money_half_life",
        "F.2",
        "Half-life of own inflation",
        "Sectors whose prices answer money longest",
        "Months, after a monetary expansion.",
    ),
)


def describe(economy: str, counterfactual: str, result: xr.Dataset) -> Exhibits:
    """The paper's Figures 3 to 5, its tables, and the sensitivities."""
    exhibits, sectors = Exhibits("calvo", economy, counterfactual), by_sector(result)
    if not result["cir"] > 0:
        exhibits.warning(f"In {economy}, {counterfactual}, no sticky price reaches households.")
        return exhibits
    _figures(exhibits, result)
    for name, number, column, title, caption in _RANKINGS:
        top = sectors.nlargest(_TOP, column)[["Name", column]].dropna()
        exhibits.table(name, top, title, f"{caption} The paper's Table {number}.", result)
    slowest = sectors.nsmallest(_TOP, "Adjusted frequency").dropna(subset="Eigenvalue")
    exhibits.table(
        "eigenvalues",
        slowest[["Name", "Rate", "Adjusted frequency", "Eigenvalue"]],
        "The slowest eigenvalues, beside the stickiest sectors",
        "Per month, and paired by rank. The paper's Table 3.",
        result,
    )
    exhibits.table(
        "sensitivity",
        sectors.filter(regex="Name|^Drop|^Flexible").sort_values("Flexible, derivative"),
        "Each sector's part in monetary non-neutrality",
        "Percent change in the cumulative response of GDP to money, on dropping the sector or "
        "making its price flexible. Exact values are computed for the largest.",
        result,
    )
    return exhibits


def by_sector(result: xr.Dataset) -> pd.DataFrame:
    """Every sectoral statistic that a table shows."""
    columns = {
        "Name": result["sector_name"],
        "Spillover": result["shock_spillover"],
        "Half-life of CPI inflation": result["shock_half_life"],
        "Inflation on impact": result["sector_inflation"].isel(month=0) * plots.paper_scale(result),
        "Half-life of own inflation": result["sector_half_life"],
        "Rate": result["repricing_rate"],
        "Adjusted frequency": result["expansion_adjusted_frequency"],
        "Eigenvalue": result["expansion_eigenvalue"],
    }
    for change in result["change"].values:
        for key, kind in (("sensitivity_slope", "derivative"), ("sensitivity_exact", "exact")):
            percent = 100 * result[key].sel(change=change) / result["cir"]
            columns[f"{change.capitalize()}, {kind}"] = percent
    index = pd.Index(result["sector"].values, name="Sector")
    return pd.DataFrame({name: data.values for name, data in columns.items()}, index).round(12)


def _figures(exhibits: Exhibits, result: xr.Dataset) -> None:
    duration = 1 / result.attrs["shock_decay_rate"]
    unsolved = result.attrs["unsolved"].splitlines()
    on_taylor = [line for line in unsolved if line.startswith("Taylor")]
    on_policy = [line for line in unsolved if line not in on_taylor]
    for name, draw, sentences in (
        (
            "sector_inflation",
            plots.sector_inflation,
            ["Every price ends equally higher, so those that start fast end soon (Figure 3)."],
        ),
        (
            "rank_correlations",
            rank_correlations,
            ["Each dot is a sector, and rank 1 is the largest (Figure 4)."],
        ),
        (
            "policies",
            plots.policies,
            [f"Shocks last {duration:g} months on average (Figure 5).", *on_policy],
        ),
        (
            "extensions",
            plots.regimes,
            ["The Taylor rule's shock is a fading rate cut that sums to 1%.", *on_taylor],
        ),
        (
            "sensitivity",
            sensitivities,
            ["The derivative is extrapolated to the whole change."],
        ),
    ):
        exhibits.figure(name, draw(result), " ".join(sentences), result)
