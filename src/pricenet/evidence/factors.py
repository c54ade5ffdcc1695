"""The FAVAR's numerical work: factors, and an autoregression for each part of inflation."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from pricenet.errors import InputError
from pricenet.evidence.speeds import HORIZONS

Array = NDArray[np.float64]

_MONTHS_A_COEFFICIENT = 3
# A standardised series whose standard deviation is below this holds only rounding errors.
_NOTHING = 1e-7


class Estimate(NamedTuple):
    """Each is by source (common, specific) and sector, and then by lag or horizon."""

    coefficients: Array
    response: Array
    comovement: Array
    variance_share: Array


def estimate(
    names: list[str], series: Array, complete: NDArray[np.bool_], factors: int, lags: int
) -> Estimate:
    """From the `complete` months of (T, 2K + 2) inflation, consumption growth, hours and rate."""
    usable, sectors = _usable_windows(complete, lags, factors), len(names) // 2 - 1
    parts = _split(names, series[complete], factors)
    inflation, growth = parts[..., :sectors], parts[..., sectors:-1]
    by_month = np.zeros((2, sectors, len(series)))
    by_month[..., complete] = inflation.transpose(0, 2, 1)
    coefficients = np.array([[_autoregression(x, usable) for x in part] for part in by_month])

    # A step is a unit innovation to inflation, cumulated into the price level.
    level = np.zeros((2, sectors, lags + HORIZONS))
    for month in range(HORIZONS):
        earlier = level[..., month : month + lags]
        level[..., month + lags] = 1 + (coefficients[..., ::-1] * earlier).sum(axis=-1)
    variance, covariance, of_growth = (
        np.einsum("stk,stk->sk", left, right) / complete.sum()  # the parts have a mean of zero
        for left, right in ((inflation, inflation), (inflation, growth), (growth, growth))
    )
    comovement = covariance / np.sqrt(variance * of_growth)
    return Estimate(coefficients, level[..., lags:], comovement, variance)


def _usable_windows(complete: NDArray[np.bool_], lags: int, factors: int) -> NDArray[np.bool_]:
    """For each month after the first `lags`, whether it and its lags are all complete."""
    usable = np.zeros(0, dtype=bool)
    if len(complete) > lags:
        usable = sliding_window_view(complete, lags + 1).min(axis=1)
    if usable.sum() < (needed := _MONTHS_A_COEFFICIENT * (max(lags, factors) + 1)):
        raise InputError(
            f"A FAVAR with {factors} factors and {lags} lags needs {needed} months in which every "
            f"series and its lags are observed, and has {usable.sum()}."
        )
    return usable


def _split(names: list[str], series: Array, factors: int) -> Array:
    """(2, T, 2K + 1) the common and specific parts of all but the last series, the rate."""
    if factors >= len(names) - 1:
        raise InputError(
            f"{factors} factors would leave nothing specific in {len(names) - 1} series. "
            "Lower `factors`."
        )
    sd = series.std(axis=0)
    for flat in np.flatnonzero(sd <= _NOTHING * np.abs(series).max(axis=0))[:1]:
        raise InputError(f"The FAVAR cannot standardise {names[flat]}, which never changes.")
    standard = (series - series.mean(axis=0)) / sd
    panel, rate = standard[:, :-1], standard[:, -1]
    purged = panel - np.outer(rate, rate @ panel / len(rate))
    axes = np.linalg.eigh(purged.T @ purged)[1][:, ::-1][:, :factors]
    specific = purged - purged @ axes @ axes.T
    for empty in np.flatnonzero(specific.std(axis=0) < _NOTHING)[:1]:
        raise InputError(f"{factors} factors explain all of {names[empty]}. Lower `factors`.")
    return np.stack([panel - specific, specific])


def _autoregression(series: Array, usable: NDArray[np.bool_]) -> Array:
    """The coefficients on lags 1 to p, by least squares with a constant."""
    windows = np.ascontiguousarray(sliding_window_view(series, len(usable))[::-1]) * usable
    total = windows.sum(axis=1)
    moments = windows @ windows.T - np.outer(total, total) / usable.sum()
    return np.asarray(np.linalg.lstsq(moments[1:, 1:], moments[1:, 0])[0], dtype=float)
