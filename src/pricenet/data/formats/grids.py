"""Cubes from a block of cells whose rows and columns carry codes."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from pricenet import limits
from pricenet.data.formats import dates
from pricenet.data.formats.cells import HEADER_DEPTH, Cells, NoTableError, fold
from pricenet.data.formats.cubes import TIME, Cube, Observed, categories
from pricenet.data.formats.numerals import (
    DecimalMark,
    is_blank,
    is_unknown,
    parse_number,
    weigh_marks,
)
from pricenet.errors import InputError

Codes = Mapping[str, Sequence[str] | np.ndarray]

_FLAGGED = re.compile(r"(:|.*\d(?=[ (])) *\(?([A-Za-z@|]{1,5})\)?")
_WORD_AND_YEAR = re.compile(r"\w+\.?[-/ ]*\d{2,4}")


def grid_cube(
    cells: Cells,
    rows: np.ndarray,
    row_codes: Codes,
    columns: np.ndarray,
    column_codes: Codes,
    *,
    flagged: bool = False,
    decimal: DecimalMark | None = None,
) -> Cube:
    """The block `rows` x `columns`, given each one's code in each dimension.

    If `flagged`, letters may follow a value, in its cell or in a spare column to its right.
    """
    if not len(rows) or not len(columns):
        raise NoTableError(f"{cells.source}: there are no values below the header.")
    limits.check_dimensions(len(row_codes) + len(column_codes), cells.source)
    across = np.tile(np.arange(len(columns)), len(rows))
    codes = {name: categories(texts).repeat(len(columns)) for name, texts in row_codes.items()}
    codes |= {name: categories(texts)[across] for name, texts in column_codes.items()}
    has_spare = ~np.isin(columns + 1, columns) & (columns + 1 < cells.text.shape[1])

    def observe(ids: np.ndarray) -> Observed:
        down, along = np.divmod(ids, len(columns))
        row, column = rows[down], columns[along]
        texts, flags = cells.text[row, column], np.full(len(ids), "", dtype=object)
        served = np.full(len(ids), np.nan)
        if flagged:
            texts, flags = split_flags(texts)
            # A value with its flag is text, which keeps its decimal point when it is saved again.
            for position in np.flatnonzero(flags != ""):
                if "," not in texts[position]:
                    served[position] = parse_number(texts[position], ".")
            texts[~np.isnan(served)] = ""
            spare = has_spare[along]
            flags[spare] += cells.text[row[spare], column[spare] + 1]
        refuse_two_marks(cells, texts, rows[:, None], columns)
        values = cells.numbers_at(row, column, texts, empty=np.nan, decimal=decimal)
        return np.where(np.isnan(served), values, served), flags

    def locate(index: int) -> str:
        return cells.where(rows[index // len(columns)], columns[index % len(columns)])

    return Cube(cells.source, pd.DataFrame(codes), observe, locate)


def dated_columns(
    cells: Cells, header: int, first: int, date_column: int, columns: np.ndarray, names: Codes
) -> Cube:
    """One series a column, from row `first` down. `names` has each column's, of several kinds."""
    rows = np.arange(first, len(cells.text))
    rows = rows[: count_dated(cells, rows, date_column)]
    cells.check_widths(header, rows)
    keep = np.array([not is_remarks(cells.text[rows, column]) for column in columns], dtype=bool)
    named = {kind: np.asarray(texts, dtype=object)[keep] for kind, texts in names.items()}
    return grid_cube(cells, rows, {TIME: cells.text[rows, date_column]}, columns[keep], named)


def split_flags(texts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """`110.9 b` as `110.9` and `b`."""
    texts, flags = texts.copy(), np.full(len(texts), "", dtype=object)
    for position, text in enumerate(texts):
        if not text[-1:].isdigit() and len(text) < 40 and (match := _FLAGGED.fullmatch(text)):
            texts[position], flags[position] = match.groups()
    return texts, flags


def refuse_two_marks(
    cells: Cells, chosen: np.ndarray, rows: np.ndarray, columns: np.ndarray | int
) -> None:
    """`1.234` beside `0,5` is a thousand only if no other value needs a decimal point."""
    joined = "".join(chosen) if cells.separator else ""
    if "." in joined and "," in joined:
        texts = sorted(set(cells.text[rows, columns].flat))
        needs = {mark: texts[position] for position, mark in weigh_marks(texts) if mark}
        if len(needs) > 1:
            raise InputError(
                f"{cells.source}: {needs['.']!r} has a decimal point, but {needs[',']!r} a comma. "
                "Use one decimal mark throughout."
            )


def find_row(cells: Cells, *headings: str) -> int | None:
    """The first row near the top that has all these headings."""
    wanted = set(map(fold, headings))
    return next((row for row, names in enumerate(cells.top) if wanted <= set(names)), None)


def first_dated(cells: Cells, column: int, below: int = -1) -> int | None:
    """The first row near the top with a date in `column`."""
    rows = range(below + 1, min(len(cells.text), HEADER_DEPTH))
    return next((row for row in rows if dates.looks_like_date(cells.text[row, column])), None)


def count_dated(cells: Cells, rows: np.ndarray, date_column: int, strict: bool = False) -> int:
    """How many rows precede any closing notes. A mistyped last date counts, to be refused.

    If `strict`, so does a last row without a date.
    """
    texts = cells.text[rows, date_column]
    end = len(texts)
    while end and not dates.looks_like_date(texts[end - 1]):
        end -= 1
    if not 0 < end < len(texts):
        return len(texts)
    if texts[end]:
        is_note = re.match(r"\D{3}", texts[end]) and not _WORD_AND_YEAR.fullmatch(texts[end])
    else:
        footer = cells.text[rows[end]]
        is_note = any(re.match(r"[^\W\d]{3}", cell) for cell in footer) and not (
            strict and np.count_nonzero(footer) > 1
        )
    return end if is_note else len(texts)


def is_remarks(texts: np.ndarray) -> bool:
    """Whether a column holds words and no number."""
    filled = (text for text in texts if not (is_blank(text) or is_unknown(text)))
    first = next(filled, "")
    return first[:1].isalpha() and all(text[0].isalpha() for text in filled)
