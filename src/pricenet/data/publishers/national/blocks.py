"""Which flows of a table's files are the main ones and which are imports, and how they run."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from pricenet.data.formats.cells import listing
from pricenet.data.layouts import read_cube
from pricenet.data.publishers import nace
from pricenet.data.publishers.accounts import warn
from pricenet.data.publishers.national.grid import Grid, Origin
from pricenet.data.publishers.national.long import read_long
from pricenet.data.publishers.national.wide import read_wide
from pricenet.data.tables import one_sheet, try_sheets
from pricenet.errors import InputError

Buyers = Literal["rows", "columns"]


@dataclass(frozen=True)
class Blocks:
    """`main` has the accounts, and sectors' rows of this `origin`. Buyers are in the columns."""

    main: Grid
    origin: Origin
    imports: Grid | None


def read_blocks(
    table: str | Path,
    imports: str | Path | None,
    select: Mapping[str, str],
    sheet: str | None,
    buyers: Buyers | None,
    notes: list[str],
) -> Blocks:
    grids = _read(table, select, sheet)
    origins: tuple[Origin, ...] = ("total", "domestic", "unknown")
    origin = next((origin for origin in origins if origin in grids), None)
    if origin is None:
        raise InputError(
            f"{table}: it has only imported flows. Give it as `imports`, beside a `table` of "
            "domestic or total flows."
        )
    main, abroad = grids[origin], grids.get("imports")
    if imports is not None:
        others = _read(imports, {k: v for k, v in select.items() if k != "stk_flow"}, None)
        if (abroad := others.get("imports") or others.get("unknown")) is None:
            raise InputError(
                f"{imports}: it has {' and '.join(others)} flows, and no imported ones."
            )
    elif abroad is None and origin == "total" and "domestic" in grids:
        main, abroad = grids["total"], _difference(main, grids["domestic"])
    if buyers == "rows" or (buyers is None and _has_buyers_in_rows(main)):
        main, abroad = main.transposed(), abroad and abroad.transposed()
        notes.append("Read the table with buyers in rows and suppliers in columns.")
    else:
        notes.append("Read the table with suppliers in rows and buyers in columns.")
    _check_strays(main, notes)
    if abroad and abroad.subject and main.subject and abroad.subject != main.subject:
        raise InputError(
            f"{abroad.source}: it is of {abroad.subject}, but {main.source} is of {main.subject}. "
            "Take both for one country and year, in one unit."
        )
    return Blocks(main, origin, abroad and abroad.spelt_as(main.values.index))


def _read(path: str | Path, select: Mapping[str, str], sheet: str | None) -> dict[Origin, Grid]:
    cube = read_cube(path, sheet)
    if cube is not None:
        return read_long(cube, select)
    if select:
        raise InputError(
            f"{path}: it holds one table, so there is no {listing(select)} to choose by. "
            "Remove `select` and `year`; in a workbook, name a `sheet`."
        )
    return one_sheet(path, try_sheets(path, sheet, read_wide))


def _difference(total: Grid, domestic: Grid) -> Grid:
    rows, columns = list(total.values.index), list(total.values.columns)
    secret = domestic.withheld.reindex(index=rows, columns=columns, fill_value=False)
    values = total.block(rows, columns) - domestic.block(rows, columns)
    return replace(total, values=values, withheld=secret)


def _has_buyers_in_rows(grid: Grid) -> bool:
    return not grid.columns("households") and bool(grid.transposed().columns("households"))


def _check_strays(grid: Grid, notes: list[str]) -> None:
    """A sector whose row and column are spelt differently would otherwise be lost."""
    if not grid.sectors:
        raise InputError(f"{grid.source}: no sector is both a row and a column.")
    filled = grid.values.fillna(0) != 0
    coded = any(map(nace.divisions, grid.sectors))
    hires = filled.loc[grid.rows("compensation") + grid.rows("value added")].any()
    sides = (
        ("row", "column", grid.row_roles, filled.any(axis=1)),
        ("column", "row", grid.column_roles, filled.any()),
    )
    for kind, other, roles, used in sides:
        places = [used.index.get_loc(code) for code in grid.sectors if code in used.index]
        among = () if grid.nested else used.index[min(places) : max(places)]
        unknown = [code for code, role in roles.items() if role is None and used[code]]
        strays = [
            code
            for code in unknown
            if code in among
            or (coded and nace.divisions(code))
            or (kind == "column" and hires[code])
        ]
        if strays:
            raise InputError(
                f"{grid.source}: the sector {listing(strays)} has a {kind} but no {other}. Spell "
                "each sector alike in both, or move what is no sector past the last one."
            )
    if unknown := [code for code, role in grid.row_roles.items() if role is None]:
        note = f"Not used, as they are neither sectors nor known accounts: {listing(unknown)}."
        if filled.loc[unknown, grid.columns("households")].any(axis=None):
            warn(grid.source, f"{note} If one is a sector, give it a column of that name.", notes)
        else:
            notes.append(note)
