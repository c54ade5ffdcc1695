"""A flow table's imports: what they are, and whether the sectors' rows already hold them."""

import pandas as pd

from pricenet.data.formats.cells import listing
from pricenet.data.publishers import nace
from pricenet.data.publishers.accounts import warn
from pricenet.data.publishers.national.balance import unexplained
from pricenet.data.publishers.national.blocks import Blocks
from pricenet.errors import InputError

_CURE = "Name the file of imported flows as `imports`, or use the table of total flows."


def by_product(blocks: Blocks, sectors: list[str], needed: bool) -> pd.DataFrame | None:
    """Imports by [product, buyer], with households last. A total table can do without them."""
    imports = blocks.imports
    if imports is None or (blocks.origin == "total" and not needed):
        return None
    buyers = [*sectors, imports.households]
    imports.refuse_withheld(sectors, buyers)
    strangers = [
        code
        for code in imports.values.index.difference(blocks.main.sectors, sort=False)
        if not imports.row_roles.get(code)
        and imports.block([code], buyers).any(axis=None)
        and not any(nace.contains(code, own) or nace.contains(own, code) for own in sectors)
    ]
    if strangers:
        raise InputError(
            f"{imports.source}: the imported product {listing(strangers)} is no sector of "
            f"{blocks.main.source}. Take both from one release, or give it a row and a column."
        )
    return imports.block(sectors, buyers).set_axis([*sectors, blocks.main.households], axis=1)


def left_out(blocks: Blocks, sectors: list[str], imported: pd.DataFrame | None) -> pd.Series | None:
    """Each buyer's imports if the sectors' rows lack them, as the file says or its totals show."""
    grid, buyers = blocks.main, [*sectors, blocks.main.households]
    if blocks.origin == "total":
        return None
    rows = grid.rows("imported") or grid.rows("imports")
    if imported is None and not rows:
        if blocks.origin == "domestic":
            raise InputError(
                f"{grid.source}: it has only domestic flows, so imports would be lost. {_CURE}"
            )
        return None
    by_buyer = (grid.block(rows[:1], buyers) if imported is None else imported).sum()
    gap = unexplained(grid, sectors)
    if blocks.origin == "domestic" or gap is None:
        return by_buyer
    return by_buyer if (gap - by_buyer[sectors]).abs().sum() < gap.abs().sum() else None


def spread_over_products(
    domestic: pd.DataFrame, by_buyer: pd.Series, source: str, notes: list[str]
) -> pd.DataFrame:
    """A stand-in for `by_product`, where a table has one row for all imports."""
    note = (
        "It gives imports by buyer but not by product, so each buyer's are spread over products "
        "as its domestic purchases are."
    )
    warn(source, f"{note} {_CURE}", notes)
    everyone = domestic.sum(axis=1)
    mix = domestic.apply(lambda bought: bought if bought.any() else everyone)
    return mix / mix.sum() * by_buyer
