"""Ghassibe and Nakov's economy of 38 sectors and a labour union, from WIOD's tables."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from pricenet.data.formats.cells import listing
from pricenet.data.publishers.accounts import without_negatives
from pricenet.data.publishers.wiod import read_wiod
from pricenet.data.tables import read_table
from pricenet.economy.checks import refuse
from pricenet.economy.economy import MOMENTS, Economy
from pricenet.economy.files import frequencies as pricing
from pricenet.errors import InputError
from pricenet.labels import Marks
from pricenet.paths import RESOURCES

UNION = "LU"
_FLEXIBLE = ["B", "C19"]
_FIRST_SERVICE = "H"
_PUBLISHED_FOR = (2014, 19)  # the year, and the number of members


def published_sectors() -> pd.DataFrame:
    """Table B.1 of Ghassibe and Nakov (2025), by WIOD code."""
    table = read_table(RESOURCES / "economies/euro_sectors.csv", ["code", "name"])
    numbers = table.columns[2:]
    published = pd.DataFrame(table.numbers(numbers), index=table.keys("code"), columns=numbers)
    return published.assign(name=table.text("name"))


def wiod_economy(
    tables: Sequence[str | Path],
    year: int,
    *,
    frequencies: Sequence[str | Path] | str | Path = (),
    compensation: str | Path | None = None,
    published_shares: bool = False,
) -> Economy:
    """The members' joint economy in one year. Every sector buys its labour from the union, `LU`.

    Args:
        tables: WIOD national tables, one for each member.
        frequencies: files of `sector, frequency` and optional moments; else stand-ins are used.
        compensation: a file of `sector, compensation`, in millions of dollars. Without it, all
            value added stands in for labour.
        published_shares: take consumption shares from the paper's Table B.1 and, unless there is
            `compensation`, labour shares too. They describe the euro area in 2014.
    """
    totals, published = read_wiod(tables, year), published_sectors()
    notes, stand_ins = list(totals.notes), []
    if absent := published.index.difference(totals.use.index).tolist():
        raise InputError(f"{tables[0]}: there is no sector {listing(absent)}.")
    if others := totals.use.index.difference(published.index).tolist():
        notes.append(f"Dropped the sectors that are not among the paper's 38: {', '.join(others)}.")
    codes = list(published.index)
    flows = totals.use.assign(consumption=totals.consumption).loc[codes, [*codes, "consumption"]]
    flows = without_negatives(flows, "summed table", notes)
    if idle := [code for code in codes if flows[code].sum() == 0]:
        notes.append(f"Dropped the sectors that buy no inputs in {year}: {', '.join(idle)}.")
        codes = [code for code in codes if code not in idle]
    published, bought = published.loc[codes], flows.loc[codes, codes].T
    spending = bought.sum(axis=1)

    if published_shares and compensation is None:
        # With the union, C_i = 1 + (1 - labour_i) (mix @ C)_i.
        centrality = published["customer_centrality"]
        cost = bought @ centrality / (centrality - 1)
        cause = "The published centralities do not fit these tables; give `compensation`. "
        intensity = (spending / cost).to_numpy()
        refuse(codes, ~(intensity <= 1), intensity, cause + "Input shares sum above one")
        stand_ins.append("labour shares implied by published centralities")
    else:
        if compensation is None:
            labour = totals.value_added[codes].to_frame("value added")
            stand_ins.append("value added for labour")
        else:
            labour = _read_compensation(compensation, codes)
        cost = spending + without_negatives(labour, "labour costs", notes).iloc[:, 0]

    share = np.zeros((len(codes) + 1, len(codes) + 1))
    share[:-1, :-1] = bought.div(cost, axis=0)
    share[:-1, -1] = (1 - spending / cost).clip(lower=0)
    consumption = (
        published["consumption_share"] if published_shares else flows["consumption"][codes]
    )
    if published_shares and (year, len(tables)) != _PUBLISHED_FOR:
        stand_ins.append("consumption shares of the whole euro area in 2014")
    files = [frequencies] if isinstance(frequencies, str | Path) else frequencies
    moments = _moments([*codes, UNION], files, notes, stand_ins)
    return Economy(
        [*codes, UNION],
        share,
        np.append(consumption / consumption.sum(), 0),
        moments["frequency"],
        [*published["name"], "Labour union"],
        *(moments[name] for name in MOMENTS),
        labour_union=UNION,
        marks=Marks(stand_ins=tuple(stand_ins)),
        notes=notes,
    )


def _read_compensation(path: str | Path, codes: list[str]) -> pd.DataFrame:
    table = read_table(path, ["sector", "compensation"])
    paid = pd.DataFrame({"compensation": table.numbers("compensation")}, index=table.keys("sector"))
    if absent := [code for code in codes if code not in paid.index]:
        raise InputError(f"{table.source}: there is no row for the sector {listing(absent)}.")
    return paid.loc[codes]


def _moments(
    codes: list[str], files: Sequence[str | Path], notes: list[str], stand_ins: list[str]
) -> pd.DataFrame:
    """The files' moments. Round numbers stand in if there are none, or for wages alone."""
    moments = pd.DataFrame(np.nan, index=codes, columns=["frequency", *MOMENTS]).assign(sd=0.10)
    moments["frequency"] = np.where(moments.index < _FIRST_SERVICE, 0.12, 0.06)
    moments.loc[moments.index.isin(_FLEXIBLE), "frequency"] = 1.0
    moments.loc[UNION, "frequency"] = 1 / 12
    if not files:
        stand_ins.append("round-number pricing moments for goods, services and wages")
        return moments
    given = pricing.read_moments(files)
    if absent := [code for code in codes[:-1] if code not in given.index]:
        source = ", ".join(map(str, files))
        raise InputError(f"{source}: there is no frequency for the sector {listing(absent)}.")
    notes += pricing.unused_rows(given, codes)
    if UNION not in given.index:
        stand_ins.append("round-number pricing moments for wages")
        given = pd.concat([given, moments.loc[[UNION]]])
    return given.loc[codes]
