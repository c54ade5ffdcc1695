"""FRED-MD and FRED-QD, which put rows of settings between the header and the data."""

import numpy as np

from pricenet.data.formats import grids
from pricenet.data.formats.cells import Cells
from pricenet.data.formats.cubes import Cube

_SETTINGS = {"transform", "transform:", "factors", "factors:"}


def database(cells: Cells) -> Cube | None:
    """The series as published: the suggested transformations are not applied."""
    for header, names in enumerate(cells.top[:-1]):
        if "sasdate" in names or cells.top[header + 1][0] in _SETTINGS:
            column = names.index("sasdate") if "sasdate" in names else 0
            first = header + 1
            while first < len(cells.top) and cells.top[first][column] in _SETTINGS:
                first += 1
            columns = np.setdiff1d(np.flatnonzero(cells.text[header] != ""), [column])
            series = {"series": cells.text[header, columns]}
            return grids.dated_columns(cells, header, first, column, columns, series)
    return None
