"""The sum of WIOD's national input-output tables (2016 release), for one year."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from pricenet.data.formats.cells import fold, listing
from pricenet.data.publishers.accounts import check_identity
from pricenet.data.tables import read_table, sheet_names
from pricenet.errors import InputError

_LABELS = ["Year", "Code", "Origin"]
_HOUSEHOLDS = "CONS_h"
_WORKBOOK_SHEET = "National IO-tables"


@dataclass(frozen=True, eq=False)
class Totals:
    """Millions of dollars, domestic and imported together.

    `use` is by [supplier, buyer]; `consumption` and `value_added` are by sector. `imported` is
    the part of `use` that comes from abroad, with that of `consumption` as its last column.
    """

    use: pd.DataFrame
    consumption: pd.Series
    value_added: pd.Series
    imported: pd.DataFrame
    notes: tuple[str, ...] = ()


def read_wiod(paths: Sequence[str | Path], year: int) -> Totals:
    """Add up the members' tables."""
    files = [Path(path).resolve() for path in paths]
    if not files:
        raise InputError("A WIOD economy needs at least one national table.")
    if twice := {str(file) for file in files if files.count(file) > 1}:
        raise InputError(f"{listing(twice)} is listed twice, and would count twice.")
    members = [_read_member(path, year) for path in paths]
    codes = members[0].use.index
    for path, member in zip(paths, members, strict=True):
        if len(differing := codes.symmetric_difference(member.use.index)):
            raise InputError(
                f"{path} and {paths[0]} follow different schemas: the sector "
                f"{listing(differing)} is in only one of them."
            )
    return Totals(
        sum(member.use.loc[codes, codes] for member in members),
        sum(member.consumption[codes] for member in members),
        sum(member.value_added[codes] for member in members),
        sum(member.imported.loc[codes, [*codes, _HOUSEHOLDS]] for member in members),
        (f"Checked that inputs = total intermediate, within rounding, in {len(paths)} tables.",),
    )


def _read_member(path: str | Path, year: int) -> Totals:
    sheet = _WORKBOOK_SHEET if _WORKBOOK_SHEET in sheet_names(path) else None
    table = read_table(path, [*_LABELS, _HOUSEHOLDS], sheet=sheet)
    years = np.array([text.removesuffix(".0") for text in table.text("Year")])
    if str(year) not in years:
        held = ", ".join(filter(None, dict.fromkeys(years)))
        raise InputError(f"{table.source}: there is no table for {year}. It has {held}.")
    table = table.select(years == str(year))
    origins = np.array([fold(origin) for origin in table.text("Origin")])
    blocks = [table.select(origins == origin) for origin in ("domestic", "imports", "tot")]
    at_home, from_abroad = (block.keys("Code") for block in blocks[:2])
    codes = list(dict.fromkeys(at_home + from_abroad))
    if not codes:
        raise InputError(f"{table.source}: in {year}, no row has the origin 'Domestic'.")
    complete = set(at_home) & set(from_abroad)
    if odd := [code for code in codes if code not in complete or code not in table]:
        raise InputError(
            f"{table.source}: in {year}, the sector {listing(odd)} needs a column, a domestic row "
            "and a row of imports, and lacks one of them."
        )
    columns = [*codes, _HOUSEHOLDS]
    domestic, imported, totals = (
        pd.DataFrame(block.numbers(columns, empty=0.0), block.keys("Code"), columns)
        for block in blocks
    )
    if absent := [code for code in ("II_fob", "VA") if code not in totals.index]:
        raise InputError(f"{table.source}: in {year}, there is no row {listing(absent)}.")
    flows = domestic + imported.loc[codes]
    check_identity(
        f"{table.source}, {year}",
        "inputs = total intermediate",
        flows[codes].sum(),
        totals.loc["II_fob", codes],
        2 * len(codes),
    )
    return Totals(flows[codes], flows[_HOUSEHOLDS], totals.loc["VA", codes], imported.loc[codes])
