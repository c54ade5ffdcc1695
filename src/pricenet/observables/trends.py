"""The dataset of observables, and the means, trends and seasons that are taken out of them.

Each series NAME is `NAME_outcome` less `NAME_trend`, and is NaN where the month is `left_out`.
An adjusted series' outcome is already net of `NAME_seasonal`. A quarterly series has the attribute
`average_of: 3`, and its values sit in the quarters' last months.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import xarray as xr

from pricenet.errors import InputError
from pricenet.labels import variable

SECTORAL = ("inflation", "consumption")
MEANINGS = {
    "rate": ("per month", "nominal interest rate"),
    "hours": ("logs", "hours worked"),
    "inflation": ("logs per month", "sectoral inflation"),
    "consumption": ("logs", "sectoral consumption"),
    "total_consumption": ("logs", "total consumption"),
}
_ALWAYS_STORED = ("rate", "hours", *SECTORAL)


@dataclass(frozen=True)
class Outcome:
    """A transformed series by month, with one column or a column a sector."""

    values: pd.DataFrame
    remove: str = "nothing"
    average_of: int = 1
    units: str = "1"


def assemble(
    outcomes: Mapping[str, Outcome],
    left_out: pd.Series,
    sectors: Sequence[str],
    seasonally_adjust: Sequence[str] = (),
) -> xr.Dataset:
    """The dataset of these outcomes, on the months that index the booleans `left_out`."""
    months = left_out.index
    if unknown := [name for name in seasonally_adjust if name not in outcomes]:
        raise InputError(
            f"data.seasonally_adjust: {unknown[0]!r} is none of the series {', '.join(outcomes)}."
        )
    first_days = months.asi8.astype("datetime64[M]").astype("datetime64[s]")
    hidden = variable("month", left_out.astype("int8"), "1", "1 if hidden from the estimation")
    dataset = xr.Dataset({"left_out": hidden}, {"month": first_days, "sector": list(sectors)})
    absent = Outcome(pd.DataFrame(np.nan, months, [""]))
    for name, outcome in (dict.fromkeys(_ALWAYS_STORED, absent) | dict(outcomes)).items():
        units, meaning = MEANINGS.get(name, (outcome.units, name.replace("_", " ")))
        frame = outcome.values.reindex(months)
        dims = ("month", "sector") if name in SECTORAL else ("month",)
        values = frame.reindex(columns=sectors) if name in SECTORAL else frame.iloc[:, 0]
        parts = {name: "", f"{name}_outcome": ", with its mean or trend"}
        for part, note in (parts | {f"{name}_trend": ": the mean or trend removed"}).items():
            dataset[part] = variable(dims, values.to_numpy(float), units, meaning + note)
        if name in seasonally_adjust:
            note = f"{meaning}: the seasonal effect removed"
            dataset[f"{name}_seasonal"] = variable(dims, np.zeros(values.shape), units, note)
        dataset[name].attrs["removed"] = outcome.remove
        if outcome.average_of > 1:
            for part in parts:
                dataset[part].attrs["average_of"] = outcome.average_of
    return refit_trends(dataset)


def series_names(observables: xr.Dataset) -> list[str]:
    """The names of the series in `observables`, without their trends and outcomes."""
    return [
        str(name)
        for name, series in observables.data_vars.items()
        if "month" in series.dims
        and name != "left_out"
        and not str(name).endswith(("_trend", "_outcome", "_seasonal"))
    ]


def refit_trends(
    observables: xr.Dataset, until: str | None = None, since: str | None = None
) -> xr.Dataset:
    """`observables` with means, trends and seasons fitted to the months `since` to `until` alone.

    Both are months such as `2008-12`, are included, and default to the sample's ends. All months
    stay, as deviations from the extrapolated trends, so no month's deviation depends on the other
    months after `until`. A series with too few values in the span becomes NaN.
    """
    months = _months(observables)
    span = (months >= np.datetime64(since or months[0], "M")) & (
        months <= np.datetime64(until or months[-1], "M")
    )
    refitted = observables.copy()
    for name in series_names(observables):
        known = span & ~_hidden(observables, name)
        fitted_to = np.where(known[:, None], _unadjusted(observables, name), np.nan)
        _subtract(refitted, name, *_fit(observables, name, fitted_to, months))
    return refitted


def keep_trends(observables: xr.Dataset, stored: xr.Dataset) -> xr.Dataset:
    """`observables` as deviations from the means, trends and seasons of `stored`, extrapolated.

    Use it to put a longer or revised sample on the footing of a finished estimation's.
    """
    if list(observables["sector"].values) != list(stored["sector"].values):
        raise InputError("The new observables' sectors are not those of the stored ones.")
    kept = observables.copy()
    for name in series_names(observables):
        if name not in stored or _treatment(stored, name) != _treatment(observables, name):
            raise InputError(f"`{name}` was not prepared in this way for the stored estimation.")
        # What was removed lies in the span of the regressors, so fitting to it recovers it exactly.
        removed = _columns(stored, f"{name}_trend") + _seasonal(stored, name)
        _subtract(kept, name, *_fit(stored, name, removed, _months(observables)))
    return kept


def _fit(
    observables: xr.Dataset, name: str, values: np.ndarray, wanted: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The trend and seasonal effect of each column of `values`, in the months `wanted`."""
    removed, average_of, adjusted = _treatment(observables, name)
    months, seasons = _months(observables), 12 // average_of if adjusted else 1
    terms = 2 if removed == "trend" else 1

    def regressors(dates: np.ndarray) -> np.ndarray:
        powers = np.vander((dates - months[0]).astype(float) / 120, terms)
        dummies = np.eye(seasons)[dates.astype(int) % 12 * seasons // 12]
        return np.hstack([powers, dummies[:, 1:] - dummies[:, :1]])  # the seasons sum to zero

    design, coefficients = regressors(months), np.full((terms + seasons - 1, values.shape[1]), 0.0)
    for k, column in enumerate(values.T if adjusted or removed != "nothing" else ()):
        seen = ~np.isnan(column)
        coefficients[:, k], _, rank, _ = np.linalg.lstsq(design[seen], column[seen])
        if rank < len(coefficients) or seen.sum() < 2 * seasons:
            coefficients[:, k] = np.nan
    design = regressors(wanted)
    trend = design[:, :terms] @ coefficients[:terms] * (removed != "nothing")
    return trend, design[:, terms:] @ coefficients[terms:]


def _subtract(observables: xr.Dataset, name: str, trend: np.ndarray, seasonal: np.ndarray) -> None:
    outcome = _unadjusted(observables, name) - seasonal
    deviation = np.where(_hidden(observables, name)[:, None], np.nan, outcome - trend)
    parts = {"": deviation, "_outcome": outcome, "_trend": trend, "_seasonal": seasonal}
    for suffix, values in parts.items():
        if name + suffix in observables:
            old = observables[name + suffix].transpose("month", ...)
            observables[name + suffix] = old.copy(data=values.reshape(old.shape))


def _treatment(observables: xr.Dataset, name: str) -> tuple[str, int, bool]:
    attrs = observables[name].attrs
    return attrs["removed"], int(attrs.get("average_of", 1)), f"{name}_seasonal" in observables


def _months(observables: xr.Dataset) -> np.ndarray:
    if "left_out" not in observables:
        raise InputError("These observables do not hold their trends. Prepare them again.")
    return observables["month"].values.astype("datetime64[M]")


def _hidden(observables: xr.Dataset, name: str) -> np.ndarray:
    """(T,) whether the value in a month covers any month that is left out."""
    left_out = observables["left_out"].values
    return np.convolve(left_out, np.ones(_treatment(observables, name)[1]))[: len(left_out)] > 0


def _columns(observables: xr.Dataset, name: str) -> np.ndarray:
    return observables[name].transpose("month", ...).values.reshape(observables.sizes["month"], -1)


def _seasonal(observables: xr.Dataset, name: str) -> np.ndarray | float:
    return _columns(observables, f"{name}_seasonal") if f"{name}_seasonal" in observables else 0.0


def _unadjusted(observables: xr.Dataset, name: str) -> np.ndarray:
    return _columns(observables, f"{name}_outcome") + _seasonal(observables, name)
