"""Checks that every publisher's input-output tables go through."""

import pandas as pd

from pricenet.errors import InputError, listing


def check_identity(source: str, what: str, summed: pd.Series, stated: pd.Series, cells: int) -> str:
    """Refuse sums, by sector, that miss their totals by more than `cells` roundings can explain.

    Returns a note on the largest gap.
    """
    gap = (summed - stated).abs()
    broken = gap[gap > (cells + 1) / 2 + 1e-6 * stated.abs()].sort_values(ascending=False)
    if len(broken):
        cases = (
            f"sector {code!r} ({summed[code]:,.0f} against {stated[code]:,.0f})"
            for code in broken.index
        )
        raise InputError(
            f"{source}: {what} fails for {listing(cases, 4)}. Check that no row or column is "
            "missing, and that the tables are of one year and one release."
        )
    return f"Checked that {what}: the largest gap is {gap.max():,.0f}, within rounding."


def without_negatives(table: pd.DataFrame, what: str, notes: list[str]) -> pd.DataFrame:
    """Set negative cells to zero, with a note on each."""
    for row, column in zip(*(table.to_numpy() < 0).nonzero(), strict=True):
        notes.append(
            f"Set a negative cell of the {what} to zero: row {table.index[row]}, column "
            f"{table.columns[column]}, was {table.iat[row, column]:,.6g}."
        )
    return table.clip(lower=0)
