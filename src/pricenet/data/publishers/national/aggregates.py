"""One level of detail, from a table that may list aggregates beside their parts."""

import numpy as np
import pandas as pd

from pricenet.data.publishers import nace
from pricenet.data.publishers.national.grid import Grid

# Eurostat's 64 products, where they have parts. Most countries publish nothing finer.
_SPLIT = "B C10-12 C13-15 C31_32 E37-39 F I J59_60 J62_63 M69_70 M74_75 N80-82 Q87_88 R90-92 T"
_STANDARD = set(map(nace.divisions, _SPLIT.split()))


def one_level(grid: Grid, sectors: list[str], notes: list[str]) -> list[str]:
    """The `sectors` that count each flow once: Eurostat's standard ones, or else the finest."""
    sellers, buyers = [*sectors, *grid.row_roles], [*sectors, *grid.column_roles]
    sold = grid.block(sectors, buyers)
    bought = grid.block(sellers, sectors).T
    flows = pd.concat([sold, bought], axis=1, ignore_index=True)
    coded = [code for code in sectors if nace.divisions(code)]
    dropped = _by_codes(grid, flows.loc[coded])
    if len(coded) < len(sectors):
        secret = grid.withheld.reindex(index=sellers, columns=buyers, fill_value=False)
        known = ~np.append(secret.loc[sectors].any(), secret[sectors].any(axis=1))
        dropped |= _by_sums(grid, flows.loc[:, known].drop(index=list(dropped)))
    if dropped:
        repeats = ", ".join(code for code in sectors if code in dropped)
        notes.append(f"Left out aggregates or parts whose flows other sectors hold: {repeats}.")
    return [code for code in sectors if code not in dropped]


def _by_codes(grid: Grid, flows: pd.DataFrame) -> set[str]:
    size = flows.abs().sum(axis=1)
    needed = [*flows.index, *grid.columns("households")]
    secret = grid.withheld.reindex(columns=needed, fill_value=False).any(axis=1)
    codes = sorted(flows.index, key=lambda c: (-len(nace.divisions(c)), bool(nace.subdivision(c))))
    dropped: set[str] = set()
    for i, whole in enumerate(codes):
        inside = [c for c in codes[i + 1 :] if c not in dropped and nace.contains(whole, c)]
        if whole in dropped or not inside:
            continue
        parts = [
            c for j, c in enumerate(inside) if not any(nace.contains(o, c) for o in inside[:j])
        ]
        excess = flows.loc[parts].sum() - flows.loc[whole]
        slack = 0.01 * size[whole] + grid.unit * np.count_nonzero(excess) * len(parts) / 2
        complete = excess.abs().sum() <= slack and not secret[parts].any()
        standard = nace.divisions(whole) in _STANDARD
        covered = size[parts].sum() >= size[whole] - slack and not secret[parts].any()
        if (complete and not standard) or (secret[whole] and covered):
            dropped.add(whole)
        elif secret[whole] or size[parts].sum() <= size[whole] * 1.01 + slack:
            dropped.update(inside)
    return dropped


def _by_sums(grid: Grid, flows: pd.DataFrame) -> set[str]:
    """Sectors with no such codes: an aggregate is the sum of those just below it, or above."""
    dropped: set[str] = set()
    while True:
        if grid.nested:  # only one of its parts may be produced
            runs = _runs(flows, grid.unit, shortest=1)
        else:
            runs = _runs(flows, grid.unit, shortest=2) + _runs(flows[::-1], grid.unit, shortest=2)
        if not runs:
            return dropped
        extra = {code for whole, parts in runs for code in (parts if grid.nested else [whole])}
        dropped |= extra
        flows = flows.drop(index=list(extra))


def _runs(flows: pd.DataFrame, unit: float, shortest: int) -> list[tuple[str, list[str]]]:
    """Each sector whose flows are, within rounding, the sum of the next `shortest` or more."""
    values = flows.to_numpy()
    size = np.abs(values).sum(axis=1)
    reach, summed, runs = size.cumsum(), values.cumsum(axis=0), []
    for i, near in enumerate(np.searchsorted(reach, reach + size).tolist()):
        for last in range(max(near - 2, i + shortest), min(near + 2, len(values))):
            gap = np.abs(summed[last] - summed[i] - values[i])
            rounding = unit * (last - i + 1) / 2 + 1e-9 * size[i]
            if gap.max() <= rounding and gap.sum() < 0.02 * size[i]:
                runs.append((flows.index[i], list(flows.index[i + 1 : last + 1])))
                break
    return runs
