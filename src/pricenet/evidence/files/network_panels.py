"""Panels that measure production networks: sectors' costs, and firms' links."""

from pathlib import Path

import numpy as np
import pandas as pd

from pricenet.data.formats.cells import listing
from pricenet.data.publishers.bea.codes import why_left_out
from pricenet.data.publishers.bea.layout import COMPENSATION, Grid, read_grid, years_in
from pricenet.data.publishers.bea.production import read_production_account
from pricenet.data.tables import read_table
from pricenet.errors import InputError

_YEARS = (1900, 2100)


def read_costs(use: str | Path) -> pd.DataFrame:
    """Years by private industries' costs, whose columns are under `inputs` and `labour`.

    `use` is a BEA-BLS production account, or BEA's workbook of use tables with a sheet a year.
    """
    if (costs := read_production_account(use)) is not None:
        return costs
    years = sorted(years_in(use))
    if len(years) < 2:
        raise InputError(
            f"{use}: a panel needs a BEA-BLS production account, or a workbook of use tables "
            "with a sheet for each of many years."
        )
    return pd.DataFrame([_costs(read_grid(use, year)) for year in years], index=years)


def _costs(grid: Grid) -> pd.Series:
    if COMPENSATION not in grid.values.index:
        raise InputError(f"{grid.source}: a use table needs {COMPENSATION}, and this has none.")
    private = grid.values[[code for code in grid.column_sectors if not why_left_out(code)]]
    inputs, labour = private.loc[grid.row_sectors].sum(), private.loc[COMPENSATION]
    if len(bad := private.columns[(inputs < 0) | (labour < 0) | (inputs + labour == 0)]):
        raise InputError(f"{grid.source}: the costs of {listing(bad)} are negative or absent.")
    return pd.concat({"inputs": inputs, "labour": labour})


def read_links(path: str | Path) -> pd.DataFrame:
    """The columns `buyer`, `supplier` and `year`, a row a link. Firms' identifiers stay text."""
    table = read_table(path, required=["buyer", "supplier", "year"])
    firms = {side: table.text(side) for side in ("buyer", "supplier")}
    for side, names in firms.items():
        if "" in names:
            raise InputError(f"{table.where(names.index(''), side)}: a link needs both its firms.")
    year = table.numbers("year")
    for row in np.flatnonzero((year % 1 != 0) | (year < _YEARS[0]) | (year > _YEARS[1]))[:1]:
        raise InputError(
            f"{table.where(row, 'year')}: {table.text('year')[row]!r} is not a year such as 1995."
        )
    if firms["buyer"] == firms["supplier"]:
        raise InputError(f"{table.source}: no row links two different firms.")
    return pd.DataFrame({**firms, "year": year.astype(int)})
