"""The BEA-BLS industry-level production accounts: what each industry spends on inputs and labour.

The historical workbook has a row for each year and industry, and a sheet for each span of years.
The current one has a sheet for each kind of cost, with a row an industry and a column a year.
"""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from pricenet.data.formats.cells import fold, sheet_names
from pricenet.data.tables import read_table
from pricenet.errors import InputError

_SHEETS = {
    "inputs": ("Energy Compensation", "Materials Compensation", "Service Compensation"),
    "labour": ("Labor_Col Compensation", "Labor_NoCol Compensation"),
}
_COLUMNS = {"inputs": ["ii."], "labour": ["vlcol.", "vln."]}
_GOVERNMENT = ["Federal", "State and local"]


def read_production_account(path: str | Path) -> pd.DataFrame | None:
    """Private industries' `inputs` and `labour` by year, or None for another kind of file.

    The columns have two levels: the cost, and the industry's name.
    """
    sheets = sheet_names(path)
    spans = [sheet for sheet in sheets if re.fullmatch(r"\d{4}-\d{4}", sheet)]
    if fold(_SHEETS["inputs"][1]) in map(fold, sheets):
        costs = {cost: sum(_by_sheet(path, s) for s in names) for cost, names in _SHEETS.items()}
    elif spans:
        costs = _by_row(path, max(spans))  # the earlier span has coarser industries
    elif not sheets and "vlcol." in read_table(path):
        costs = _by_row(path, None)
    else:
        return None
    frame = pd.concat(costs, axis=1).drop(columns=_GOVERNMENT, level=1, errors="ignore")
    for row, column in np.argwhere(~(frame.to_numpy() >= 0))[:1]:
        cost, industry = frame.columns[column]
        raise InputError(
            f"{path}: the cost of {cost} in {industry!r} is negative or absent in "
            f"{frame.index[row]}."
        )
    return frame


def _by_sheet(path: str | Path, sheet: str) -> pd.DataFrame:
    table = read_table(path, ["Industry Description"], sheet=sheet)
    years = [column for column in table.columns if re.fullmatch(r"\d{4}", column)]
    table = table.select([any(row) for row in zip(*map(table.text, years), strict=True)])
    industries = table.keys("Industry Description")
    return pd.DataFrame(table.numbers(years).T, list(map(int, years)), industries)


def _by_row(path: str | Path, sheet: str | None) -> dict[str, pd.DataFrame]:
    needed = ["yr", "Description", *_COLUMNS["inputs"], *_COLUMNS["labour"]]
    table = read_table(path, needed, sheet=sheet)
    names = table.text("Description")
    index = pd.MultiIndex.from_arrays([table.numbers("yr").astype(int), names])
    for row in np.flatnonzero(index.duplicated())[:1]:
        raise InputError(f"{table.where(row)}: {names[row]!r} appears twice in {index[row][0]}.")
    return {
        cost: pd.Series(table.numbers(columns).sum(axis=1), index).unstack()[
            [*dict.fromkeys(names)]
        ]
        for cost, columns in _COLUMNS.items()
    }
