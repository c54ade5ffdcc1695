"""What the report shows of an estimation's data, and of the model-free split of inflation."""

import re

import pandas as pd
import xarray as xr

from pricenet.config.observables import Split
from pricenet.data.series import read_frame
from pricenet.economy.economy import Economy
from pricenet.exhibits import Exhibits
from pricenet.observables.trends import SECTORAL
from pricenet.plots import observables as plots

_MODEL_PARTS = {"supply": r"supply|markup|productivity", "demand": r"demand|monetary|policy|prefer"}


def describe_observables(name: str, observables: xr.Dataset, economy: Economy) -> Exhibits:
    """The data of the estimation `name`, and whatever the guards doubted."""
    exhibits = Exhibits("estimation", name)
    for warning in observables.attrs.get("warning", "").splitlines():
        exhibits.warning(f"{name}: {warning}")
    weights = xr.DataArray(economy.consumption_share, {"sector": list(economy.sectors)})
    caption = "The model explains the gap between each series and its dashed line."
    if adjusted := [str(n).removesuffix("_seasonal") for n in observables if "_seasonal" in str(n)]:
        caption += f" Fixed seasonal effects were first taken out of {' and '.join(adjusted)}."
    exhibits.figure("observables", plots.aggregates(observables, weights), caption, observables)
    largest = weights.to_series().nlargest(plots.MOST_SECTORS).index
    names = zip(economy.sectors, economy.names, strict=True)
    labels = {code: label for code, label in names if code in largest}
    if any(observables[series].sel(sector=list(labels)).count() for series in SECTORAL):
        caption = "Look for seasons, steps and outliers. Each row's largest gap is at its right."
        if len(labels) < len(weights):
            caption += f" Only the {len(labels)} largest sectors are shown."
        exhibits.figure("sectors", plots.sectoral(observables, labels), caption, observables)
    return exhibits


def describe_split(
    name: str, asked: Split, split: xr.Dataset, history: xr.Dataset | None, published: str | None
) -> Exhibits:
    """The split `name`, beside the `history` of an estimation and the file of a `published` one."""
    ours = _in_points(split["annual_inflation"])
    label = f"Signs of surprises in {split.sizes['sector']} categories"
    by_source, sources = {label: ours}, [split]
    caption = (
        "A category's inflation counts as demand when the surprises in its price and quantity "
        "share a sign, and otherwise as supply. Its usual rise goes with it."
    )
    if asked.published and published:
        columns = asked.published.columns
        frame = read_frame(published, list(columns.values()), frequency="M")
        by_source[asked.published.name] = frame.set_axis(list(columns), axis=1)
    if history is not None:
        parts = _in_points(history["annual_inflation"].sel(statistic="mean"))
        model = f"{asked.estimation}, less mean inflation"
        by_source[model] = (
            parts.T.groupby(_side).sum(min_count=1).T.filter([*_MODEL_PARTS, "other"])
        )
        sources.append(history)
        caption += " The estimated model splits only the gap from mean inflation."

    recent = ours[asked.show_from :]
    months = (recent if len(recent.dropna()) > 1 else ours).dropna().index
    shown = {source: parts.reindex(months) for source, parts in by_source.items()}
    shown = {source: parts.loc[:, parts.abs().max() > 0] for source, parts in shown.items()}
    shown = {source: parts for source, parts in shown.items() if not parts.empty}
    exhibits = Exhibits("split", name)
    exhibits.figure("split", plots.splits(shown, *sources), caption, *sources)

    peak = shown[label].sum(axis=1).idxmax()
    at_peak = {source: parts.loc[peak] for source, parts in shown.items()}
    if history is not None and model in shown:
        usual = ours.reindex(by_source[model].index).mean()
        at_peak["Signs of surprises, less their means in the model's sample"] = (
            ours.loc[peak] - usual
        )
    table = pd.DataFrame(at_peak).T.dropna(how="all").T.groupby(_side).sum().T
    table = table.filter([*_MODEL_PARTS, "other"]).assign(total=table.sum(axis=1))
    table = table.rename(columns=str.capitalize).rename_axis("Source").round(2)
    caption = (
        "Points over 12 months. Other is ambiguous, unclassified, or from neither kind of shock."
    )
    exhibits.table("peak", table, f"Inflation at its peak, in {peak}", caption, *sources)
    supply, demand, total = table.loc[label, ["Supply", "Demand", "Total"]]
    exhibits.finding(
        f"In {name}, the signs of surprises give supply {supply:.1f} and demand {demand:.1f} of "
        f"the {total:.1f} points of inflation in the year to {peak}.",
        split,
    )
    return exhibits


def _in_points(annual: xr.DataArray) -> pd.DataFrame:
    return 100 * annual.transpose("month", "part").to_pandas().to_period("M")


def _side(part: str) -> str:
    return next((side for side, words in _MODEL_PARTS.items() if re.search(words, part)), "other")
