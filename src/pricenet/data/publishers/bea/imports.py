"""BEA's import matrix: the imported part of each cell of a use table."""

from pathlib import Path

import pandas as pd

from pricenet.data.formats.cells import listing
from pricenet.data.publishers.accounts import within_totals
from pricenet.data.publishers.bea.codes import why_left_out
from pricenet.data.publishers.bea.layout import CONSUMPTION, Grid, read_grid
from pricenet.errors import InputError

_OTHER_RELEASE = 0.1
"""How far the two tables' imports by commodity may differ, as a share of all imports."""


def read_imported(path: str | Path, year: int | None, used: Grid, notes: list[str]) -> pd.DataFrame:
    """Private commodities by industries and households, from zero to the use table's cell."""
    matrix = read_grid(path, year)
    rows, columns = used.row_sectors, [*used.column_sectors, CONSUMPTION]
    absent = [code for code in rows if code not in matrix.values.index]
    absent += [code for code in columns if code not in matrix.values.columns]
    if absent:
        raise InputError(
            f"{matrix.source}: the import matrix lacks {listing(dict.fromkeys(absent))} of "
            f"{used.source}. Take both from one release, at one level of detail."
        )
    if used.import_column and matrix.import_column:
        ours, theirs = (grid.values.loc[rows, grid.import_column] for grid in (used, matrix))
        if (ours - theirs).abs().sum() > _OTHER_RELEASE * ours.abs().sum():
            raise InputError(
                f"{matrix.source}: its imports by commodity, {-theirs.sum():,.0f} in all, are not "
                f"those of {used.source}, {-ours.sum():,.0f}. Take both from one year."
            )
    rows = [code for code in rows if not why_left_out(code)]
    imported, total = matrix.values.loc[rows, columns], used.values.loc[rows, columns]
    return within_totals(imported, total.clip(lower=0), matrix.source, notes)
