"""From a panel's files and settings to its projections."""

from collections.abc import Mapping
from typing import Any

import xarray as xr

from pricenet.evidence import firms
from pricenet.evidence.cyclicality import network_cyclicality, since
from pricenet.evidence.files import annual_shocks
from pricenet.evidence.files.network_panels import read_costs, read_links
from pricenet.evidence.sectors import sector_cyclicality
from pricenet.labels import Marks, mark


def projections_of(files: Mapping[str, str], settings: Mapping[str, Any]) -> xr.Dataset:
    """`settings` is an entry of the config's `projections`, and `files` are those it names."""
    marks, start = Marks(), settings["start"]
    options = {name: settings[name] for name in ("horizon", "outcome_lags", "bandwidth")}
    if settings["simulate"]:
        (links, shocks), marks = firms.simulate_firms(), firms.SIMULATED
    elif "shocks" in files:
        shocks = annual_shocks.read_shocks(files["shocks"])
    else:
        marks = annual_shocks.PUBLIC_MARKS
        shocks = annual_shocks.read_public_shocks(
            files["productivity"],
            files["money"],
            files["interest_rate"],
            settings["utilisation_adjusted"],
        )
    if "use" in files:
        result = sector_cyclicality(read_costs(files["use"]), shocks, start, **options)
    else:
        panel = firms.count_suppliers(read_links(files["links"]) if "links" in files else links)
        result = network_cyclicality(since(panel, start), shocks, "suppliers", **options)
    if "productivity" in files:
        adjusted = settings["utilisation_adjusted"]
        result.attrs["productivity_series"] = "utilisation-adjusted" if adjusted else "unadjusted"
    result = mark(result, marks)
    return firms.with_truth(result) if settings["simulate"] else result
