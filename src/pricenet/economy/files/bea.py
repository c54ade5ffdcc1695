"""The private US economy, from BEA's tables."""

from collections.abc import Sequence
from pathlib import Path

from pricenet.data.publishers.bea.flows import read_flows
from pricenet.data.publishers.bea.layout import read_grid, years_in
from pricenet.economy.economy import MOMENTS, Economy
from pricenet.economy.files import frequencies as pricing
from pricenet.labels import Marks
from pricenet.paths import RESOURCES


def us2021() -> Economy:
    """The bundled US economy: 66 private industries in 2021, with stand-in frequencies."""
    bundle = RESOURCES / "bundle"
    return bea_economy(bundle / "bea_2021_use.csv", supply=bundle / "bea_2021_supply.csv")


def bea_economy(
    use: str | Path,
    *,
    make: str | Path | None = None,
    supply: str | Path | None = None,
    year: int | None = None,
    frequencies: Sequence[str | Path] | str | Path = (),
    names: str | Path | None = None,
    imports: str | Path | None = None,
    margins: bool = True,
) -> Economy:
    """The private US economy, from a BEA use table and its make or supply table.

    Args:
        use: commodities by industries, at summary or detail level. Alone, each industry is taken to
            make only the commodity of its own code, so that links are its non-zero cells.
        make: who makes each commodity, for a use table at producers' prices.
        supply: the same at basic prices, for a use table at purchasers' prices.
        year: the sheet to read, where the tables are workbooks.
        frequencies: files of `sector, frequency` and optional moments, a later one overriding an
            earlier. A detail industry with no row takes its summary parent's. Without any file, the
            frequencies of consumer prices stand in.
        names: a BEA workbook from which to take the names of industries.
        imports: BEA's import matrix of the same year. Imports are then priced abroad.
        margins: with `supply`, move trade and transport margins to those who earn them.

    Returns:
        The economy. Its `notes` say what was dropped or changed, and its `marks` what stands in.
    """
    flows = read_flows(use, make=make, supply=supply, year=year, imports=imports, margins=margins)
    codes, notes = flows.industries, list(flows.notes)
    files = pricing.as_list(frequencies)
    given = pricing.read_moments(files) if files else pricing.consumer_stand_ins()
    moments = pricing.for_industries(given, codes, ", ".join(map(str, files or [use])))
    stand_ins = [] if files else [pricing.CONSUMER_STAND_IN]
    if heirs := int((moments["origin"] != moments.index).sum()):
        stand_ins.append(pricing.PARENT_STAND_IN)
        notes.append(f"{heirs} of {len(codes)} industries take their summary parent's frequency.")
    if files:
        notes += pricing.unused_rows(given, moments["origin"])
    known = flows.names
    if names is not None:
        known = known | read_grid(names, max(years_in(names), default=None)).names
    return Economy(
        codes,
        flows.input_share,
        flows.consumption_share,
        moments["frequency"],
        [name or known[code] for code, name in moments["name"].items()],
        *(moments[name] for name in MOMENTS),
        imports=flows.imported_shares,
        marks=Marks(stand_ins=tuple(stand_ins)),
        notes=notes,
    )
