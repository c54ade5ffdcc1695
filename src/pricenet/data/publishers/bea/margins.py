"""Trade and transport margins, moved from the goods to the industries that earn them.

A use table at purchasers' prices counts what a shop keeps as spending on the goods that it sells.
The supply table says how much margin each distributor earns, and how much each good carries. It
does not say who pays: here households pay retailers, and all buyers pay the others in proportion.
Taxes on products stay with the products.
"""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from pricenet.data.publishers.accounts import warn
from pricenet.data.publishers.bea.layout import (
    CONSUMPTION,
    OUTPUT,
    SUPPLY,
    TRADE_MARGINS,
    TRANSPORT_MARGINS,
    Grid,
)

_RETAIL = re.compile(r"4[45AB].*")
_DISTRIBUTORS = re.compile(r"42(?!00ID).*|4[45AB].*|48[12346].*")
_GOODS = re.compile(r"(11|21[12]|3|51[12]|S004).*|Used")
_ROUNDS = 200


def move_margins(made: Grid, used: Grid, notes: list[str]) -> Grid:
    """The use table with each buyer's margins in the distributors' rows. Column sums stay."""
    buyers = used.column_sectors + used.final_uses
    use = used.values.loc[used.row_sectors, buyers]
    bought = use.clip(lower=0)
    by_kind = _stated(made) or [_implied(made, use)]
    moved, paid = use.copy(), 0.0
    for margin in (kind[use.index] for kind in by_kind):
        earned, carried = -margin[margin < 0], margin[margin > 0]
        if earned.empty or carried.empty:
            continue
        retail = earned.index.str.fullmatch(_RETAIL.pattern)
        everyone = bought.loc[carried.index]
        payers = [everyone * (everyone.columns == CONSUMPTION), everyone]
        earners = [earned[retail], earned[~retail]]
        for cells, takers in zip(_allocate(payers, earners, carried), earners, strict=True):
            cells = cells.clip(upper=moved.loc[carried.index].clip(lower=0))
            moved.loc[carried.index] -= cells
            moved.loc[takers.index] += np.outer(takers / takers.sum(), cells.sum())
            paid += cells[CONSUMPTION].sum()
    if paid > 0:
        how = "the supply table's columns" if _stated(made) else "the gaps between supply and use"
        notes.append(
            f"Moved trade and transport margins, from {how}, to those who earn them: "
            f"{paid / bought[CONSUMPTION].sum():.1%} of household spending. Households pay "
            "retail's, and all buyers of a good pay the others in proportion."
        )
    elif use.index.str.fullmatch(_RETAIL.pattern).any():
        warn(made.source, "No trade or transport margin was found to move.", notes)
    values = used.values.copy()
    values.loc[moved.index, buyers] = moved
    return replace(used, values=values)


def _stated(made: Grid) -> list[pd.Series]:
    """The supply table's margins by commodity: positive if carried, and negative if earned."""
    kinds = (TRADE_MARGINS, TRANSPORT_MARGINS)
    return [made.values.loc[kind] for kind in kinds if kind in made.values.index]


def _implied(made: Grid, use: pd.DataFrame) -> pd.Series:
    """The same from use less supply, which for a good also holds its taxes."""
    output = made.values.loc[made.row_sectors, use.index].sum()
    # Where the table has been cut short, its last total is supply under the name of output.
    totals = [label for label in (SUPPLY, OUTPUT) if label in made.values.index]
    gap = use.sum(axis=1) - (made.values.loc[totals[0], use.index] if totals else output)
    distributors = use.index.str.fullmatch(_DISTRIBUTORS.pattern)
    goods = use.index.str.fullmatch(_GOODS.pattern)
    return gap.clip(upper=0) * distributors + gap.clip(lower=0) * goods


def _allocate(
    payers: list[pd.DataFrame], earners: list[pd.Series], carried: pd.Series
) -> list[pd.DataFrame]:
    """For each group of earners, the margin in each purchase of its payers.

    Biproportional fitting finds the rates at which each group gets what it earns, and each good
    bears its part of the total.
    """
    base = np.array([purchases.sum(axis=1) for purchases in payers])
    earned = np.array([group.sum() for group in earners])[:, None]
    margin = base * (earned > 0)
    for _ in range(_ROUNDS):
        margin *= _ratio(carried.to_numpy(), margin.sum(axis=0))
        margin *= _ratio(earned, margin.sum(axis=1, keepdims=True))
    rates = _ratio(margin, base)
    return [purchases.mul(rate, axis=0) for purchases, rate in zip(payers, rates, strict=True)]


def _ratio(top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
    return np.divide(top, bottom, out=np.zeros_like(bottom, dtype=float), where=bottom > 0)
