"""The European Central Bank's Data Portal, and the Statistical Data Warehouse before it.

Its long downloads are SDMX-CSV, and need nothing here.
"""

import re
from dataclasses import replace

import numpy as np

from pricenet.data.formats import dates, grids
from pricenet.data.formats.cells import Cells
from pricenet.data.formats.cubes import Cube

_KEY = r"\w+(?:\.\w+){3,}"
_TITLE_AND_KEY = re.compile(rf"(.*)\(({_KEY})\)(?: - .*)?")


def portal(cells: Cells) -> Cube | None:
    """`DATE`, `TIME PERIOD`, and a column `title (key)` for each series."""
    header = grids.find_row(cells, "DATE", "TIME PERIOD")
    if header is None or header + 1 == len(cells.text):
        return None
    headings, folded = cells.text[header], cells.top[header]
    if not any(map(_TITLE_AND_KEY.fullmatch, headings)):
        return None
    day, period = folded.index("date"), folded.index("timeperiod")
    columns = np.setdiff1d(np.flatnonzero(headings != ""), [day, period])
    matches = [_TITLE_AND_KEY.fullmatch(heading) for heading in headings[columns]]
    names = {
        "series": [m[2] if m else h for m, h in zip(matches, headings[columns], strict=True)],
        "heading": headings[columns],
    }
    # A spreadsheet may have turned the period into `Jan-21`.
    dated = period if dates.frequency_of(cells.text[header + 1, period]) else day
    cube = grids.dated_columns(cells, header, header + 1, dated, columns, names)
    titles = {match[2]: match[1].strip() for match in matches if match}
    return replace(cube, labels={"series": titles}, attributes=frozenset({"heading"}))


def warehouse(cells: Cells) -> Cube | None:
    r"""A row of keys and one of titles, and the data below `Period\Unit:`."""
    units = grids.find_row(cells, r"Period\Unit:")
    for header in range(units or 0):
        columns = np.flatnonzero([bool(re.fullmatch(_KEY, text)) for text in cells.text[header]])
        if units and len(columns):
            keys, titles = cells.text[header : header + 2, columns]
            cube = grids.dated_columns(cells, header, units + 1, 0, columns, {"series": keys})
            return replace(cube, labels={"series": dict(zip(keys, titles, strict=True))})
    return None
