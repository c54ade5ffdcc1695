"""Checks that every publisher's input-output tables go through."""

import warnings

import pandas as pd

from pricenet.errors import InputError, ResultWarning, listing

MUCH_SPENDING = 0.05
"""The share of household spending that cannot be dropped without a warning."""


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


def warn(source: object, note: str, notes: list[str]) -> None:
    """Add a note that users must not miss."""
    notes.append(note)
    warnings.warn(f"{source}: {note}", ResultWarning, stacklevel=3)


def note_lost_spending(source: object, share: float, cure: str, notes: list[str]) -> None:
    """Record the `share` of household spending that dropped sectors hold, loudly if it is large."""
    note = f"The dropped sectors hold {share:.1%} of household spending."
    if share > MUCH_SPENDING:
        warn(source, f"{note} {cure}".strip(), notes)
    elif share >= 0.0005:
        notes.append(note)


def within_totals(
    imported: pd.DataFrame, total: pd.DataFrame, source: str, notes: list[str]
) -> pd.DataFrame:
    """Imports, kept between zero and all purchases in each cell, with a note on what that cuts."""
    kept = imported.clip(lower=0).clip(upper=total)
    if not kept.any(axis=None):
        raise InputError(f"{source}: it has no imports of inputs or consumer goods.")
    cut = (imported - kept).clip(lower=0).sum().sum() / kept.sum().sum()
    note = f"Cut {cut:.1%} of imports, where they exceed all purchases of the product."
    if cut > MUCH_SPENDING:
        warn(source, f"{note} Are both tables of one year, and in one unit?", notes)
    elif cut >= 0.0005:
        notes.append(note)
    return kept
