"""The one table reader: named columns under a header, in a text file or a workbook."""

import difflib
import warnings
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TypeVar

import numpy as np
import pandas as pd

from pricenet.data.formats import dates, workbook
from pricenet.data.formats.cells import (
    HEADER_DEPTH,
    Cells,
    NoTableError,
    fold,
    listing,
    read_cells,
    sheet_names,
)
from pricenet.errors import InputError, ResultWarning

__all__ = ["Cells", "Table", "read_cells", "read_table", "sheet_names"]

Found = TypeVar("Found")

_UNNAMED = ("", "Unnamed: 0", "...1")
"""How pandas and R head a column of row names."""
_TOTALS = frozenset({"total", "totals", "sum", "grandtotal"})


@dataclass(frozen=True, eq=False)
class Table:
    """The rows below a header. Cells stay text until they are asked for as numbers or months.

    A column is found by its exact name or, failing that, regardless of case, spaces, hyphens and
    underscores.
    """

    cells: Cells
    """The whole sheet or file."""
    header_row: int
    """The position in `cells` of the header."""
    rows: np.ndarray
    """The positions in `cells` of the data rows."""

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, column: str) -> bool:
        return fold(column) in self._positions

    @property
    def source(self) -> str:
        """The file, and the sheet if any, as messages name them."""
        return self.cells.source

    @property
    def columns(self) -> list[str]:
        """The columns that have a name, as the file spells and orders them."""
        return [name for name in self.cells.text[self.header_row] if name]

    def position(self, column: str) -> int:
        """Where `column` stands in `cells`."""
        alike = self._positions.get(fold(column), [])
        found = [i for i in alike if self.cells.text[self.header_row, i] == column] or alike
        if len(found) == 1:
            return found[0]
        header = self.cells.where(self.header_row)
        if found:
            first, second = (self.cells.margin + i + 1 for i in found[:2])
            raise InputError(
                f"{header}: {column!r} is ambiguous, as columns {first} and {second} "
                "both have that name. Rename or remove one."
            )
        raise InputError(f"{header}: {_missing([column], self.columns)}")

    def where(self, row: int, column: str | None = None) -> str:
        """`file, line 7, column 'sd'` for a data `row` and a `column`, to start a message with."""
        position = None if column is None else self.position(column)
        return self.cells.where(self.rows[row], position, self.header_row)

    def select(self, rows: Sequence[int] | Sequence[bool] | np.ndarray) -> "Table":
        """Only these data `rows`, by position or mask. Messages keep the file's line numbers."""
        return replace(self, rows=self.rows[np.asarray(rows)] if len(rows) else self.rows[:0])

    def text(self, column: str) -> list[str]:
        """A `column` as written, so `011` stays `011`."""
        return list(self.cells.text[self.rows, self.position(column)])

    def keys(self, column: str) -> list[str]:
        """A `column` that names the rows: none may be empty, repeated or a closing total."""
        names = self.text(column)
        seen: dict[str, int] = {}
        for row, name in enumerate(names):
            if not name:
                raise InputError(
                    f"{self.where(row, column)}: the cell is empty. Fill it or remove the row."
                )
            if seen.setdefault(name, row) != row:
                raise InputError(
                    f"{self.where(row, column)}: {name!r} is already on line "
                    f"{self.cells.lines[self.rows[seen[name]]]}. Keep one row for each."
                )
        if len(names) > 1 and fold(names[-1]) in _TOTALS:
            raise InputError(
                f"{self.where(-1, column)}: {names[-1]!r} looks like a row of totals. "
                "Remove it, or rename it if it is not one."
            )
        return names

    def numbers(
        self, columns: str | Sequence[str], *, empty: float | None = None, percent: bool = False
    ) -> np.ndarray:
        """One column as (row,) floats, or several as (row, column).

        Args:
            columns: a name, or several.
            empty: the value of a blank cell; by default one is an error.
            percent: for shares, read `70%` as 0.7.
        """
        names = [columns] if isinstance(columns, str) else columns
        positions = [self.position(name) for name in names]
        values = self.cells.numbers(
            self.rows, positions, empty=empty, header=self.header_row, percent=percent
        )
        return values[:, 0] if isinstance(columns, str) else values

    def months(self, column: str) -> pd.PeriodIndex:
        """A `column` of months, in the file's order."""
        texts = self.text(column)
        months, frequency = dates.parse_dates(texts, lambda row: self.where(row, column))
        if frequency != "M":
            raise InputError(
                f"{self.where(0, column)}: {texts[0]!r} is not a month. Write months as 1983-01."
            )
        return dates.to_periods(months, "M")

    def check_widths(self, ragged: bool = False) -> None:
        """Refuse a line of text whose fields may have slipped into the wrong columns.

        If `ragged`, a line may end early.
        """
        self.cells.check_widths(self.header_row, self.rows, ragged)

    @cached_property
    def _positions(self) -> dict[str, list[int]]:
        positions = defaultdict(list)
        for position, name in enumerate(self.cells.text[self.header_row]):
            if name:
                positions[fold(name)].append(position)
        return dict(positions)


def read_table(
    path: str | Path,
    required: Sequence[str] = (),
    optional: Sequence[str] = (),
    *,
    sheet: str | None = None,
    row_names: str | None = None,
) -> Table:
    """Read the table whose header has the `required` columns, below any titles.

    Args:
        path: a text file, a workbook or an R data file.
        required: the columns that the header must have. Other columns are kept.
        optional: columns that it may have. If one is absent, a likely misspelling gives a warning.
        sheet: by default, a workbook's one sheet with the required columns.
        row_names: the column that a first column with no heading stands for.
    """
    table = search_sheets(path, sheet, lambda cells: find_table(cells, required, row_names))
    table.check_widths()
    known = {fold(name) for name in (*required, *optional)}
    others = {fold(name): name for name in table.columns if fold(name) not in known}
    for name in optional:
        if name not in table:
            for close in difflib.get_close_matches(fold(name), others, n=1, cutoff=0.8):
                warnings.warn(
                    f"{table.source}: column {others[close]!r} is not used. Did you mean {name!r}?",
                    ResultWarning,
                    stacklevel=2,
                )
    return table


def search_sheets(path: str | Path, sheet: str | None, find: Callable[[Cells], Table]) -> Table:
    """Apply `find` to a text file, to the named sheet, or to the one sheet on which it succeeds."""
    return one_sheet(path, try_sheets(path, sheet, find))


def try_sheets(
    path: str | Path, sheet: str | None, find: Callable[[Cells], Found]
) -> dict[str, Found]:
    """What `find` gives for each sheet on which it succeeds. There is at least one."""
    sheets = sheet_names(path) if sheet is None else []
    if len(sheets) < 2:
        return {"": find(read_cells(path, sheet))}
    found, failures = {}, []
    for name in sheets:
        try:
            found[name] = find(read_cells(path, name))
        except NoTableError as error:
            failures.append(str(error))
    if not found:
        raise InputError("\n".join([f"{path}: no sheet holds the table.", *failures[:5]]))
    return found


def one_sheet(path: str | Path, found: dict[str, Found]) -> Found:
    """What was found on the only sheet that holds more than notes."""
    sheets = workbook.without_notes(Path(path), list(found))
    if len(sheets) > 1:
        raise InputError(
            f"{path}: it is ambiguous which of the sheets {listing(sheets)} to read. "
            "Name one, or save it as a file of its own."
        )
    return found[sheets[0]]


def find_table(cells: Cells, required: Sequence[str], row_names: str | None = None) -> Table:
    """The header is the row with most of the `required` names, then the fullest, then first."""
    top = cells.text[:HEADER_DEPTH]
    wanted = {fold(name) for name in required}
    filled = (top != "").sum(axis=1)
    # A header may leave the corner above the row names empty.
    fullness = filled + (top[:, 0] == "")
    header, most = 0, -1
    for row in np.argsort(-fullness, kind="stable").tolist():
        if (matches := len(wanted.intersection(map(fold, top[row])))) > most:
            header, most = row, matches
        if most == len(wanted):
            break
    if row_names and header and _lacks_corner(cells, header - 1):
        header -= 1
    table = Table(cells, header, np.arange(header + 1, len(cells.text)))
    if row_names and row_names not in table:
        table = _name_corner(table, row_names)
    if absent := [name for name in required if name not in table]:
        raise NoTableError(f"{cells.where(header)}: {_missing(absent, table.columns)}")
    if not len(table):
        raise NoTableError(f"{cells.where(header)}: there are no rows below the header.")
    return table


def _lacks_corner(cells: Cells, row: int) -> bool:
    """Whether `row` lists the row names below it, one field short, as R's write.table does."""
    return not cells.text[row, -1] and set(cells.text[row, :-1]) == set(cells.text[row + 1 :, 0])


def _name_corner(table: Table, name: str) -> Table:
    cells, header = table.cells, table.header_row
    text, widths = cells.text.copy(), cells.widths.copy()
    if _lacks_corner(cells, header):
        text[header] = np.roll(text[header], 1)
        widths[header] = text.shape[1]
    if text[header, 0] not in _UNNAMED:
        return table
    text[header, 0] = name
    return replace(table, cells=replace(cells, text=text, widths=widths))


def _missing(absent: Sequence[str], columns: Sequence[str]) -> str:
    by_key = {fold(name): name for name in columns}
    close = difflib.get_close_matches(fold(absent[0]), by_key, n=1, cutoff=0.75)
    hint = f" Is {by_key[close[0]]!r} meant to be {absent[0]!r}?" if close else ""
    return f"there is no column {listing(absent)}. The header has {listing(columns)}.{hint}"
