"""A user's own economy, from a file of sectors and a file of input shares."""

import math
import warnings
from collections import Counter
from pathlib import Path
from typing import Literal

import numpy as np

from pricenet import limits
from pricenet.data.formats.cells import fold, listing
from pricenet.data.formats.numerals import DecimalMark, parse_number, without_percent
from pricenet.data.publishers.national.roles import ROWS, role_of
from pricenet.data.tables import Table, read_table
from pricenet.economy import checks
from pricenet.economy.checks import Array
from pricenet.economy.economy import MOMENTS, Economy
from pricenet.economy.files.frequencies import moments_of
from pricenet.errors import InputError, ResultWarning

CONSUMPTION_ROUNDING = 0.02
"""How far from one consumption shares may sum, and still be rescaled."""

INPUT_ROUNDING = 1e-5
"""How far above one a buyer's input shares may sum, and still be rescaled."""

_MARKS: tuple[DecimalMark, ...] = (".", ",")


def read_economy(
    sectors: str | Path,
    inputs: str | Path,
    *,
    labour_union: str | None = None,
    buyers: Literal["rows", "columns"] = "rows",
) -> Economy:
    """Read an economy from two text files or workbooks.

    Args:
        sectors: the columns `sector, consumption_share, frequency`, and optionally `name, sd,
            kurtosis, share_positive`.
        inputs: a matrix of shares of each buyer's total cost, with sectors' codes in its header
            and its first column. Rows and columns are matched by code, in any order.
        labour_union: the sector, if any, that hires labour and resells it at a sticky wage.
        buyers: whether they are the rows of `inputs` or, as in published tables, its columns.
    """
    if buyers not in ("rows", "columns"):
        raise InputError(f"`buyers` is 'rows' or 'columns', not {buyers!r}.")
    required = ["sector", "consumption_share", "frequency"]
    table = read_table(sectors, required, ["name", *MOMENTS], row_names="sector")
    limits.check_sectors(len(table), table.source)
    moments = moments_of(table)
    codes = list(moments.index)
    notes = [
        "Read the input shares with buyers in rows and suppliers in columns. If buyers are in the "
        "columns, write `buyers: columns`."
        if buyers == "rows"
        else "Read the input shares with suppliers in rows and buyers in columns."
    ]
    consumption = _consumption_shares(table, codes, notes)
    matrix = read_table(inputs, ["sector"], row_names="sector")
    share = _input_shares(matrix, codes, table.source, buyers == "columns")
    return Economy(
        codes,
        share,
        consumption,
        moments["frequency"],
        [name or code for code, name in moments["name"].items()],
        *(moments[name] for name in MOMENTS),
        labour_union=labour_union,
        notes=notes,
    )


def _consumption_shares(table: Table, codes: list[str], notes: list[str]) -> Array:
    share = table.numbers("consumption_share", percent=True)
    total = share.sum()
    rescaled = share / total if abs(total - 1) <= CONSUMPTION_ROUNDING else share
    try:
        checks.check_consumption_shares(codes, rescaled)
    except InputError as error:
        raise InputError(f"{table.source}: {error}") from None
    if abs(total - 1) > 1e-5:
        notes.append(f"Consumption shares summed to {total:.6g}, and were rescaled to one.")
        warnings.warn(f"{table.source}: {notes[-1]}", ResultWarning, stacklevel=3)
    return rescaled


def _input_shares(table: Table, codes: list[str], listed_in: str, turned: bool) -> Array:
    known, alike = set(codes), Counter(map(fold, codes))
    spelling = {fold(code): code for code in codes if alike[fold(code)] == 1}

    def matched(labels: list[str]) -> list[str]:
        return [label if label in known else spelling.get(fold(label), label) for label in labels]

    buyers = matched(table.keys("sector"))
    suppliers = [
        code
        for code, column in zip(matched(table.columns), table.columns, strict=True)
        if code in known or (fold(code) != "sector" and not _is_words(table.text(column)))
    ]
    if twice := [code for code, count in Counter(buyers).items() if count > 1]:
        raise InputError(f"{table.source}: the sector {listing(twice)} has two rows.")
    for kind, found in (("row", buyers), ("column", suppliers)):
        extra = [code for code in found if code not in known]
        absent = sorted(known.difference(found), key=codes.index)
        faults = [f"the sector {listing(absent)} of {listed_in} has no {kind}"] * bool(absent)
        faults += [f"the {kind} {listing(extra)} is no sector of {listed_in}"] * bool(extra)
        if faults:
            zeros = {code.lstrip("0") for code in extra} & {code.lstrip("0") for code in absent}
            hint = " Codes are text: a spreadsheet may have removed leading zeros." * bool(zeros)
            if any(role_of(ROWS, code) in ("value added", "output") for code in buyers):
                hint = " This looks like a table of flows in money: give it as `table`, alone."
            raise InputError(
                f"{table.source}: {', and '.join(faults)}. Both files must list the same sectors; "
                f"labour needs no column.{hint}"
            )
    row = {code: i for i, code in enumerate(buyers)}
    share = table.numbers(codes, empty=0.0, percent=True)[[row[code] for code in codes]]
    share = share.T if turned else share
    total = share.sum(axis=1, keepdims=True)
    share /= np.where((total > 1) & (total <= 1 + INPUT_ROUNDING), total, 1)
    try:
        checks.check_input_shares(codes, share)
    except InputError as error:
        other = "rows" if turned else "columns"
        fits = total.max() > 1 + INPUT_ROUNDING and share.sum(axis=0).max() <= 1
        hint = f" If buyers are in the {other}, write `buyers: {other}`." * bool(fits)
        raise InputError(f"{table.source}: {error}{hint}") from None
    return share


def _is_words(cells: list[str]) -> bool:
    """Whether a column holds names or remarks, and no share."""
    bare = list(map(without_percent, cells))
    return any(cells) and all(math.isnan(parse_number(c, mark)) for c in bare for mark in _MARKS)
