"""A user's sectoral markups."""

from collections.abc import Collection
from pathlib import Path

import numpy as np

from pricenet.data.formats.cells import listing
from pricenet.data.tables import read_table
from pricenet.errors import InputError

_PLAUSIBLE = (0.5, 10.0)


def read_markups(path: str | Path, needed: Collection[str] = ()) -> dict[str, float]:
    """The columns `sector` and `markup` (price over cost), which must cover `needed`."""
    table = read_table(path, required=["sector", "markup"])
    sectors, markup = table.keys("sector"), table.numbers("markup")
    for row in np.flatnonzero((markup < _PLAUSIBLE[0]) | (markup > _PLAUSIBLE[1]))[:1]:
        raise InputError(
            f"{table.where(row, 'markup')}: {markup[row]:g} is not between {_PLAUSIBLE[0]:g} and "
            f"{_PLAUSIBLE[1]:g}. A markup is price over cost: write 20% as 1.2."
        )
    markups = dict(zip(sectors, markup.tolist(), strict=True))
    if missing := [code for code in needed if code not in markups]:
        raise InputError(f"{table.source}: there is no row for the sectors {listing(missing)}.")
    return markups
