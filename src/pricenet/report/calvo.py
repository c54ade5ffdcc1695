"""The comparison of an economy's counterfactuals under Calvo pricing."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import xarray as xr

from pricenet.exhibits import Exhibits
from pricenet.plots.calvo import against_baseline, at_a_glance, counterfactuals, paper_scale
from pricenet.report.calvo_scores import scores
from pricenet.report.subjects import CALVO_ECONOMY

_SCALED_CIR = "Cumulative GDP, paper's scaling"
_RATIO = "Baseline over this"
_SCALED_RATIO = "Baseline over this, paper's scaling"
_FRISCH, _TAYLOR = "Cumulative GDP, finite Frisch", "Cumulative GDP, Taylor rule"
_HALF_LIFE = "Half-life of inflation"


def compare(economy: str, results: Mapping[str, xr.Dataset]) -> Exhibits:
    """`results` is by counterfactual, and includes the baseline."""
    exhibits, table = Exhibits("calvo", economy), comparison(results)
    exhibits.figure(
        "counterfactuals",
        counterfactuals(results),
        "Above, the same permanent rise in money. Below, as in Afrouzi and Bhattarai's Figure 2, "
        "each economy gets the rise that gives it 1% inflation on impact.",
        *results.values(),
    )
    exhibits.table(
        "counterfactuals",
        table,
        "Monetary non-neutrality, by counterfactual",
        "Per 1% of money, or per 1% of inflation on impact in the paper's scaling. Cumulative GDP "
        "is in percent times months, and half-lives in months. Inflation leaves out the jump of "
        "any flexible prices.",
        *results.values(),
    )
    baseline = table.loc["baseline"]
    if baseline["Cumulative GDP"] > 0:
        text = (
            f"In {economy}, 1% more money raises GDP by a cumulative "
            f"{baseline['Cumulative GDP']:.1f}% of a month's output, and inflation halves in "
            f"{baseline[_HALF_LIFE]:.1f} months."
        )
        if "no_network" in results and np.isfinite(ratio := table.at["no_network", _RATIO]):
            text += f" The GDP response is {ratio:.2f} times that without the network."
            _answer(exhibits, table, results)
        exhibits.finding(text, results["baseline"])
    for name in table.index.drop("baseline"):
        _contrast(exhibits.under(name), name, table, results)
    if economy == CALVO_ECONOMY:
        for key, value in scores(results).items():
            exhibits.score(key, value)
    return exhibits


def _answer(exhibits: Exhibits, table: pd.DataFrame, results: Mapping[str, xr.Dataset]) -> None:
    """The network's effect, and its range over the main model and the extended ones."""
    cumulative = table[["Cumulative GDP", _FRISCH, _TAYLOR]]
    ratios = cumulative.loc["baseline"] / cumulative.loc["no_network"]
    figure = at_a_glance(results["baseline"], results["no_network"])
    text = f"It multiplies the total effect of money on GDP by {ratios.iloc[0]:.1f}."
    exhibits.answer("network", figure, text, results["baseline"])
    text = f"Calibrated only; {ratios.min():.1f} to {ratios.max():.1f} under other assumptions"
    exhibits.trust("network", text, "counterfactuals")


def _contrast(
    exhibits: Exhibits, name: str, table: pd.DataFrame, results: Mapping[str, xr.Dataset]
) -> None:
    """What the report shows when its reader chooses the counterfactual `name`."""
    ours, baseline = table.loc[name], table.loc["baseline"]
    exhibits.finding(
        f"Under {name}, the cumulative GDP response is {ours['Cumulative GDP']:.1f}% against "
        f"{baseline['Cumulative GDP']:.1f}%, inflation on impact is "
        f"{ours['Impact inflation']:.3f}% "
        f"a month against {baseline['Impact inflation']:.3f}%, and it halves in "
        f"{ours[_HALF_LIFE]:.1f} months against {baseline[_HALF_LIFE]:.1f}.",
        results[name],
    )
    exhibits.figure(
        f"against_baseline_{name}",
        against_baseline(name, results[name], results["baseline"]),
        "The responses to a permanent 1% rise in money.",
        results[name],
    )


def comparison(results: Mapping[str, xr.Dataset]) -> pd.DataFrame:
    """A row for each counterfactual."""
    table = pd.DataFrame(
        [
            {
                "Cumulative GDP": float(result["cir"]),
                "Impact inflation": float(result["impact_inflation"]),
                _HALF_LIFE: float(result["half_life"]),
                _SCALED_CIR: float(result["cir"]) * paper_scale(result),
                _FRISCH: float(result["regime_cir"].loc["finite_frisch"]),
                _TAYLOR: float(result["regime_cir"].loc["taylor"]),
            }
            for result in results.values()
        ],
        index=pd.Index(list(results), name="Counterfactual"),
    )
    for position, name, of in ((1, _RATIO, "Cumulative GDP"), (5, _SCALED_RATIO, _SCALED_CIR)):
        table.insert(position, name, table.at["baseline", of] / table[of].where(table[of] > 0))
    return table
