"""BEA's monthly tables of personal consumption expenditures (PCE).

Three layouts are read: a sheet of BEA's `Section2All` workbooks or its CSV copy, the same
without titles and line numbers, and the export of BEA's web viewer, which has no codes.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from pricenet.data.formats import dates
from pricenet.data.formats.cells import fold, listing, read_cells
from pricenet.data.publishers.bea.nipa import ANNOTATION, describe_lines, find_periods, value_rows
from pricenet.errors import InputError

Measure = Literal["price", "quantity", "nominal"]

CATEGORIES = {
    "PCE": "Personal consumption expenditures",
    "GDS": "Goods",
    "DUR": "Durable goods",
    "NDG": "Nondurable goods",
    "SER": "Services",
    "MOT": "Motor vehicles and parts",
    "FDH": "Furnishings and durable household equipment",
    "REQ": "Recreational goods and vehicles",
    "ODG": "Other durable goods",
    "FXA": "Food and beverages purchased for off-premises consumption",
    "CLO": "Clothing and footwear",
    "GOE": "Gasoline and other energy goods",
    "ONG": "Other nondurable goods",
    "HUT": "Housing and utilities",
    "HLC": "Health care",
    "TRS": "Transportation services",
    "RCA": "Recreation services",
    "FSA": "Food services and accommodations",
    "IFS": "Financial services and insurance",
    "OTS": "Other services",
}
"""The names of BEA's main consumption categories, by three-letter code."""

_MEASURE_OF_CODE: dict[str, Measure] = {"RG": "price", "RA": "quantity", "RC": "nominal"}
_MEASURE_OF_TITLE: dict[str, Measure] = {
    r"table 2\.\d\.3u?\.": "quantity",
    r"table 2\.\d\.4u?\.": "price",
    r"table 2\.\d\.5u?\.": "nominal",
}


@dataclass(frozen=True, eq=False)
class PceTable:
    """The lines of one table that have any value, in the file's order."""

    source: str
    """The file, and the sheet if any, as messages name them."""
    values: pd.DataFrame
    """(month, position of the line) on a gapless PeriodIndex, NaN where missing."""
    codes: tuple[str, ...]
    """Such as `DMOTRG`; empty where the file has none. A code may repeat."""
    labels: tuple[str, ...]
    """Without footnote marks. A label may repeat."""
    depths: tuple[int, ...]
    """By indentation: 0 for the total, 1 for goods and services, 2 for durable goods, ..."""
    lines: tuple[int, ...]
    """BEA's line numbers, counted if the file has none."""
    measure: Measure | None
    """What the codes or the title say that the table holds."""

    def position(self, key: str) -> int:
        """Where the line stands whose category (`MOT`), code (`DMOTRG`) or label is `key`."""
        upper = key.upper()
        found = [
            position
            for position, code in enumerate(self.codes)
            if code and (code == upper or (code[0], code[1:4], code[4:5]) == ("D", upper, "R"))
        ]
        wanted = fold(ANNOTATION.sub("", CATEGORIES.get(upper, key)))
        found = found or [i for i, label in enumerate(self.labels) if fold(label) == wanted]
        if not found:
            close = get_close_matches(key, dict.fromkeys(self.labels), n=3)
            hint = f" The closest are {listing(close)}." if close else ""
            if not any(self.codes):
                hint += " This file has no codes, so give a detailed category by its label."
            raise InputError(f"{self.source}: no line with values is named {key!r}.{hint}")
        for other in found[1:]:
            if not self.values[other].equals(self.values[found[0]]):
                raise InputError(
                    f"{self.source}: {key!r} is ambiguous, as BEA's lines {self.lines[found[0]]} "
                    f"and {self.lines[other]} have that name and different values."
                )
        return found[0]

    def select(self, keys: Sequence[str]) -> pd.DataFrame:
        """(month, key) values of the lines that `position` finds for `keys`."""
        return self.values[[self.position(key) for key in keys]].set_axis(list(keys), axis=1)


def read_pce(path: str | Path, sheet: str | None = None) -> PceTable:
    """Read one of BEA's monthly tables of consumption, in the table's own units.

    Args:
        path: a workbook or a text file.
        sheet: such as `U20404-M`. A `Section2All` workbook needs it.
    """
    cells = read_cells(path, sheet, keep_indent=True)
    if (found := find_periods(cells)) is None:
        raise InputError(
            f"{cells.source}: no row of months, such as 1959M01, heads the columns, "
            "so this is not one of BEA's monthly consumption tables."
        )
    header, columns, spelt = found
    months, frequency = dates.parse_dates(spelt, lambda i: cells.where(header, columns[i]))
    if frequency != "M":
        raise InputError(
            f"{cells.where(header)}: this table is {dates.FREQUENCY_NAMES[frequency]}, "
            "but a monthly one is needed."
        )
    for i in np.flatnonzero(pd.Index(months).duplicated())[:1]:
        raise InputError(f"{cells.where(header, columns[i])}: the month {spelt[i]!r} is repeated.")

    rows = value_rows(cells, header, columns)
    values = cells.numbers(rows, columns, empty=np.nan, decimal=".")
    has_values = ~np.isnan(values).all(axis=1)
    if not has_values.any():
        raise InputError(f"{cells.where(header)}: there are no values below the months.")
    indented, codes, lines = describe_lines(cells, rows, columns)
    keep = np.flatnonzero(has_values)
    labels = [ANNOTATION.sub("", label).strip() for label in indented]
    depths = _depths(indented, labels)

    frame = pd.DataFrame(values[keep].T, dates.to_periods(months, "M"))
    return PceTable(
        source=cells.source,
        values=frame.reindex(dates.to_periods(np.arange(months.min(), months.max() + 1), "M")),
        codes=tuple(codes[i] for i in keep),
        labels=tuple(labels[i] for i in keep),
        depths=tuple(depths[i] for i in keep),
        lines=tuple(lines[i] for i in keep),
        measure=_measure(codes, cells.text[:header, 0]),
    )


def _depths(indented: list[str], labels: list[str]) -> list[int]:
    indents = np.array([len(label) - len(label.lstrip()) for label in indented])
    # BEA centres the total, so its indentation means nothing.
    is_total = np.array([fold(label) == fold(CATEGORIES["PCE"]) for label in labels])
    steps = np.diff(indents[~is_total])
    step = Counter(steps[steps > 0]).most_common(1)[0][0] if (steps > 0).any() else 2
    return np.where(is_total, 0, 1 + indents // step).tolist()


def _measure(codes: list[str], titles: np.ndarray) -> Measure | None:
    endings = Counter(code[4:] for code in codes if code.startswith("D"))
    if endings:
        return _MEASURE_OF_CODE.get(endings.most_common(1)[0][0])
    title = " ".join(titles).casefold()
    return next((kind for mark, kind in _MEASURE_OF_TITLE.items() if re.search(mark, title)), None)
