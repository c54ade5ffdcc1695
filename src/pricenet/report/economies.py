"""What the report shows of an economy."""

import pandas as pd
import xarray as xr

from pricenet.exhibits import Exhibits
from pricenet.plots.economies import heat_map

_COLUMNS = {
    "sector_name": "Name",
    "consumption_share": "Consumption share",
    "labour_share": "Labour share",
    "frequency": "Frequency",
    "adjusted_duration": "Adjusted duration (months)",
    "domar_weight": "Domar weight",
    "customer_centrality": "Customer centrality",
    "supplier_centrality": "Supplier centrality",
    "supplier_herfindahl": "Supplier Herfindahl",
    "imported_consumption_share": "Imported consumption share",
    "product_import_content": "Import content",
}


def describe(name: str, economy: xr.Dataset) -> Exhibits:
    """The heat map, every sector's measures, and the builder's notes."""
    exhibits = Exhibits("economies", name)
    caption = "Each row is a buyer's cost. Shares below 0.01% are white."
    exhibits.figure("input_output", heat_map(economy), caption, economy)
    sectors = pd.DataFrame(
        {heading: economy[key].values for key, heading in _COLUMNS.items() if key in economy},
        index=pd.Index(economy["sector"].values, name="Sector"),
    )
    caption = "Frequency is a monthly probability. Labour share is of labour hired directly."
    if "import_content" in economy:
        caption += (
            f" Imports are {economy['import_content']:.1%} of household spending, of which "
            f"{economy['direct_import_content']:.1%} is bought directly. The last column gives "
            "each imported product's part. The network measures count imports as domestic."
        )
    exhibits.table(
        "sectors", sectors.round(12), "Sectors and their network measures", caption, economy
    )
    if notes := economy.attrs["notes"].splitlines():
        caption = "The identities checked, the sectors dropped and the cells changed."
        exhibits.table("notes", pd.DataFrame({"Note": notes}), "How it was built", caption)
    return exhibits
