"""What makes an economy valid. Each error names the sectors at fault and the cause."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from pricenet.errors import InputError, listing

Array = NDArray[np.float64]

MOMENTS = ("sd", "kurtosis", "share_positive")

ROUNDING = 1e-9
"""Shares that differ by less than this are equal."""


def refuse(sectors: Sequence[str], bad: NDArray[np.bool_], values: Array, cause: str) -> None:
    """Raise if any sector is `bad`, showing its value."""
    if bad.any():
        rows = np.flatnonzero(bad).tolist()
        culprits = (f"sector {sectors[i]!r} has {values[i]:.10g}" for i in rows)
        raise InputError(f"{cause}: {listing(culprits)}.")


def check_sectors(sectors: Sequence[str]) -> None:
    if not sectors:
        raise InputError("An economy needs at least one sector.")
    for code in sectors:
        if not isinstance(code, str) or not code.strip():
            raise InputError(f"Sector codes must be text, such as '011', not {code!r}.")
    if repeated := [repr(code) for code, count in Counter(sectors).items() if count > 1]:
        raise InputError(f"Sector codes must be unique, but {listing(repeated)} is repeated.")


def check_input_shares(sectors: Sequence[str], share: Array) -> None:
    for bad, cause in ((~np.isfinite(share), "finite"), (share < 0, "zero or more")):
        if bad.any():
            cells = (
                f"sector {sectors[i]!r} buys {share[i, j]:.6g} from {sectors[j]!r}"
                for i, j in np.argwhere(bad)[:3]
            )
            raise InputError(
                f"Input shares must be {cause}, and {bad.sum()} are not: {listing(cells)}."
            )
    total = share.sum(axis=1)
    refuse(
        sectors,
        total > 1 + ROUNDING,
        total,
        "A buyer's input shares are fractions of its total cost, and must not sum above one",
    )
    # I - A is invertible exactly when every sector uses labour, directly or through suppliers.
    anchored = total < 1 - ROUNDING
    newly = anchored
    while newly.any():
        newly = (share[:, newly] > 0).any(axis=1) & ~anchored
        anchored = anchored | newly
    refuse(
        sectors,
        ~anchored,
        total,
        "A sector must use labour, itself or through its suppliers, or its price is undetermined. "
        "These input shares sum to one all along the chain",
    )


def check_consumption_shares(sectors: Sequence[str], share: Array) -> None:
    refuse(sectors, ~(share >= 0), share, "Consumption shares must be numbers of zero or more")
    refuse(sectors, share > 1 + ROUNDING, share, "Consumption shares must not be above one")
    if abs(share.sum() - 1) > 1e-6:
        raise InputError(f"Consumption shares must sum to one, not {share.sum():.8g}.")


def check_frequencies(sectors: Sequence[str], frequency: Array) -> None:
    refuse(
        sectors,
        frequency > 1,
        frequency,
        "A frequency is a monthly probability of at most 1. If it is in percent, divide it by 100",
    )
    refuse(sectors, ~(frequency > 0), frequency, "A frequency must be a number above zero")


def check_moments(sectors: Sequence[str], sd: Array, kurtosis: Array, positive: Array) -> None:
    """NaN, which stands for an unknown moment, passes."""
    refuse(sectors, sd <= 0, sd, "The standard deviation of price changes (sd) must be above zero")
    refuse(sectors, sd > 1, sd, "sd is in logs, at most 1. If it is in percent, divide it by 100")
    refuse(
        sectors,
        (kurtosis < 1) | np.isinf(kurtosis),
        kurtosis,
        "Kurtosis (not excess kurtosis) is finite and at least 1",
    )
    refuse(
        sectors,
        (positive < 0) | (positive > 1),
        positive,
        "share_positive lies between 0 and 1. If it is in percent, divide it by 100",
    )


def check_imports(sectors: Sequence[str], imported: Array, total: Array) -> None:
    """Both are (n + 1, n) shares by [buyer, product], with households as the last buyer."""
    bad = ~((imported >= 0) & (imported <= total + ROUNDING))
    if bad.any():
        buyers = [*(f"sector {code!r}" for code in sectors), "households"]
        cells = (
            f"{buyers[i]} imports {imported[i, j]:.6g} of {total[i, j]:.6g} in {sectors[j]!r}"
            for i, j in np.argwhere(bad)[:3]
        )
        raise InputError(f"Imports are a part of each share, from none to all: {listing(cells)}.")
