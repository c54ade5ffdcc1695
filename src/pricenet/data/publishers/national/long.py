"""A flow table with one line an observation, as Eurostat serves it in any of its formats."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from pricenet import limits
from pricenet.data.formats.cells import fold, listing
from pricenet.data.formats.cubes import Cube
from pricenet.data.publishers.national.grid import Grid, Origin, split_label
from pricenet.errors import InputError

# Product and industry tables, their names until 2024, and OECD's.
_SUPPLIERS = ("prdava", "indava", "prodna", "row")
_BUYERS = ("prduse", "induse", "col")
_FLOWS = ("stkflow", "stocksandflows", "stockorflow")
_SUBJECT = ("geo", "time", "unit")
_ORIGINS: dict[str, Origin] = {"total": "total", "dom": "domestic", "imp": "imports"}


def read_long(cube: Cube, select: Mapping[str, str]) -> dict[Origin, Grid]:
    """The total, domestic and imported flows that the file has, of one country and year."""
    supplier, buyer, flow = (_dimension(cube, names) for names in (_SUPPLIERS, _BUYERS, _FLOWS))
    if supplier is None or buyer is None:
        raise InputError(
            f"{cube.source}: this is no symmetric input-output table. That has dimensions such as "
            f"prd_ava and prd_use, and this has {listing(cube.dimensions)}."
        )
    cube = cube.select(select)
    # Eurostat's wide formats list every year for every country.
    cube = _without_empty(cube, [name for name in cube.dimensions if name not in (supplier, buyer)])
    try:
        cube.require_one("table", but=[supplier, buyer, flow or ""])
    except InputError as error:
        raise InputError(f"{error} Write it as in `select: {{geo: CZ, time: 2022}}`.") from None
    if flow is None:
        return {"unknown": _grid(cube, supplier, buyer)}
    return {
        _origin(code): _grid(cube.take((cube.codes[flow] == code).to_numpy()), supplier, buyer)
        for code in cube.present(flow)
    }


def _dimension(cube: Cube, names: tuple[str, ...]) -> str | None:
    return next((name for name in cube.dimensions if fold(name) in names), None)


def _origin(code: str) -> Origin:
    return next((o for start, o in _ORIGINS.items() if fold(code).startswith(start)), "unknown")


def _without_empty(cube: Cube, dimensions: list[str]) -> Cube:
    reported = ~np.isnan(cube.values) | cube.confidential
    if not reported.any():
        raise InputError(f"{cube.source}: the table has no values. Select another year or country.")
    kept = np.ones(len(cube), dtype=bool)
    for name in dimensions:
        kept &= cube.codes[name].isin(cube.codes[name][reported].unique()).to_numpy()
    return cube if kept.all() else cube.take(kept)


def _grid(cube: Cube, supplier: str, buyer: str) -> Grid:
    (row, rows), (column, columns) = (pd.factorize(cube.codes[d]) for d in (supplier, buyer))
    limits.check_sectors(max(len(rows), len(columns)), cube.source)
    for twice in np.flatnonzero(pd.Index(row * len(columns) + column).duplicated())[:1]:
        raise InputError(
            f"{cube.where(twice)}: the flow from {rows[row[twice]]!r} to "
            f"{columns[column[twice]]!r} is there twice. Keep one line for each."
        )
    cells = np.full((2, len(rows), len(columns)), np.nan)
    cells[:, row, column] = cube.values, cube.confidential
    down, across = _names(cube, supplier, rows), _names(cube, buyer, columns)

    def framed(numbers: np.ndarray) -> pd.DataFrame:
        # A total may stand both with its prefix and without.
        once = pd.DataFrame(numbers, down.index, across.index).groupby(level=0, sort=False).first()
        return once.T.groupby(level=0, sort=False).first().T

    table, flags = framed(cells[0]), framed(cells[1]) == 1
    known = all(name in cube.dimensions for name in _SUBJECT)
    subject = " ".join(cube.present(name)[0] for name in _SUBJECT) if known else ""
    grid = Grid(cube.source, table, flags, down.to_dict(), across.to_dict(), True, subject)
    return grid.spelt_as(table.index)


def _names(cube: Cube, dimension: str, labels: pd.Index) -> pd.Series:
    """Names by code, in the order of `labels`."""
    known, parts = cube.labels.get(dimension, {}), [split_label(label) for label in labels]
    names = [known.get(label) or name for label, (_, _, name) in zip(labels, parts, strict=True)]
    return pd.Series(names, [code for _, code, _ in parts])
