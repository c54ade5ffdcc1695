"""The private US economy's flows, from BEA's make-use or supply-use tables."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from pricenet.data.publishers.accounts import note_lost_spending, without_negatives
from pricenet.data.publishers.bea import checks
from pricenet.data.publishers.bea.codes import default_name, why_left_out
from pricenet.data.publishers.bea.imports import read_imported
from pricenet.data.publishers.bea.layout import (
    COMPENSATION,
    CONSUMPTION,
    OUTPUT,
    Grid,
    read_grid,
    years_in,
)
from pricenet.data.publishers.bea.margins import move_margins
from pricenet.economy.checks import Array
from pricenet.errors import InputError


@dataclass(frozen=True, eq=False)
class Flows:
    """One year's flows among I private industries and C commodities, in the tables' dollars.

    Attributes:
        make: (I, C) what each industry makes.
        use: (C, I) what each industry buys.
        compensation: (I,) of employees.
        output: (I,) gross output, of all commodities.
        consumption: (C,) personal consumption.
        imported: (C, I + 1) the part of `use`, and then of `consumption`, that is imported.
        notes: the identities checked, the sectors dropped, and the negative cells set to zero.
    """

    industries: tuple[str, ...]
    commodities: tuple[str, ...]
    names: dict[str, str]
    make: Array
    use: Array
    compensation: Array
    output: Array
    consumption: Array
    imported: Array | None
    notes: tuple[str, ...]

    @property
    def cost(self) -> Array:
        """(I,) inputs plus compensation."""
        return self.use.sum(axis=0) + self.compensation

    @property
    def market_share(self) -> Array:
        """(I, C) each industry's share of a commodity's private output."""
        return self.make / self.make.sum(axis=0)

    @property
    def input_share(self) -> Array:
        """(I, I) by [buyer, supplier], in shares of cost."""
        return (self.market_share @ (self.use / self.cost)).T

    @property
    def commodity_input_share(self) -> Array:
        """(C, C) by [buyer, supplier], if an industry makes all its products in the same way."""
        return (self.use / self.cost @ self.market_share).T

    @property
    def consumption_share(self) -> Array:
        """(I,) households' spending on each industry."""
        return self.market_share @ self.consumption / self.consumption.sum()

    @property
    def imported_shares(self) -> tuple[Array, Array] | None:
        """The parts of `input_share` and `consumption_share` that are imported, if known."""
        if self.imported is None:
            return None
        spending = np.append(self.cost, self.consumption.sum())
        shares = (self.market_share @ (self.imported / spending)).T
        return shares[:-1], shares[-1]


def read_flows(
    use: str | Path,
    *,
    make: str | Path | None = None,
    supply: str | Path | None = None,
    year: int | None = None,
    imports: str | Path | None = None,
    margins: bool = True,
) -> Flows:
    """Read a use table, alone or with its make or supply table. `year` picks a workbook's sheet.

    Government and the non-market accounts are dropped before any share is formed, so that each
    industry's inputs and labour sum to its cost.
    """
    if make is not None and supply is not None:
        raise InputError("A use table goes with either a make table or a supply table.")
    paths = [path for path in (use, make, supply, imports) if path is not None]
    if year is not None and not any(map(years_in, paths)):
        raise InputError(f"{use}: it has no sheet for each year, so `year` cannot choose {year}.")
    used = read_grid(use, year)
    checks.check_use(used)
    if other := make or supply:
        made = read_grid(other, year) if make else read_grid(other, year).transposed()
        checks.check_schemas(made, used)
        notes = checks.check_columns(used) + checks.check_pair(made, used, supply is None)
    else:
        made, notes = _own_commodities(used), checks.check_columns(used)
    notes = notes or ["The use table has no totals, so no accounting identity could be checked."]
    if not other:
        notes.append("With no make table, each industry makes only the commodity of its own code.")
    if supply is not None and margins and not used.import_column:
        used = move_margins(made, used, notes)
    elif make is None and not used.import_column:
        notes.append(
            "If the use table is at purchasers' prices, trade and transport margins count as "
            "spending on the goods, and not on the industries that distribute them."
        )
    imported = None if imports is None else read_imported(imports, year, used, notes)
    return _private_flows(made, used, imported, notes)


def _own_commodities(used: Grid) -> Grid:
    """The make table under which the links between industries are the use table's own cells."""
    industries, commodities = used.column_sectors, used.row_sectors
    own = np.equal.outer(industries, commodities).astype(float)
    if OUTPUT in used.values.index:
        own *= used.values.loc[OUTPUT, industries].to_numpy()[:, None]
    return Grid(used.source, pd.DataFrame(own, industries, commodities), {})


def _private_flows(
    made: Grid, used: Grid, imported: pd.DataFrame | None, notes: list[str]
) -> Flows:
    def kept(codes: Iterable[str]) -> list[str]:
        return [code for code in codes if code not in dropped]

    codes = dict.fromkeys([*made.row_sectors, *made.column_sectors])
    dropped = {code: why for code in codes if (why := why_left_out(code))}
    industries, commodities = kept(made.row_sectors), kept(made.column_sectors)
    make = without_negatives(made.values.loc[industries, commodities], "make table", notes)
    use = without_negatives(
        used.values.loc[[*commodities, COMPENSATION], [*industries, CONSUMPTION]],
        "use table",
        notes,
    )
    # Losing an industry can leave a commodity unmade, and that an industry with no cost.
    while True:
        unmade = make.columns[make.loc[industries].sum() == 0].intersection(commodities)
        idle = use.columns[use.loc[[*commodities, COMPENSATION]].sum() == 0].intersection(
            industries
        )
        if unmade.empty and idle.empty:
            break
        notes += [f"Dropped the commodity {code}: no private industry makes it." for code in unmade]
        notes += [f"Dropped the industry {code}: it has no inputs or labour." for code in idle]
        commodities = [code for code in commodities if code not in unmade]
        industries = [code for code in industries if code not in idle]
    if not use.loc[commodities, CONSUMPTION].sum() > 0:
        raise InputError(f"{used.source}: households buy nothing that a private industry makes.")
    by_reason = defaultdict(list)
    for code, why in dropped.items():
        by_reason[why].append(code)
    notes += [f"Dropped {why}: {', '.join(group)}." for why, group in by_reason.items()]
    spent = used.values.loc[used.row_sectors, CONSUMPTION].clip(lower=0)
    note_lost_spending(used.source, 1 - spent[commodities].sum() / spent.sum(), "", notes)
    cells = (commodities, [*industries, CONSUMPTION])
    return Flows(
        industries=tuple(industries),
        commodities=tuple(commodities),
        names={
            code: made.names.get(code) or used.names.get(code) or default_name(code)
            for code in kept(codes)
        },
        make=make.loc[industries, commodities].to_numpy(),
        use=use.loc[commodities, industries].to_numpy(),
        compensation=use.loc[COMPENSATION, industries].to_numpy(),
        output=np.sum(made.values.loc[industries, made.column_sectors].to_numpy(), axis=1),
        consumption=use.loc[commodities, CONSUMPTION].to_numpy(),
        imported=None if imported is None else imported.loc[cells].to_numpy(),
        notes=tuple(notes),
    )
