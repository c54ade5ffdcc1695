"""Guards against data that would give a converged, confident and wrong posterior.

What cannot be right is refused. What is only unlikely gives a warning.
"""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
import xarray as xr
from scipy.special import fdtrc

from pricenet.errors import InputError, listing
from pricenet.observables.columns import Column, autocorrelation, columns_of
from pricenet.observables.trends import MEANINGS

# Standard deviations beyond any real series': US gasoline's inflation has 0.05.
_LARGEST_SD = {"rate": 0.015, "hours": 0.2, "total_consumption": 0.2, "inflation": 0.12}
_LARGEST_SD |= {"consumption": 0.6}
_SMALLEST_RATE_SD = 0.035 / 1200


@dataclass(frozen=True)
class _Fault:
    """What was seen in each column, by its label, and the likely cause with its cure."""

    found: dict[str, str]
    cause: str
    certain: bool = False


def check_observables(observables: xr.Dataset, accept: Collection[str] = ()) -> list[str]:
    """Warnings about `observables`, or an `InputError`. `accept` names guards to skip."""
    columns, warnings = list(columns_of(observables)), []
    if not columns:
        raise InputError("data: there is no series to estimate on.")
    for name, guard in _GUARDS.items():
        for fault in () if name in accept else guard(columns):
            if not fault.found:
                continue
            found = listing((f"{label} {what}" for label, what in fault.found.items()), most=12)
            message = f"{found}. {fault.cause} If the data are right, set `data.accept: [{name}]`."
            if fault.certain:
                raise InputError(f"The observables cannot be used: {message}")
            warnings.append(f"Check the observables: {message}")
    return warnings


def _constant(columns: list[Column]) -> Iterator[_Fault]:
    flat = [column for column in columns if column.values.std() < 1e-12]
    yield _Fault(
        {column.label: "has variance 0" for column in flat},
        "The model cannot explain a series that never moves. Leave it unobserved, or splice in a "
        "shadow rate for a rate at its floor.",
        certain=any(column.label == column.series for column in flat),
    )


def _scale(columns: list[Column]) -> Iterator[_Fault]:
    rates = [column for column in columns if column.series in ("rate", "inflation")]
    yield _Fault(
        {c.label: f"averages {c.values.mean():.4f}" for c in rates if _is_gross(c.values)},
        "These look like gross rates: take their logs, and remove the means.",
        certain=True,
    )
    known = [column for column in columns if column.series in MEANINGS]
    wide = [column for column in known if column.values.std() > _LARGEST_SD[column.series]]
    yield _Fault(
        {c.label: f"has a standard deviation of {c.values.std():.2g}" for c in wide},
        "These look like percentages, or rates a year. Give logs, and rates per month as "
        "fractions: divide percentages by 100, and divide an annual percentage by 1200. For a "
        "publisher's series, state its `transform`.",
        certain=2 * len(wide) > len(known)
        or any(c.values.abs().max() > 1 for c in wide if c in rates),
    )
    prices = [c for c in rates if c.series == "inflation" and c not in wide]
    if prices and np.median([column.values.std() for column in prices]) > 0.025:
        yield _Fault(
            {c.label: f"has a standard deviation of {c.values.std():.2g}" for c in prices},
            "Most sectors' prices would move by over 2.5% a month. Divide annualised rates by 12.",
        )
    yield _Fault(
        {
            c.label: f"has a standard deviation of only {1200 * c.values.std():.2g} points a year"
            for c in rates
            if c.series == "rate" and c.values.std() < _SMALLEST_RATE_SD
        },
        "It may have been a fraction where a percentage is expected, or be stuck at its floor.",
    )


def _is_gross(values: pd.Series) -> bool:
    return abs(values.mean() - 1) < 0.1 and values.min() > 0.6 and values.std() < 0.1


def _means(columns: list[Column]) -> Iterator[_Fault]:
    def standard_errors(column: Column) -> float:
        """The mean's, as for an AR(1), but with at least four to a standard deviation."""
        persistence = max(autocorrelation(column.values, column.step), 0)
        effective = max(len(column.values) * (1 - persistence) / (1 + persistence), 16)
        return abs(column.values.mean()) / (column.values.std() or np.inf) * np.sqrt(effective)

    given = [column for column in columns if column.attrs.get("removed") == "nothing"]
    cure = "The model's series have no mean and no trend: set `data.detrend: true`."
    if any(standard_errors(column) > 4 for column in given):
        yield _Fault(
            {
                c.label: f"has a mean of {c.values.mean():.2g}"
                for c in given
                if standard_errors(c) > 2
            },
            cure,
            certain=any(column.is_level and abs(column.values.mean()) > 1 for column in given),
        )
    levels = [column for column in given if column.is_level and column.values.std() > 0]
    fits = {c.label: np.corrcoef(c.values.index, c.values)[0, 1] ** 2 for c in levels}
    yield _Fault(
        {
            label: f"has {r2:.0%} of its variance in a trend"
            for label, r2 in fits.items()
            if r2 > 0.9
        },
        cure,
    )


def _quarters(columns: list[Column]) -> Iterator[_Fault]:
    def moves_once_in(column: Column, period: int) -> bool:
        """Repeated values change in one month of each period, and interpolated ones bend in one."""
        for order in range(3):
            changes = column.changes(order)
            phase = changes.index % period
            spread = (changes - changes.groupby(phase).transform("median")).abs()
            *_, second, first = 0, 0, *sorted(spread.groupby(phase).median())
            if len(changes) >= 4 * period and first > 1e-12 and second < 0.05 * first:
                return True
        return False

    found = {}
    for column in (column for column in columns if column.step == 1):
        if period := next((p for p in (3, 12) if moves_once_in(column, p)), None):
            count = len(column.values)
            found[column.label] = f"has {round(count / period)} observations, not {count}"
    yield _Fault(
        found,
        "Quarters or years seem to be repeated or interpolated. Give each quarter's value once, "
        "with its other two months empty, and it is treated as their average.",
        certain=any(column.is_level for column in columns if column.label in found),
    )


def _yearly_rates(columns: list[Column]) -> Iterator[_Fault]:
    # A month's inflation enters a 12-month rate and leaves it a year later, whereas the changes in
    # a monthly rate are reversed at once.
    found = {}
    for column in (c for c in columns if c.attrs["units"] == "logs per month"):
        first, changes = autocorrelation(column.values, column.step), column.changes()
        reversal = autocorrelation(changes, 12) - autocorrelation(changes, column.step)
        if first > 0.8**column.step and reversal < -0.3:
            found[column.label] = f"has a first autocorrelation of {first:.2f}"
    yield _Fault(found, "These look like 12-month rates. Give the change on the month before.")


def _seasons(columns: list[Column]) -> Iterator[_Fault]:
    found = {}
    for column in (column for column in columns if column.series != "rate"):
        values = column.changes(int(column.is_level))
        seasons = values.groupby(values.index % 12)
        between, within = seasons.ngroups - 1, len(values) - seasons.ngroups
        if min(between, within) > 0 and values.std() > 1e-12:
            share = min(seasons.transform("mean").var() / values.var(), 1 - 1e-12)
            if (
                share > 0.3
                and fdtrc(between, within, share / (1 - share) * within / between) < 1e-5
            ):
                what = "its changes' variance" if column.is_level else "its variance"
                found[column.label] = f"has {share:.0%} of {what} explained by the calendar month"
    names = ", ".join(dict.fromkeys(c.series for c in columns if c.label in found))
    yield _Fault(
        found,
        f"The model has no seasons. Use adjusted series, or `data.seasonally_adjust: [{names}]`.",
    )


_GUARDS: dict[str, Callable[[list[Column]], Iterator[_Fault]]] = {
    "constant": _constant,
    "scale": _scale,
    "means": _means,
    "quarters": _quarters,
    "yearly_rates": _yearly_rates,
    "seasons": _seasons,
}
