"""The grid of cells in a text file or a sheet, before any layout is assumed."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from types import ModuleType

import numpy as np

from pricenet import errors
from pricenet.data.formats import numerals, packing, rfiles, workbook
from pricenet.data.formats.delimited import read_delimited
from pricenet.data.formats.numerals import DecimalMark
from pricenet.data.formats.rows import collect
from pricenet.errors import InputError

Selection = slice | Sequence[int] | np.ndarray

HEADER_DEPTH = 100
"""How many rows of titles and notes may stand above a header."""

_MARK_NAMES = {".": "point", ",": "comma"}


class NoTableError(InputError):
    """A sheet lacks the wanted table, which another sheet may yet hold."""


@dataclass(frozen=True, eq=False)
class Cells:
    """A table's cells as trimmed text, without empty rows or margins. Positions count from 0."""

    source: str
    """The file, and the sheet if any, as messages name them."""
    text: np.ndarray
    """(row, column) strings. A workbook's 211 is `"211"` and its dates are `"1983-01-01"`."""
    lines: np.ndarray
    """(row,) where each row stands in the file, counting from 1."""
    widths: np.ndarray
    """(row,) how many fields each row had before it was padded."""
    separator: str | None
    """None for a workbook or an R file."""
    stored: np.ndarray | None = None
    """(row, column) the values that a workbook stores as numbers, NaN elsewhere."""
    margin: int = 0
    """How many empty columns stood left of the table."""

    @cached_property
    def top(self) -> list[list[str]]:
        """The rows among which a header may stand, folded for matching."""
        return [[text and fold(text) for text in row] for row in self.text[:HEADER_DEPTH]]

    def where(self, row: int, column: int | None = None, header: int | None = None) -> str:
        """`file, line 7, column 3` for a `row` and a `column`, to start a message with.

        If `header` gives the row of names, the column is called by its name.
        """
        place = f"{self.source}, {'line' if self.separator else 'row'} {self.lines[row]}"
        if column is None:
            return place
        name = "" if header is None else self.text[header, column]
        return f"{place}, column {repr(name) if name else self.margin + column + 1}"

    def find(self, text: str) -> tuple[int, int] | None:
        """The first (row, column) that holds `text`, regardless of case and spaces."""
        wanted = fold(text)
        for row, cells in enumerate(self.text):
            for column, cell in enumerate(cells):
                if cell and fold(cell) == wanted:
                    return row, column
        return None

    def numbers(
        self,
        rows: Selection,
        columns: Selection,
        *,
        empty: float | None = None,
        header: int | None = None,
        decimal: DecimalMark | None = None,
        percent: bool = False,
    ) -> np.ndarray:
        """Parse the block `rows` x `columns` under the file's decimal convention.

        `empty` is the value of a blank cell (also `...`, `---`); by default one is an error.
        `n/a` and `NaN` pass only if `empty` is NaN. `header` is the row that names the columns in
        messages. `decimal` is the publisher's mark, for a comma-separated file that leaves it open.
        With `percent`, for shares, `70%` is 0.7.
        """
        height, width = self.text.shape
        down, along = np.broadcast_arrays(
            np.arange(height)[rows][:, None], np.arange(width)[columns]
        )
        texts, signed = self.text[down, along], False
        if percent and "%" in "".join(texts.flat):
            bare = np.frompyfunc(numerals.without_percent, 1, 1)(texts)
            texts, signed = bare, bare != texts
        values = self.numbers_at(down, along, texts, empty=empty, header=header, decimal=decimal)
        return np.divide(values, 100, out=values, where=signed)

    def numbers_at(
        self,
        rows: np.ndarray,
        columns: np.ndarray,
        texts: np.ndarray,
        *,
        empty: float | None = None,
        header: int | None = None,
        decimal: DecimalMark | None = None,
    ) -> np.ndarray:
        """As `numbers`, for the cells at `rows` and `columns`, whose `texts` have lost any flags.

        All three have one shape. `empty`, `header` and `decimal` are as for `numbers`.
        """
        texts = texts.ravel()
        stored = None if self.stored is None else self.stored[rows, columns].ravel()
        values = np.full(texts.size, np.nan) if stored is None else stored
        unread = np.flatnonzero(np.isnan(values) & (texts != ""))
        written = texts[unread]

        def where(position: np.integer) -> str:
            return self.where(rows.flat[position], columns.flat[position], header)

        mark, witness = self._decimal_mark(written, decimal)
        if mark is None:
            raise InputError(
                f"{where(unread[witness])}: {written[witness]!r} is ambiguous, as its mark could "
                "separate decimals or thousands. Store it as a number in an .xlsx workbook, or "
                "drop any thousands separators and add a 0 to one number's decimals."
            )
        values[unread] = numerals.parse_numbers(written, mark)
        gaps = np.flatnonzero(np.isnan(values))
        faults = {text: _fault(text, mark, empty) for text in set(texts[gaps])}
        if any(faults.values()):
            position = next(gap for gap in gaps if faults[texts[gap]])
            raise InputError(f"{where(position)}: {faults[texts[position]]}")
        values[gaps] = np.nan if empty is None else empty
        return values.reshape(rows.shape)

    def check_widths(self, header: int, rows: np.ndarray, ragged: bool = False) -> None:
        """Refuse any of `rows` whose fields may have slipped from their columns in `header`.

        If `ragged`, a line may end early.
        """
        if self.separator is None:
            return
        named = np.flatnonzero(self.text[header] != "")[-1] + 1
        widths = self.widths[rows]
        spills = (self.text[rows, named:] != "").any(axis=1) & (widths > self.widths[header])
        for row in np.flatnonzero(spills if ragged else spills | (widths < named))[:1]:
            fix = (
                f"Put quotes around any text or number that contains {self.separator!r}."
                if spills[row]
                else "Complete the line, or remove it if it is a note."
            )
            raise InputError(
                f"{self.where(rows[row])}: the header has {named} fields, but this line has "
                f"{widths[row]}. {fix}"
            )

    def _decimal_mark(
        self, texts: np.ndarray, usual: DecimalMark | None
    ) -> tuple[DecimalMark | None, int]:
        """The mark, or None and the position of a number that could have either."""
        doubtful = []
        for position, mark in numerals.weigh_marks(texts):
            if mark:
                return mark, position
            doubtful.append(position)
        if not doubtful:
            return ".", 0
        # The block speaks first, since a code such as 10.1 elsewhere can look like a number.
        if len(self._marks_in_file) == 1:
            return next(iter(self._marks_in_file)), 0
        if self.separator != ",":  # perhaps saved again, under another convention
            return None, doubtful[0]
        return usual if any("," in texts[i] for i in doubtful) else ".", doubtful[0]

    @cached_property
    def _marks_in_file(self) -> set[DecimalMark]:
        texts = self.text if self.stored is None else self.text[np.isnan(self.stored)]
        bare = map(numerals.without_percent, set(texts.ravel()))
        return {mark for _, mark in numerals.weigh_marks(bare) if mark}


def read_cells(path: str | Path, sheet: str | None = None, *, keep_indent: bool = False) -> Cells:
    """Read a delimited text file, one sheet of a workbook, or one table of an R data file.

    Args:
        path: the file.
        sheet: needed where several sheets hold numbers, and ignored for a text file.
        keep_indent: keep the spaces at the start of a cell.
    """
    path = Path(path)
    book = _book(path)
    if book is None:
        separator, rows = read_delimited(path)
        return _collect(str(path), rows, separator, keep_indent)
    sheets = book.list_sheets(path)
    if sheet is None:
        filled = workbook.without_notes(path, sheets)
        if len(filled) > 1:
            raise InputError(
                f"{path}: it is ambiguous which of the sheets {listing(filled)} to read. "
                "Name one, or save it as a file of its own."
            )
        sheet = filled[0]
    elif sheet not in sheets:
        alike = [name for name in sheets if fold(name) == fold(sheet)]
        if len(alike) != 1:
            raise InputError(f"{path}: there is no sheet {sheet!r}, only {listing(sheets)}.")
        sheet = alike[0]
    return _collect(f"{path}, sheet {sheet!r}", book.read_sheet(path, sheet), None, keep_indent)


def sheet_names(path: str | Path) -> list[str]:
    """The sheets of the workbook at `path`, or an R data file's tables; none for a text file."""
    book = _book(Path(path))
    return book.list_sheets(Path(path)) if book else []


def fold(name: str) -> str:
    """A name without its case, spaces, hyphens and underscores, for matching."""
    return re.sub(r"[\s_-]+", "", unicodedata.normalize("NFKC", name).casefold())


def listing(names: Iterable[str], most: int = 12) -> str:
    """Quoted names for a message, cut short after `most`."""
    return errors.listing((repr(name[:60]) for name in names), most)


def _book(path: Path) -> ModuleType | None:
    """The module that reads the file's sheets, if it has any."""
    start = packing.read_start(path)
    if workbook.is_workbook(start, path):
        return workbook
    return rfiles if rfiles.is_r_file(start) else None


def _collect(
    source: str,
    rows: Iterable[tuple[int, Sequence[object]]],
    separator: str | None,
    keep_indent: bool,
) -> Cells:
    if (grid := collect(source, rows, separator, keep_indent)) is None:
        raise NoTableError(f"{source}: it is empty.")
    return Cells(source, *grid)


def _fault(text: str, mark: DecimalMark, empty: float | None) -> str | None:
    """Why a cell that holds no number is an error, if it is one."""
    if numerals.is_blank(text) or numerals.is_unknown(text):
        if empty is not None and (math.isnan(empty) or numerals.is_blank(text)):
            return None
        return f"a number is needed, but the cell {f'holds {text!r}' if text else 'is empty'}."
    if not math.isnan(numerals.parse_number(text, "," if mark == "." else ".")):
        return (
            f"{text!r} does not fit the decimal {_MARK_NAMES[mark]} of the other numbers. "
            "Use one decimal mark throughout."
        )
    if text.endswith("%"):
        return f"{text!r} is ambiguous as a share or a percentage. Write it without the % sign."
    return f"{text[:60]!r} is not a finite number. Leave only the number in the cell."
