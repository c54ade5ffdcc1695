"""Monthly, quarterly and annual time series, from wide tables and from SDMX-CSV."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from pricenet.data.formats import dates
from pricenet.data.formats.cells import Cells, NoTableError, fold, listing
from pricenet.data.formats.dates import FREQUENCY_NAMES, MONTHS_IN, Frequency
from pricenet.data.formats.numerals import is_blank, is_unknown
from pricenet.data.tables import HEADER_DEPTH, Table, find_table, search_sheets
from pricenet.errors import InputError

__all__ = ["read_frame", "read_series"]

_SDMX = ("TIME_PERIOD", "OBS_VALUE")
_NOT_A_DIMENSION = re.compile(r"dataflow|structure.*|action|lastupdate|timeperiod|obs.*|confstatus")
_WORD_AND_YEAR = re.compile(r"\w+\.?[-/ ]*\d{2,4}")
_DATE_COLUMNS = ("date", "observation_date", "time_period", "month", "quarter", "period", "time")


def read_series(
    path: str | Path,
    name: str | None = None,
    *,
    sheet: str | None = None,
    select: Mapping[str, str] | None = None,
    frequency: Frequency | None = None,
) -> pd.Series:
    """One series on a gapless PeriodIndex, from its first value to its last, NaN where missing.

    `name` is its column, and may be left out if the file holds one series. In SDMX-CSV,
    `select={"geo": "AT", "unit": "I15"}` picks the series, and `name` only labels it.
    The frequency is the spacing of the values, so a quarterly series may sit in monthly rows.
    If `frequency` ("M", "Q" or "Y") is given, any other is an error.
    """
    names = None if name is None else [name]
    frame = read_frame(path, names, sheet=sheet, select=select, frequency=frequency)
    if frame.shape[1] > 1:
        raise InputError(
            f"{path}: it is ambiguous which of the series {listing(frame.columns)} to read. "
            "Name one."
        )
    return frame.iloc[:, 0]


def read_frame(
    path: str | Path,
    names: Sequence[str] | None = None,
    *,
    sheet: str | None = None,
    select: Mapping[str, str] | None = None,
    frequency: Frequency | None = None,
) -> pd.DataFrame:
    """Several series of one file, by default all, as `read_series` reads one."""
    table = search_sheets(path, sheet, lambda cells: _find_series(cells, names))
    sdmx = all(column in table for column in _SDMX)
    if sdmx and names and len(names) > 1:
        raise InputError(f"{table.source}: SDMX-CSV gives one series at a time. Select each.")
    date_columns = [table.position(_SDMX[0])] if sdmx else _date_columns(table)
    table = _without_footer(table, date_columns[0])
    table.check_widths()
    table = _select(table, select or {})
    if sdmx:
        _require_one_series(table, set(map(fold, select or ())))
        columns = [_SDMX[1]]
    else:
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
    observed = ~np.isnan(values).all(axis=1)
    months, values = months[observed], values[observed]
    found = _spacing(months, spelt, frequency)
    if frequency not in (None, found):
        raise InputError(
            f"{table.source}: {listing(columns)} is {FREQUENCY_NAMES[found]}, "
            f"but {FREQUENCY_NAMES[frequency or found]} data are needed."
        )
    frame = pd.DataFrame(values, dates.to_periods(months, found), list(names or columns))
    span = np.arange(months.min(), months.max() + 1, MONTHS_IN[found])
    return frame.reindex(dates.to_periods(span, found))


def _find_series(cells: Cells, names: Sequence[str] | None) -> Table:
    """The table under SDMX's header, the given names, or the name of a date column."""
    top = [set(map(fold, row)) for row in cells.text[:HEADER_DEPTH]]
    if any(row >= set(map(fold, _SDMX)) for row in top):
        return find_table(cells, _SDMX)
    if names:
        table = find_table(cells, names)
    else:
        # The last such row, as notes above the table may give the date of its export.
        known = {*map(fold, _DATE_COLUMNS), "year"}
        headers = [row for row, keys in enumerate(top[: len(cells.text) - 1]) if keys & known]
        table = (
            Table(cells, headers[-1], np.arange(headers[-1] + 1, len(cells.text)))
            if headers
            else find_table(cells, ())
        )
    _date_columns(table)
    return table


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
    """The named columns beside the dates, except those that hold remarks and no number."""

    def is_remarks(texts: np.ndarray) -> bool:
        filled = [text for text in texts if not (is_blank(text) or is_unknown(text))]
        return bool(filled) and all(text[0].isalpha() for text in filled)

    return [
        name
        for column, name in enumerate(table.cells.text[table.header_row])
        if name
        and column not in date_columns
        and not is_remarks(table.cells.text[table.rows, column])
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


def _without_footer(table: Table, date_column: int) -> Table:
    """Drop notes and averages below the last date. A mistyped last date stays, to be refused."""
    texts = table.cells.text[table.rows, date_column]
    end = len(texts)
    while end and not dates.looks_like_date(texts[end - 1]):
        end -= 1
    if not 0 < end < len(texts):
        return table
    footer = table.cells.text[table.rows[end]]
    if texts[end]:
        is_note = re.match(r"\D{3}", texts[end]) and not _WORD_AND_YEAR.fullmatch(texts[end])
    else:
        is_note = any(re.match(r"[^\W\d]{3}", cell) for cell in footer) and _SDMX[1] not in table
    return table.select(np.arange(end)) if is_note else table


def _select(table: Table, select: Mapping[str, str]) -> Table:
    for dimension, wanted in select.items():
        texts = table.text(dimension)
        # With labels, Eurostat writes `AT:Austria`.
        hits = {
            text
            for text in set(texts)
            if fold(str(wanted)) in (fold(text), fold(text.partition(":")[0]).rstrip("."))
        }
        if not hits:
            raise InputError(
                f"{table.source}: no selected row has {dimension} = {wanted!r}, "
                f"only {listing(sorted(set(texts)))}."
            )
        table = table.select([text in hits for text in texts])
    return table


def _require_one_series(table: Table, selected: set[str]) -> None:
    header = table.cells.text[table.header_row]
    # Attributes, which vary within a series, follow the period and the value.
    attributes = range(table.position(_SDMX[1]), len(header))
    reordered = table.position(_SDMX[1]) < table.position(_SDMX[0])
    varying = [
        f"{name} ({listing(sorted(codes), most=6)})"
        for column, name in enumerate(header)
        if name
        and fold(name) not in selected
        and (reordered or column not in attributes)
        and not _NOT_A_DIMENSION.fullmatch(fold(name))
        and len(codes := set(table.cells.text[table.rows, column])) > 1
    ]
    if varying:
        raise InputError(
            f"{table.source}: it is ambiguous which series to read. "
            f"Select one value of each of: {'; '.join(varying)}."
        )


def _refuse_repeats(table: Table, months: np.ndarray, spelt: Frequency) -> None:
    for row in np.flatnonzero(pd.Index(months).duplicated())[:1]:
        first = table.rows[np.argmax(months == months[row])]
        raise InputError(
            f"{table.where(row)}: {dates.to_periods(months, spelt)[row]} is already on line "
            f"{table.cells.lines[first]}. Keep one row a period; average daily or weekly data."
        )


def _spacing(months: np.ndarray, spelt: Frequency, wanted: Frequency | None) -> Frequency:
    """The frequency that the gaps between values show. Too few values show none."""
    step = np.gcd.reduce(months - months[0])
    if len(months) < 3:
        if wanted and spelt == "M" and step % MONTHS_IN[wanted] == 0:
            return wanted
        return spelt
    return "Y" if step % 12 == 0 else "Q" if step % 3 == 0 else "M"
