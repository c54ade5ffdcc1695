"""Tables on consumption categories: repricing, and the bridge to industries."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from pricenet.data.formats.cells import listing, read_cells
from pricenet.data.tables import read_table
from pricenet.economy.economy import Economy
from pricenet.errors import InputError
from pricenet.observables.sectors import read_sectors as read_sectors
from pricenet.paths import RESOURCES

# The bridge's margin columns, and the summary industries that earn each.
_MARGINS = {
    "Transportation Costs": ("481", "482", "483", "484", "486"),
    "Wholesale": ("42",),
    "Retail": ("441", "445", "452", "4A0"),
}


def read_consumer_frequencies(path: str | Path, codes: Sequence[str]) -> pd.Series:
    """Each category's monthly repricing probability: the weighted mean over its price items.

    The file has a row an item, as `Database_Match_ELI_NIPA.xlsx` does, with frequencies in
    percent. A category with no item gets NaN.
    """
    line = "NIPA in PCE bridge"
    table = read_table(path, required=[line, "Frequency", "Weight"])
    lines, percent, weight = table.numbers([line, "Frequency", "Weight"], empty=np.nan).T
    for row in np.flatnonzero((percent < 0) | (percent > 100))[:1]:
        raise InputError(f"{table.where(row, 'Frequency')}: {percent[row]:g} is not a percentage.")
    weights = _membership(codes, lines) * np.where(percent > 0, np.nan_to_num(weight), 0)
    with np.errstate(invalid="ignore"):
        return pd.Series(weights @ np.nan_to_num(percent) / weights.sum(axis=1) / 100, list(codes))


def read_bridge(path: str | Path, year: int, codes: Sequence[str], economy: Economy) -> np.ndarray:
    """(categories, industries) household spending at producers' prices, from BEA's PCE bridge.

    A commodity counts as its industry's. Each margin is shared among the industries that earn it
    as their sales to households are. Used goods, imports and government have no industry here.
    """
    cells = read_cells(path, str(year))
    places = {}
    for heading in ("NIPA Line", "Commodity Code", "Producers' Value", *_MARGINS):
        if (place := cells.find(heading)) is None:
            raise InputError(f"{cells.source}: no column {heading!r}, so this is no PCE bridge.")
        places[heading] = place
    header, line_column = places["NIPA Line"]
    rows = [r for r in range(header + 1, len(cells.text)) if cells.text[r, line_column].isdigit()]
    columns = [places[key][1] for key in ("NIPA Line", "Producers' Value", *_MARGINS)]
    lines, value, *margins = cells.numbers(rows, columns, empty=0.0, decimal=".").T
    commodities = cells.text[rows, places["Commodity Code"][1]]

    industries = np.array(economy.sectors)
    spending = value[:, None] * (commodities[:, None] == industries)
    for margin, (kind, earners) in zip(margins, _MARGINS.items(), strict=True):
        share = economy.consumption_share * np.isin(industries, earners)
        if not share.any():
            raise InputError(
                f"{cells.source}: the economy has none of the industries {listing(earners)} that "
                f"earn {kind!r}. The bridge needs an economy of BEA's summary industries."
            )
        spending += margin[:, None] * share / share.sum()
    # Sales to foreign visitors are entered as negative spending, which no cost share can be.
    by_category = np.maximum(_membership(codes, lines) @ spending, 0)
    for empty in np.flatnonzero(by_category.sum(axis=1) == 0)[:1]:
        raise InputError(f"{cells.source}: no industry supplies the category {codes[empty]!r}.")
    return by_category


def _membership(codes: Sequence[str], lines: np.ndarray) -> np.ndarray:
    """(categories, rows) whether each row's line of NIPA table 2.4.5 is in each category."""
    table = read_table(RESOURCES / "dsge/pce_lines.csv", ["code", "first_line", "last_line"])
    spans = dict(zip(table.keys("code"), table.numbers(["first_line", "last_line"]), strict=True))
    if unknown := [code for code in codes if code not in spans]:
        raise InputError(
            f"The category {unknown[0]!r} cannot be placed in BEA's table 2.4.5. "
            f"Those that can are {listing(list(spans))}."
        )
    return np.array([(spans[code][0] <= lines) & (lines <= spans[code][1]) for code in codes])
