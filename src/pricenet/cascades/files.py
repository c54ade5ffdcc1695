"""Scenarios and episodes from their settings in the config, with the files that these name."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from pricenet.cascades.driven import HISTORY
from pricenet.cascades.drivers import MONEY, WAGES, Check, Driver, Episode, check_bridge
from pricenet.cascades.kernels import Array
from pricenet.cascades.scenario import Scenario, Shock
from pricenet.cascades.series import Window, logs_with_history, monthly_logs
from pricenet.data.formats.cells import fold, listing
from pricenet.data.series import read_series
from pricenet.data.tables import read_table
from pricenet.economy.economy import Economy
from pricenet.economy.imports import priced_abroad
from pricenet.errors import InputError
from pricenet.labels import Marks

Settings = Mapping[str, Any]

_AS_GIVEN = (
    *("baseline", "parts", "warm_up", "base_year", "variants", "without", "persistence"),
    *("peak_from", "repricing_year", "observed_repricing_rise", "note"),
)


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
    economy = priced_abroad(economy)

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
        kind: list(map(shock, settings.get(kind, ())))
        for kind in ("money", "tfp", "prices", "interest_rate")
    }
    return Scenario(**shocks)


def read_episode(settings: Settings) -> Episode:
    """The episode that an entry of `episodes` describes."""
    start, end = window_of(settings["sample"])
    span = pd.period_range(pd.Period(start, "M") - settings.get("warm_up", 0) - 1, end)

    def driver(name: str, source: Settings) -> Driver:
        subject = f"The driver {name!r}"
        bridge = window_of(source["bridge"]) if source.get("bridge") else None
        check_bridge(bridge, span, subject)
        logs = _logs(
            source,
            subject,
            lambda series, where: logs_with_history(series, span, where, HISTORY, bridge),
        )
        shape = {key: source[key] for key in ("contract_months", "trend") if key in source}
        series = pd.Series(np.exp(logs), pd.period_range(span[0] - HISTORY, end))
        return Driver(series, source.get("sectors"), bridge=bridge, **shape)

    def index(subject: str, source: Settings) -> pd.Series:
        months = pd.period_range(pd.Period(start, "M") - 12, end)
        logs = _logs(
            source,
            subject,
            lambda series, where: monthly_logs(series, months, where, complete=False),
        )
        return pd.Series(np.exp(logs), months)

    given: dict[str, Any] = {key: settings[key] for key in _AS_GIVEN if key in settings}
    given |= {key: driver(key, settings[key]) for key in (MONEY, WAGES) if settings.get(key)}
    for kind in ("prices", "tfp"):
        given[kind] = {name: driver(name, it) for name, it in settings.get(kind, {}).items()}
    if settings.get("observed"):
        given["observed"] = index("The observed price index", settings["observed"])
    return Episode(
        start=start,
        end=end,
        checks={
            name: Check(
                index(f"The check {name!r}", it), it.get("sectors"), it.get("excluding", ())
            )
            for name, it in settings.get("checks", {}).items()
        },
        windows={name: window_of(it) for name, it in settings.get("windows", {}).items()},
        marks=Marks(simulated=("made-up drivers",) if settings.get("simulated") else ()),
        **given,
    )


def window_of(settings: Settings) -> Window:
    """A config's `start` and `end`."""
    return settings["start"], settings["end"]


def _logs(source: Settings, subject: str, monthly: Callable[[pd.Series, str], Array]) -> Array:
    """(series + plus) x times / over. Each is made monthly first: frequencies may differ."""
    file = source["file"]
    try:
        series = read_series(
            file, source.get("column"), sheet=source.get("sheet"), select=source.get("select")
        )
    except InputError as error:
        raise InputError(f"{subject}: {error}") from error
    logs = monthly(series, f"{subject} ({file}, column {series.name!r})")
    for term in source.get("plus") or ():
        logs = np.log(np.exp(logs) + np.exp(_logs(term, subject, monthly)))
    for key, sign in (("times", 1), ("over", -1)):
        if source.get(key):
            logs = logs + sign * _logs(source[key], subject, monthly)
    return logs
