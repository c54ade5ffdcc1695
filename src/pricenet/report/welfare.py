"""The welfare stage's part of the report."""

from collections.abc import Mapping, Sequence

import numpy as np
import xarray as xr

from pricenet.errors import InputError, listing
from pricenet.exhibits import Exhibits
from pricenet.labels import marks_of
from pricenet.plots import welfare as plots
from pricenet.plots.welfare_sector import firm_view
from pricenet.report import welfare_tables as tables
from pricenet.report.subjects import WELFARE_ECONOMY
from pricenet.report.welfare_scores import scores
from pricenet.welfare.solution import solve_sector

# The paper's figure number, the variants drawn, and the title.
_COMPARISONS = {
    "one_sector": (1, ("baseline", "one_sector"), "The network economy against one sector"),
    "no_network": (3, ("no_network", "one_sector"), "Many sectors with no network, against one"),
    "no_drift": (4, ("baseline", "no_drift"), "With and without productivity drift"),
    "calvo": (6, ("baseline", "calvo"), "The baseline against pure Calvo pricing"),
    "menu_cost": (7, ("baseline", "menu_cost"), "The baseline against pure menu costs"),
}
_DECOMPOSITIONS = {
    "no_drift": (5, "Sources of the cost with no productivity drift"),
    "one_sector_menu_cost": (9, "Sources of the cost in one sector with a pure menu cost"),
}


def welfare_exhibits(
    economy: str, results: Mapping[str, xr.Dataset], variants: xr.Dataset, show: Sequence[str]
) -> Exhibits:
    """`results` are by counterfactual. `show` names the sectors to draw; if none, the costliest."""
    exhibits, result = Exhibits("welfare", economy), results["baseline"]
    _findings(exhibits, result, variants)
    _costs(exhibits, results)
    _variants(exhibits, variants)
    _sectors(exhibits, result, show, f"welfare.show_sectors.{economy}")
    if economy == WELFARE_ECONOMY:
        _appendix(exhibits, result, variants)
    for key, value in scores(economy, result, variants).items():
        exhibits.score(key, value)
    return exhibits


def _findings(exhibits: Exhibits, result: xr.Dataset, variants: xr.Dataset) -> None:
    rate = float(result["focus_inflation"])
    cost, high = result["cost"].sel(inflation=[rate, 8]).values.tolist()
    if np.isfinite(cost):
        flat = float(variants["cost"].sel(variant="no_network", inflation=rate))
        exhibits.finding(
            f"Against stable prices, {rate:g}% inflation costs {cost:.3f}% of consumption "
            f"({flat:.3f}% with no network), and 8% inflation costs "
            f"{high:.3f}%.",
            result,
        )
        text = f"{rate:g}% a year costs {cost:.2f}% of consumption, and 8% costs {high:.2f}%."
        exhibits.answer("cost", plots.at_a_glance(variants), text, result)
        text = "Rough: rests on stand-ins" if marks_of(result).stand_ins else "Calibrated only"
        exhibits.trust("cost", text, "sensitivity")
    if np.isfinite(optimum := float(result["optimal_inflation"])) and np.isfinite(cost) and cost:
        elasticity = 100 * result["sensitivity"].sum("sector") / cost
        moment = abs(elasticity).idxmax().item()
        exhibits.finding(
            f"The cost is least at {optimum:.1f}% inflation. At {rate:g}% the pricing moment that "
            f"matters most is the {plots.MOMENTS[moment].lower()}: making it 1% larger changes the "
            f"cost by {float(elasticity.sel(moment=moment)):+.1f}%.",
            result,
        )
    if missed := result["sector"].values[result["reason"].values != ""].tolist():
        exhibits.warning(
            f"The menu-cost model cannot match the kurtosis of sector {listing(missed)}. "
            "The table of the calibration says what was done instead."
        )
    if ambiguous := result["sector"].values[~result["identified"].values].tolist():
        exhibits.warning(
            f"Several menu costs fit the moments of sector {listing(ambiguous)}. "
            "The calibration with the most free price changes is used."
        )
    for reason in filter(None, dict.fromkeys(variants["reason"].values)):
        names = variants["variant"].values[variants["reason"].values == reason]
        exhibits.warning(f"Welfare variant {listing(names)}: {reason}")


def _costs(exhibits: Exhibits, results: Mapping[str, xr.Dataset]) -> None:
    result = results["baseline"]
    exhibits.figure(
        "sources",
        plots.cost_by_source(result),
        "Output lost to price dispersion, and labour spent on changing prices (the paper's "
        "Figure 2). The cost is least where inflation offsets the trend in firms' costs.",
        result,
    )
    exhibits.table(
        "costs",
        tables.costs(result),
        "Cost of inflation",
        "In percent of consumption (the paper's Tables 2 and 9).",
        result,
    )
    if len(results) > 1:
        caption = "Sectors whose moments a counterfactual changes are calibrated again."
        figure = plots.counterfactual_costs(results)
        exhibits.figure("counterfactuals", figure, caption, *results.values())
        exhibits.table(
            "counterfactuals",
            tables.counterfactuals(results),
            "Cost of inflation by counterfactual",
            "Costs are in percent of consumption, and inflation in percent a year.",
            *results.values(),
        )
    exhibits.figure(
        "sensitivity",
        plots.moment_sensitivity(result),
        "One moment is raised by 1% of its value in every sector, and the model calibrated again.",
        result,
    )


def _variants(exhibits: Exhibits, variants: xr.Dataset) -> None:
    for name, (number, lines, title) in _COMPARISONS.items():
        caption = f"The paper's Figure {number}. Each variant has its own calibration."
        figure = plots.variant_costs(variants, lines, title)
        exhibits.figure(f"variant_{name}", figure, caption, variants)
    for name, (number, title) in _DECOMPOSITIONS.items():
        figure = plots.cost_by_source(variants.sel(variant=name), title)
        exhibits.figure(f"sources_{name}", figure, f"The paper's Figure {number}.", variants)
    title = "Cost of sticky prices"
    exhibits.figure(
        "against_flexible_prices",
        plots.variant_costs(variants, ("baseline", "one_sector"), title, "cost_vs_flexible"),
        "The paper's Figure 8. Firms' own shocks make sticky prices costly at any inflation rate.",
        variants,
    )
    exhibits.table(
        "variants",
        tables.variant_costs(variants),
        "Cost of inflation by variant",
        "In percent of consumption (the paper's Tables 1, 4, 5 and 8).",
        variants,
    )
    exhibits.table(
        "percentiles",
        tables.percentiles(variants.sel(variant="baseline")),
        "Price changes as inflation rises",
        "Percentiles across the sticky sectors (the paper's Tables 3 and A.1).",
        variants,
    )


def _appendix(exhibits: Exhibits, result: xr.Dataset, variants: xr.Dataset) -> None:
    caption = "The paper's Figure A.3."
    exhibits.figure("weights", plots.weights(result), caption, result)
    caption = "One sector with the paper's median moments. Its Figures A.7, A.8 and A.9, in order."
    exhibits.figure("published_sector", plots.published_sector(variants), caption)


def _sectors(exhibits: Exhibits, result: xr.Dataset, show: Sequence[str], key: str) -> None:
    caption = "Each sector's term in Theorem 1, which is proportional to its Domar weight."
    exhibits.figure("sectors", plots.costliest_sectors(result), caption, result)
    table = tables.calibration(result)
    caption = "Targets and monthly parameters, with the costliest sector first."
    exhibits.table("calibration", table, "Calibration of menu costs", caption, result)
    banded = table.index[table["Regime"].isin(["calvo_plus", "menu_cost"])]
    for number, code in enumerate(show or banded[:1], start=1):
        try:
            figure = firm_view(solve_sector(result, code))
        except InputError as error:
            raise InputError(f"{key}: {error}") from error
        caption = "Firms wait for a free price change inside the band, and pay at its edges."
        exhibits.figure(f"firm_{number}", figure, caption, result)
