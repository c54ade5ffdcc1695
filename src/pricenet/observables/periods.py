"""Monthly and quarterly series on a sample's months, and their transformations."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pricenet.errors import InputError, listing
from pricenet.observables.trends import Outcome

OF_LEVELS = ("log", "log_change")

_FEWEST_MONTHS = 12
_UNITS = {
    "log": "logs",
    "cumulated_percent_change": "logs",
    "log_change": "logs per month",
    "percent_change": "logs per month",
    "annual_percent": "per month",
}


@dataclass(frozen=True)
class Span:
    """A sample's months, which index the booleans `left_out`, and whether it may have gaps."""

    left_out: pd.Series
    allow_missing: bool

    @property
    def months(self) -> pd.PeriodIndex:
        return self.left_out.index

    def outcome(
        self, frame: pd.DataFrame, transform: str, source: str, remove: str | None = None
    ) -> Outcome:
        """`frame` transformed, by month. `source` names its file in errors."""
        frame, step = by_month(frame, source)
        earlier = step if transform == "log_change" else 0
        months = pd.period_range(self.months[0] - earlier, self.months[-1])
        self._require_values(frame, months, step, source)
        values = _transformed(frame.reindex(months), transform, step, source).reindex(self.months)
        units = _UNITS.get(transform, "1")
        return Outcome(values, remove or ("trend" if units == "logs" else "mean"), step, units)

    def _require_values(
        self, frame: pd.DataFrame, months: pd.PeriodIndex, step: int, source: str
    ) -> None:
        hidden = self.left_out.reindex(months, fill_value=False).rolling(step, 1).max() > 0
        needed = frame.reindex(months[(months.month % step == 0) & ~hidden])
        for k, (name, series) in enumerate(needed.items()):
            gaps, fewest = series.index[series.isna()], _FEWEST_MONTHS // step
            if series.count() < fewest:
                fault = f"has {series.count()} values in the sample, and needs {fewest}"
                cure = ""
            elif len(gaps) and not self.allow_missing:
                fault = f"lacks {len(gaps)} of the months needed, the first being {gaps[0]}"
                cure = ", or set `data.allow_missing: true`"
            else:
                continue
            held = frame.iloc[:, k].dropna().index
            span = f"runs from {held[0]} to {held[-1]}" if len(held) else "is empty"
            raise InputError(f"{source}: {name} {span}. It {fault}. Change `sample`{cure}.")


def months_in_period(frame: pd.DataFrame | pd.Series) -> int:
    """1, 3 or 12, from the index."""
    return {"M": 1, "Q": 3, "Y": 12}[frame.index.freqstr[0]]


def by_month(frame: pd.DataFrame, source: str) -> tuple[pd.DataFrame, int]:
    """`frame` with each value in its period's last month, and the months in a period."""
    step = months_in_period(frame)
    if step == 1:
        spacing = np.array([_spacing(column) for _, column in frame.items()])
        if spacing.min() < spacing.max():
            raise InputError(
                f"{source}: {listing(frame.columns[spacing > spacing.min()])} has values less "
                f"often than {frame.columns[spacing.argmin()]}. Give all sectors one frequency."
            )
        if (step := int(spacing[0])) == 3:
            frame = frame.groupby(frame.index.asfreq("Q")).first()
    if step == 12:
        raise InputError(f"{source}: {listing(frame.columns)} is annual. Give months or quarters.")
    return frame.set_axis(frame.index.asfreq("M", how="end")), step


def _spacing(column: pd.Series) -> int:
    """The months between values, as a quarterly series may sit in monthly rows."""
    gaps = np.diff(column.dropna().index.asi8)
    return next((step for step in (12, 3) if len(gaps) > 1 and not (gaps % step).any()), 1)


def logarithm(frame: pd.DataFrame, source: str) -> pd.DataFrame:
    """Logs, or an error that names the first value with none."""
    for row, column in np.argwhere((frame <= 0).to_numpy())[:1]:
        raise InputError(
            f"{source}: {frame.columns[column]} is {frame.iat[row, column]:g} in "
            f"{frame.index[row]}, and has no logarithm. If it is a rate, state its `transform`."
        )
    return np.log(frame)


def _transformed(frame: pd.DataFrame, transform: str, step: int, source: str) -> pd.DataFrame:
    if transform in OF_LEVELS:
        logs = logarithm(frame, source)
        return logs if transform == "log" else logs.diff(step) / step
    if not transform.endswith("percent_change"):
        return frame / {"annual_percent": 1200, "percent": 100, "none": 1}[transform]
    growth = logarithm(1 + frame.add_suffix(", as a gross rate,") / 100, source)
    growth = growth.set_axis(frame.columns, axis=1)
    if transform == "percent_change":
        return growth / step
    growth = growth[growth.index.month % step == 0]
    for row, column in np.argwhere(growth.isna() & growth.ffill().notna() & growth.bfill().notna()):
        raise InputError(
            f"{source}: {growth.columns[column]} lacks {growth.index[row]}, so its changes "
            "cannot be added up to a level."
        )
    return growth.cumsum()
