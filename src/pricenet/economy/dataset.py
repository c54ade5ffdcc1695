"""An economy as a labelled dataset, and back."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import xarray as xr

from pricenet.economy.checks import MOMENTS
from pricenet.errors import InputError, listing
from pricenet.labels import mark, marks_of, variable

if TYPE_CHECKING:
    from pricenet.economy.economy import Economy

_LINKS = ("buyer", "supplier")
_BY_SECTOR = {
    "consumption_share": ("share", "share of household spending"),
    "frequency": ("probability per month", "frequency of price changes"),
    "sd": ("logs", "standard deviation of price changes; NaN if unknown"),
    "kurtosis": ("1", "kurtosis of price changes; NaN if unknown"),
    "share_positive": ("share", "share of price changes that are rises; NaN if unknown"),
    "labour_share": ("share", "labour's share of total cost"),
    "domar_weight": ("share", "sales over GDP, at cost"),
    "customer_centrality": ("1", "row sum of the Leontief inverse, less one"),
    "supplier_centrality": ("1", "column mean of the Leontief inverse"),
    "supplier_herfindahl": ("1", "column mean of the squared Leontief inverse"),
}


def as_dataset(economy: Economy) -> xr.Dataset:
    variables = {
        name: variable("sector", np.array(getattr(economy, name)), units, description)
        for name, (units, description) in _BY_SECTOR.items()
    }
    variables["adjusted_duration"] = variable(
        "sector", economy.adjusted_duration(), "months", "price spell adjusted for own inputs"
    )
    variables["input_share"] = variable(
        _LINKS, economy.input_share.copy(), "share", "share of the buyer's cost"
    )
    if economy.imports is not None:
        variables |= _import_variables(economy)
    codes = list(economy.sectors)
    coords = dict.fromkeys(("sector", *_LINKS), codes)
    attrs = {"labour_union": economy.labour_union or "", "notes": "\n".join(economy.notes)}
    if economy.foreign:
        attrs["foreign"] = "\n".join(economy.foreign)
    dataset = xr.Dataset(variables, coords, attrs)
    return mark(dataset.assign_coords(sector_name=("sector", list(economy.names))), economy.marks)


def _import_variables(economy: Economy) -> dict[str, xr.Variable]:
    inputs, consumption = economy.imported
    described = {
        "imported_input_share": (_LINKS, inputs, "the part of input_share that is imported"),
        "imported_consumption_share": (
            "sector",
            consumption,
            "the part of consumption_share that is imported",
        ),
        "import_content": (
            (),
            economy.import_content,
            "long-run rise in consumer prices for a unit rise in import prices, at given wages",
        ),
        "direct_import_content": ((), consumption.sum(), "the part that households import"),
        "product_import_content": (
            "sector",
            economy.import_content_by_product,
            "import_content by imported product",
        ),
    }
    return {
        name: variable(dims, np.array(values), "share", description)
        for name, (dims, values, description) in described.items()
    }


def fields_of(dataset: xr.Dataset) -> dict[str, Any]:
    """The arguments of the `Economy` that a dataset describes."""
    needed = ("sector", "input_share", "consumption_share", "frequency")
    if missing := [name for name in needed if name not in dataset.variables]:
        raise InputError(f"This dataset is no economy: it lacks {listing(missing)}.")
    sectors = dataset["sector"].values.tolist()
    ordered = dataset.sel(buyer=sectors, supplier=sectors)

    def matrix(name: str) -> np.ndarray:
        return ordered[name].transpose(*_LINKS).values

    fields: dict[str, Any] = {
        name: dataset[name].values for name in (*needed[2:], *MOMENTS) if name in dataset
    }
    if "sector_name" in dataset.variables:
        fields["names"] = dataset["sector_name"].values.tolist()
    if "imported_input_share" in dataset:
        consumption = dataset["imported_consumption_share"].values
        fields["imports"] = (matrix("imported_input_share"), consumption)
    return fields | {
        "sectors": sectors,
        "input_share": matrix("input_share"),
        "labour_union": dataset.attrs.get("labour_union") or None,
        "foreign": dataset.attrs.get("foreign", "").splitlines(),
        "marks": marks_of(dataset),
        "notes": dataset.attrs.get("notes", "").splitlines(),
    }
