"""An economy with a labour union from WIOD's tables: Ghassibe and Nakov's 38 sectors, or all."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from pricenet.data.formats.cells import listing
from pricenet.data.publishers.accounts import note_lost_spending, without_negatives
from pricenet.data.publishers.nace import default_name
from pricenet.data.publishers.wiod import Totals, read_wiod
from pricenet.data.tables import read_table
from pricenet.economy.checks import refuse
from pricenet.economy.economy import MOMENTS, Economy
from pricenet.economy.files import frequencies as pricing
from pricenet.economy.files import kinds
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
    keep: Literal["paper", "all"] = "paper",
    imports: bool = False,
) -> Economy:
    """The members' joint economy in one year. Every sector buys its labour from the union, `LU`.

    Args:
        tables: WIOD national tables, one for each member.
        year: the year to read from each table.
        frequencies: files of `sector, frequency` and optional moments; else stand-ins are used.
        compensation: a file of `sector, compensation`, in millions of dollars. Without it, all
            value added stands in for labour.
        published_shares: take consumption shares from the paper's Table B.1 and, unless there is
            `compensation`, labour shares too. They describe the euro area in 2014.
        keep: the paper's 38 sectors, which lack utilities, trade and housing, or all industries.
        imports: price the imported rows abroad. It needs a single table.

    Returns:
        The economy. Its `notes` say what was dropped or changed, and its `marks` what stands in.
    """
    if keep not in ("paper", "all"):
        raise InputError(f"`keep` is 'paper' or 'all', not {keep!r}.")
    if keep == "all" and published_shares:
        raise InputError("`published_shares` cover 38 sectors, and do not go with `keep: all`.")
    if imports and len(tables) > 1:
        raise InputError(
            "`imports` needs a single WIOD table: the tables do not say which imports come from "
            "the other members, and those are not priced abroad."
        )
    totals, published = read_wiod(tables, year), published_sectors()
    notes, stand_ins = list(totals.notes), []
    source = tables[0] if len(tables) == 1 else f"WIOD's {len(tables)} tables"
    codes = list(totals.use.index if keep == "all" else published.index)
    if absent := [code for code in codes if code not in totals.use.index]:
        raise InputError(f"{tables[0]}: there is no sector {listing(absent)}.")
    if others := totals.use.index.difference(codes).tolist():
        notes.append(f"Dropped the sectors that are not among the paper's 38: {', '.join(others)}.")
    flows = totals.use.assign(consumption=totals.consumption).loc[codes, [*codes, "consumption"]]
    flows = without_negatives(flows, "summed table", notes)
    active = flows[codes].sum() > 0
    if keep == "all":  # such a sector is all labour, or all imported
        active |= (totals.value_added > 0) | (flows.sum(axis=1) > 0)
    if idle := active.index[~active].tolist():
        notes.append(f"Dropped the sectors that buy no inputs in {year}: {', '.join(idle)}.")
        codes = [code for code in codes if code not in idle]
    spent = totals.consumption.clip(lower=0)
    cure = "To keep them, write `keep: all`." * (keep == "paper")
    note_lost_spending(source, 1 - spent[codes].sum() / spent.sum(), cure, notes)
    published, bought = published.reindex(codes), flows.loc[codes, codes].T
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
            labour = pricing.read_compensation(compensation, codes).to_frame()
        cost = spending + without_negatives(labour, "labour costs", notes).iloc[:, 0]
        cost = cost.where(cost > 0, 1)

    share = np.zeros((len(codes) + 1, len(codes) + 1))
    share[:-1, :-1] = bought.div(cost, axis=0)
    share[:-1, -1] = (1 - spending / cost).clip(lower=0)
    consumption = (
        published["consumption_share"] if published_shares else flows["consumption"][codes]
    )
    if published_shares and (year, len(tables)) != _PUBLISHED_FOR:
        stand_ins.append("consumption shares of the whole euro area in 2014")
    files = pricing.as_list(frequencies)
    names = [*published["name"].fillna(pd.Series(map(default_name, codes), codes)), "Labour union"]
    moments = _moments([*codes, UNION], files, keep == "all", notes, stand_ins)
    consumption_share = np.append(consumption / consumption.sum(), 0)
    imported = _imported_fraction(totals, codes)
    return Economy(
        [*codes, UNION],
        share,
        consumption_share,
        moments["frequency"],
        names,
        *(moments[name] for name in MOMENTS),
        labour_union=UNION,
        imports=(share * imported[:-1], consumption_share * imported[-1]) if imports else None,
        marks=Marks(stand_ins=tuple(stand_ins)),
        notes=notes,
    )


def _imported_fraction(totals: Totals, codes: list[str]) -> np.ndarray:
    """(n + 2, n + 1) of each purchase, by [buyer, product]. Households follow the union."""
    total = np.column_stack([totals.use.loc[codes, codes], totals.consumption[codes]]).T
    imported = totals.imported.loc[codes, [*codes, totals.imported.columns[-1]]].to_numpy().T
    fraction = np.divide(imported, total, out=np.zeros_like(total), where=total > 0).clip(0, 1)
    return np.pad(np.insert(fraction, -1, 0, axis=0), ((0, 0), (0, 1)))


def _moments(
    codes: list[str],
    files: Sequence[str | Path],
    by_kind: bool,
    notes: list[str],
    stand_ins: list[str],
) -> pd.DataFrame:
    """The files' moments. Stand-ins go `by_kind` of product, or else are round numbers."""
    moments = pd.DataFrame(np.nan, index=codes, columns=["frequency", *MOMENTS]).assign(sd=0.10)
    moments["frequency"] = np.where(moments.index < _FIRST_SERVICE, 0.12, 0.06)
    moments.loc[moments.index.isin(_FLEXIBLE), "frequency"] = 1.0
    moments.loc[UNION, "frequency"] = 1 / 12
    if files:
        given = pricing.for_sectors(files, codes[:-1], notes, optional=[UNION])
    elif by_kind:
        given = kinds.stand_in_moments(codes[:-1], codes[:-1], notes)
        stand_ins.append(kinds.STAND_IN)
    else:
        stand_ins.append("round-number pricing moments for goods, services and wages")
        return moments
    if UNION not in given.index:
        stand_ins.append("round-number pricing moments for wages")
        given = pd.concat([given, moments.loc[[UNION]]])
    return given.loc[codes]
