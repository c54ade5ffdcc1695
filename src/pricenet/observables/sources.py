"""Observables from publishers' levels and rates."""

import logging
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from pricenet.config.observables import Column, Data, SectoralTable, Series, Splice
from pricenet.data.series import read_series
from pricenet.errors import InputError
from pricenet.observables.periods import OF_LEVELS, Span, logarithm, months_in_period
from pricenet.observables.sectors import read_sectoral
from pricenet.observables.trends import Outcome

logger = logging.getLogger(__name__)

_PER_HEAD = ("hours", "total_consumption")
_LARGEST_BREAK = 0.05


def read_sources(
    data: Data, files: Mapping[str, str], sectors: pd.DataFrame, span: Span
) -> dict[str, Outcome]:
    """Every series that `data` takes from a source of its own, transformed and per head."""
    singles, outcomes, per_head = data.single_series(), {}, ["consumption"]
    population = singles.pop("population", None)
    if not data.observables:
        outcomes = _sectoral_outcomes(data, files, sectors, span)
    for name, series in singles.items():
        transform = series.transform or ("annual_percent" if name == "rate" else "log")
        frame = _read(data, name, series, files, transform in OF_LEVELS)
        outcomes[name] = span.outcome(frame, transform, files[data.file_key(name)], series.remove)
        if series.per_head and not population:
            raise InputError(f"data: `{name}` cannot be put `per_head` with no `population`.")
        if name in _PER_HEAD if series.per_head is None else series.per_head:
            per_head.append(name)
    per_head = [name for name in per_head if name in outcomes]
    if population and per_head:
        frame = _read(data, "population", population, files, is_level=True)
        people = _log_population(frame, files["population"], span)
        for name in per_head:
            outcomes[name] = _per_head(name, outcomes[name], people)
    return outcomes


def spending_shares(
    data: Data, files: Mapping[str, str], sectors: pd.DataFrame, span: Span
) -> pd.Series:
    """Each sector's share of spending, averaged over the sample's months."""
    key: SectoralTable = "shares" if data.shares else "nominal"
    frame, codes = read_sectoral(data, key, files[key], sectors)
    frame = frame.set_axis(codes, axis=1).reindex(columns=sectors.index)
    frame = frame.reindex(span.months[~span.left_out].asfreq(frame.index.freq)).dropna()
    if frame.empty or (frame < 0).any(axis=None):
        raise InputError(
            f"{files[key]}: `weights: sample` needs every sector's spending in some period of the "
            "sample, and none may be negative."
        )
    return frame.div(frame.sum(axis=1), axis=0).mean()


def _sectoral_outcomes(
    data: Data, files: Mapping[str, str], sectors: pd.DataFrame, span: Span
) -> dict[str, Outcome]:
    tables: dict[str, tuple[pd.DataFrame, list[str]]] = {}

    def read(key: SectoralTable, transform: str) -> Outcome:
        if key not in tables:
            tables[key] = read_sectoral(data, key, files[key], sectors)
        frame, codes = tables[key]
        outcome = span.outcome(frame, transform, files[key])
        return replace(outcome, values=outcome.values.set_axis(codes, axis=1))

    outcomes = {}
    if data.prices:
        outcomes["inflation"] = read("prices", data.transform.get("prices", "log_change"))
    if data.quantities:
        outcomes["consumption"] = read("quantities", data.transform.get("quantities", "log"))
    elif data.nominal:
        spending, prices = read("nominal", "log"), read("prices", "log")
        if prices.average_of > spending.average_of:
            raise InputError(
                f"{files['prices']}: quarterly prices cannot deflate monthly spending."
            )
        deflator = prices.values.rolling(spending.average_of // prices.average_of).mean()
        outcomes["consumption"] = replace(spending, values=spending.values - deflator)
    return outcomes


def _read(
    data: Data, name: str, series: Series, files: Mapping[str, str], is_level: bool
) -> pd.DataFrame:
    """A single series in its own periods, spliced and interpolated."""

    def read(part: Column, path: str) -> pd.Series:
        return read_series(path, part.series, sheet=part.sheet, select=part.select)

    values = read(series, files[data.file_key(name)])
    for k, splice in enumerate(series.splice, 1):
        path = files[data.file_key(name, k)]
        values = _spliced(values, read(splice, path), splice, path, is_level).rename(values.name)
    frame = values.reindex(pd.period_range(values.index[0], values.index[-1])).to_frame()
    if series.interpolate and is_level:
        return frame.fillna(np.exp(logarithm(frame, files[data.file_key(name)]).interpolate()))
    return frame.interpolate() if series.interpolate else frame


def _spliced(
    old: pd.Series, new: pd.Series, splice: Splice, path: str, is_level: bool
) -> pd.Series:
    if months_in_period(new) != months_in_period(old):
        raise InputError(
            f"{path}: {new.name} and {old.name}, which it replaces, differ in frequency."
        )
    start = pd.Period(splice.start, old.index.freq)
    inside = new[start : pd.Period(splice.end, old.index.freq) if splice.end else None].dropna()
    if inside.empty:
        raise InputError(
            f"{path}: {new.name} runs from {new.index[0]} to {new.index[-1]}, and has no value "
            f"to splice in from {splice.start} to {splice.end or 'its end'}."
        )
    if splice.rescale or is_level:
        ratio = old.get(start - 1, np.nan) / (new.get(start - 1) or np.nan)
        if splice.rescale and not ratio > 0:
            raise InputError(f"{path}: to `rescale`, both series need a value in {start - 1}.")
        if splice.rescale:
            inside = inside * ratio
        elif abs(ratio - 1) > _LARGEST_BREAK:
            logger.warning(
                "%s: in %s the series that it replaces is %.3g times %s, so the splice makes a "
                "jump. If their bases differ, set `rescale: true`.",
                *(path, start - 1, ratio, new.name),
            )
    return inside.combine_first(old)


def _log_population(frame: pd.DataFrame, path: str, span: Span) -> pd.Series:
    """By month, from far enough before the sample to give a first quarter its growth."""
    if (step := months_in_period(frame)) > 1:
        # A line through the periods' middles, continued to the ends of the first and last.
        logs = logarithm(frame, path).iloc[:, 0].dropna()
        first, last = logs.index[0].asfreq("M", "start"), logs.index[-1].asfreq("M", "end")
        middles = logs.index.asfreq("M", "start").asi8 + (step - 1) / 2
        ends = np.pad([middles, logs], ((0, 0), (1, 1)), "reflect", reflect_type="odd")
        months = pd.period_range(first, last)
        frame = pd.DataFrame(np.exp(np.interp(months.asi8, *ends)), months, frame.columns)
    span.outcome(frame, "log", path)
    return np.log(frame.iloc[:, 0].reindex(pd.period_range(span.months[0] - 5, span.months[-1])))


def _per_head(name: str, outcome: Outcome, people: pd.Series) -> Outcome:
    step = outcome.average_of
    people = people.rolling(step).mean()
    if outcome.units == "logs per month":
        people = people.diff(step) / step
    elif outcome.units not in ("logs", "1"):
        raise InputError(f"data: `{name}` is no logarithm, so it cannot be put `per_head`.")
    return replace(outcome, values=outcome.values.sub(people, axis=0))
