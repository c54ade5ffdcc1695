"""Exhibits of the endogenous-network model, and its values for the scorecard."""

from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from pricenet.data.tables import read_table
from pricenet.exhibits import Exhibits
from pricenet.plots import formation as plots
from pricenet.plots.formation_examples import plot_example_baselines, plot_example_large_shocks
from pricenet.report.subjects import FORMATION_ECONOMY

_FEWEST_ABSENT = 0.05


def formation_exhibits(
    result: xr.Dataset, published: str | Path, economy: str, counterfactual: str
) -> Exhibits:
    """Everything to show of one `experiments` result."""
    exhibits = Exhibits("formation", economy, counterfactual)
    values = paper_values(result)
    if not (caveat := _too_dense(result)):
        _findings(exhibits, result, economy)
    comparable = (economy, counterfactual) == (FORMATION_ECONOMY, "baseline")
    _comparison(exhibits, result, values, published, comparable)
    if comparable:
        _score(exhibits, result, values)
    figures = {
        "networks": (
            plots.plot_networks,
            "Unweighted means over sectors, less the steady state's. A past money shock has "
            "run its course while prices stood still. The paper's Figures 6 and 13.",
        ),
        "small_shocks": (
            plots.plot_small_shocks,
            "The shock is too small to change a link, so it meets the baseline's own path of "
            "networks. The paper's Figure 7.",
        ),
        "large_shocks": (
            plots.plot_large_shocks,
            "Above one, the choice of suppliers amplifies the shock. The paper's Figure 8.",
        ),
        "margins": (
            plots.plot_margins,
            "The data do not pin down the margin; the grey line is the one used. Monthly "
            "repricing probabilities are converted to annual ones, or read literally as annual.",
        ),
    }
    for name, (plot, caption) in figures.items():
        exhibits.figure(name, plot(result), caption + caveat, result)
    columns = {
        "extra_suppliers_by_margin": "Extra suppliers, productivity +1%",
        "boom_vs_slump_by_margin": "Peak GDP, boom over slump",
        "gdp_vs_fixed_by_margin": "Money +8%, over a fixed network",
    }
    table = result[list(columns)].to_dataframe(["reading", "margin"]).rename(columns=columns)
    exhibits.table(
        "margins",
        table.rename_axis(["Frequencies", "Mean margin"]),
        "Headline results by margin",
        "The same draws of the links' margins, scaled to each mean.",
        result,
    )
    return exhibits


def paper_values(result: xr.Dataset) -> dict[str, float]:
    """Our counterpart of each number in sections 4.2 and 4.3, by its scorecard id."""
    values = {
        "sectors": result["producer"].sum(),
        **{n: result[n] for n in ("discount", "productivity_persistence", "money_persistence")},
        "years": result.sizes["year"],
    }
    for name in ("suppliers", "intensity"):
        for percent in (1, 3, -1, -3):
            by_shock = result[f"extra_{name}"]
            values[f"{name}_productivity{percent:+}"] = by_shock.sel(productivity=percent / 100)
        for percent in (2, 6, -2, -6):
            on_impact = result[f"{name}_path_past_money"].sel(year=0)
            values[f"{name}_money{percent:+}"] = on_impact.sel(past_money=percent / 100)
    slump, normal, boom = result["peak_vs_lowest"].sel(productivity=[-0.03, 0, 0.03]).values
    values["boom_vs_slump"] = 100 * (boom - slump)
    values["boom_asymmetry"] = (boom - normal) / (normal - slump) if normal != slump else np.nan
    values["loose_vs_tight"] = 100 * (result["peak_vs_lowest_past_money"][-1] - 1)
    for percent in (2, 8, -4, -8):
        values[f"vs_fixed{percent:+}"] = 100 * (result["gdp_vs_fixed"].sel(money=percent / 100) - 1)
    return {f"gh_{name}": float(value) for name, value in values.items()}  # type: ignore[arg-type]


def _findings(exhibits: Exhibits, result: xr.Dataset, economy: str) -> None:
    rise, fall = result["extra_suppliers"].sel(productivity=[0.01, -0.01]).values
    text = (
        f"In {economy}, a 1% rise in productivity adds {rise:.2g} suppliers to the mean sector, "
        f"and a 1% fall removes {abs(fall):.2g}."
    )
    boom, large = result["peak_vs_lowest"][-1].item(), result["gdp_vs_fixed"][-1].item()
    if np.isfinite([boom, large]).all():
        text += (
            f" A small monetary shock moves GDP {boom:.2f} times as much in a boom as in a slump, "
            f"and an 8% expansion {large:.3f} times as much as on a fixed network."
        )
    if fitted := result.attrs.get("fitted_to"):
        text += f" The links' margins are fitted to {fitted}."
    else:
        text += " These numbers depend on a margin that no data pin down."
    exhibits.finding(text, result)


def _too_dense(result: xr.Dataset) -> str:
    """A caveat for an economy in which firms have almost no links left to form."""
    producers = result["producer"].values
    absent = result["absent_suppliers"].values[producers].sum()
    present = result["steady_suppliers"].values[producers].sum()
    if absent >= _FEWEST_ABSENT * present:
        return ""
    return (
        f" Here {present:,} of {present + absent:,} possible links already exist, so firms can cut "
        "links but have few to form, and the findings leave this economy out. "
        "`formation.min_share` counts tiny flows as absent links."
    )


def _score(exhibits: Exhibits, result: xr.Dataset, values: dict[str, float]) -> None:
    fitted = result.attrs.get("fitted_to", "")
    for key, value in values.items():
        exhibits.score(key, value, fitted=fitted and f"the links' margins, to {fitted}")


def _comparison(
    exhibits: Exhibits,
    result: xr.Dataset,
    values: dict[str, float],
    published: str | Path,
    comparable: bool,
) -> None:
    paper = read_table(published, required=["id", "where", "quantity", "published"])
    paper = paper.select([key in values for key in paper.text("id")])
    table = pd.DataFrame(
        {
            "Quantity": paper.text("quantity"),
            "Ours": [values[key] for key in paper.text("id")],
            "Paper": paper.numbers("published"),
        }
    )
    caption = "The paper has 389 US sectors in 2007, and its own link productivities."
    if not comparable:
        caption += (
            f" Only {FORMATION_ECONOMY} is comparable: the paper's values here are for scale."
        )
    exhibits.table("beside_paper", table, "Our values beside Ghassibe's (2024)", caption, result)


def example_exhibits(examples: xr.Dataset) -> Exhibits:
    """The two-sector examples, which need no data."""
    exhibits = Exhibits("formation")
    exhibits.figure(
        "two_sector_baselines",
        plot_example_baselines(examples),
        "Arrows run from supplier to buyer. Productivity rises along the top row, and money along "
        "the bottom one, in logs. Responses are per unit of money. The paper's Figures 2 and 3.",
    )
    exhibits.figure(
        "two_sector_large_shocks",
        plot_example_large_shocks(examples),
        "Each link that forms steepens the response, and each that breaks flattens it. "
        "The paper's Figure 4.",
    )
    links = examples["link"].sum(["buyer", "supplier"]).to_series()
    for (varied, level), count in links.items():
        exhibits.score(f"gh_links_{varied}_{level}", count)
    gain = examples["large_shock_gdp"] - examples["large_shock_gdp_fixed"]
    unchanged = gain.sel(direction="expansion") < 1e-12
    exhibits.score("gh_first_link_shock", examples["shock"][unchanged].max())
    return exhibits
