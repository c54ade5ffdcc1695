"""Every way to get an `Economy` from files."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pricenet.data.publishers.bea.flows import read_flows
from pricenet.data.publishers.bea.layout import read_grid, years_in
from pricenet.economy.counterfactual import apply_steps
from pricenet.economy.economy import MOMENTS, Economy
from pricenet.economy.files import frequencies as pricing
from pricenet.economy.files.own import read_economy
from pricenet.economy.files.wiod import wiod_economy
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
) -> Economy:
    """The private US economy, from a BEA use table and its make or supply table.

    Args:
        year: the sheet to read, where the tables are workbooks.
        frequencies: files of `sector, frequency` and optional moments, a later one overriding an
            earlier. A detail industry with no row takes its summary parent's. Without any file,
            the frequencies of consumer prices stand in.
        names: a BEA workbook from which to take the names of industries.
    """
    flows = read_flows(use, make=make, supply=supply, year=year)
    codes, notes = flows.industries, list(flows.notes)
    files = [frequencies] if isinstance(frequencies, str | Path) else frequencies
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
        marks=Marks(stand_ins=tuple(stand_ins)),
        notes=notes,
    )


def build_economy(source: Mapping[str, Any]) -> Economy:
    """Build from a valid entry of the config's `economies`, whose files are given as paths."""
    given = dict(source)
    steps = given.pop("steps", ())
    if "wiod" in given:
        economy = wiod_economy(given.pop("wiod"), **given)
    else:
        economy = read_economy(**given) if "sectors" in given else bea_economy(**given)
    return apply_steps(economy, steps)
