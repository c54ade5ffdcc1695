"""A user's own economy, from a file of sectors and a file of input shares."""

import math
import warnings
from collections import Counter
from pathlib import Path

import numpy as np

from pricenet import limits
from pricenet.data.formats.cells import fold, listing
from pricenet.data.formats.numerals import DecimalMark, parse_number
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
    sectors: str | Path, inputs: str | Path, *, labour_union: str | None = None
) -> Economy:
    """Read an economy from two text files or workbooks.

    `sectors` has the columns `sector, consumption_share, frequency`, and optionally `name, sd,
    kurtosis, share_positive`. `inputs` has a `sector` column of buyers and a column for each
    supplier, in shares of total cost. Rows and columns are matched by code, in any order.
    """
    table = read_table(sectors, ["sector", "consumption_share", "frequency"], ["name", *MOMENTS])
    limits.check_sectors(len(table), table.source)
    moments = moments_of(table)
    codes = list(moments.index)
    notes: list[str] = []
    consumption = _consumption_shares(table, codes, notes)
    share = _input_shares(read_table(inputs, ["sector"]), codes, table.source)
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
    share = table.numbers("consumption_share")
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


def _input_shares(table: Table, codes: list[str], listed_in: str) -> Array:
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
            raise InputError(
                f"{table.source}: {', and '.join(faults)}. Both files must list the same sectors; "
                f"labour needs no column.{hint}"
            )
    row = {code: i for i, code in enumerate(buyers)}
    share = table.numbers(codes, empty=0.0)[[row[code] for code in codes]]
    total = share.sum(axis=1, keepdims=True)
    share /= np.where((total > 1) & (total <= 1 + INPUT_ROUNDING), total, 1)
    try:
        checks.check_input_shares(codes, share)
    except InputError as error:
        raise InputError(f"{table.source}: {error}") from None
    return share


def _is_words(cells: list[str]) -> bool:
    """Whether a column holds names or remarks, and no share."""
    return any(cells) and all(math.isnan(parse_number(c, mark)) for c in cells for mark in _MARKS)
