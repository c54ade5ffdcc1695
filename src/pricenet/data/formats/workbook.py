"""Read the rows of an .xlsx workbook's sheets."""

import re
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import ParseError

from pricenet import limits
from pricenet.errors import InputError

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_FORMULA_WITHOUT_VALUE = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_NUMERAL = re.compile(r"[-+ .,]*\d[-+ .,\deE]*")
_DAMAGE = (zipfile.BadZipFile, zlib.error, ParseError, EOFError, LookupError, ValueError, TypeError)


def is_workbook(start: bytes, path: Path) -> bool:
    """Judge by the first bytes, as a file's extension often lies."""
    if start.startswith(_OLD_EXCEL):
        raise InputError(
            f"{path}: this is an old .xls workbook, or one with a password. "
            "Save it as .xlsx without a password, or as CSV."
        )
    return start.startswith(_ZIP)


def list_sheets(path: Path) -> list[str]:
    """The names of the worksheets, in order."""
    with _open(path) as book:
        if not book.worksheets:
            raise InputError(f"{path}: the workbook has no worksheet.")
        return [sheet.title for sheet in book.worksheets]


def read_sheet(path: Path, sheet: str) -> Iterator[tuple[int, tuple[object, ...]]]:
    """Each row's number and values. A formula gives the value saved with it."""
    with _open(path) as book:
        worksheet = book[sheet]
        _refuse_uncalculated(worksheet, f"{path}, sheet {sheet!r}")
        # Some programs record a wrong size, which would cut the sheet short or pad it hugely.
        worksheet.reset_dimensions()
        rows = enumerate(worksheet.iter_rows(values_only=True), start=1)
        while row := _quietly(next, rows, None):
            yield row


def without_notes(path: Path, sheets: list[str]) -> list[str]:
    """Of several sheets, those with a number beside another cell, if there are any."""

    def is_data(row: tuple[object, ...]) -> bool:
        texts = [str(value) for value in row if value is not None]
        return len(texts) > 1 and any(map(_NUMERAL.fullmatch, texts))

    if len(sheets) < 2 or not zipfile.is_zipfile(path):
        return sheets
    return [s for s in sheets if any(is_data(row) for _, row in read_sheet(path, s))] or sheets


def _refuse_uncalculated(worksheet: Any, source: str) -> None:
    """A script can save a formula without its value, which openpyxl would report as blank."""
    with worksheet._get_source() as file:
        xml = file.read()
    for end in _FORMULA_WITHOUT_VALUE.finditer(xml):
        start = xml.rfind(b"<c ", 0, end.start())
        cell = xml[start : xml.find(b">", start)].decode()
        if 't="str"' not in cell:  # a formula whose value is the empty text
            place = "".join(re.findall(r' r="(\w+)"', cell))
            raise InputError(
                f"{source}, cell {place}: its formula was saved without a value. "
                "Open the workbook in a spreadsheet and save it again."
            )


def _quietly(read: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """Hide openpyxl's warnings on styles and footers, which we do not read, but not on a cell."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "(?!Cell )", UserWarning)
        return read(*arguments, **options)


@contextmanager
def _open(path: Path) -> Iterator[Any]:
    import openpyxl  # a fifth of a second, which readers of CSV need not pay

    try:
        # An open file, because openpyxl refuses a path with another extension.
        with path.open("rb") as file:
            with zipfile.ZipFile(file) as archive:
                unpacked = sum(member.file_size for member in archive.infolist())
            limits.check_bytes(unpacked, f"{path}, unpacked")
            yield _quietly(openpyxl.load_workbook, file, read_only=True, data_only=True)
    except InputError:
        raise
    except (*_DAMAGE, OSError) as error:
        raise InputError(
            f"{path}: this is a damaged workbook, or an archive of another kind ({error}). "
            "Save the table again as .xlsx or CSV."
        ) from None
