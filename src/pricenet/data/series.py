"""Monthly, quarterly and annual time series, from plain tables and publishers' downloads."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from pricenet.data import columns, layouts
from pricenet.data.formats import dates, jsonstat, packing, sdmx
from pricenet.data.formats.cells import Cells, NoTableError, listing
from pricenet.data.formats.cubes import Cube, Selection, join_sheets
from pricenet.data.formats.dates import FREQUENCY_NAMES, MONTHS_IN, Frequency
from pricenet.data.formats.picking import pick_series
from pricenet.data.tables import Table, one_sheet, try_sheets
from pricenet.errors import InputError

__all__ = ["read_frame", "read_series"]


def read_series(
    path: str | Path,
    name: str | None = None,
    *,
    sheet: str | None = None,
    select: Mapping[str, str | Sequence[str]] | None = None,
    frequency: Frequency | None = None,
) -> pd.Series:
    """One series on a gapless PeriodIndex, from its first value to its last, NaN where missing.

    Args:
        path: a text file, a workbook, JSON-stat or an R data file.
        name: the series' column, or its code or label in a publisher's download. It may be left
            out if one series is left, and in SDMX-CSV may then be any name to give the result.
        sheet: a workbook's sheet, or an R file's object, if several hold the series.
        select: a code or label for each dimension that varies, as `{"geo": "AT", "unit": "I15"}`.
        frequency: "M", "Q" or "Y". It chooses in a file that has several, where the default is
            the finest, and otherwise any other is an error. The frequency is the spacing of the
            values, so a quarterly series may sit in monthly rows.
    """
    names = None if name is None else [name]
    return _read(path, names, sheet, select or {}, frequency, single=True).iloc[:, 0]


def read_frame(
    path: str | Path,
    names: Sequence[str] | None = None,
    *,
    sheet: str | None = None,
    select: Mapping[str, str | Sequence[str]] | None = None,
    frequency: Frequency | None = None,
) -> pd.DataFrame:
    """Several series of one file.

    Args:
        path: a text file, a workbook, JSON-stat or an R data file.
        names: the series' columns, codes or labels; by default all that `select` leaves. To tell
            series apart by two dimensions, join their codes, as in `CP01.AT`.
        sheet: a workbook's sheet, or an R file's object, if several hold the series.
        select: a code, or a list of codes, for each dimension that varies.
        frequency: "M", "Q" or "Y", as for `read_series`.

    Returns:
        A column for each series, in the file's units, on a gapless PeriodIndex with NaN where
        missing.
    """
    return _read(path, names, sheet, select or {}, frequency, single=False)


def _read(
    path: str | Path,
    names: Sequence[str] | None,
    sheet: str | None,
    select: Selection,
    frequency: Frequency | None,
    single: bool,
) -> pd.DataFrame:
    found = _find(Path(path), names, sheet, select)
    if isinstance(found, Table):
        headings, months, spelt, values = columns.read_columns(found, names, select)
    else:
        headings, months, spelt, values = pick_series(found, names, select, frequency, single)
    if single and len(headings) > 1:
        raise InputError(
            f"{path}: it is ambiguous which of the series {listing(headings)} to read. Name one."
        )
    observed = ~np.isnan(values).all(axis=1)
    months, values = months[observed], values[observed]
    spacing = _spacing(months, spelt, frequency)
    if frequency not in (None, spacing):
        raise InputError(
            f"{found.source}: {listing(headings)} is {FREQUENCY_NAMES[spacing]}, "
            f"but {FREQUENCY_NAMES[frequency or spacing]} data are needed."
        )
    frame = pd.DataFrame(values, dates.to_periods(months, spacing), headings)
    span = np.arange(months.min(), months.max() + 1, MONTHS_IN[spacing])
    return frame.reindex(dates.to_periods(span, spacing))


def _find(
    path: Path, names: Sequence[str] | None, sheet: str | None, select: Selection
) -> Table | Cube:
    """The plain table that has the series, or failing that all of a publisher's sheets as one."""
    if jsonstat.is_json(packing.read_start(path)):
        return jsonstat.read_jsonstat(path)
    found = try_sheets(path, sheet, lambda cells: _in_sheet(cells, names, select))
    cubes = {name: cube for name, cube in found.items() if isinstance(cube, Cube)}
    tables = {name: table for name, table in found.items() if isinstance(table, Table)}
    if cubes:  # a publisher's list of contents can look like the start of a table
        tables = {name: table for name, table in tables.items() if _reads(table, names, select)}
    if not tables:
        return join_sheets(str(path), cubes)
    # Only a long table could hold a series of any name, and so rival a user's own sheet.
    rivals = {name: cube for name, cube in cubes.items() if cube.value_name}
    return one_sheet(path, {name: found[name] for name in [*tables, *rivals]})


def _reads(table: Table, names: Sequence[str] | None, select: Selection) -> bool:
    try:
        columns.read_columns(table, names, select)
    except InputError:
        return False
    return True


def _in_sheet(cells: Cells, names: Sequence[str] | None, select: Selection) -> Table | Cube:
    if (cube := layouts.recognise(cells, layouts.SERIES)) is not None:
        return cube
    try:
        table = columns.find_columns(cells, names)
    except NoTableError:
        if (cube := _stacked(cells)) is None:
            raise
        return cube
    cube = None if names else _stacked(cells)
    return cube if cube is not None and columns.repeats_dates(table, select) else table


def _stacked(cells: Cells) -> Cube | None:
    """A long table that has codes by which to tell its series apart."""
    cube = sdmx.long_table(cells)
    return cube if cube is not None and len(cube.dimensions) > 1 else None


def _spacing(months: np.ndarray, spelt: Frequency, wanted: Frequency | None) -> Frequency:
    """The frequency that the gaps between values show. Too few values show none."""
    step = np.gcd.reduce(months - months[0])
    if len(months) < 3:
        if wanted and spelt == "M" and step % MONTHS_IN[wanted] == 0:
            return wanted
        return spelt
    return "Y" if step % 12 == 0 else "Q" if step % 3 == 0 else "M"
