"""The tables in an R data file (.rda, .RData, .rds): data frames, matrices and time series.

They are offered like a workbook's sheets. Row names become a first column with an empty heading.
"""

import re
import statistics
import warnings
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from pricenet import limits
from pricenet.data.formats import packing
from pricenet.errors import InputError

Column = tuple[str, Sequence[object]]

_MARK = re.compile(rb"(RD[ABX][23]\r?\n)|X\n\0\0\0[\2\3]|A\r?\n[23]\r?\n\d{6}\r?\n")
_DAY = 86_400
_LATIN1 = 1 << 2
_DAMAGE = (
    *(ArithmeticError, AssertionError, AttributeError, LookupError),
    *(RuntimeError, TypeError, ValueError),
)


def is_r_file(start: bytes) -> bool:
    """Judge by the first bytes, once unpacked."""
    return _MARK.match(start) is not None


def list_sheets(path: Path) -> list[str]:
    """The names of the objects that are tables. The one object of an .rds has the file's name."""
    return list(_tables(path))


def read_sheet(path: Path, sheet: str) -> Iterator[tuple[int, tuple[object, ...]]]:
    """The header as row 0, and then the rows as R numbers them."""
    names, columns = zip(*_tables(path)[sheet], strict=True)
    yield 0, names
    yield from enumerate(zip(*columns, strict=True), start=1)


def _tables(path: Path) -> dict[str, list[Column]]:
    return _load(path, packing.read_bytes(path))


@lru_cache(maxsize=1)  # a job often takes several series from one file
def _load(path: Path, content: bytes) -> dict[str, list[Column]]:
    from pricenet.data.formats.rparser import parse  # imports xarray

    mark = _MARK.match(content)
    prefix = len(mark[1] or b"") if mark else 0
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # about the extension, which may lie
            root = parse(content[prefix:], path)
        objects = _pairs(root) if prefix else {path.stem: root}
        tables = {name: _columns(item, f"{path}, {name!r}") for name, item in objects.items()}
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(
            f"{path}: this R data file is damaged, or holds objects that cannot be read "
            f"({type(error).__name__}). In R, save the table alone, or use write.csv."
        ) from None
    if not any(tables.values()):
        raise InputError(
            f"{path}: no object in this R data file is a data frame, a time series or a matrix "
            "with column names. In R, save the table as one, or use write.csv."
        )
    return {name: columns for name, columns in tables.items() if columns}


def _columns(item: Any, source: str) -> list[Column]:
    """An object's named columns, or none if it is no table."""
    attributes = _pairs(item.attributes)
    row_names: Sequence[object] = []
    if "data.frame" in _values(attributes.get("class")):
        names = _values(attributes.get("names"))
        columns = [_values(column) for column in item.value]
        if attributes["row.names"].info.type.name == "STR":
            row_names = _values(attributes["row.names"])
    elif attributes.keys() & {"tsp", "index"} or len(_values(attributes.get("dim"))) == 2:
        values = _values(item)
        rows = (_values(attributes.get("dim")) or [len(values)])[0]
        if "dimnames" not in attributes and rows != len(values):
            return []
        columns = [values[start : start + rows] for start in range(0, len(values), rows or 1)]
        names = ["value"] if len(columns) == 1 else []
        if "dimnames" in attributes:
            row_names, names = map(_values, attributes["dimnames"].value)
        if "index" in attributes:  # zoo, or xts, which counts seconds
            row_names = _values(attributes["index"])
            if "xts" in _values(attributes.get("class")):
                row_names = [_day(round(seconds / _DAY)) for seconds in attributes["index"].value]
        if "tsp" in attributes:
            start, _, per_year = _values(attributes["tsp"])
            row_names = _periods(start, per_year, rows)
    else:
        return []
    if not names or not columns:
        return []
    rows = statistics.mode(map(len, columns))
    limits.check_grid(rows, len(columns), source)
    # A column that is itself a list or a matrix has no place in a flat table.
    named: list[Column] = [
        (n or "", c) for n, c in zip(names, columns, strict=True) if len(c) == rows
    ]
    return [("", row_names), *named] if len(row_names) == rows > 0 else named


def _periods(start: float, per_year: float, count: int) -> list[str]:
    spelling = {12: "{}-{:02}", 4: "{}Q{}", 1: "{}"}.get(round(per_year), "{} period {}")
    first = round(start * per_year)
    parts = (divmod(first + step, round(per_year)) for step in range(count))
    return [spelling.format(year, part + 1) for year, part in parts]


def _values(vector: Any) -> list[Any]:
    """A vector as text, numbers or dates, with None for NA. Other objects give nothing."""
    kind = None if vector is None else vector.info.type.name
    if kind == "STR":
        return list(map(_text, vector.value))
    if kind not in ("REAL", "INT", "LGL"):
        return []
    values = np.ma.masked_where(np.isnan(vector.value), vector.value).tolist()
    attributes = _pairs(vector.attributes)
    classes = _values(attributes.get("class"))
    if "factor" in classes:
        levels = _values(attributes["levels"])
        return [None if code is None else levels[code - 1] for code in values]
    if "Date" in classes or "POSIXct" in classes:
        # Midnight in any time zone is nearest to its own day.
        unit = 1 if "Date" in classes else _DAY
        return [None if x is None else _day(round(x / unit)) for x in values]
    if "yearmon" in classes or "yearqtr" in classes:
        per_year = 12 if "yearmon" in classes else 4
        return [None if x is None else _periods(x, per_year, 1)[0] for x in values]
    if "integer64" in classes:
        whole = vector.value.view(np.int64)
        return np.ma.masked_equal(whole, np.iinfo(np.int64).min).tolist()
    return values


def _day(count: int) -> date:
    return date(1970, 1, 1) + timedelta(count)


def _text(characters: Any) -> str | None:
    if characters.value is None:
        return None
    try:
        return characters.value.decode("latin-1" if characters.info.gp & _LATIN1 else "utf-8")
    except UnicodeDecodeError:  # unmarked, as R on Windows wrote it
        return characters.value.decode("cp1252", errors="replace")


def _pairs(node: Any) -> dict[str, Any]:
    """R's linked list of named objects."""
    pairs = {}
    while node is not None and node.info.type.name == "LIST":
        symbol = node.tag.referenced_object or node.tag
        pairs[_text(symbol.value) or ""], node = node.value
    return pairs
