"""Eurostat's own layouts of any dataset: the bulk TSV, and the Data Browser's workbook."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from pricenet import limits
from pricenet.data.formats import grids
from pricenet.data.formats.cells import HEADER_DEPTH, Cells
from pricenet.data.formats.cubes import Cube, categories, dimension_name
from pricenet.errors import InputError

_CORNER = re.compile(r"([\w, ]+)\\(\w+)")
_AXIS = re.compile(r"(time(?:_period)?)|(\w+) \((codes|labels|libellés|beschriftungen)\)", re.I)
_LABEL_AND_CODE = re.compile(r"(.*) \[([^\[\]]+)\]")
_VALUE = re.compile(r":|[-+(\u2212]?[\d.,]")


def bulk_table(cells: Cells) -> Cube | None:
    r"""`freq,unit,geo\TIME_PERIOD` heads the codes, in one column or split into several."""
    corners = (
        (row, column)
        for row, texts in enumerate(cells.text[:HEADER_DEPTH])
        for column, text in enumerate(texts)
        if "\\" in text and re.search(r"\btime", text, re.I) and _CORNER.fullmatch(text)
    )
    header, corner = next(corners, (None, 0))
    if header is None:
        return None
    headings = cells.text[header]
    first = corner if "," in headings[corner] else 0
    down, across = ",".join(headings[first : corner + 1]).rsplit("\\", 1)
    names = [dimension_name(name.strip()) for name in down.split(",")]
    columns = np.setdiff1d(np.flatnonzero(headings != ""), np.arange(first, corner + 1))
    rows, columns = _block(cells, header + 1, columns)
    cells.check_widths(header, rows)
    keys = [",".join(texts).split(",") for texts in cells.text[rows, first : corner + 1]]
    for row, key in zip(rows, keys, strict=True):
        if len(key) != len(names):
            raise InputError(
                f"{cells.where(row)}: there are {len(key)} codes for the {len(names)} dimensions "
                f"{down}. Complete the line, or remove it if it is a note."
            )
    row_codes = {name: [key[i].strip() for key in keys] for i, name in enumerate(names)}
    if cells.separator == "\t" and "," in headings[corner]:
        cells = replace(cells, separator=",")  # as served, so that 1.234 has a decimal point
    column_codes = {dimension_name(across): headings[columns]}
    return grids.grid_cube(cells, rows, row_codes, columns, column_codes, flagged=True)


def browser_sheet(cells: Cells) -> Cube | None:
    """Rows such as `TIME` head the columns, above one such as `GEO (Labels)` that heads the rows.

    The lines at the top give the dimensions that are the same throughout the sheet.
    """
    is_axis = [bool(_AXIS.fullmatch(text)) for text in cells.text[:HEADER_DEPTH, 0]]
    top = next((row for row in range(len(is_axis) - 1) if _heads(cells, row, is_axis)), None)
    if top is None:
        return None
    last = next((row for row in range(top, len(is_axis)) if not is_axis[row]), len(is_axis)) - 1
    stubs = [column for column, text in enumerate(cells.text[last]) if _AXIS.fullmatch(text)]
    columns = np.flatnonzero(cells.text[last - 1] != "")
    rows, columns = _block(cells, last + 1, columns[columns > stubs[-1]])
    cells.check_widths(last - 1, rows, ragged=True)
    labels: dict[str, dict[str, str]] = {}
    row_codes = _axes([(cells.text[last, c], cells.text[rows, c]) for c in stubs], labels)
    across = [(cells.text[row, 0], cells.text[row, columns]) for row in range(top, last)]
    cube = grids.grid_cube(cells, rows, row_codes, columns, _axes(across, labels), flagged=True)
    for texts in cells.text[:top]:
        filled = [text for text in texts if text]
        if len(filled) == 2 and not filled[0].endswith(":"):
            (_, heading), (label, code) = map(_label_and_code, filled)
            if (name := dimension_name(heading)) not in cube.codes:
                limits.check_dimensions(cube.codes.shape[1] + 1, cells.source)
                cube.codes[name] = categories([code]).repeat(len(cube))
                labels[name] = {code: label}
    return replace(cube, labels=labels)


def _heads(cells: Cells, row: int, is_axis: list[bool]) -> bool:
    """Whether the headings start here. A fixed `Time` above them is spelt in mixed case."""
    return is_axis[row] and is_axis[row + 1] and cells.text[row, 0] != "Time"


def _block(cells: Cells, first: int, columns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The rows from `first` to the legend of flags, and the columns that hold no remarks."""
    end = len(cells.text)
    while end > first and not any(map(_VALUE.match, cells.text[end - 1, columns])):
        end -= 1
    keep = [not grids.is_remarks(cells.text[first:end, column]) for column in columns]
    return np.arange(first, end), columns[np.array(keep, dtype=bool)]


def _axes(
    lines: list[tuple[str, np.ndarray]], labels: dict[str, dict[str, str]]
) -> dict[str, np.ndarray]:
    """Each dimension's codes, or its labels if it has no codes. Adds to `labels`."""
    codes: dict[str, np.ndarray] = {}
    worded: dict[str, np.ndarray] = {}
    for number, (heading, texts) in enumerate(lines, start=1):
        match = _AXIS.fullmatch(heading)
        assert match
        if number < len(lines):  # an outer heading is written once, in merged cells
            texts = pd.Series(texts).where(texts != "").ffill().fillna("").to_numpy(dtype=object)
        is_label = match[3] and match[3].lower() != "codes"
        (worded if is_label else codes)[dimension_name(match[1] or match[2])] = texts
    for name in codes.keys() & worded.keys():
        labels[name] = dict(zip(codes[name], worded[name], strict=True))
    return worded | codes


def _label_and_code(text: str) -> tuple[str, str]:
    match = _LABEL_AND_CODE.fullmatch(text)
    return (match[1], match[2]) if match else (text, text)
