"""Observables that a user has already transformed, in our columns or in Dynare's."""

from dataclasses import replace

import numpy as np
import pandas as pd

from pricenet.config.observables import Data
from pricenet.data.formats.dates import looks_like_date
from pricenet.data.series import read_frame
from pricenet.data.tables import Table, read_table
from pricenet.errors import InputError, listing
from pricenet.observables.periods import Span
from pricenet.observables.trends import MEANINGS, SECTORAL, Outcome

_DYNARE = {"rate": "i", "hours": "h", "inflation": "pi", "consumption": "c"}


def read_finished(path: str, data: Data, codes: list[str], span: Span) -> dict[str, Outcome]:
    """The series of the file `data.observables`. One with values every third month is quarterly."""
    ours = {name: {"": name} for name in MEANINGS}
    dynare = {name: {"": symbol} for name, symbol in _DYNARE.items()}
    for name in SECTORAL:
        ours[name] = {code: f"{name}_{code}" for code in codes}
        dynare[name] = {code: f"{_DYNARE[name]}{k}" for k, code in enumerate(codes, 1)}
    table = read_table(path, optional=["month", *_flat(ours), *_flat(dynare)])
    columns = max(ours, dynare, key=lambda names: sum(name in table for name in _flat(names)))
    held = [
        name
        for name in _flat(columns)
        if name in table and not np.isnan(table.numbers([name], empty=np.nan)).all()
    ]
    _require_columns(path, data, columns, held)
    if columns is ours or _has_dates(table, held):
        frame = read_frame(path, held, frequency="M")
    elif len(table) == len(span.months):
        frame = pd.DataFrame(table.numbers(held, empty=np.nan), span.months, held)
    else:
        raise InputError(
            f"{path}: has no `month` column and {len(table)} rows, but the sample has "
            f"{len(span.months)} months."
        )
    outcomes = {}
    for name, by_code in columns.items():
        if present := {code: column for code, column in by_code.items() if column in held}:
            remove = "trend" if MEANINGS[name][0] == "logs" else "mean"
            outcome = span.outcome(
                frame[list(present.values())], "none", path, remove if data.detrend else "nothing"
            )
            outcomes[name] = replace(outcome, values=outcome.values.set_axis(list(present), axis=1))
    return outcomes


def _flat(columns: dict[str, dict[str, str]]) -> list[str]:
    return [column for by_code in columns.values() for column in by_code.values()]


def _require_columns(
    path: str, data: Data, columns: dict[str, dict[str, str]], held: list[str]
) -> None:
    """A column's absence may be a typing error, so it has to be declared."""
    excused = {"total_consumption"} | {key for key in ("rate", "hours") if not getattr(data, key)}
    if "total_consumption" in held or data.total_consumption:
        excused.add("consumption")
    needed = _flat({name: columns[name] for name in columns if name not in excused})
    lacking = [column for column in needed if column not in held]
    if not held or (lacking and not data.allow_missing):
        cure = " To estimate without them, set `data.allow_missing: true`." if held else ""
        raise InputError(f"{path}: there is no column with values for {listing(lacking)}.{cure}")


def _has_dates(table: Table, series: list[str]) -> bool:
    """Whether any other column holds dates, which must then outrank the order of the rows."""
    others = np.delete(table.cells.text[table.rows], [table.position(name) for name in series], 1)
    counts = "date" in table and all(text.isdigit() for text in table.text("date"))
    named = "month" in table or ("date" in table and not counts)
    return named or any(all(map(looks_like_date, column[:12])) for column in others.T)
