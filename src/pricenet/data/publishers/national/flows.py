"""A country's flows, from its symmetric input-output table."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import pandas as pd

from pricenet.data.publishers import nace
from pricenet.data.publishers.accounts import within_totals, without_negatives
from pricenet.data.publishers.national import balance
from pricenet.data.publishers.national.aggregates import one_level
from pricenet.data.publishers.national.blocks import Blocks, read_blocks
from pricenet.data.publishers.national.grid import Grid
from pricenet.data.publishers.national.imports import by_product, left_out, spread_over_products
from pricenet.errors import InputError

_LONGEST_NAME = 30


@dataclass(frozen=True, eq=False)
class Flows:
    """One year's flows among n sectors, in the table's money.

    Attributes:
        purchases: (n, n + 1) by [product, buyer], domestic and imported. Households come last.
        imported: the imported part of `purchases`, if it was asked for.
        compensation, value_added: (n,), if the table has them. NaN where it gives no number.
        produced: (n,) false for a product that is only imported.
        spread: whether imports were known only by buyer, and spread over the products.
    """

    source: str
    names: dict[str, str]
    purchases: pd.DataFrame
    imported: pd.DataFrame | None
    compensation: pd.Series | None
    value_added: pd.Series | None
    produced: pd.Series
    spread: bool
    notes: list[str]


def read_flows(
    table: str | Path,
    imports: str | Path | bool = False,
    select: Mapping[str, str] | None = None,
    sheet: str | None = None,
    buyers: Literal["rows", "columns"] | None = None,
) -> Flows:
    """Read a table. `imports` is the file of its imported flows, or True for its own."""
    notes: list[str] = []
    blocks = read_blocks(
        table, None if isinstance(imports, bool) else imports, select or {}, sheet, buyers, notes
    )
    grid = blocks.main
    sectors = one_level(grid, _active(blocks, notes), notes)
    balance.refuse_coefficients(grid, sectors)
    columns = [*sectors, grid.households]
    pay = grid.rows("compensation") or grid.rows("wages")
    grid.refuse_withheld(sectors, columns)
    grid.refuse_withheld((pay or grid.rows("value added"))[:1], sectors)
    if pay and not grid.rows("compensation"):
        notes.append(f"Labour is the row {pay[0]!r}, as there is none of all compensation.")

    purchases = grid.block(sectors, columns)
    imported = by_product(blocks, sectors, needed=bool(imports))
    missing = left_out(blocks, sectors, imported)
    balance.check_balance(
        grid, sectors, pd.Series(0.0, columns) if missing is None else missing, notes
    )
    spread = missing is not None and imported is None
    if missing is None:
        notes.append("Read the sectors' rows as total flows, which include imports.")
    else:
        if imported is None:
            imported = spread_over_products(purchases.clip(lower=0), missing, grid.source, notes)
        purchases = purchases + imported
        notes.append("Read the sectors' rows as domestic flows, and added imports to them.")
    purchases = without_negatives(purchases, "table", notes)
    if not purchases.iloc[:, -1].any():
        raise InputError(f"{grid.source}: households buy nothing in the column {columns[-1]!r}.")
    if imports and imported is None:
        raise InputError(
            f"{grid.source}: it has no imported rows. Name a file of imported flows as `imports`, "
            "or use a table that has domestic and imported flows."
        )
    source = (blocks.imports or grid).source
    return Flows(
        source=grid.source,
        names={code: _name(grid, code) for code in sectors},
        purchases=purchases,
        imported=within_totals(imported, purchases, source, notes) if imports else None,
        compensation=grid.values.loc[pay[0]].reindex(sectors) if pay else None,
        value_added=balance.value_added(grid, sectors),
        produced=_produces(grid, sectors),
        spread=spread,
        notes=notes,
    )


def _produces(grid: Grid, sectors: list[str]) -> pd.Series:
    accounts = ("output", "value added", "compensation", "wages")
    rows = [*grid.sectors, *(row for role in accounts for row in grid.rows(role))]
    return grid.block(rows, sectors).any()


def _active(blocks: Blocks, notes: list[str]) -> list[str]:
    """The sectors that make something, or whose product is bought."""
    sectors = blocks.main.sectors
    active = _produces(blocks.main, sectors)
    for grid in filter(None, (blocks.main, blocks.imports)):
        buyers = [*sectors, *grid.columns("households")]
        active |= grid.block(sectors, buyers).any(axis=1)
    secret = blocks.main.withheld
    active |= (secret.any(axis=1) | secret.any()).reindex(sectors, fill_value=False)
    if not active.any():
        raise InputError(f"{blocks.main.source}: every flow is zero or missing.")
    if not active.all():
        notes.append(f"Dropped the sectors with no flows: {', '.join(active.index[~active])}.")
    return list(active.index[active])


def _name(grid: Grid, code: str) -> str:
    given, short = grid.row_names.get(code) or grid.column_names.get(code), nace.default_name(code)
    return given if given and (len(given) <= _LONGEST_NAME or short == code) else short
