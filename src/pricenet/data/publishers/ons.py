"""The UK's Office for National Statistics: years, quarters and months in one column."""

from dataclasses import replace

import numpy as np

from pricenet.data.formats import grids
from pricenet.data.formats.cells import Cells
from pricenet.data.formats.cubes import Cube


def time_series(cells: Cells) -> Cube | None:
    """One series or a whole dataset, each named by its four-letter CDID or by its title."""
    header = grids.find_row(cells, "CDID")
    if header is None:
        return None
    column = cells.top[header].index("cdid")
    first = grids.first_dated(cells, column, header)
    if first is None:
        return None
    columns = np.setdiff1d(np.flatnonzero(cells.text[header] != ""), [column])
    codes = cells.text[header, columns]
    cube = grids.dated_columns(cells, header, first, column, columns, {"series": codes})
    titles = [row for row in range(first) if cells.top[row][column] == "title"]
    labels = dict(zip(codes, cells.text[titles[-1], columns], strict=True)) if titles else {}
    return replace(cube, labels={"series": labels})
