"""Series in a plain table: a column of dates, and one column a series."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from pricenet.data.formats import dates, grids
from pricenet.data.formats.cells import Cells, NoTableError, fold, listing
from pricenet.data.formats.cubes import Selection
from pricenet.data.formats.dates import Frequency
from pricenet.data.formats.picking import Dated
from pricenet.data.tables import Table, find_table
from pricenet.errors import InputError

_DATE_COLUMNS = ("date", "observation_date", "time_period", "month", "quarter", "period", "time")


def find_columns(cells: Cells, names: Sequence[str] | None) -> Table:
    """The table under the given names, or under the name of a date column."""
    if names:
        table = find_table(cells, names)
    else:
        # The last such row, as notes above the table may give the date of its export.
        known = {*map(fold, _DATE_COLUMNS), "year"}
        top = cells.top[: len(cells.text) - 1]
        headers = [row for row, keys in enumerate(top) if known.intersection(keys)]
        table = (
            Table(cells, headers[-1], np.arange(headers[-1] + 1, len(cells.text)))
            if headers
            else find_table(cells, ())
        )
    _date_columns(table)
    return table


def read_columns(table: Table, names: Sequence[str] | None, select: Selection) -> Dated:
    """The named columns, or all that hold numbers, in the selected rows."""
    date_columns = _date_columns(table)
    table = table.select(np.arange(grids.count_dated(table.cells, table.rows, date_columns[0])))
    table.check_widths()
    table = _select(table, select)
    columns = list(names or _value_columns(table, date_columns))
    if not columns:
        raise InputError(f"{table.source}: there is no column of values beside the dates.")
    months, spelt = dates.parse_dates(
        _date_texts(table, date_columns),
        lambda row: table.cells.where(table.rows[row], date_columns[0], table.header_row),
    )
    _refuse_repeats(table, months, spelt)
    values = table.numbers(columns, empty=np.nan)
    for column in np.flatnonzero(np.isnan(values).all(axis=0))[:1]:
        raise InputError(f"{table.source}: column {columns[column]!r} has no values.")
    return columns, months, spelt, values


def repeats_dates(table: Table, select: Selection) -> bool:
    """Whether the selected rows still hold several series, one below the other."""
    texts = _date_texts(_select(table, select), _date_columns(table))
    return len(set(texts)) < len(texts)


def _date_columns(table: Table) -> list[int]:
    """One column of dates, or a year's and a month's or quarter's."""
    if "year" in table:
        for part in ("month", "quarter", "period"):
            if part in table and not dates.looks_like_date(table.text(part)[0]):
                if part == "period" and table.text(part)[0].isdigit():
                    continue  # a month or a quarter: nothing tells which
                return [table.position("year"), table.position(part)]
    for name in (*_DATE_COLUMNS, "year"):
        if name in table:
            return [table.position(name)]
    # Under any other name, only a column at either end is taken: values can look like years.
    header = table.cells.text[table.header_row]
    for column in (0, len(header) - 1):
        texts = table.cells.text[table.rows[:12], column]
        if all(map(dates.looks_like_date, texts)) and not (column and texts[0].isdigit()):
            if dates.looks_like_date(header[column]):
                raise NoTableError(
                    f"{table.cells.where(table.header_row)}: the header is missing. "
                    "Add a line that names the columns, such as 'date,value'."
                )
            return [column]
    raise NoTableError(
        f"{table.cells.where(table.header_row)}: there is no column of dates among "
        f"{listing(table.columns)}. Name it 'date', with one period a row."
    )


def _value_columns(table: Table, date_columns: list[int]) -> list[str]:
    """The named columns beside the dates, except remarks and the dates in another spelling."""
    return [
        name
        for column, name in enumerate(table.cells.text[table.header_row])
        if name
        and column not in date_columns
        and fold(name) != "timeperiod"
        and not grids.is_remarks(table.cells.text[table.rows, column])
    ]


def _date_texts(table: Table, date_columns: list[int]) -> list[str]:
    parts = table.cells.text[np.ix_(table.rows, np.array(date_columns))]
    if len(date_columns) == 1:
        return list(parts[:, 0])
    quarterly = fold(table.cells.text[table.header_row, date_columns[1]]) == "quarter"
    return [
        f"{year}Q{part.lstrip('qQ')}"
        if quarterly or part.startswith(("q", "Q"))
        else f"{year}-{dates.month_number(part) or part}"
        for year, part in parts
    ]


def _select(table: Table, select: Selection) -> Table:
    for dimension, choice in select.items():
        texts, hits = table.text(dimension), set()
        for wanted in map(str, choice if isinstance(choice, list | tuple) else [choice]):
            # With labels, Eurostat writes `AT:Austria`.
            alike = {
                text
                for text in set(texts)
                if fold(wanted) in (fold(text), fold(text.partition(":")[0]).rstrip("."))
            }
            if not alike:
                raise InputError(
                    f"{table.source}: no selected row has {dimension} = {wanted!r}, "
                    f"only {listing(sorted(set(texts)))}."
                )
            hits |= alike
        table = table.select([text in hits for text in texts])
    return table


def _refuse_repeats(table: Table, months: np.ndarray, spelt: Frequency) -> None:
    for row in np.flatnonzero(pd.Index(months).duplicated())[:1]:
        first = table.rows[np.argmax(months == months[row])]
        raise InputError(
            f"{table.where(row)}: {dates.to_periods(months, spelt)[row]} is already on line "
            f"{table.cells.lines[first]}. Keep one row a period; average daily or weekly data."
        )
