"""Scenarios and episodes from their settings in the config, with the files that these name."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pricenet.cascades.drivers import MONEY, Driver, Episode, monthly_logs
from pricenet.cascades.kernels import Array
from pricenet.cascades.scenario import Scenario, Shock
from pricenet.config.cascades import SHOCK_KINDS
from pricenet.data.formats.cells import fold, listing
from pricenet.data.series import read_series
from pricenet.data.tables import read_table
from pricenet.economy.economy import Economy
from pricenet.errors import InputError
from pricenet.labels import Marks

Settings = Mapping[str, Any]


def read_path(path: str | Path, column: str | None = None, sheet: str | None = None) -> Array:
    """A shock's values in logs, from a table whose column `month` counts from 0 without a gap."""
    table = read_table(path, ["month", *filter(None, [column])], sheet=sheet)
    columns = [column] if column else [c for c in table.columns if c and fold(c) != "month"]
    if len(columns) != 1:
        others = f"one of {listing(columns)}" if columns else "a column of values"
        raise InputError(
            f"{table.source}: beside `month`, the path needs {others} as its `column`."
        )
    months = table.numbers("month")
    order = np.argsort(months, kind="stable")
    for due in np.flatnonzero(months[order] != np.arange(len(months)))[:1]:
        raise InputError(
            f"{table.where(order[due], 'month')}: month {months[order[due]]:g} stands where {due} "
            "is due. Months count from 0, with no gap or repeat."
        )
    values = table.numbers(columns[0])[order]
    try:
        Shock(values)
    except InputError as error:
        raise InputError(f"{table.source}, column {columns[0]!r}: {error}") from error
    return values


def read_scenario(settings: Settings, economy: Economy) -> Scenario:
    """The scenario that an entry of `scenarios` describes, checked against an economy."""

    def shock(given: Settings) -> Shock:
        try:
            economy.positions(given.get("sectors", ()))
        except InputError as error:
            raise InputError(
                f"{error} A scenario's `economies` and `counterfactuals` limit where it is run."
            ) from error
        size = given.get("size") or read_path(
            given["file"], given.get("column"), given.get("sheet")
        )
        return Shock(size, given.get("persistence"), given.get("sectors"))

    shocks: dict[str, Any] = {
        kind: list(map(shock, settings.get(kind, ()))) for kind in SHOCK_KINDS
    }
    return Scenario(**shocks)


def read_episode(settings: Settings) -> Episode:
    """The episode that an entry of `episodes` describes."""
    start, end = settings["sample"]["start"], settings["sample"]["end"]

    def level(subject: str, source: Settings, months_before: int = 1) -> pd.Series:
        months = pd.period_range(pd.Period(start, "M") - months_before, end)
        return pd.Series(np.exp(_logs(source, months, subject, months_before == 1)), months)

    def drivers(kind: str) -> dict[str, Driver]:
        return {
            name: Driver(level(f"The driver {name!r}", source), source.get("sectors"))
            for name, source in settings.get(kind, {}).items()
        }

    money, observed = settings.get(MONEY), settings.get("observed")
    as_given = ("without", "persistence", "peak_from", "repricing_year", "observed_repricing_rise")
    return Episode(
        start=start,
        end=end,
        money=level(f"The driver {MONEY!r}", money) if money else None,
        prices=drivers("prices"),
        tfp=drivers("tfp"),
        observed=level("The observed price index", observed, 12) if observed else None,
        marks=Marks(simulated=("made-up drivers",) if settings.get("simulated") else ()),
        **{key: settings[key] for key in as_given if key in settings},
    )


def _logs(source: Settings, months: pd.PeriodIndex, subject: str, complete: bool) -> Array:
    """Each factor is made monthly on its own, so that frequencies may differ."""
    file = source["file"]
    try:
        series = read_series(
            file, source.get("column"), sheet=source.get("sheet"), select=source.get("select")
        )
    except InputError as error:
        raise InputError(f"{subject}: {error}") from error
    where = f"{subject} ({file}, column {series.name!r})"
    logs = monthly_logs(series, months, where, complete=complete)
    for key, sign in (("times", 1), ("over", -1)):
        if source.get(key):
            logs = logs + sign * _logs(source[key], months, subject, complete)
    return logs
