"""Moments of price changes for groups of sectors, such as deciles of frequency."""

from pathlib import Path

from pricenet.data.tables import read_table
from pricenet.errors import InputError
from pricenet.welfare.targets import Deciles

_COLUMNS = ["frequency", "sd", "kurtosis", "share_positive"]


def read_deciles(path: str | Path) -> Deciles:
    """Read the moments of price changes for groups of sectors.

    Args:
        path: a table with a row for each group, and the columns `frequency`, `sd`, `kurtosis` and
            `share_positive`, in the units of `Deciles`. A cell such as `7%` is 0.07.
    """
    table = read_table(path, required=_COLUMNS)
    frequency, sd, kurtosis, share_positive = table.numbers(_COLUMNS, percent=True).T
    try:
        return Deciles(frequency, sd, kurtosis, share_positive)
    except InputError as error:
        raise InputError(f"{table.source}: {error}") from error
