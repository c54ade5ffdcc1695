"""Cubes from long tables, which have one observation a row: SDMX-CSV and its relatives."""

import re

import numpy as np
import pandas as pd

from pricenet import limits
from pricenet.data.formats import dates, grids
from pricenet.data.formats.cells import Cells, NoTableError
from pricenet.data.formats.cubes import TIME, Cube, Observed, categories
from pricenet.errors import InputError

_TIMES = ("timeperiod", "time", "date", "period", "month", "quarter", "year")
_VALUES = ("obsvalue", "value", "values", "datavalue")
_FLAGS = re.compile(r"obs(flag|status|conf)|confstatus|flags?(codes|andfootnotes)?")
_ATTRIBUTES = re.compile(
    r"dataflow|structure.*|action|lastupdate|obs.*|noteref|unnamed:0|" + "|".join(_TIMES)
)
_CODE_AND_LABEL = re.compile(r"([\w.@$+-]+?)\.?: ?(\S.*)")


def sdmx_table(cells: Cells) -> Cube | None:
    """SDMX-CSV, with codes, labels or both."""
    return _long_table(cells, _TIMES[:1], _VALUES[:1])


def long_table(cells: Cells) -> Cube | None:
    """Any table with a column of periods, a column `value` and columns of codes."""
    return _long_table(cells, _TIMES, _VALUES)


def _long_table(cells: Cells, times: tuple[str, ...], values: tuple[str, ...]) -> Cube | None:
    for header, folded in enumerate(cells.top):
        # With labels, a heading is `OBS_VALUE: Observation value`. The ECB writes `OBS.VALUE`.
        keys = [key.partition(":")[0].replace(".", "") for key in folded]
        time = next((keys.index(name) for name in times if name in keys), None)
        value = next((keys.index(name) for name in values if name in keys), None)
        if time is not None and value is not None:
            return _build(cells, header, keys, time, value)
    return None


def _build(cells: Cells, header: int, keys: list[str], time: int, value: int) -> Cube:
    rows = np.arange(header + 1, len(cells.text))
    rows = rows[: grids.count_dated(cells, rows, time, strict=True)]
    if not len(rows):
        raise NoTableError(f"{cells.where(header)}: there are no rows below the header.")
    cells.check_widths(header, rows)
    headings = cells.text[header]
    if keys.count(keys[value]) > 1:
        raise InputError(f"{cells.where(header)}: two columns are {headings[value]!r}. Remove one.")
    labelled = _label_columns(keys)
    flag_columns = [c for c, key in enumerate(keys) if _FLAGS.fullmatch(key) and c not in labelled]
    codes, labels, names = {}, {}, {}
    for column, key in enumerate(keys):
        name = TIME if column == time else headings[column].partition(":")[0].lower()
        if column == value or not key or (column != time and (name == TIME or name in codes)):
            continue
        names[column] = name
        codes[name], labels[name] = _split_labels(categories(cells.text[rows, column]))
        if labelled.get(column) in names:
            pairs = cells.text[rows, column - 1], cells.text[rows, column]
            labels[names[column - 1]] = dict(zip(*pairs, strict=True))
    frame = pd.DataFrame(codes)
    dimensions = [
        column
        for column in names
        if column == time
        or not (_ATTRIBUTES.fullmatch(keys[column]) or column in flag_columns or column in labelled)
    ]
    # In SDMX's own order, what follows the value is an attribute, and may vary within a series.
    leading = [column for column in dimensions if column < value]
    if keys[value] == "obsvalue" and time < value:
        dimensions = dimensions if frame.duplicated([names[c] for c in leading]).any() else leading
    limits.check_dimensions(len(dimensions), cells.source)
    attributes = frozenset(codes).difference(names[column] for column in dimensions)

    def observe(ids: np.ndarray) -> Observed:
        texts, flags = grids.split_flags(cells.text[rows[ids], value])
        for column in flag_columns:
            flags += [text.partition(":")[0] for text in cells.text[rows[ids], column]]
        grids.refuse_two_marks(cells, texts, rows, value)
        columns = np.full(len(ids), value)
        return cells.numbers_at(rows[ids], columns, texts, empty=np.nan, header=header), flags

    def locate(index: int) -> str:
        return cells.where(rows[index])

    return Cube(cells.source, frame, observe, locate, labels, attributes, headings[value])


def _label_columns(keys: list[str]) -> dict[int, int]:
    """In SDMX-CSV 2 with names, each column of codes is followed by one of labels."""
    if "structurename" not in keys:
        return {}
    first = max(keys.index(key) for key in ("structurename", "action") if key in keys) + 1
    pairs = {column + 1: column for column in range(first, len(keys) - 1, 2)}
    return pairs if "obsvalue" in [keys[column] for column in pairs.values()] else {}


def _split_labels(column: pd.Categorical) -> tuple[pd.Categorical, dict[str, str]]:
    """Codes and labels, where every cell is like `AT:Austria`."""
    matches = [_CODE_AND_LABEL.fullmatch(text) for text in column.categories]
    labels = {match[1]: match[2] for match in matches if match}
    if len(labels) < len(matches) or dates.frequency_of(column.categories[0]):
        return column, {}
    return column.rename_categories(pd.Index(list(labels), dtype=object)), labels
