"""Whether a flow table is in money, and whether its accounts add up."""

import re

import numpy as np
import pandas as pd

from pricenet.data.publishers.accounts import warn
from pricenet.data.publishers.national.grid import Grid
from pricenet.data.publishers.national.roles import PARTS_OF, squeeze
from pricenet.errors import InputError, listing

_DISCREPANCY = 0.005
"""The share of a total by which publishers' own tables may miss it, beyond rounding."""

_USABLE = {"columns": 0.001, "rows": 0.02}
"""Gaps up to this share of the whole table are only a warning. Rows get more, as they hold final
uses that no economy needs."""


def refuse_coefficients(grid: Grid, sectors: list[str]) -> None:
    """Shares of output or a Leontief inverse would pass for flows, with the wrong weights."""
    inputs, output = grid.block(sectors, sectors), grid.row("output", sectors)
    added = value_added(grid, sectors)
    if output is None and added is not None:
        output = inputs.sum() + added + _sum_of(grid, sectors, "imported", "product taxes")
    if output is not None:
        made = output[output > 0]
        ratios = any(np.allclose(made, one, rtol=0.01) for one in (1, 100)) and len(made) > 1
        # A textbook's table may well give every sector an output of 100.
        ratios &= made.mean() < 2 or not grid.columns("households")
    else:
        inverse = (np.diag(inputs) >= 1).all() and inputs.max(axis=None) < 3
        ratios = inverse or 0 < inputs.sum().max() <= 1.001
    if ratios:
        raise InputError(
            f"{grid.source}: these are coefficients, and `table` needs flows in money. Download "
            "the table of flows, or give shares of total cost as `inputs`, with `sectors` and "
            "`buyers: columns`."
        )


def value_added(grid: Grid, sectors: list[str]) -> pd.Series | None:
    """Its own row, or else the sum of its parts."""
    if (stated := grid.row("value added", sectors)) is not None:
        return stated
    if grid.rows("surplus") and (pay := grid.rows("compensation") or grid.rows("wages")):
        parts = [pay[0], grid.rows("surplus")[0], *grid.rows("other taxes")[:1]]
        return grid.block(parts, sectors).sum()
    return None


def unexplained(grid: Grid, sectors: list[str]) -> pd.Series | None:
    """What each sector spends beyond its products' rows, taxes and value added, if known."""
    stated, output = grid.row("purchases", sectors), grid.row("output", sectors)
    if output is not None and (added := value_added(grid, sectors)) is not None:
        stated = output - added.fillna(0)
    if stated is None:
        return None
    others = _sum_of(grid, sectors, "product taxes", "adjustment")
    return stated - grid.block(sectors, sectors).sum() - others


def check_balance(grid: Grid, sectors: list[str], imported: pd.Series, notes: list[str]) -> None:
    """Check what the table has totals for. `imported` is what its sectors' rows leave out."""
    buyers, checked = list(imported.index), len(notes)
    inputs = grid.block(sectors, buyers).sum()
    purchases = inputs + imported + _sum_of(grid, buyers, "product taxes", "adjustment")
    added = value_added(grid, sectors)
    costs = purchases if added is None else purchases.add(added.fillna(0), fill_value=0)
    identities = []
    if (total := grid.row("total", buyers)) is not None:
        # Tables differ in what a row called "total" holds.
        above = list(grid.values.index[: grid.values.index.get_loc(grid.rows("total")[0])])
        sums = [inputs, inputs + imported, purchases, costs, grid.block(above, buyers).sum()]
        sums.append(sums[-1] + imported)
        closest = min(sums, key=lambda summed: (summed - total).abs().sum())
        identities.append(("inputs = their total", closest, total))
    if (total := grid.row("purchases", sectors)) is not None:
        identities.append(("inputs + taxes = total purchases", purchases[sectors], total))
    output = grid.row("output", sectors)
    if output is not None and added is not None:
        identities.append(("inputs + taxes + value added = output", costs[sectors], output))
    for what, summed, stated in identities:
        _check(grid, what, summed, stated, _USABLE["columns"], notes)
    if uses := _uses(grid, sectors):
        _check(grid, "intermediate + final uses = supply", *uses, _USABLE["rows"], notes)
    if len(notes) == checked:
        notes.append("The table has no totals, so no accounting identity could be checked.")


def _sum_of(grid: Grid, buyers: list[str], *roles: str) -> pd.Series:
    return grid.block([row for role in roles for row in grid.rows(role)], buyers).sum()


def _uses(grid: Grid, sectors: list[str]) -> tuple[pd.Series, pd.Series] | None:
    """Each product's uses and its supply, if the table has all of both."""
    final = grid.columns("final uses")[:1]
    if not final and grid.columns("exports") and grid.columns("government"):
        totals = ("total", "output", "all uses", "imports")
        final = [code for code, role in grid.column_roles.items() if role not in totals]
        filled = grid.values.loc[sectors, final].notna().any()
        held = [
            PARTS_OF[whole]
            for code in final
            if filled[code] and (whole := squeeze(code)) in PARTS_OF
        ]
        skipped = "|".join([*held, "(sub)?total.*"])
        final = [code for code in final if not re.fullmatch(skipped, squeeze(code))]
    if not final:
        return None
    uses, supplies = grid.block(sectors, [*sectors, *final]).sum(axis=1), []
    supplies += [grid.values.loc[sectors, code] for code in grid.columns("all uses")]
    if (output := grid.row("output", sectors)) is not None:
        # OECD's imports are a negative final use.
        columns = [grid.block(sectors, [code])[code] for code in grid.columns("imports")]
        imports = [column * np.sign(column.sum()) for column in columns]
        imports += [grid.block([code], sectors).loc[code] for code in grid.rows("imports")]
        if imports or grid.rows("imported"):
            supplies += [output + more for more in (0, *imports)]
    if not supplies:
        return None
    return uses, min(supplies, key=lambda supply: (uses - supply).abs().sum())


def _check(
    grid: Grid, what: str, summed: pd.Series, stated: pd.Series, usable: float, notes: list[str]
) -> None:
    gap = (summed - stated).abs().dropna()
    if gap.empty:
        return
    rounding = max(grid.unit, 1e-7 * stated.abs().max()) * (len(summed) + 4) / 2
    broken = gap[gap > rounding + _DISCREPANCY * stated[gap.index].abs()]
    if broken.empty:
        notes.append(f"Checked that {what}: the largest gap is {gap.max():,.3g}.")
        return
    cases = listing(
        (
            f"{code!r} ({summed[code]:,.6g} against {stated[code]:,.6g})"
            for code in broken.sort_values(ascending=False).index
        ),
        4,
    )
    fault = f"The table does not balance: {what} fails for {cases}."
    if broken.sum() < usable * stated.abs().sum():
        warn(grid.source, f"{fault} That is under {usable:.1%} of the whole, so it is used.", notes)
        return
    raise InputError(
        f"{grid.source}: {fault} Check that no row, column or cell is missing or mistyped, and "
        "that all are of one year and unit. Fill any cell that the publisher left out."
    )
