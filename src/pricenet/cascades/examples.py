"""The three example economies of the paper's section 3.3."""

import numpy as np
import xarray as xr

from pricenet.cascades.parameters import Numerics
from pricenet.cascades.results import SHARE_A_MONTH
from pricenet.cascades.solver import Model
from pricenet.cascades.sweeps import SHOCKS, respond
from pricenet.economy.economy import Economy
from pricenet.labels import Marks, mark, variable

_MOMENTS = Marks(stand_ins=("a frequency and a standard deviation of price changes of 0.10",))


def roundabout(labour_share: float) -> Economy:
    """One sector that buys from itself."""
    return Economy(["1"], [[1 - labour_share]], [1.0], 0.1, sd=0.1, marks=_MOMENTS)


def chain(length: int) -> Economy:
    """Sector 1 hires labour, each other buys only from the one before, and the last is consumed."""
    codes = [str(position + 1) for position in range(length)]
    return Economy(codes, np.eye(length, k=-1), np.eye(length)[-1], 0.1, sd=0.1, marks=_MOMENTS)


def example_cascades(numerics: Numerics | None = None) -> xr.Dataset:
    """Figure 2: repricing on impact, averaged over sectors, which all have the same size.

    Args:
        numerics: the solver's settings; by default `Numerics()`.

    Returns:
        The share of prices that change in the first month, in a `roundabout` economy of one sector,
        and in the chains `two_sectors` and `ten_sectors`. The shocks' `size` is in logs.
    """
    sizes, labour_shares = np.linspace(-0.2, 0.2, 41).round(2), [1.0, 0.5]

    def repricing(economy: Economy, shock: str, size: float, hit: str | None = None) -> float:
        solved = respond(Model(economy, numerics=numerics), shock, size, [hit] if hit else None)
        return float(solved.frequency[:, 0].mean())

    single = [
        [[repricing(economy, shock, size) for size in sizes] for shock in SHOCKS]
        for economy in map(roundabout, labour_shares)
    ]
    pair, ten = chain(2), chain(10)
    two = [[repricing(pair, "tfp", size, hit) for size in sizes] for hit in pair.sectors]
    long = [repricing(ten, "tfp", -0.2, hit) for hit in ten.sectors]
    result = xr.Dataset(
        {
            "roundabout": variable(
                ("labour_share", "shock", "size"), single, SHARE_A_MONTH, "one sector"
            ),
            "two_sectors": variable(("origin", "size"), two, SHARE_A_MONTH, "chain of two"),
            "ten_sectors": variable("position", long, SHARE_A_MONTH, "chain of ten, -20% shock"),
        },
        coords={
            "labour_share": labour_shares,
            "shock": list(SHOCKS),
            "size": sizes,
            "origin": ["upstream", "downstream"],
            "position": np.arange(1, len(ten) + 1),
        },
    )
    return mark(result, _MOMENTS)
