"""Whether BEA's tables belong together, and add up."""

from pricenet.data.formats.cells import listing
from pricenet.data.publishers.accounts import check_identity
from pricenet.data.publishers.bea.layout import (
    COMPENSATION,
    CONSUMPTION,
    INTERMEDIATE,
    OUTPUT,
    VALUE_ADDED,
    Grid,
)
from pricenet.errors import InputError


def check_use(used: Grid) -> None:
    for account, labels in ((COMPENSATION, used.values.index), (CONSUMPTION, used.values.columns)):
        if account not in labels:
            raise InputError(f"{used.source}: a use table needs {account}, and this has none.")


def check_schemas(made: Grid, used: Grid) -> None:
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


def check_columns(used: Grid) -> list[str]:
    """The use table's own identities, with a note on each."""
    industries, use = used.column_sectors, used.values
    inputs, identities = use.loc[used.row_sectors, industries].sum(), []
    if INTERMEDIATE in use.index:
        identities.append(("inputs = total intermediate", inputs, use.loc[INTERMEDIATE]))
    if OUTPUT in use.index and VALUE_ADDED in use.index:
        what = "inputs + value added = industry output"
        identities.append((what, inputs + use.loc[VALUE_ADDED, industries], use.loc[OUTPUT]))
    cells = len(used.row_sectors) + 3
    return [
        check_identity(used.source, what, summed, stated[industries], cells)
        for what, summed, stated in identities
    ]


def check_pair(made: Grid, used: Grid, producers_prices: bool) -> list[str]:
    """The identities between the two tables, with a note on each."""
    industries, commodities = made.row_sectors, made.column_sectors
    make, use = made.values.loc[industries, commodities], used.values
    both, notes = f"{made.source} and {used.source}", []
    if OUTPUT in use.index:
        what, output = "commodities made = industry output", use.loc[OUTPUT, industries]
        notes.append(check_identity(both, what, make.sum(axis=1), output, len(commodities) + 3))
    # Imports, a negative final use, close the balance only at producers' prices.
    if producers_prices and used.import_column:
        uses = use.loc[commodities, industries + used.final_uses]
        what = "intermediate + final uses = commodity output"
        notes.append(check_identity(both, what, uses.sum(axis=1), make.sum(), 2 * uses.shape[1]))
    return notes
