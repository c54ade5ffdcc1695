"""The World Bank's commodity prices and indices, known as the Pink Sheet."""

import re
from dataclasses import replace

import numpy as np

from pricenet.data.formats import grids
from pricenet.data.formats.cells import Cells
from pricenet.data.formats.cubes import Cube

_UNIT = re.compile(r"\([^/=]*[/=].*\)")
_CODE = re.compile(r"i[A-Z_]{4,}|[A-Z]+_[A-Z_]+")


def pink_sheet(cells: Cells) -> Cube | None:
    """Dates under no heading, below rows of names, of units and, in some editions, of codes.

    The indices' names step down through several rows, to show which contains which.
    """
    first = top = grids.first_dated(cells, 0) or 0
    while top and not cells.text[top - 1, 0]:
        top -= 1
    headings = cells.text[top:first]
    is_units = np.array([any(map(_UNIT.fullmatch, row)) for row in headings], dtype=bool)
    titled = any("worldbank" in row[0] for row in cells.top[:top])
    if is_units.all() or not (is_units.any() or titled):
        return None
    has_codes = len(headings) > 1 and any(map(_CODE.fullmatch, headings[-1]))
    worded = headings[~is_units][: -1 if has_codes else None]
    columns = np.flatnonzero((worded != "").any(axis=0))
    names = [[text for text in worded[:, column] if text][-1] for column in columns]
    series = {"series": [name.rstrip("* ") for name in names], "heading": names}
    header = top + int(np.argmax(cells.widths[top:first]))
    cube = grids.dated_columns(cells, header, first, 0, columns, series)
    codes = dict(zip(series["series"], headings[-1, columns], strict=True)) if has_codes else {}
    return replace(cube, labels={"series": codes}, attributes=frozenset({"heading"}))
