"""One BEA table as a labelled grid, from BEA's workbooks or from CSV with codes or names."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from pricenet import limits
from pricenet.data.formats.cells import Cells, fold, listing, read_cells, sheet_names
from pricenet.data.publishers.bea.codes import is_sector, summary_industries
from pricenet.errors import InputError

COMPENSATION = "compensation of employees"
CONSUMPTION = "personal consumption expenditures"
INTERMEDIATE = "total intermediate"
VALUE_ADDED = "total value added"
OUTPUT = "total industry output"
SUPPLY = "total product supply at basic prices"
TRADE_MARGINS = "trade margins"
TRANSPORT_MARGINS = "transport margins"

# The accounts that are used, under the codes and folded names that BEA's tables give them.
_ACCOUNTS = {
    COMPENSATION: r"v001(00)?|compensationofemployees",
    CONSUMPTION: r"f010(00)?|personalconsumptionexpenditures",
    INTERMEDIATE: r"t00[15]|totalintermediate(inputs)?",
    VALUE_ADDED: r"t006|vabas|totalvalueadded|valueadded\(basic.*",
    OUTPUT: r"t008|t01[78]|totalindustry(output|supply).*",
    SUPPLY: r"t013|totalproductsupply\(basic.*",
    TRADE_MARGINS: r"trade|trademargins?",
    TRANSPORT_MARGINS: r"trans|transport(ation)?(costs|margins?)",
}
_CORNERS = frozenset({"code", "iocode", "name"})
_OTHER_CODE = re.compile(r"[FTV]\d[0-9A-Z]+")


@dataclass(frozen=True, eq=False)
class Grid:
    """Dollars, with rows and columns labelled by sector code or by the account names above."""

    source: str
    values: pd.DataFrame
    names: dict[str, str]

    @property
    def row_sectors(self) -> list[str]:
        return list(filter(is_sector, self.values.index))

    @property
    def column_sectors(self) -> list[str]:
        return list(filter(is_sector, self.values.columns))

    @property
    def final_uses(self) -> list[str]:
        labels = self.values.columns
        return [label for label in labels if label == CONSUMPTION or re.match(r"F\d", label)]

    @property
    def import_column(self) -> str | None:
        """Imports as a negative final use, which only a table at producers' prices has."""
        return next((label for label in self.final_uses if label.startswith("F050")), None)

    def transposed(self) -> "Grid":
        return Grid(self.source, self.values.T, self.names)


def years_in(path: str | Path) -> list[int]:
    """The years for which a workbook has a sheet."""
    return [int(name) for name in sheet_names(path) if re.fullmatch(r"\d{4}", name)]


def read_grid(path: str | Path, year: int | None = None) -> Grid:
    """Read a table, or the sheet for `year` of a workbook."""
    cells = read_cells(path, _sheet(path, year))
    text = cells.text
    full_rows = np.flatnonzero((text[:, 1:] != "").sum(axis=1) >= 2)
    if len(full_rows) < 2:
        raise InputError(f"{cells.source}: this is not a BEA table, with sectors down and across.")
    # Workbooks give both a code and a name, across (in either order) and down.
    marked = [row for row in full_rows[1:4] if not _CORNERS.isdisjoint(map(fold, text[row, :2]))]
    top, depth = (marked[0] - 1, 2) if marked else (full_rows[0], 1)
    # At purchasers' prices a retailer's row is blank. Other blank rows are notes.
    rows = [
        row
        for row in range(top + depth, len(text))
        if any(text[row, depth:]) or is_sector(_label(text[row, :depth])[0])
    ]
    columns = [i for i in range(depth, text.shape[1]) if any(text[top : top + depth, i])]
    limits.check_sectors(max(len(rows), len(columns)), cells.source)
    down = [_label(text[row, :depth]) for row in rows]
    across = [_label(text[top : top + depth, column]) for column in columns]
    values = pd.DataFrame(
        cells.numbers(rows, columns, empty=0.0, header=top, decimal="."),
        index=_checked(cells, "row", [label for label, _ in down]),
        columns=_checked(cells, "column", [label for label, _ in across]),
    )
    names = {code: name for code, name in (*across, *down) if name and is_sector(code)}
    return Grid(cells.source, values, names)


def _sheet(path: str | Path, year: int | None) -> str | None:
    years = years_in(path)
    if not years:
        return None
    if year is None and len(years) == 1:
        return str(years[0])
    if year not in years:
        problem = "give a `year`" if year is None else f"there is no sheet for {year}"
        raise InputError(f"{path}: {problem}. It has {', '.join(map(str, years))}.")
    return str(year)


def _label(parts: Iterable[str]) -> tuple[str, str]:
    """A row's or column's label and, if it has both a code and a name, the name."""
    written = [part for part in parts if part] or [""]
    for part in written:
        code = part.removesuffix(".0").upper()  # a spreadsheet may have saved 211 as 211.0
        code = code.capitalize() if code in ("USED", "OTHER") else code
        if is_sector(code):
            return code, next((other for other in written if other != part), "")
    for part in written:
        key = re.sub(r"\[\d\]$", "", fold(part))
        for account, pattern in _ACCOUNTS.items():
            if re.fullmatch(pattern, key):
                return account, ""
        for code, industry in summary_industries().items():
            if fold(industry.name) == key:
                return code, ""
    return next(filter(_OTHER_CODE.fullmatch, map(str.upper, written)), written[0]), ""


def _checked(cells: Cells, kind: str, labels: list[str]) -> list[str]:
    sectors = [i for i, label in enumerate(labels) if is_sector(label)]
    if not sectors:
        raise InputError(
            f"{cells.source}: no {kind} has a BEA code or summary name. They are {listing(labels)}."
        )
    if strays := [label for label in labels[: sectors[-1]] if not is_sector(label)]:
        raise InputError(
            f"{cells.source}: the {kind} {listing(strays)} stands among the sectors, but is "
            "neither a BEA code nor the name of a summary industry."
        )
    used = Counter(label for label in labels if is_sector(label) or label in _ACCOUNTS)
    if repeated := [label for label, count in used.items() if count > 1]:
        raise InputError(f"{cells.source}: the {kind} {listing(repeated)} is there twice.")
    return labels
