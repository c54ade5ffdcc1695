"""Observed series as monthly logs: joined up, bridged, and smoothed into contract prices."""

from itertools import accumulate

import numpy as np
import pandas as pd

from pricenet.cascades.kernels import Array
from pricenet.errors import InputError

Window = tuple[str, str]
"""A first and a last month, both included."""


def months_of(window: Window) -> pd.PeriodIndex:
    """Each month of a window."""
    return pd.period_range(*window, freq="M")


def monthly_logs(
    series: pd.Series,
    months: pd.PeriodIndex,
    subject: str,
    *,
    complete: bool = True,
    bridge: Window | None = None,
) -> Array:
    """The logs of a series in `months`. Slower ones sit in each period's last month, joined up.

    Values that sit in `bridge` are ignored, and a straight line joins those on either side.
    A month without data is an error that starts with `subject`, or NaN if not `complete`.
    """
    series = _gapless(series, subject)
    first, last = series.index[[0, -1]]
    placed, wanted = series.index.asfreq("M", "end").asi8, months.asi8
    if complete and not (placed[0] <= wanted[0] and wanted[-1] <= placed[-1]):
        raise InputError(
            f"{subject} covers {first} to {last}, but the sample needs "
            f"{months[0]} (its base month) to {months[-1]}."
        )
    if bridge is not None:
        kept = ~np.isin(placed, months_of(bridge).asi8)
        series, placed = series[kept], placed[kept]
    needed = slice(
        max(np.searchsorted(placed, wanted[0], "right") - 1, 0),
        np.searchsorted(placed, wanted[-1]) + 1,
    )
    series, placed = series.iloc[needed].astype(float), placed[needed]
    if complete and series.isna().any():
        raise InputError(f"{subject} has a gap: no value for {series.index[series.isna()][0]}.")
    if len(bad := series[(series <= 0) | np.isinf(series)]):
        raise InputError(
            f"{subject} is {bad.iloc[0]:g} in {bad.index[0]}. It must be a positive level, "
            "not a log or a rate of change."
        )
    return np.interp(wanted, placed, np.log(series.to_numpy()), left=np.nan, right=np.nan)


def logs_with_history(
    series: pd.Series, months: pd.PeriodIndex, subject: str, history: int, bridge: Window | None
) -> Array:
    """`monthly_logs`, preceded by `history` earlier months. Those are NaN up to their last gap."""
    monthly_logs(series, months, subject, bridge=bridge)
    longer = pd.period_range(months[0] - history, months[-1])
    logs = monthly_logs(series.where(series > 0), longer, subject, complete=False, bridge=bridge)
    logs[: np.flatnonzero(np.isnan(logs)).max(initial=0)] = np.nan
    return logs


def contract_logs(spot: Array, length: float) -> Array:
    """The log of the mean price paid, when 1 / `length` of contracts renew at spot each month.

    Contracts start at the first known spot price.
    """
    known = ~np.isnan(spot)
    paid = spot.copy()
    levels = accumulate(np.exp(spot[known]).tolist(), lambda old, new: old + (new - old) / length)
    paid[known] = np.log(list(levels))
    return paid


def annual_change(index: pd.Series, months: pd.PeriodIndex, subject: str) -> Array:
    """The 12-month change in a price index's logs, NaN where there are no data."""
    longer = pd.period_range(months[0] - 12, months[-1])
    logs = monthly_logs(index, longer, subject, complete=False)
    annual = logs[12:] - logs[:-12]
    if np.isnan(annual).all():
        raise InputError(f"{subject} has no annual change from {months[0]} to {months[-1]}.")
    return annual


def _gapless(series: pd.Series, subject: str) -> pd.Series:
    """Every period from the first value to the last."""
    index = series.index
    if not isinstance(index, pd.PeriodIndex) or index.freqstr[0] not in "MQY":
        raise InputError(f"{subject} needs a monthly, quarterly or annual PeriodIndex.")
    if index.has_duplicates:
        raise InputError(f"{subject} has two values for {index[index.duplicated()][0]}.")
    known = series.dropna().index
    if not len(known):
        raise InputError(f"{subject} has no values.")
    return series.reindex(pd.period_range(known.min(), known.max()))
