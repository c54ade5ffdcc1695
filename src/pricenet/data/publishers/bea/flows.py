"""The private US economy's flows, from BEA's make-use or supply-use tables."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from pricenet.data.formats.cells import listing
from pricenet.data.publishers.accounts import check_identity, without_negatives
from pricenet.data.publishers.bea.codes import default_name, why_left_out
from pricenet.data.publishers.bea.layout import (
    COMPENSATION,
    CONSUMPTION,
    INTERMEDIATE,
    OUTPUT,
    VALUE_ADDED,
    Grid,
    read_grid,
    years_in,
)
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


def read_flows(
    use: str | Path,
    *,
    make: str | Path | None = None,
    supply: str | Path | None = None,
    year: int | None = None,
) -> Flows:
    """Read a use table with its make or supply table. `year` picks a workbook's sheet.

    Government and the non-market accounts are dropped before any share is formed, so that each
    industry's inputs and labour sum to its cost.
    """
    if make is not None and supply is None:
        made = read_grid(make, year)
    elif supply is not None and make is None:
        made = read_grid(supply, year).transposed()
    else:
        raise InputError("A use table needs either a make table or a supply table.")
    if year is not None and not any(years_in(path) for path in (use, make or supply or use)):
        raise InputError(f"{use}: it has no sheet for each year, so `year` cannot choose {year}.")
    used = read_grid(use, year)
    _check_schemas(made, used)
    notes = _check_identities(made, used, producers_prices=supply is None)
    if supply is not None:
        notes.append(
            "The use table is at purchasers' prices: trade and transport margins count as "
            "spending on the goods, and not on the industries that distribute them."
        )
    return _private_flows(made, used, notes)


def _check_schemas(made: Grid, used: Grid) -> None:
    for account, labels in ((COMPENSATION, used.values.index), (CONSUMPTION, used.values.columns)):
        if account not in labels:
            raise InputError(f"{used.source}: a use table needs {account}, and this has none.")
    for kind, ours, theirs in (
        ("industries", made.row_sectors, used.column_sectors),
        ("commodities", made.column_sectors, used.row_sectors),
    ):
        faults = [
            f"{listing(alone)} only in {grid.source}"
            for grid, codes, others in ((made, ours, set(theirs)), (used, theirs, set(ours)))
            if (alone := [code for code in codes if code not in others])
        ]
        if faults:
            raise InputError(
                f"The two tables follow different schemas, of {len(ours)} and {len(theirs)} "
                f"{kind}: {'; '.join(faults)}. Take both from one release, at one level of detail."
            )


def _check_identities(made: Grid, used: Grid, producers_prices: bool) -> list[str]:
    industries, commodities = made.row_sectors, made.column_sectors
    make, use = made.values.loc[industries, commodities], used.values
    inputs = use.loc[commodities, industries].sum()
    both, cells = f"{made.source} and {used.source}", len(commodities) + 3
    identities = []
    if INTERMEDIATE in use.index:
        what = "inputs = total intermediate"
        identities.append((used.source, what, inputs, use.loc[INTERMEDIATE, industries]))
    if OUTPUT in use.index:
        output = use.loc[OUTPUT, industries]
        identities.append((both, "commodities made = industry output", make.sum(axis=1), output))
        if VALUE_ADDED in use.index:
            what = "inputs + value added = industry output"
            identities.append(
                (used.source, what, inputs + use.loc[VALUE_ADDED, industries], output)
            )
    notes = [check_identity(*identity, cells) for identity in identities]
    final = [label for label in use.columns if label == CONSUMPTION or re.match(r"F\d", label)]
    # Imports, a negative final use, close the balance only at producers' prices.
    if producers_prices and any(label.startswith("F050") for label in final):
        uses = use.loc[commodities, industries + final]
        what = "intermediate + final uses = commodity output"
        notes.append(check_identity(both, what, uses.sum(axis=1), make.sum(), 2 * uses.shape[1]))
    return notes or ["The use table has no totals, so no accounting identity could be checked."]


def _private_flows(made: Grid, used: Grid, notes: list[str]) -> Flows:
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
        notes=tuple(notes),
    )
