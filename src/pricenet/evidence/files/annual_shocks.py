"""Annual productivity and monetary shocks, with the controls that local projections use.

The columns are `productivity` (percent), `money` (percentage points of easing), and the
controls `gdp`, `tfp` (both 100 logs) and `interest_rate` (percent). The index is the year.
"""

from pathlib import Path

import pandas as pd

from pricenet.data.formats.cells import fold, listing
from pricenet.data.series import read_frame, read_series
from pricenet.errors import InputError
from pricenet.labels import Marks

SHOCKS = ("productivity", "money")
CONTROLS = ("gdp", "tfp", "interest_rate")

PUBLIC_MARKS = Marks(stand_ins=("business output for real GDP, as a control",))


def read_public_shocks(
    productivity: str | Path,
    money: str | Path,
    interest_rate: str | Path,
    utilisation_adjusted: bool = True,
) -> pd.DataFrame:
    """From Fernald's workbook, Romer and Romer's monthly shocks, and a file with `FEDFUNDS`."""
    tfp = "dtfp_util" if utilisation_adjusted else "dtfp"
    growth = read_frame(productivity, [tfp, "dY"], sheet="annual", frequency="Y")
    columns = {
        "productivity": growth[tfp],
        "money": -_annual_sum(read_series(money, "resid_full", frequency="M")),
        "gdp": _level(growth["dY"], productivity),
        "tfp": _level(growth[tfp], productivity),
        "interest_rate": _annual_sum(read_series(interest_rate, "FEDFUNDS", frequency="M")) / 12,
    }
    return _by_year(pd.DataFrame(columns))


def read_shocks(path: str | Path) -> pd.DataFrame:
    """A user's own file, with a `year` column, at least one shock, and any of the controls."""
    frame = read_frame(path, frequency="Y")
    known = {fold(name): name for name in (*SHOCKS, *CONTROLS)}
    if unknown := [name for name in frame.columns if fold(name) not in known]:
        raise InputError(
            f"{path}: {listing(unknown)} is not among the columns {listing(known.values())}. "
            "Rename or remove it."
        )
    frame = frame.rename(columns=lambda name: known[fold(name)])
    if not set(SHOCKS) & set(frame.columns):
        raise InputError(f"{path}: there is no column of shocks. Add one of {listing(SHOCKS)}.")
    return _by_year(frame)


def _annual_sum(monthly: pd.Series) -> pd.Series:
    """NaN for a year that lacks a month."""
    return monthly.groupby(monthly.index.asfreq("Y")).sum(min_count=12)


def _level(growth: pd.Series, path: str | Path) -> pd.Series:
    growth = growth.loc[growth.first_valid_index() : growth.last_valid_index()]
    if growth.isna().any():
        raise InputError(
            f"{path}: {growth.name} lacks {growth.isna().idxmax()}, so its level is unknown."
        )
    return growth.cumsum()


def _by_year(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.set_axis(pd.Index(frame.index.year, name="year"))
