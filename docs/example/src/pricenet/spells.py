"""How long prices last: the example model of docs/extending.md."""

import xarray as xr

from pricenet.economy.economy import Economy
from pricenet.labels import mark, variable


def price_spells(economy: Economy, longest: float) -> xr.Dataset:
    """Each sector's expected months between price changes, cut at `longest`."""
    months = (1 / economy.frequency).clip(max=longest)
    spells = variable("sector", months, "months", "expected life of a price")
    return mark(xr.Dataset({"spell": spells}, {"sector": list(economy.sectors)}), economy)
