"""A DSGE's observed series, from publishers' files or from a user's own."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from pricenet.config.observables import Data
from pricenet.data.publishers.bea.pce import read_pce
from pricenet.data.series import read_frame, read_series
from pricenet.data.tables import read_table
from pricenet.errors import InputError

_MEASURES = {"prices": "price", "quantities": "quantity", "nominal": "nominal"}
_FEWEST_MONTHS = 12
_LARGEST_RATE = 1.0


def published_series(
    data: Data, files: Mapping[str, str], sectors: pd.DataFrame, months: pd.PeriodIndex
) -> tuple[np.ndarray, pd.Series | None]:
    """(T, 2K + 2) deviations from trend, and the mean spending shares if nominal data were read.

    The annual percentage rate over 1200 and log inflation are demeaned. Log hours and log
    quantities, per head, are linearly detrended. Months left out do not enter means or trends.
    """

    def read(key: str, span: pd.PeriodIndex = months) -> pd.DataFrame:
        if key in _MEASURES:
            frame = _read_sectoral(data, key, files[key], sectors)
        else:
            frame = read_series(files[key], getattr(data, key).series, frequency="M").to_frame()
        frame = _in_sample(frame, span, files[key], data)
        for month, column in np.argwhere((frame <= 0).to_numpy() & (key != "rate"))[:1]:
            raise InputError(
                f"{files[key]}: {frame.columns[column]} is {frame.iat[month, column]:g} in "
                f"{span[month]}, and has no logarithm."
            )
        return frame

    log_prices = np.log(read("prices", months.insert(0, months[0] - 1)).to_numpy())
    nominal = read("nominal").to_numpy() if "nominal" in files else None
    log_quantities = (
        np.log(read("quantities").to_numpy())
        if nominal is None or "quantities" in files
        else np.log(nominal) - log_prices[1:]
    )
    levels = np.hstack([np.log(read("hours").to_numpy()), log_quantities])
    levels -= np.log(read("population").to_numpy())
    rates = np.hstack([read("rate").to_numpy() / 1200, np.diff(log_prices, axis=0)])

    omitted = left_out(months, data)
    levels[omitted] = rates[omitted] = np.nan
    levels, rates = _detrend(levels, degree=1), _detrend(rates, degree=0)
    series = np.hstack([rates[:, :1], levels[:, :1], rates[:, 1:], levels[:, 1:]])
    if nominal is None:
        return series, None
    shares = pd.DataFrame(nominal / nominal.sum(axis=1, keepdims=True), columns=sectors.index)
    return series, shares[~omitted].mean()


def read_observables(
    path: str | Path, data: Data, codes: list[str], months: pd.PeriodIndex
) -> np.ndarray:
    """(T, 2K + 2) a user's series, which are already in logs and net of their trends.

    The columns are `month`, `rate`, `hours`, `inflation_CODE` and `consumption_CODE`. A Dynare
    data file will do too: `i`, `h`, `pi1`, ..., `c1`, ..., with a row for each month of the sample.
    """
    ours = [
        "rate",
        "hours",
        *(f"{kind}_{c}" for kind in ("inflation", "consumption") for c in codes),
    ]
    dynare = ["i", "h", *(f"{kind}{k + 1}" for kind in ("pi", "c") for k in range(len(codes)))]
    table = read_table(path, optional=["month", *ours, *dynare])
    names = dynare if "i" in table and "rate" not in table else ours
    if "month" in table or names is ours:
        frame = read_frame(path, names, frequency="M")
    elif len(table) == len(months):
        frame = pd.DataFrame(read_table(path, names).numbers(names, empty=np.nan), months, names)
    else:
        raise InputError(
            f"{path}: has no `month` column and {len(table)} rows, but the sample has "
            f"{len(months)} months."
        )
    frame = _in_sample(frame, months, path, data)
    rates = frame.iloc[:, [0, *range(2, 2 + len(codes))]].abs().max()
    for name in rates.index[rates > _LARGEST_RATE][:1]:
        raise InputError(
            f"{path}: {name} reaches {rates[name]:g}. Give rates per month and as fractions: "
            "divide an annual percentage by 1200."
        )
    return np.where(left_out(months, data)[:, None], np.nan, frame.to_numpy())


def left_out(months: pd.PeriodIndex, data: Data) -> np.ndarray:
    """(T,) true for the months that `data.leave_out` names."""
    omitted = np.zeros(len(months), dtype=bool)
    for span in data.leave_out:
        omitted |= (months >= span.start) & (months <= span.end)
    return omitted


def _read_sectoral(data: Data, key: str, path: str, sectors: pd.DataFrame) -> pd.DataFrame:
    measure, sheet = _MEASURES[key], data.sheets.get(key)  # type: ignore[call-overload]
    named = sectors.get(f"{measure}_series")
    if data.layout == "series":
        if named is None:
            raise InputError(
                f"{data.sectors}: with `layout: series` it needs a column `{measure}_series` that "
                f"names each sector's series in {path}."
            )
        return read_frame(path, list(named), sheet=sheet, frequency="M")
    table = read_pce(path, sheet)
    if table.measure not in (None, measure):
        raise InputError(f"data.{key}: {path} is a table of {table.measure} values, not {measure}.")
    fallback = sectors.index if any(table.codes) else sectors["name"]
    return table.select(list(fallback if named is None else named))


def _in_sample(
    frame: pd.DataFrame, months: pd.PeriodIndex, path: str | Path, data: Data
) -> pd.DataFrame:
    chosen = frame.reindex(months)
    needed = chosen[~left_out(months, data)]
    for name, series in needed.items():
        gaps = series.index[series.isna()]
        too_few = series.count() < _FEWEST_MONTHS
        if too_few or (len(gaps) and not data.allow_missing):
            held = frame[name].dropna().index
            span = f"runs from {held[0]} to {held[-1]}" if len(held) else "is empty"
            fault = (
                f"has {series.count()} values in the sample, and needs {_FEWEST_MONTHS}"
                if too_few
                else f"lacks {len(gaps)} of the months needed, the first being {gaps[0]}"
            )
            option = "" if too_few else ", or set `data.allow_missing: true`"
            raise InputError(f"{path}: {name} {span}. It {fault}. Change `sample`{option}.")
    return chosen


def _detrend(columns: np.ndarray, degree: int) -> np.ndarray:
    time = np.linspace(-1, 1, len(columns))
    residuals = np.empty_like(columns)
    for k, column in enumerate(columns.T):
        seen = ~np.isnan(column)
        residuals[:, k] = column - np.polyval(np.polyfit(time[seen], column[seen], degree), time)
    return residuals
