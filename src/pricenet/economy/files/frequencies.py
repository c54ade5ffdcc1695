"""Sectors' pricing moments: from files, and the stand-ins for those that are not public."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from pricenet.data.formats.cells import Cells, listing
from pricenet.data.publishers.bea.codes import summary_industries, summary_parent
from pricenet.data.tables import Table, find_table, read_table, search_sheets
from pricenet.economy import checks
from pricenet.economy.economy import MOMENTS
from pricenet.errors import InputError
from pricenet.paths import RESOURCES

# The columns of Hasui and Kobayashi's workbook, which needs no editing.
_PPI_CODE, _PPI_FREQUENCY = "BEACode", "Frequency (Monthly)"

CONSUMER_STAND_IN = "frequencies of 15 consumer categories, model-labelled to industries"
PARENT_STAND_IN = "detail industries have their summary parent's frequency"


def as_list(files: Sequence[str | Path] | str | Path) -> Sequence[str | Path]:
    return [files] if isinstance(files, str | Path) else files


def moments_of(table: Table, code: str = "sector", frequency: str = "frequency") -> pd.DataFrame:
    """Checked `frequency`, `sd`, `kurtosis`, `share_positive` and `name`, by sector."""
    sectors = table.keys(code)
    moments = pd.DataFrame(np.nan, index=sectors, columns=["frequency", *MOMENTS])
    for name, column in zip(moments.columns, (frequency, *MOMENTS), strict=True):
        if column in table:
            moments[name] = table.numbers(column, empty=np.nan, percent=name != "kurtosis")
    moments["name"] = table.text("name") if "name" in table else ""
    try:
        checks.check_frequencies(sectors, moments["frequency"].to_numpy())
        checks.check_moments(sectors, *moments[list(MOMENTS)].to_numpy().T)
    except InputError as error:
        raise InputError(f"{table.source}: {error}") from None
    return moments


def read_moments(paths: Sequence[str | Path]) -> pd.DataFrame:
    """Read files of `sector, frequency, ...`; a later file's row replaces an earlier one's."""
    moments = pd.concat([_read_file(path) for path in paths])
    return moments[~moments.index.duplicated(keep="last")]


def for_sectors(
    paths: Sequence[str | Path], codes: Sequence[str], notes: list[str], optional: Sequence[str]
) -> pd.DataFrame:
    """The files' rows for all of `codes`, and for those of `optional` that they have."""
    given = read_moments(paths).rename(index=lambda code: _own_code(code, [*codes, *optional]))
    given = given[~given.index.duplicated(keep="last")]
    if absent := [code for code in codes if code not in given.index]:
        source = ", ".join(map(str, paths))
        raise InputError(f"{source}: there is no frequency for the sector {listing(absent)}.")
    notes += unused_rows(given, [*codes, *optional])
    return given


def read_compensation(path: str | Path, codes: Sequence[str]) -> pd.Series:
    """Employees' pay in each sector, from a file of `sector, compensation`."""
    table = read_table(path, ["sector", "compensation"], row_names="sector")
    sectors = [_own_code(code, codes) for code in table.keys("sector")]
    paid = dict(zip(sectors, table.numbers("compensation"), strict=True))
    if absent := [code for code in codes if code not in paid]:
        raise InputError(f"{table.source}: there is no row for the sector {listing(absent)}.")
    return pd.Series(paid, name="compensation")[list(codes)]


def _own_code(code: str, known: Sequence[str]) -> str:
    """A user may copy a code with its publisher's prefix."""
    return code if code in known else re.sub("^(CPA|TTL|DOM)_", "", code)


def _read_file(path: str | Path) -> pd.DataFrame:
    def find(cells: Cells) -> Table:
        if cells.find(_PPI_CODE):
            return find_table(cells, [_PPI_CODE, _PPI_FREQUENCY])
        return find_table(cells, ["sector", "frequency"], "sector")

    table = search_sheets(path, None, find)
    if _PPI_CODE in table:
        priced = table.select([bool(cell) for cell in table.text(_PPI_FREQUENCY)])
        return moments_of(priced, _PPI_CODE, _PPI_FREQUENCY)
    return moments_of(
        read_table(path, ["sector", "frequency"], ["name", *MOMENTS], row_names="sector")
    )


def consumer_stand_ins() -> pd.DataFrame:
    """For each summary industry, its closest category's frequency in Carvalho and Lee (2011)."""
    table = read_table(RESOURCES / "carvalho_lee_sectors.csv", ["code", "stickiness"])
    frequency = dict(zip(table.keys("code"), 1 - table.numbers("stickiness"), strict=True))
    by_industry = {
        code: frequency[industry.category]
        for code, industry in summary_industries().items()
        if industry.category
    }
    moments = pd.DataFrame({"frequency": by_industry})
    return moments.assign(name="", **dict.fromkeys(MOMENTS, np.nan))


def for_industries(moments: pd.DataFrame, industries: Sequence[str], source: str) -> pd.DataFrame:
    """Each BEA industry's row or, failing that, its summary parent's; `origin` says which."""
    origin = [code if code in moments.index else summary_parent(code) for code in industries]
    pairs = zip(industries, origin, strict=True)
    if missing := [code for code, row in pairs if row not in moments.index]:
        raise InputError(
            f"{source}: there is no frequency for the sector {listing(missing)}. Add a row for "
            "each, or for its summary industry, or list a second file under `frequencies`."
        )
    chosen = moments.loc[origin].assign(origin=origin).set_axis(list(industries))
    return chosen.assign(name=chosen["name"].where(chosen["origin"] == chosen.index, ""))


def unused_rows(moments: pd.DataFrame, used: Sequence[str]) -> list[str]:
    """A note on the rows that match no sector, if there are any."""
    unused = moments.index.difference(list(used), sort=False)
    return [f"Frequencies not used, for no such sector: {', '.join(unused)}."] * (len(unused) > 0)
