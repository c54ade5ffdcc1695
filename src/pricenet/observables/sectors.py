"""The file of sectors, and the tables of their prices, quantities and spending."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from pricenet.config.observables import Categories, SectoralTable
from pricenet.data.formats.cells import listing
from pricenet.data.publishers.bea.pce import read_pce
from pricenet.data.series import read_frame
from pricenet.data.tables import read_table
from pricenet.errors import InputError
from pricenet.limits import check_sectors

_TEXT = ("name", "parent", "stand_in", "price_series", "quantity_series", "nominal_series")
_MEASURES = {"prices": "price", "quantities": "quantity", "nominal": "nominal", "shares": "price"}


def read_sectors(path: str | Path, chosen: Sequence[str] | None = None) -> pd.DataFrame:
    """A DSGE's sectors by `code`, with whichever optional columns the file has."""
    table = read_table(path, required=["code"], optional=["weight", "stickiness", *_TEXT])
    check_sectors(len(table), table.source)
    sectors = pd.DataFrame(
        {column: table.text(column) for column in _TEXT if column in table}, table.keys("code")
    )
    ranges = {"weight": (np.inf, "at least 0"), "stickiness": (1, "at least 0 and below 1")}
    for column, (limit, requirement) in ranges.items():
        if column in table:
            sectors[column] = values = table.numbers(column, percent=True)
            for row in np.flatnonzero((values < 0) | (values >= limit))[:1]:
                raise InputError(
                    f"{table.where(row, column)}: the {column} of {sectors.index[row]!r} is "
                    f"{values[row]:g}, and must be {requirement}."
                )
    if "name" not in sectors:
        sectors["name"] = sectors.index
    if unknown := [code for code in chosen or () if code not in sectors.index]:
        raise InputError(
            f"data.categories: {table.source} has no sector {unknown[0]!r}, only "
            f"{listing(list(sectors.index))}."
        )
    return sectors.loc[list(dict.fromkeys(chosen))] if chosen else sectors


def read_sectoral(
    tables: Categories, key: SectoralTable, path: str, sectors: pd.DataFrame
) -> tuple[pd.DataFrame, list[str]]:
    """One of the `tables` under the file's own names, and the codes of the sectors that it has."""
    measure, sheet = _MEASURES[key], tables.sheets.get(key)
    named = sectors.get(f"{measure}_series")
    if named is not None:
        named = named[named != ""]
    if tables.layout == "series" or key == "shares":
        if named is None or named.empty:
            raise InputError(
                f"{tables.sectors}: with `layout: series` it needs a column `{measure}_series` "
                f"that names each sector's series in {path}."
            )
        frame = read_frame(path, list(named), sheet=sheet, select=tables.select.get(key))
        return frame, list(named.index)
    table = read_pce(path, sheet)
    if table.measure not in (None, measure):
        raise InputError(f"data.{key}: {path} is a table of {table.measure} values, not {measure}.")
    if named is None:
        named = sectors.index.to_series() if any(table.codes) else sectors["name"]
    return table.select(list(named)), list(named.index)
