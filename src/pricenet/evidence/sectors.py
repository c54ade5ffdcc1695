"""Sectors' input intensity: its projections, its history, and six broad groups of sectors."""

import warnings
from itertools import pairwise
from typing import Any

import pandas as pd
import xarray as xr

from pricenet.errors import ResultWarning
from pricenet.evidence.cyclicality import network_cyclicality, project, since
from pricenet.labels import variable

# The first industry of each group in BEA's order, by its summary code and by its name.
# The paper does not list its groups' members, so these are model-labelled from their titles.
_GROUPS = {
    "Non-manufacturing goods": ("111CA", "Farms"),
    "Durable manufacturing": ("321", "Wood products"),
    "Nondurable manufacturing": ("311FT", "Food and beverage and tobacco products"),
    "Trade, transport and warehousing": ("42", "Wholesale trade"),
    "Information, finance and business": (
        "511",
        "Publishing industries, except internet (includes software)",
    ),
    "Education, health and other services": ("61", "Educational services"),
}


def input_intensity(costs: pd.DataFrame) -> pd.DataFrame:
    """Inputs over inputs plus labour, the paper's (19), from columns by cost and industry."""
    return costs["inputs"] / (costs["inputs"] + costs["labour"])


def sector_cyclicality(
    costs: pd.DataFrame, shocks: pd.DataFrame, start: int | None = None, **options: Any
) -> xr.Dataset:
    """`network_cyclicality` of input intensity from the year `start`, with Figure 1 and D.1.

    The groups' projections have sign and size effects, and the full controls.
    """
    measure, panel = "input intensity", since(input_intensity(costs), start)
    result = network_cyclicality(panel, shocks, measure, **options)
    total = input_intensity(costs.T.groupby(level=0).sum().T)
    result = result.assign_coords(year=total.index.to_numpy()).assign(
        aggregate_intensity=variable("year", total, "share", "inputs in all industries' cost")
    )
    if not (groups := broad_groups(list(panel.columns))):
        return result
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ResultWarning)  # the whole panel has given them
        nested = [
            [
                project(panel[members], shocks, shock, True, "sign_size", measure, **options)
                for shock in result["shock"].values
            ]
            for members in groups.values()
        ]
    for name in ("response", "lower", "upper"):
        values = [[case[name].values for case in row] for row in nested]
        dims = ("group", "shock", "horizon", "size")
        result[f"group_{name}"] = xr.Variable(dims, values, result[name].attrs)
    return result.assign_coords(group=list(groups))


def broad_groups(industries: list[str]) -> dict[str, list[str]]:
    """The members of each group; nothing unless these are BEA's industries, in its order."""
    starts = [at for first in _GROUPS.values() for at, i in enumerate(industries) if i in first]
    if len(starts) != len(_GROUPS) or starts != sorted(starts):
        return {}
    spans = pairwise([*starts, len(industries)])
    return {group: industries[a:b] for group, (a, b) in zip(_GROUPS, spans, strict=True)}
