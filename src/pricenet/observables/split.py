"""Inflation split into supply and demand with no model, by Shapiro's signs of surprises."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import xarray as xr
from numpy.lib.stride_tricks import sliding_window_view

from pricenet.config.observables import SectoralTable, Split
from pricenet.errors import InputError, listing
from pricenet.labels import variable
from pricenet.observables.periods import months_in_period
from pricenet.observables.sectors import read_sectoral, read_sectors

__all__ = ["split_inflation"]

PARTS = ("supply", "demand", "unclassified")

_RIDGE = 1e-12  # lets a regressor that never moves drop out
_NO_SURPRISE = 1e-9


def split_inflation(
    prices: pd.DataFrame,
    quantities: pd.DataFrame,
    spending: pd.DataFrame,
    lags: int = 12,
    window: int = 120,
) -> xr.Dataset:
    """Each month's inflation as the parts `supply`, `demand` and `unclassified`.

    A category's log price and log quantity are regressed on lags of both. Its inflation, weighted
    by last month's share of spending, is demand if the two residuals share a sign, and supply if
    they do not. With a gap in its window, or no surprise, it is unclassified.

    Args:
        prices: price indexes, on a monthly PeriodIndex with a column a category. A zero counts as
            missing.
        quantities: real consumption, laid out likewise.
        spending: nominal spending, laid out likewise.
        lags: how many months of each enter the regressions.
        window: each regression covers this many months, ending with the month at hand.

    Returns:
        `annual_inflation` by `part` and `month`, in logs a year, and each `sector`'s
        `contribution`, in logs per month.
    """
    months = pd.period_range(prices.index.min(), prices.index.max())
    tables = {"prices": prices, "quantities": quantities, "spending": spending}
    for name, table in tables.items():
        if not isinstance(table.index, pd.PeriodIndex) or months_in_period(table) > 1:
            raise InputError(f"The split needs monthly {name}.")
        if odd := set(table.columns) ^ set(prices.columns):
            raise InputError(f"The prices and {name} differ in the categories {listing(odd)}.")
        if (negative := (table < 0).any()).any():
            raise InputError(f"The {name} of {listing(table.columns[negative])} turn negative.")
        tables[name] = table.where(table > 0).reindex(months, columns=prices.columns)
    price, quantity = np.log(tables["prices"]), np.log(tables["quantities"])
    agreement = np.column_stack(
        [_agreement(np.column_stack([price[k], quantity[k]]), lags, window) for k in price]
    )
    share = tables["spending"].div(tables["spending"].sum(axis=1), axis=0).shift()
    # A category with no spending has no weight, but a month with none at all is unknown.
    weighted = (share * price.diff()).mask(share.isna(), 0).where(share.notna().any(axis=1), axis=0)
    contribution = weighted.to_numpy() * (agreement == np.reshape([-1, 1, 0], (3, 1, 1)))
    annual = pd.DataFrame(contribution.sum(axis=2).T).rolling(12).sum().to_numpy().T
    kept = np.flatnonzero(agreement.any(axis=1))
    if len(kept) < 12:
        raise InputError(
            f"The split needs {window + lags + 11} consecutive months of prices and quantities. "
            "Shorten `window` or `lags`."
        )
    kept = np.arange(kept[11], kept[-1] + 1)
    by_sector = ("part", "month", "sector")
    return xr.Dataset(
        {
            "annual_inflation": variable(
                by_sector[:2], annual[:, kept], "logs per year", "a part of 12-month inflation"
            ),
            "contribution": variable(
                by_sector,
                contribution[:, kept],
                "logs per month",
                "a category's weighted inflation",
            ),
        },
        {
            "part": list(PARTS),
            "month": months[kept].asi8.astype("datetime64[M]").astype("datetime64[s]"),
            "sector": list(prices.columns),
        },
        {"lags": lags, "window": window},
    )


def split_files(asked: Split, files: Mapping[str, str]) -> xr.Dataset:
    """`split_inflation` of the tables that an entry of `splits` names."""
    sectors = read_sectors(files["sectors"], asked.categories)

    def read(key: SectoralTable) -> pd.DataFrame:
        frame, codes = read_sectoral(asked, key, files[key], sectors)
        return frame.set_axis(codes, axis=1)

    prices, spending = read("prices"), read("nominal")
    if months_in_period(prices) > 1 or months_in_period(spending) > 1:
        raise InputError(f"{files['prices']} and {files['nominal']}: the split needs monthly data.")
    quantities = read("quantities") if asked.quantities else spending / prices
    result = split_inflation(prices, quantities, spending, asked.lags, asked.window)
    return result.assign_coords(sector_name=("sector", list(sectors["name"][prices.columns])))


def _agreement(logs: np.ndarray, lags: int, window: int) -> np.ndarray:
    """(T,) 1 where the surprises in (T, 2) `logs` share a sign, -1 where not, and 0 if unknown."""
    signs = np.zeros(len(logs))
    if len(logs) < lags + window:
        return signs
    # One level and the changes span the same space as the lagged levels, with less collinearity.
    recent = sliding_window_view(logs, lags + 1, axis=0)
    changes = np.diff(recent, axis=2)
    rows = np.hstack([recent[..., -2], *changes.transpose(2, 0, 1)])
    windows = sliding_window_view(rows, window, axis=0)
    complete = np.flatnonzero(~np.isnan(windows).any(axis=(1, 2)))
    centred = windows[complete] - windows[complete].mean(axis=2, keepdims=True)
    moments, last = centred @ centred.transpose(0, 2, 1), centred[..., -1]
    slopes = np.linalg.solve(moments[:, :-2, :-2] + _RIDGE * np.eye(2 * lags), moments[:, :-2, -2:])
    surprise = last[:, -2:] - np.einsum("tk,tkj->tj", last[:, :-2], slopes)
    signs[complete + lags + window - 1] = (np.sign(surprise) * (abs(surprise) > _NO_SURPRISE)).prod(
        1
    )
    return signs
