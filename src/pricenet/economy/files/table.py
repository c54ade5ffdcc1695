"""Any country's economy, from its table of flows in money."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from pricenet.data.formats.cells import listing
from pricenet.data.publishers.accounts import warn, without_negatives
from pricenet.data.publishers.national.flows import Flows, read_flows
from pricenet.economy.economy import MOMENTS, Economy
from pricenet.economy.files import frequencies as pricing
from pricenet.economy.files import kinds
from pricenet.errors import InputError
from pricenet.labels import Marks

_CURE = "Add a row `D1`, `LABR` or `compensation`, or name a `compensation` file."


def table_economy(
    table: str | Path,
    *,
    imports: str | Path | bool = False,
    frequencies: Sequence[str | Path] | str | Path = (),
    compensation: str | Path | None = None,
    select: Mapping[str, str] | None = None,
    year: int | None = None,
    sheet: str | None = None,
    buyers: Literal["rows", "columns"] | None = None,
) -> Economy:
    """An economy from a symmetric input-output table: OECD's, Eurostat's, or your own.

    A sector's cost is its inputs plus compensation of employees. Taxes and profits are no cost.

    Args:
        table: flows in money, with a row of compensation and a column of household consumption.
        imports: a file of imported flows, or True where the table has its own. They are then priced
            abroad. By default, imports count as domestic inputs.
        frequencies: files of `sector, frequency` and optional moments, a later one overriding an
            earlier. Without any, euro-area frequencies by kind of product stand in.
        compensation: a file of `sector, compensation` in the table's money, in place of its row.
        select: a code for each dimension in which a long file holds several, as `{"geo": "CZ"}`.
        year: short for `select={"time": year}`.
        sheet: the sheet of a workbook.
        buyers: where they stand. By default, they stand as households do.

    Returns:
        The economy. Its `notes` say what was dropped or changed, and its `marks` what stands in.
    """
    select = dict(select or {}) | ({} if year is None else {"time": str(year)})
    flows = read_flows(table, imports, select, sheet, buyers)
    codes, notes = list(flows.names), flows.notes
    stand_ins = ["imports spread over products as domestic purchases are"] * flows.spread
    labour = _labour(flows, compensation, stand_ins)
    spending = flows.purchases.sum().to_numpy() + np.append(labour, 0)
    spending[spending == 0] = 1  # a sector with no costs is all labour
    shares = (flows.purchases.to_numpy() / spending).T
    imported = None
    if flows.imported is not None:
        abroad = (flows.imported.to_numpy() / spending).T
        imported = (abroad[:-1], abroad[-1])
    notes.append("Imports are priced abroad." if imports else "Imports count as domestic inputs.")
    moments = _moments(flows, pricing.as_list(frequencies), stand_ins)
    try:
        return Economy(
            codes,
            shares[:-1],
            shares[-1],
            moments["frequency"],
            [name or flows.names[str(code)] for code, name in moments["name"].items()],
            *(moments[name] for name in MOMENTS),
            imports=imported,
            marks=Marks(stand_ins=tuple(stand_ins)),
            notes=notes,
        )
    except InputError as error:
        raise InputError(f"{flows.source}: {error}") from None


def _labour(flows: Flows, file: str | Path | None, stand_ins: list[str]) -> np.ndarray:
    producing = flows.produced.index[flows.produced]
    if file is not None:
        paid = pricing.read_compensation(file, list(producing))
    elif flows.compensation is not None and flows.compensation.fillna(0).any():
        paid = flows.compensation[producing]
    elif flows.value_added is not None:
        paid = flows.value_added[producing]
        stand_ins.append("value added for labour")
        note = (
            "There is no row of compensation of employees, so all value added stands in for labour."
        )
        warn(flows.source, f"{note} {_CURE}", flows.notes)
    else:
        raise InputError(
            f"{flows.source}: there is no row of compensation of employees, nor of value added to "
            f"stand in for it. {_CURE}"
        )
    # Owners who live in their homes employ nobody.
    if blank := [code for code in paid.index[paid.isna()] if not code.endswith("68A")]:
        note = f"There is no compensation for {listing(blank)}, so it is taken as zero."
        warn(flows.source, f"{note} Fill those cells, or name a `compensation` file.", flows.notes)
    labour = paid.reindex(flows.produced.index).fillna(0).to_frame("labour")
    return without_negatives(labour, "labour costs", flows.notes)["labour"].to_numpy()


def _moments(flows: Flows, files: Sequence[str | Path], stand_ins: list[str]) -> pd.DataFrame:
    """Each sector's. A product that is only imported has a flexible price, unless it is given."""
    made = list(flows.produced.index[flows.produced])
    unmade = list(flows.produced.index[~flows.produced])
    if files:
        moments = pricing.for_sectors(files, made, flows.notes, optional=unmade)
    else:
        moments = kinds.stand_in_moments(made, [flows.names[code] for code in made], flows.notes)
        stand_ins.append(kinds.STAND_IN)
    if unmade:
        flows.notes.append(
            f"Kept products that are only imported, with no inputs of their own and by default "
            f"a flexible price: {', '.join(unmade)}."
        )
    return moments.reindex(list(flows.names)).fillna({"frequency": 1.0, "name": ""})
